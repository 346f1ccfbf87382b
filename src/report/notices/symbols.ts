import type { Analysis } from "../../analysis/analyze.ts";
import { largestSites } from "../../analysis/sites/largest-sites.ts";
import { roleOf } from "../../analysis/sites/roles.ts";
import type { BinaryUse } from "../../binary/name-frames.ts";
import { sumOf } from "../../collections.ts";
import { peakTreeSnapshot } from "../../profile/facts.ts";
import { baseName } from "../../profile/frames.ts";
import { formatShare, plural } from "../../units.ts";
import { shellQuote } from "../valgrind-command.ts";
import type { Notice, Reader } from "./notice.ts";

const LEAST_UNNAMED_SHARE = 0.1;
const MOST_LISTED = 3;

function listed(binaries: readonly BinaryUse[]): string {
  return binaries.map(({ name }) => baseName(name)).join(", ");
}

function commandWith({ source }: Analysis, files: readonly string[], reader: Reader): string {
  const words = [source.name, ...files.flatMap((file) => ["--binary", file])];
  return ["massif-view", ...(reader === "page" ? ["open"] : []), ...words].map(shellQuote).join(" ");
}

/** Why frames lack names or lines, and how to get them. */
export function namingNotice(analysis: Analysis, reader: Reader): Notice | undefined {
  return misfitNotice(analysis) ?? unnamedNotice(analysis, reader) ?? shortfallNotice(analysis, reader);
}

/** An odd frame is tolerated, but a small change to the source looks just the same. */
function misfitNotice({ profile, binaries }: Analysis): Notice | undefined {
  const doubted = binaries.filter(({ misfits }) => misfits.length > 0);
  const misfits = new Set<number | null>(doubted.flatMap(({ misfits }) => misfits));
  const count = new Set(profile.frames.map(({ address }) => address).filter((address) => misfits.has(address))).size;
  if (count === 0) return undefined;
  return {
    code: "frames-do-not-fit",
    title: `${listed(doubted)} fits the profile but for ${plural(count, "frame")}, left as recorded`,
    paragraphs: [
      "If it was rebuilt after a change to the source, lines may be wrong: pass the very build that was profiled.",
    ],
  };
}

function shortfallNotice(analysis: Analysis, reader: Reader): Notice | undefined {
  const { binaries } = analysis;
  const helpful = binaries.filter(({ named }) => named > 0);
  const withoutTool = helpful.filter(({ lacks }) => lacks === "tool");
  if (withoutTool.length > 0) {
    const code = "names-without-lines";
    const title = `Functions are named from the symbol table of ${listed(withoutTool)}, without lines or inlined calls`;
    if (reader === "terminal") {
      const cure = "To add them, install llvm-symbolizer (package llvm) or addr2line (binutils), or pass --addr2line.";
      return { code, title, paragraphs: [cure] };
    }
    const files = binaries.flatMap(({ files }) => files);
    const paragraphs = ["The command adds them, where llvm-symbolizer or addr2line is installed:"];
    return { code, title, paragraphs, command: commandWith(analysis, files, reader) };
  }
  const withoutLines = helpful.filter(({ lacks }) => lacks === "lines");
  if (withoutLines.length > 0) {
    return {
      code: "names-without-lines",
      title: `${listed(withoutLines)} names functions, but holds no lines`,
      paragraphs: ["Add its debug file, or build it again with -g and otherwise unchanged, which keeps its addresses."],
    };
  }
  const unproven = helpful.filter(({ isProven }) => !isProven);
  if (unproven.length === 0) return undefined;
  return {
    code: "unchecked-debug-file",
    title: `The frames fit ${listed(unproven)}, but a debug file holds no code to prove that it is the build that ran`,
    paragraphs: ["Add the stripped file that ran, and the two are checked against each other."],
  };
}

function unnamedNotice(analysis: Analysis, reader: Reader): Notice | undefined {
  const { profile, stacks, binaries, table } = analysis;
  const snapshot = peakTreeSnapshot(profile);
  const sites = largestSites(table, snapshot).filter(
    ({ site: { frame } }) => roleOf(frame) === "unnamed" && frame.object !== null && !frame.alias,
  );
  const isGraded = stacks.quality === "unnamed";
  const share = isGraded ? stacks.share : sumOf(sites, ({ bytes }) => bytes) / (snapshot?.heapBytes || 1);
  if (share < LEAST_UNNAMED_SHARE) return undefined;
  const objects = [...new Set(sites.map(({ site }) => baseName(site.frame.object ?? "")))].slice(0, MOST_LISTED);
  const stripped = binaries.filter(({ lacks }) => lacks === "symbols");
  const cause =
    stripped.length > 0
      ? `No symbols and no debug file were found for ${listed(stripped)}, so sites are shown by address.`
      : `The symbols were stripped from ${objects.join(", ") || "the program"}, so sites are shown by address.`;
  const cure =
    reader === "page"
      ? "To name them, drop the unstripped build or its debug file here, or pass it with --binary."
      : "To name them, pass the unstripped build or its debug file with --binary.";
  const given = binaries.filter((binary) => !stripped.includes(binary)).flatMap(({ files }) => files.slice(0, 1));
  const wanted = (objects.length > 0 ? objects : ["program"]).map((object) => `path/to/${object}`);
  return {
    code: "unnamed-stacks",
    title: `${formatShare(share)} of the bytes ${isGraded ? "are on stacks" : "are charged to code"} without names`,
    paragraphs: [`${cause} ${cure} Only if neither was kept, build with -g and record again.`],
    command: commandWith(analysis, [...given, ...wanted], reader),
  };
}
