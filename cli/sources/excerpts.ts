import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { groupBy } from "../../src/collections.ts";
import { baseName, type Frame } from "../../src/profile/frames.ts";
import { type EmbeddedSources, sourceKey } from "../../src/report/embedded-report.ts";
import { chooseSource, describeAmbiguity, isSourceFile, type SourceCandidate } from "../../src/report/source-choice.ts";
import { plural } from "../../src/units.ts";
import { tell } from "../output.ts";
import { type FoundFile, findFiles, warnOfUnreadable } from "./find.ts";

const LINES_AROUND = 6;

/** Only files found by walking `folder` are read, so a path in a profile cannot reach outside it. */
export function excerptSources(folder: string, frames: readonly Frame[]): EmbeddedSources {
  const distinct = new Map(frames.map((frame) => [sourceKey(frame), frame])).values();
  const framesByFile = groupBy(distinct, ({ file, line }) => (line === null ? undefined : (file ?? undefined)));
  const found = findFiles(folder, new Set([...framesByFile.keys()].map(baseName)));
  const candidatesByName = groupBy(found.flatMap(readCandidate), ({ path }) => basename(path));
  const sources = new Map<string, { path: string; lines: Record<number, string> }>();
  const ambiguous = new Map<string, readonly string[]>();
  for (const [file, inFile] of framesByFile) {
    const candidates = candidatesByName.get(baseName(file)) ?? [];
    const choices = inFile.map((frame) => chooseSource(frame, candidates));
    const isOneFile = candidates.length === 1 && choices.every((choice) => choice?.source);
    for (const [i, frame] of inFile.entries()) {
      const { source, ambiguous: paths } = choices[i] ?? {};
      if (source) {
        const key = isOneFile ? file : sourceKey(frame);
        const lines = { ...sources.get(key)?.lines, ...linesAround(source, frame.line ?? 0) };
        sources.set(key, { path: source.path, lines });
      } else if (paths) {
        ambiguous.set(sourceKey(frame), paths);
        tell(`warning: ${describeAmbiguity(frame, paths)}`);
      }
    }
  }
  const count = new Set([...sources.values()].map(({ path }) => path)).size;
  if (count > 0) tell(`Embedded the lines around the sites in ${plural(count, "source file")}.`);
  else if (framesByFile.size === 0)
    tell("warning: no source is embedded: the profile has no line numbers, so build with -g");
  else if (ambiguous.size === 0) tell(`warning: ${folder}: no source file of any site is here`);
  return { sources: Object.fromEntries(sources), ambiguousSources: Object.fromEntries(ambiguous) };
}

function readCandidate({ path, realPath }: FoundFile): SourceCandidate[] {
  if (!isSourceFile(path) || !isSourceFile(realPath)) {
    tell(
      `warning: ${path}: left out: ${isSourceFile(path) ? `it leads to ${realPath}, which` : "this"} is not a source file`,
    );
    return [];
  }
  try {
    return [{ path, text: readFileSync(path, "utf8") }];
  } catch (error) {
    warnOfUnreadable(error, path);
    return [];
  }
}

function linesAround({ text }: SourceCandidate, line: number): Record<number, string> {
  const first = Math.max(1, line - LINES_AROUND);
  const lines = text.split(/\r?\n/, line + LINES_AROUND).slice(first - 1);
  return Object.fromEntries(lines.map((content, i) => [first + i, content]));
}
