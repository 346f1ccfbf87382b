import type { Analysis } from "../../analysis/analyze.ts";
import { largestSnapshot, measuredBy } from "../../profile/facts.ts";
import { type Profile, totalBytes } from "../../profile/model.ts";
import { formatBytes, formatShare } from "../../units.ts";
import { MORE_TREES_FLAGS, valgrindCommand } from "../valgrind-command.ts";
import type { Notice } from "./notice.ts";

/** A marked peak closer than this to the true one is within Massif's stated inaccuracy. */
const PEAK_TOLERANCE = 0.02;

/** Why a profile has nothing to show. */
export function emptinessNotice({ source, stacks }: Analysis): Notice | undefined {
  if (source.outline || measuredBy(source) === "measures") return undefined;
  if (source.snapshots.every((snapshot) => snapshot.heapBytes === 0)) {
    const cause = source.options.includes("--heap=no")
      ? "It was recorded with --heap=no. To measure the heap:"
      : "The program never called malloc, or Valgrind could not see it: it is linked statically, has its own allocator, or is a script that starts the real program (add --trace-children=yes). Counting pages sees all memory:";
    const flag = source.options.includes("--heap=no") ? ["--heap=yes"] : ["--pages-as-heap=yes", "--stacks=no"];
    return {
      code: "no-allocations",
      title: "The profile records no allocations",
      paragraphs: [cause],
      command: valgrindCommand(source, flag),
    };
  }
  if (stacks.quality !== "none") return undefined;
  const paragraphs = ["Only totals were kept, so no site can be named. Ask for a tree in every snapshot:"];
  return {
    code: "no-trees",
    title: "No snapshot has a tree",
    paragraphs,
    command: valgrindCommand(source, MORE_TREES_FLAGS),
  };
}

/** How Massif's own peak mark would mislead, if it would. */
export function peakRemark(profile: Profile): string | undefined {
  const peak = largestSnapshot(profile.snapshots);
  if (!peak || totalBytes(peak) === 0 || profile.outline) return undefined;
  const marked = profile.snapshots.find((snapshot) => snapshot.markedPeak);
  if (!marked) {
    const isWholeMassifRun =
      profile.warnings.length === 0 && profile.snapshots[0].time === 0 && profile.snapshots.length > 1;
    return isWholeMassifRun ? "Massif marked no peak: it marks one only when memory is released." : undefined;
  }
  const shortfall = 1 - totalBytes(marked) / totalBytes(peak);
  if (shortfall < PEAK_TOLERANCE) return undefined;
  return `Massif marked snapshot ${marked.id} (${formatBytes(totalBytes(marked))}) as the peak, ${formatShare(shortfall)} too low: it marks one only when memory is released.`;
}
