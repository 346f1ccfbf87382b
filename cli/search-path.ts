import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

export function pathFolders(): string[] {
  return (process.env.PATH ?? "").split(delimiter);
}

/** The first executable of this name in `folders`. */
export function findExecutable(name: string, folders: readonly string[] = pathFolders()): string | undefined {
  return folders
    .map((folder) => join(folder, name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}
