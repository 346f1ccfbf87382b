import { largest } from "../collections.ts";
import { largestSnapshot, measuredBy, snapshotsWithTrees } from "../profile/facts.ts";
import { type Profile, type Snapshot, totalBytes } from "../profile/model.ts";
import { formatBytes, formatMoment, groupDigits, plural } from "../units.ts";
import { measureOf } from "./json/summary.ts";

/** What was measured, and how much data there is. */
export function describeRun(profile: Profile): string {
  const measured = measuredBy(profile);
  if (measured === "measures")
    return `An xtree report: ${plural(profile.snapshots.length, "measure")} of one moment, not a timeline`;
  const hasStacks = profile.snapshots.some((snapshot) => snapshot.stackBytes > 0);
  const what =
    measured === "pages" ? "Mapped pages (all memory, not only the heap)" : hasStacks ? "Heap and stacks" : "Heap";
  const excerpt = profile.warnings.find(({ code, message }) => code === "excerpt" && message.includes("snapshots"));
  const count =
    /\d+ of .*? snapshots/.exec(excerpt?.message ?? "")?.[0] ?? plural(profile.snapshots.length, "snapshot");
  return `${what}; ${count}, ${groupDigits(snapshotsWithTrees(profile).length)} with a tree`;
}

/** Read as one line: `title size detail`. */
export interface PeakLine {
  /** `Peak` only when the input shows the peak of the run. */
  readonly title: string;
  readonly size: string;
  readonly detail: string;
}

export function describePeak(profile: Profile): PeakLine {
  const peak = largestSnapshot(profile.snapshots);
  const drawn = largest(profile.outline?.bytes ?? []);
  // The graph's label has four digits, so a peak that is in the table differs from it a little.
  if (!peak || drawn > totalBytes(peak) * 1.002)
    return { title: "Peak", size: `about ${formatBytes(drawn)}`, detail: "(read off the graph)" };
  const parts = [
    [peak.heapBytes, measuredBy(profile) === "pages" ? "pages" : "heap"],
    [peak.extraBytes, "overhead"],
    [peak.stackBytes, "stacks"],
  ] as const;
  const present = parts.filter(([bytes]) => bytes > 0).map(([bytes, name]) => `${formatBytes(bytes)} ${name}`);
  const makeUp = present.length > 1 ? `: ${present.join(" + ")}` : "";
  return {
    title: profile.excerpt && !peak.markedPeak ? "Largest in this excerpt:" : "Peak",
    size: formatBytes(totalBytes(peak)),
    detail: `${formatMoment(peak.time, profile.timeUnit)}, snapshot ${peak.id}${makeUp}`,
  };
}

export function describeSnapshot(profile: Profile, snapshot: Snapshot): string {
  if (measuredBy(profile) !== "measures")
    return `snapshot ${snapshot.id} ${formatMoment(snapshot.time, profile.timeUnit)}`;
  const { name, description } = measureOf(snapshot);
  return `${name}, ${description.toLowerCase()}`;
}

/** Half of an xtree report's measures count blocks. */
export function amountFormatter(profile: Profile, snapshot: Snapshot | undefined): (amount: number) => string {
  const countsBlocks = snapshot && measuredBy(profile) === "measures" && measureOf(snapshot).unit === "blocks";
  return countsBlocks ? (blocks) => plural(blocks, "block") : formatBytes;
}
