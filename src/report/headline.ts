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
  const { snapshots, excerpt } = profile;
  const trees = snapshotsWithTrees(profile).length;
  if (excerpt && snapshots.length === 0) return `${what}; a graph with no snapshots`;
  if (excerpt && snapshots.every(({ timeMissing, tree }) => timeMissing && tree))
    return `${what}; ${snapshots.some(({ heapIs }) => heapIs) ? "part of a tree" : plural(trees, "tree")}, with no timeline`;
  const count = !excerpt
    ? plural(snapshots.length, "snapshot")
    : `${groupDigits(snapshots.length)} of ${excerpt.snapshotCount === undefined ? "an unknown number of" : groupDigits(excerpt.snapshotCount)} snapshots`;
  return `${what}; ${count}, ${groupDigits(trees)} with a tree`;
}

/** Read as one line: `title size detail`. */
export interface PeakLine {
  /** `Peak` only when the input shows the peak of the run. */
  readonly title: string;
  readonly size: string;
  readonly detail: string;
}

/** The graph's label has four digits, so a peak that is in the table differs from it a little. */
const GRAPH_ROUNDING = 0.002;

export function describePeak(profile: Profile): PeakLine {
  const { excerpt, outline, snapshots } = profile;
  const peak = largestSnapshot(snapshots.filter(({ heapIs }) => !heapIs)) ?? largestSnapshot(snapshots);
  const drawn = excerpt?.drawnPeakBytes ?? largest(outline?.bytes ?? []);
  const holdsEverySnapshot = !excerpt || snapshots.length === excerpt.snapshotCount;
  const lacksPeak = excerpt?.peakId !== undefined && !snapshots.some(({ markedPeak }) => markedPeak);
  const wherePeakIs = lacksPeak ? `. Massif's peak is snapshot ${excerpt.peakId}, which is not in the text` : "";
  if (!peak || drawn > totalBytes(peak) * (1 + GRAPH_ROUNDING) || (drawn > 0 && peak.timeMissing))
    return { title: "Peak", size: `about ${formatBytes(drawn)}`, detail: `(read off the graph)${wherePeakIs}` };
  const size = formatBytes(totalBytes(peak));
  if (peak.heapIs === "implied")
    return { title: "Heap of", size: `about ${size}`, detail: "at that moment, going by the pasted percentages" };
  if (peak.heapIs === "unknown")
    return { title: "This branch holds", size, detail: "of a heap whose size the text does not give" };
  if (excerpt && peak.timeMissing && peak.tree)
    return { title: "This tree holds", size, detail: `at a moment that the text does not give${wherePeakIs}` };
  const detail = describeMakeUp(profile, peak);
  if (holdsEverySnapshot || peak.markedPeak || drawn > 0) return { title: "Peak", size, detail };
  if (showsRiseAndFall(profile, peak)) return { title: "Peak", size, detail: `among the pasted rows, ${detail}` };
  return { title: "Largest in this excerpt:", size, detail: detail + wherePeakIs };
}

/** The rows run without a gap from the start of the run to past their largest, and nothing says that there are more. */
function showsRiseAndFall({ excerpt, snapshots, format }: Profile, peak: Snapshot): boolean {
  const isFromStart = snapshots.every(({ id }, at) => id === at);
  const fallsToHalf = totalBytes(snapshots[snapshots.length - 1]) < totalBytes(peak) / 2;
  return (
    format === "ms_print" && (excerpt?.snapshotCount ?? excerpt?.peakId) === undefined && isFromStart && fallsToHalf
  );
}

function describeMakeUp(profile: Profile, peak: Snapshot): string {
  const parts = [
    [peak.heapBytes, measuredBy(profile) === "pages" ? "pages" : "heap"],
    [peak.extraBytes, "overhead"],
    [peak.stackBytes, "stacks"],
  ] as const;
  const present = parts.filter(([bytes]) => bytes > 0).map(([bytes, name]) => `${formatBytes(bytes)} ${name}`);
  const makeUp = present.length > 1 ? `: ${present.join(" + ")}` : "";
  return `${formatMoment(peak.time, profile.timeUnit)}, snapshot ${peak.id}${makeUp}`;
}

export function describeSnapshot(profile: Profile, snapshot: Snapshot): string {
  if (profile.excerpt && snapshot.timeMissing && snapshot.tree) {
    if (snapshot.heapIs === "implied") return "the heap that the pasted branch is part of";
    return snapshot.heapIs ? "the pasted branch" : "the pasted tree";
  }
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
