import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { isCutShort } from "../../analysis/stack-quality.ts";
import { largestSnapshot, measuredBy } from "../../profile/facts.ts";
import { type Profile, totalBytes } from "../../profile/model.ts";
import { formatBytes, formatShare } from "../../units.ts";
import { LOWER_THRESHOLD_FLAGS, MORE_TREES_FLAGS, SCAN_FLAGS, valgrindCommand } from "../valgrind-command.ts";

/** Something the reader should know about a profile, and what to do about it. */
export interface Notice {
  readonly code: string;
  readonly title: string;
  readonly paragraphs: readonly string[];
  /** Ready to paste into a shell. */
  readonly command?: string;
}

/** The page has buttons where the terminal has flags. */
type Reader = "terminal" | "page";

/** A marked peak closer than this to the true one is within Massif's stated inaccuracy. */
const PEAK_TOLERANCE = 0.02;
const UNWIND_FLAGS = "build the program with -g or -funwind-tables (either is enough)";
const SCAN_ADVICE =
  "On 32-bit ARM, if that cannot be done, let Valgrind scan the stack; massif-view repairs such stacks, best with the program as --binary:";

/** What is wrong with the stacks; nothing for a good profile. */
export function stackNotice({ source, stacks, rawStacks }: Analysis, reader: Reader = "terminal"): Notice | undefined {
  const share = formatShare(stacks.share);
  const code = `${stacks.quality}-stacks`;
  if (source.scan) return scanNotice(source, rawStacks, reader);
  if (stacks.quality === "unnamed") {
    const paragraphs = [
      "The program was stripped of its symbols, so sites are shown by address. Build it with -g, leave it unstripped, and record again:",
    ];
    return {
      code,
      title: `${share} of the bytes are on stacks without names`,
      paragraphs,
      command: valgrindCommand(source, []),
    };
  }
  if (!isCutShort(stacks)) return undefined;
  const isEmpty = stacks.quality === "empty";
  const title = `${share} of the bytes have ${isEmpty ? "no stack" : "a stack that stops after one frame"}, so no site is blamed for them`;
  if (source.options.includes("heaptrack")) {
    return {
      code,
      title,
      paragraphs: ["heaptrack wrote no frames for them. Build with -g, and export again with --massif-threshold 0."],
    };
  }
  if (measuredBy(source) === "pages") {
    const paragraphs = [
      "Valgrind could not unwind the system calls that mapped these pages. Install the C library's debug package, or profile the heap instead:",
    ];
    return { code, title, paragraphs, command: valgrindCommand(source, ["--pages-as-heap=no"]) };
  }
  const causeAndCure = isEmpty
    ? [
        "Cause: Valgrind could not unwind out of its own malloc. That is usual on 32-bit ARM, where its vgpreload_massif library is often stripped of its unwind tables.",
        `Cure: install Valgrind's debug package (valgrind-dbg on Debian 12) or leave Valgrind unstripped, and ${UNWIND_FLAGS}.`,
      ]
    : [
        "Cause: the program has no unwind tables, which Valgrind needs for every frame on 32-bit ARM.",
        `Cure: ${UNWIND_FLAGS}.`,
      ];
  const caution = source.options.includes("--alloc-fn")
    ? ["With short stacks Massif's --alloc-fn can drop blocks from the totals; give it to massif-view instead."]
    : [];
  return {
    code,
    title,
    paragraphs: [...causeAndCure, ...caution, SCAN_ADVICE],
    command: valgrindCommand(source, SCAN_FLAGS),
  };
}

function scanNotice({ scan }: Profile, rawStacks: boolean, reader: Reader): Notice {
  const binaries = scan?.binaries.join(", ");
  const howToCheck =
    reader === "page"
      ? "Drop the program or its libraries here to check them."
      : "Pass the program with --binary to check them, or see every frame with --raw-stacks.";
  let treatment = `Provably stale frames are dropped. First frames are trusted, though a scan can get even those wrong; callers marked ? are guesses. ${howToCheck}`;
  if (binaries)
    treatment = `Frames were checked against the calls in ${binaries}, and those that do not connect are dropped. A frame marked ? could not be checked; (gap) stands for frames that the scan missed.`;
  if (rawStacks) treatment = "The stacks are shown as recorded: stale frames are marked !, and guessed ones ?.";
  return {
    code: "scanned-stacks",
    title: "These stacks come from an ARM stack scan, which adds false frames",
    paragraphs: [`Evidence: ${scan?.evidence}.`, treatment],
  };
}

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

/** Growth that cannot be pinned on a site, and verdicts that need more data. */
function growthNotices({ source, stacks }: Analysis, growth: Growth): Notice[] {
  const notices: Notice[] = [];
  for (const { site, trend, gainBytes } of growth.sites) {
    if (trend !== "growing") break;
    if (site.frame.kind === "remainder") {
      const title = `${formatBytes(gainBytes)} of the growth is hidden below the threshold`;
      const advice =
        source.format === "ms_print"
          ? "ms_print left those callers out. Open the massif.out file itself, or record with no threshold:"
          : "It is spread over callers too small for Massif to list. To see them:";
      notices.push({
        code: "hidden-growth",
        title,
        paragraphs: [advice],
        command: valgrindCommand(source, LOWER_THRESHOLD_FLAGS),
      });
    } else if (site.frame.kind === "no-stack" && !isCutShort(stacks)) {
      const paragraphs = [`Valgrind could not unwind those allocations; ${UNWIND_FLAGS}.`, SCAN_ADVICE];
      notices.push({
        code: "stackless-growth",
        title: `${formatBytes(gainBytes)} of the growth has no stack`,
        paragraphs,
        command: valgrindCommand(source, SCAN_FLAGS),
      });
    }
  }
  if (growth.verdict === "inconclusive" && stacks.quality === "good") {
    const advice = source.warnings.some(({ code }) => code === "excerpt")
      ? "Open the whole report or the massif.out file, or record again"
      : "Record a longer run";
    notices.push({
      code: "inconclusive",
      title: "There is too little data to judge growth",
      paragraphs: [`${advice} with a tree in every snapshot:`],
      command: valgrindCommand(source, MORE_TREES_FLAGS),
    });
  }
  return notices;
}

export function allNotices(analysis: Analysis, growth: Growth | undefined, reader: Reader = "terminal"): Notice[] {
  const emptiness = emptinessNotice(analysis);
  if (emptiness) return [emptiness];
  const stacks = stackNotice(analysis, reader);
  return [...(stacks ? [stacks] : []), ...(growth ? growthNotices(analysis, growth) : [])];
}
