import type { Frame } from "../../src/profile/frames.ts";
import { type EmbeddedSources, embeddedSource, type SourceFile } from "../../src/report/embedded-report.ts";
import {
  chooseSource,
  mayBeSourceOf,
  type SourceCandidate,
  type SourceChoice,
} from "../../src/report/source-choice.ts";

export interface FoundSource extends SourceFile {
  /** A browser does not tell where a chosen folder lies, so its paths start at the folder's own name. */
  readonly isAbsolute: boolean;
  /** Whether no other file has its name, so that every frame with that name lies in it. */
  readonly isOnlyOne?: boolean;
}

/** By path; a file is opened only when it is needed. */
export type FileListing = ReadonlyMap<string, () => Promise<File>>;

/** Finds the file that holds a frame's line. */
export type Sources = (frame: Frame) => Promise<SourceChoice<FoundSource> | undefined>;

export function embeddedSources(report: EmbeddedSources): Sources {
  return async (frame) => {
    const choice = embeddedSource(report, frame);
    return choice?.source ? { source: { ...choice.source, isAbsolute: true } } : choice;
  };
}

/** Each file is read once, when a frame first names it. */
export function folderSources(files: FileListing): Sources {
  const byName = new Map<string, Promise<(FoundSource & SourceCandidate)[]>>();
  const read = async (path: string, open: () => Promise<File>): Promise<FoundSource & SourceCandidate> => {
    const text = await (await open()).text();
    const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
    return { path, text, isAbsolute: false, lines: Object.fromEntries(lines.map((line, index) => [index + 1, line])) };
  };
  return async (frame) => {
    const file = frame.file ?? "";
    const candidates =
      byName.get(file) ??
      Promise.all([...files].filter(([path]) => mayBeSourceOf(file, path)).map((entry) => read(...entry)));
    byName.set(file, candidates);
    const namesakes = await candidates;
    return chooseSource(
      frame,
      namesakes.map((source) => ({ ...source, isOnlyOne: namesakes.length === 1 })),
    );
  };
}

/** The first of them that knows a frame answers. */
export function layeredSources(layers: readonly Sources[]): Sources | undefined {
  if (layers.length === 0) return undefined;
  return async (frame) => (await Promise.all(layers.map((sources) => sources(frame)))).find(Boolean);
}
