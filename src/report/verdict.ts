import { FEWEST_POINTS } from "../analysis/growth/endings.ts";
import type { Finding } from "../analysis/growth/findings.ts";
import type { Doubt, Growth, SiteGrowth } from "../analysis/growth/growth.ts";
import { largest, sumOf } from "../collections.ts";
import { describeFrame, type Frame, functionName, UNNAMED } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";
import { formatBytes, formatChange, formatShare, plural } from "../units.ts";

/** How loudly a front end shows a verdict. */
export type Severity = "alarm" | "caution" | "clear";

/** The growing sites that are lines of code, largest gain first. */
export function growingSites(growth: Growth): SiteGrowth[] {
  return growth.sites.filter(({ trend, site }) => trend === "growing" && site.frame.kind === "code");
}

export function severityOf({ verdict, isMinor }: Growth): Severity {
  return verdict === "stable" ? "clear" : verdict === "growing" && !isMinor ? "alarm" : "caution";
}

/** `+1.2 MiB (34% of the heap)` */
export function describeGain({ gainBytes, heapShare }: Pick<Finding, "gainBytes" | "heapShare">): string {
  return `${formatChange(gainBytes)} (${formatShare(heapShare)} of the heap)`;
}

function nameOf(frame: Frame): string {
  return frame.name === UNNAMED ? describeFrame(frame) : functionName(frame);
}

/** The answer to "does it leak?" in one sentence. */
export function describeVerdict(profile: Profile, growth: Growth): string {
  const { findings, total, doubt } = growth;
  const peak = largest(profile.outline?.bytes ?? profile.snapshots.map(({ heapBytes }) => heapBytes));
  // An outline's totals were read off a graph.
  const gain = (gainBytes: number): string =>
    (profile.outline ? "about " : "") + describeGain({ gainBytes, heapShare: Math.min(1, gainBytes / peak) });
  const grows = growth.isMinor ? "Memory grows slightly" : "Memory grows";
  if (findings.length > 0) {
    const named = sumOf(findings, ({ gainBytes }) => gainBytes);
    const leader = nameOf(findings[0].place);
    const where = findings.length === 1 ? leader : `${findings.length} places, led by ${leader}`;
    return named * 2 >= growth.gainBytes
      ? `${grows}, ${gain(named)}, in ${where}`
      : `${grows}, ${gain(growth.gainBytes)}; only ${formatBytes(named)} of it can be placed, in ${where}`;
  }
  if (growth.verdict === "growing") return `${grows}, ${gain(growth.gainBytes)}, but no site can be blamed`;
  if (doubt) {
    const reason = describeDoubt(doubt, growth);
    return total.trend === "growing"
      ? `The total grows, ${gain(total.gainBytes)}, but no site can be named: ${reason}`
      : `Inconclusive: ${reason}`;
  }
  if (growth.restsOnTotals) return "The heap stays level after warm-up; there are too few trees to judge each site";
  const hasSites = growth.sites.some(({ site }) => site.frame.kind === "code");
  return hasSites ? "No site keeps growing" : "The heap does not keep growing";
}

/** A clause, without a capital or a full stop. */
export function describeDoubt(doubt: Doubt, { window }: Pick<Growth, "window">): string {
  switch (doubt.kind) {
    case "few-trees": {
      if (doubt.trees === 0) return "there is no tree to judge sites by";
      const where = window.teardownTime === null ? "" : " before the teardown";
      return `${plural(doubt.trees, "tree")}${where}, and a trend needs ${FEWEST_POINTS}`;
    }
    case "coverage":
      return `the trees cover only ${formatShare(doubt.share)} of the run`;
    case "after-last-tree":
      return `the heap gains ${formatBytes(doubt.bytes)} after the last tree`;
    case "late-rise":
      return `${nameOf(doubt.frame)} rises only in the last trees`;
    case "total-climbs":
      return doubt.frames.length === 0
        ? "the trees do not show the gain"
        : `none rises throughout; ${doubt.frames.map(nameOf).join(" and ")} gained most`;
  }
}
