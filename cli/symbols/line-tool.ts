import { spawnSync } from "node:child_process";
import { basename, resolve } from "node:path";
import type { LineLookUp, SourcePlace } from "../../src/binary/binary.ts";
import { inlinedName, spellAsValgrind } from "../../src/binary/tool-names.ts";
import { InputError } from "../../src/input-error.ts";
import { UNNAMED } from "../../src/profile/frames.ts";
import { asFileError } from "../file-errors.ts";
import { findExecutable, pathFolders } from "../search-path.ts";

/** The faster first. */
const TOOLS = ["llvm-symbolizer", "addr2line"];
const MOST_OUTPUT_BYTES = 500 * 2 ** 20;

export function findLineTool(): string | undefined {
  const folders = pathFolders().filter(Boolean);
  return TOOLS.map((tool) => findExecutable(tool, folders)).find(Boolean);
}

/** Reads the lines of `file` with `tool`, which is llvm-symbolizer or takes the options of addr2line. */
export function lineLookUp(tool: string, file: string): LineLookUp {
  const isLlvm = basename(tool).includes("symbolizer");
  const style = isLlvm ? ["--output-style=GNU"] : [];
  // Asked for the first time, binutils gives an inlined lambda or local function the name of the one that holds it.
  const askings = isLlvm ? 1 : 2;
  return (addresses) => {
    const { error, status, signal, stdout, stderr } = spawnSync(
      tool,
      [...style, "-a", "-f", "-i", "-C", "-e", resolve(file)],
      {
        input: addresses.map((address) => `0x${address.toString(16)}\n`.repeat(askings)).join(""),
        encoding: "utf8",
        maxBuffer: MOST_OUTPUT_BYTES,
      },
    );
    // A tool that stops early also breaks the pipe, but what it said is the better clue.
    if (error && status === null && signal === null) throw asFileError(error, tool, "cannot run this tool: ");
    const places = parseAnswers(stdout);
    const complaint = stderr.trim().split("\n")[0];
    const isBlank = [...places.values()].every((found) => found.every(({ line }) => line === null));
    if (status === 0 && addresses.every((address) => places.has(address)) && !(isBlank && complaint)) return places;
    const ending = signal ? `it was ended by ${signal}` : `it exited with ${status}`;
    const cause = complaint || (status === 0 ? "its answer is not that of addr2line" : ending);
    throw new InputError(
      `${tool} could not read the lines of this file: ${cause}; choose a tool with --addr2line`,
      file,
    );
  };
}

/** Each answer is the address, then a line with a function and a line with a place for each frame. */
function parseAnswers(output: string): Map<number, SourcePlace[]> {
  const answers = new Map<number, SourcePlace[]>();
  const lines = output.split(/\r?\n/);
  const isAddress = (line: string | undefined): boolean => /^0x[0-9a-f]+$/i.test(line ?? "");
  for (let at = 0; isAddress(lines[at]); ) {
    const places: SourcePlace[] = [];
    answers.set(Number(lines[at++]), places);
    for (; lines[at + 1] && !isAddress(lines[at]); at += 2) {
      const isInlined = Boolean(lines[at + 3]) && !isAddress(lines[at + 2]);
      const name = lines[at] === "??" ? UNNAMED : (isInlined ? inlinedName : spellAsValgrind)(lines[at]);
      const place = /^(.+):([1-9]\d*)(?: \(discriminator \d+\))?$/.exec(lines[at + 1]);
      places.push(
        place && place[1] !== "??"
          ? { name, file: place[1], line: Number(place[2]) }
          : { name, file: null, line: null },
      );
    }
  }
  return answers;
}
