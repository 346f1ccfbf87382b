import type { Growth, SiteGrowth } from "../analysis/growth/growth.ts";
import { sumOf } from "../collections.ts";
import { describeFrame, functionName, UNNAMED } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";
import { formatChange } from "../units.ts";

/** The growing sites that are lines of code, largest gain first. */
export function growingSites(growth: Growth): SiteGrowth[] {
  return growth.sites.filter(({ trend, site }) => trend === "growing" && site.frame.kind === "code");
}

/** The answer to "does it leak?" in one sentence. */
export function describeVerdict(profile: Profile, growth: Growth): string {
  const named = growingSites(growth);
  if (named.length > 0) {
    const gain = formatChange(sumOf(named, (site) => site.gainBytes));
    const { frame } = named[0].site;
    const leader = frame.name === UNNAMED ? describeFrame(frame) : functionName(frame);
    return named.length === 1
      ? `1 site grows, ${gain}: ${leader}`
      : `${named.length} sites grow, ${gain}, led by ${leader}`;
  }
  // An outline's totals were read off a graph.
  const about = profile.outline ? "about " : "";
  if (growth.verdict === "growing")
    return `The heap grows, ${about}${formatChange(growth.gainBytes)}, but no site can be blamed`;
  const total = about + formatChange(growth.total.gainBytes);
  const totalGrows = growth.total.trend === "growing";
  if (growth.verdict === "inconclusive") {
    return totalGrows
      ? `The total grows, ${total}; which site is inconclusive: ${growth.reason}`
      : `Inconclusive: ${growth.reason}`;
  }
  if (growth.sites.every(({ site }) => site.frame.kind !== "code")) return "The heap does not keep growing";
  const isFiltered = growth.sites.some(({ site }) => site.frame.kind === "filtered");
  return totalGrows && !isFiltered
    ? `No site keeps growing; the total rises, ${total}, as sites load or fill up`
    : "No site keeps growing";
}
