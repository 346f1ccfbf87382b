import type { FileListing } from "./sources.ts";

/** Chromium's newer way into a dropped folder, which unlike entries also works on a page opened from disk. */
type Handle = FileSystemFileHandle | (FileSystemDirectoryHandle & { values(): AsyncIterable<Handle> });
type ItemWithHandle = DataTransferItem & { getAsFileSystemHandle?: () => Promise<Handle | null> };

type Found = [path: string, open: () => Promise<File>];

async function* underHandle(handle: Handle, path: string): AsyncIterable<Found> {
  if (handle.kind === "file") yield [path, () => handle.getFile()];
  else
    for await (const child of handle.values() as AsyncIterable<Handle>)
      if (!child.name.startsWith(".")) yield* underHandle(child, `${path}/${child.name}`);
}

async function* underEntry(entry: FileSystemEntry): AsyncIterable<Found> {
  if (entry.isFile) {
    yield [entry.fullPath.slice(1), () => new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle))];
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> => new Promise((...settle) => reader.readEntries(...settle));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch())
    for (const child of batch) if (!child.name.startsWith(".")) yield* underEntry(child);
}

/** The files in a dropped folder, other than hidden ones. It must be called while the drop is being handled. */
export async function listFolder(item: ItemWithHandle, entry: FileSystemEntry): Promise<FileListing> {
  const handle = await item.getAsFileSystemHandle?.().catch(() => null);
  const files = new Map<string, () => Promise<File>>();
  for await (const [path, open] of handle ? underHandle(handle, handle.name) : underEntry(entry)) files.set(path, open);
  return files;
}
