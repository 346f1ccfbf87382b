import { baseName } from "../../src/profile/frames.ts";
import { matchSourcePath, type SourceFile } from "../../src/report/embedded-report.ts";

export interface FoundSource extends SourceFile {
  /** A browser does not tell where a chosen folder lies, so its paths start at the folder's own name. */
  readonly isAbsolute: boolean;
}

/** By path; a file is opened only when it is needed. */
export type FileListing = ReadonlyMap<string, () => Promise<File>>;

export interface SourceFolder {
  /** Takes the file name that the profile uses. */
  readonly read: (file: string) => Promise<FoundSource | undefined>;
}

export function embeddedSources(sources: Readonly<Record<string, SourceFile>>): SourceFolder {
  return { read: async (file) => (Object.hasOwn(sources, file) ? { ...sources[file], isAbsolute: true } : undefined) };
}

export function folderSources(files: FileListing): SourceFolder {
  const paths = [...files.keys()];
  return {
    async read(file) {
      const path = matchSourcePath(
        file,
        paths.filter((candidate) => candidate.endsWith(baseName(file))),
      );
      const content = path && (await files.get(path)?.());
      if (!path || !content) return undefined;
      const lines = (await content.text()).replace(/\r?\n$/, "").split(/\r?\n/);
      return { path, isAbsolute: false, lines: Object.fromEntries(lines.map((text, index) => [index + 1, text])) };
    },
  };
}

/** What was given last is looked at first. */
export function layeredSources(first: SourceFolder, second: SourceFolder): SourceFolder {
  return { read: async (file) => (await first.read(file)) ?? second.read(file) };
}
