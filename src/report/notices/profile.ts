import type { Analysis } from "../../analysis/analyze.ts";
import { isBare } from "../../analysis/context-names.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { holdsOnlyRuntime } from "../../analysis/runtime-heap.ts";
import { largestSites } from "../../analysis/sites/largest-sites.ts";
import { sumOf } from "../../collections.ts";
import { largestSnapshot, measuredBy, peakTreeSnapshot } from "../../profile/facts.ts";
import { stacksThrough } from "../../profile/filters.ts";
import { type Profile, totalBytes } from "../../profile/model.ts";
import { formatBytes, formatShare } from "../../units.ts";
import { MORE_TREES_FLAGS, valgrindCommand } from "../valgrind-command.ts";
import type { Notice } from "./notice.ts";

/** A marked peak closer than this to the true one is within Massif's stated inaccuracy. */
const PEAK_TOLERANCE = 0.02;
/** Less unloaded code than this is not worth a notice, unless it grows. */
const LEAST_UNLOADED_SHARE = 0.05;

const PAGES_FLAGS = ["--pages-as-heap=yes", "--stacks=no"];
const UNSEEN_MEMORY = [
  "If the program uses more, Massif cannot see it: the program is linked statically, has its own allocator, maps its memory itself, or is a script that starts the real program (add --trace-children=yes).",
  "For a malloc that Valgrind missed, add --soname-synonyms=somalloc=NONE if it is built into the program, or somalloc=LIBRARY. Counting pages sees all memory:",
];

/** Why a profile has nothing to show. */
export function emptinessNotice({ source, stacks }: Analysis): Notice | undefined {
  if (source.outline || source.excerpt || measuredBy(source) === "measures") return undefined;
  if (source.snapshots.every((snapshot) => snapshot.heapBytes === 0)) {
    const isOff = source.options.includes("--heap=no");
    return {
      code: "no-allocations",
      title: "The profile records no allocations",
      paragraphs: isOff ? ["It was recorded with --heap=no. To measure the heap:"] : UNSEEN_MEMORY,
      command: valgrindCommand(source, isOff ? ["--heap=yes"] : PAGES_FLAGS),
    };
  }
  if (holdsOnlyRuntime(source)) {
    return {
      code: "runtime-only",
      title: "The heap holds no more than the runtime's own start-up memory, such as the stdio buffer",
      paragraphs: UNSEEN_MEMORY,
      command: valgrindCommand(source, PAGES_FLAGS),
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

/** Explains the bare addresses, which Massif writes as `???` with no library. */
export function unloadedNotice(analysis: Analysis, growth: Growth | undefined): Notice | undefined {
  return unloadedCodeNotice(analysis, growth) ?? strayAddressNotice(analysis);
}

/** For a site at an address that the stack does not prove to have been code. */
function strayAddressNotice({ profile, table }: Analysis): Notice | undefined {
  const snapshot = peakTreeSnapshot(profile);
  if (!snapshot || !table.sites.some(({ frame }) => isBare(frame))) return undefined;
  const stray = sumOf(largestSites(table, snapshot), ({ site, bytes }) => (isBare(site.frame) ? bytes : 0));
  if (stray === 0 || stray < snapshot.heapBytes * LEAST_UNLOADED_SHARE) return undefined;
  return {
    code: "stray-addresses",
    title: `${formatBytes(stray)} is charged to addresses that lie in no library`,
    paragraphs: [
      "Each is code that was unloaded with dlclose or generated at run time, or else a word on the stack that Valgrind mistook for a caller. The named frames beside it in the call tree are the better guide.",
    ],
  };
}

function unloadedCodeNotice({ profile }: Analysis, growth: Growth | undefined): Notice | undefined {
  const snapshot = peakTreeSnapshot(profile);
  if (!snapshot?.tree || !profile.frames.some(({ isUnloaded }) => isUnloaded)) return undefined;
  const passes = stacksThrough(profile, ({ isUnloaded }) => isUnloaded === true);
  const { nodes, bytes } = snapshot.tree;
  const unloaded = bytes.reduce((sum, size, i) => sum + size * passes[nodes[i]], 0);
  const grows = growth?.sites.some(
    ({ site, trend }) => trend === "growing" && site.stacks.some((node) => passes[node]),
  );
  if (!grows && unloaded < snapshot.heapBytes * LEAST_UNLOADED_SHARE) return undefined;
  return {
    code: "unloaded-code",
    title: `${unloaded > 0 ? formatBytes(unloaded) : "Some memory"} was allocated through code that has no name and no library`,
    paragraphs: [
      "Massif looks names up when it writes the file, and this code was gone by then: a library unloaded with dlclose, or code generated at run time.",
      "To name it, keep the library loaded and record again: skip the dlclose, link the library with -Wl,-z,nodelete, or list it in LD_PRELOAD.",
    ],
  };
}

/** How Massif's own peak mark would mislead, if it would. */
export function peakRemark(profile: Profile): string | undefined {
  const peak = largestSnapshot(profile.snapshots);
  if (!peak || totalBytes(peak) === 0 || profile.outline || profile.excerpt || profile.joinedDumps) return undefined;
  const marked = profile.snapshots.find((snapshot) => snapshot.markedPeak);
  if (!marked) {
    const isWholeMassifRun =
      /^(?:--|\(none\))/.test(profile.options) &&
      profile.warnings.length === 0 &&
      profile.snapshots[0].time === 0 &&
      profile.snapshots.length > 1;
    return isWholeMassifRun ? "Massif marked no peak: it marks one only when memory is released." : undefined;
  }
  const shortfall = 1 - totalBytes(marked) / totalBytes(peak);
  if (shortfall < PEAK_TOLERANCE) return undefined;
  return `Massif marked snapshot ${marked.id} (${formatBytes(totalBytes(marked))}) as the peak, ${formatShare(shortfall)} too low: it marks one only when memory is released.`;
}
