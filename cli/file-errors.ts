import { InputError } from "../src/input-error.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOSPC: "no space left on the device",
  EROFS: "the file system is read-only",
  EFBIG: "the file is larger than the system allows",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns a failed system call into an error that names the file and the cause; other errors pass through. */
export function asFileError(error: unknown, path: string, doing: string = ""): unknown {
  const code = errorCode(error);
  return code === undefined ? error : new InputError(doing + (CAUSES[code] ?? (error as Error).message), path);
}
