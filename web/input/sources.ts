import { baseName } from "../../src/profile/frames.ts";
import { matchSourcePath, type SourceFile } from "../../src/report/embedded-report.ts";

export interface SourceFolder {
  /** A browser does not tell where a chosen folder lies, so its paths start at the folder's own name. */
  readonly hasAbsolutePaths: boolean;
  /** Takes the file name that the profile uses. */
  readonly read: (file: string) => Promise<SourceFile | undefined>;
}

export function embeddedSources(sources: Readonly<Record<string, SourceFile>>): SourceFolder {
  return { hasAbsolutePaths: true, read: async (file) => (Object.hasOwn(sources, file) ? sources[file] : undefined) };
}

/** Files are read only when they are shown. */
export function folderSources(files: ReadonlyMap<string, () => Promise<File>>): SourceFolder {
  const paths = [...files.keys()];
  return {
    hasAbsolutePaths: false,
    async read(file) {
      const path = matchSourcePath(
        file,
        paths.filter((candidate) => candidate.endsWith(baseName(file))),
      );
      const content = path && (await files.get(path)?.());
      if (!path || !content) return undefined;
      const lines = (await content.text()).replace(/\r?\n$/, "").split(/\r?\n/);
      return { path, lines: Object.fromEntries(lines.map((text, index) => [index + 1, text])) };
    },
  };
}

export async function droppedFolderSources(roots: readonly FileSystemDirectoryEntry[]): Promise<SourceFolder> {
  const files = new Map<string, () => Promise<File>>();
  const folders = [...roots];
  for (const folder of folders) {
    const reader = folder.createReader();
    const nextBatch = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve) => reader.readEntries(resolve, () => resolve([])));
    for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
      for (const entry of batch) {
        const getFile = (): Promise<File> =>
          new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        if (entry.isFile) files.set(entry.fullPath.slice(1), getFile);
        else if (!entry.name.startsWith(".")) folders.push(entry as FileSystemDirectoryEntry);
      }
    }
  }
  return folderSources(files);
}
