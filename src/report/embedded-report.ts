import type { Filters } from "../profile/filters.ts";
import { type Frame, unqualifiedName } from "../profile/frames.ts";
import type { SourceChoice } from "./source-choice.ts";

/** The lines of one source file that are known, by line number. */
export interface SourceFile {
  /** Where the file is, for the editor link. */
  readonly path: string;
  readonly lines: Readonly<Record<number, string>>;
}

/** What `html` puts in the page, as JSON in the script element `REPORT_ID`. */
export interface EmbeddedReport {
  readonly version: 1;
  /** Each `data` is a JSON export, gzipped, in base64. */
  readonly profiles: readonly { readonly name: string; readonly data: string }[];
  /** The options that the view starts with. */
  readonly view: Filters & { readonly fullNames?: boolean; readonly rawStacks?: boolean };
  /** By the file name that the profile uses, or by `sourceKey` where that name stands for several files. */
  readonly sources: Readonly<Record<string, SourceFile>>;
  /** The files that fit a frame equally well, by `sourceKey`. */
  readonly ambiguousSources?: Readonly<Record<string, readonly string[]>>;
}

export type EmbeddedSources = Pick<EmbeddedReport, "sources" | "ambiguousSources">;

export const REPORT_ID = "massif-view-report";

export function sourceKey(frame: Frame): string {
  return `${frame.file}\n${frame.line}\n${unqualifiedName(frame)}`;
}

export function embeddedSource(
  { sources, ambiguousSources = {} }: EmbeddedSources,
  frame: Frame,
): SourceChoice<SourceFile> | undefined {
  const key = sourceKey(frame);
  if (Object.hasOwn(ambiguousSources, key)) return { ambiguous: ambiguousSources[key] };
  const found = [key, frame.file ?? ""].find((name) => Object.hasOwn(sources, name));
  return found === undefined ? undefined : { source: sources[found] };
}
