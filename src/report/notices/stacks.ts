import type { Analysis } from "../../analysis/analyze.ts";
import { isCutShort } from "../../analysis/stack-quality.ts";
import { platformOf } from "../../arm/scan-evidence.ts";
import { measuredBy } from "../../profile/facts.ts";
import type { Profile } from "../../profile/model.ts";
import { formatShare } from "../../units.ts";
import { SCAN_FLAGS, valgrindCommand } from "../valgrind-command.ts";
import type { Notice, Reader } from "./notice.ts";
import { namingNotice } from "./symbols.ts";

export const UNWIND_FLAGS = "build the program with -g or -funwind-tables (either is enough)";

export const SCAN_ADVICE =
  "On 32-bit ARM, if that cannot be done, let Valgrind scan the stack; massif-view repairs such stacks, best with the program as --binary:";

/** What is wrong with the stacks or their names; nothing for a good profile. */
export function stackNotice(analysis: Analysis, reader: Reader = "terminal"): Notice | undefined {
  const { source, stacks, rawStacks } = analysis;
  const naming = namingNotice(analysis, reader);
  if (isCutShort(stacks)) return cutShortNotice(analysis);
  if (!source.scan) return naming;
  const scan = scanNotice(source, rawStacks, reader);
  if (!naming) return scan;
  const paragraphs = [...scan.paragraphs, [`${naming.title}.`, ...naming.paragraphs].join(" ")];
  return { ...naming, ...scan, paragraphs };
}

function cutShortNotice({ source, stacks }: Analysis): Notice {
  const code = `${stacks.quality}-stacks`;
  const isEmpty = stacks.quality === "empty";
  const title = `${formatShare(stacks.share)} of the bytes have ${isEmpty ? "no stack" : "a stack that stops after one frame"}, so no site is blamed for them`;
  if (source.options.includes("heaptrack")) {
    const paragraphs = [
      "This heaptrack export holds no frames for them. To see the sites, open the recording itself with heaptrack_print or heaptrack_gui.",
    ];
    return { code, title, paragraphs };
  }
  if (measuredBy(source) === "pages") {
    const paragraphs = [
      "Valgrind could not unwind the system calls that mapped these pages. Install the C library's debug package, or profile the heap instead:",
    ];
    return { code, title, paragraphs, command: valgrindCommand(source, ["--pages-as-heap=no"]) };
  }
  if (platformOf(source.frames) !== "arm") {
    const paragraphs = [`Valgrind could not unwind these stacks; ${UNWIND_FLAGS}, and record again:`];
    return { code, title, paragraphs, command: valgrindCommand(source, []) };
  }
  const causeAndCure = isEmpty
    ? [
        "Cause: Valgrind could not unwind out of its own malloc. That is usual on 32-bit ARM, where its vgpreload_massif library is often stripped of its unwind tables.",
        `Cure: install Valgrind's debug package (valgrind-dbg on Debian 12) or leave Valgrind unstripped, and ${UNWIND_FLAGS}.`,
      ]
    : [
        "Cause: the program has no unwind tables, which Valgrind needs for every frame on 32-bit ARM.",
        `Cure: ${UNWIND_FLAGS}. C++ needs -g, and must keep its tables when stripped: strip --keep-section=.debug_frame.`,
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
    treatment = `Frames were checked against the calls in ${binaries}, and those that do not connect are dropped. A frame marked ~ was missed by the scan and is inferred from the code; one marked ? could not be checked; (gap) stands where frames may be missing.`;
  if (rawStacks) treatment = "The stacks are shown as recorded: stale frames are marked !, and guessed ones ?.";
  return {
    code: "scanned-stacks",
    title: "These stacks come from an ARM stack scan, which adds false frames and misses true ones",
    paragraphs: [`Evidence: ${scan?.evidence}.`, treatment],
  };
}
