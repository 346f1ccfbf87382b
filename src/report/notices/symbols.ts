import type { Analysis } from "../../analysis/analyze.ts";
import type { BinaryUse } from "../../binary/name-frames.ts";
import { baseName } from "../../profile/frames.ts";
import { formatShare } from "../../units.ts";
import { shellQuote } from "../valgrind-command.ts";
import type { Notice, Reader } from "./notice.ts";

function listed(binaries: readonly BinaryUse[]): string {
  return binaries.map(({ name }) => baseName(name)).join(", ");
}

function commandWith({ source }: Analysis, files: readonly string[], reader: Reader): string {
  const words = [source.name, ...files.flatMap((file) => ["--binary", file])];
  return ["massif-view", ...(reader === "page" ? ["open"] : []), ...words].map(shellQuote).join(" ");
}

/** Why frames lack names or lines, and how to get them. */
export function namingNotice(analysis: Analysis, reader: Reader): Notice | undefined {
  const { stacks, binaries } = analysis;
  if (stacks.quality === "unnamed") return unnamedNotice(analysis, reader);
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

function unnamedNotice(analysis: Analysis, reader: Reader): Notice {
  const { source, stacks, binaries } = analysis;
  const stripped = binaries.filter(({ lacks }) => lacks === "symbols");
  const cause =
    stripped.length > 0
      ? `${listed(stripped)} is stripped too, and no debug file was found for it.`
      : "The program was stripped of its symbols, so sites are shown by address.";
  const cure =
    reader === "page"
      ? "Drop its unstripped build or its debug file here to name them, or pass that with --binary."
      : "Pass its unstripped build or its debug file with --binary to name them.";
  const program = baseName(source.command.split(" ")[0]) || "program";
  return {
    code: "unnamed-stacks",
    title: `${formatShare(stacks.share)} of the bytes are on stacks without names`,
    paragraphs: [`${cause} ${cure} Only if neither was kept, build with -g and record again.`],
    command: commandWith(analysis, [`path/to/${program}`], reader),
  };
}
