import { sumOf } from "../../collections.ts";
import type { Frame } from "../../profile/frames.ts";
import type { Finding } from "./findings.ts";
import type { Growth } from "./growth.ts";

/** A cause that grows in at least one of two runs. */
export interface GrowthChange {
  /** As the later run has it, unless it grows only in the earlier one. */
  readonly finding: Finding;
  readonly growsIn: "before" | "after" | "both";
  /** Its gain in each run: 0 where it does not grow, and null where that run cannot tell. */
  readonly gains: readonly [before: number | null, after: number | null];
}

/** What grows in one run only comes first, new growth before old. */
export function compareGrowth(runs: readonly [Growth, Growth], identify: (frame: Frame) => Frame): GrowthChange[] {
  const functionsOf = ({ place, sites }: Finding): Frame[] =>
    [place, ...sites.map(({ site }) => site.frame)].map(identify);
  const [before, after] = runs;
  const earlier = new Map(before.findings.flatMap((finding) => functionsOf(finding).map((key) => [key, finding])));
  const otherwise = ({ doubt }: Growth): 0 | null => (doubt ? null : 0);
  const matched = new Set<Finding>();
  const later = after.findings.map((finding): GrowthChange => {
    const same = [...new Set(functionsOf(finding).flatMap((key) => earlier.get(key) ?? []))];
    for (const twin of same) matched.add(twin);
    return same.length > 0
      ? { finding, growsIn: "both", gains: [sumOf(same, (twin) => twin.gainBytes), finding.gainBytes] }
      : { finding, growsIn: "after", gains: [otherwise(before), finding.gainBytes] };
  });
  const gone = before.findings
    .filter((finding) => !matched.has(finding))
    .map((finding): GrowthChange => ({ finding, growsIn: "before", gains: [finding.gainBytes, otherwise(after)] }));
  const isNew = ({ growsIn }: GrowthChange): boolean => growsIn === "after";
  return [...later.filter(isNew), ...gone, ...later.filter((change) => !isNew(change))];
}
