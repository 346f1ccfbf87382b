import type { Filters } from "../profile/filters.ts";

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
  /** By the file name that the profile uses. */
  readonly sources: Readonly<Record<string, SourceFile>>;
}

export const REPORT_ID = "massif-view-report";

/** Of `paths`, the one that ends most like the file that a profile names, which is often only a base name. */
export function matchSourcePath(file: string, paths: readonly string[]): string | undefined {
  const wanted = file.split("/").reverse();
  let best: { path: string; shared: number } | undefined;
  for (const path of paths) {
    const parts = path.split(/[/\\]/).reverse();
    let shared = 0;
    while (shared < wanted.length && parts[shared] === wanted[shared]) shared++;
    if (shared > (best?.shared ?? 0) || (best?.shared === shared && path.length < best.path.length))
      best = { path, shared };
  }
  return best?.path;
}
