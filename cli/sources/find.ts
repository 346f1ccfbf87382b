import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { asFileError } from "../file-errors.ts";
import { tell } from "../output.ts";

export interface FoundFile {
  readonly path: string;
  /** Where links lead. */
  readonly realPath: string;
}

export function warnOfUnreadable(error: unknown, path: string): void {
  tell(`warning: ${(asFileError(error, path, "left out: ") as Error).message}`);
}

/** The files under `root` that have one of `names`. Links are followed, except those to a folder around `root`. */
export function findFiles(root: string, names: ReadonlySet<string>): FoundFile[] {
  const found: FoundFile[] = [];
  const folders = [resolve(root)];
  const visited = new Set<string>();
  let realRoot: string | undefined;
  for (const folder of folders) {
    try {
      const realFolder = realpathSync(folder);
      if (visited.has(realFolder) || realRoot?.startsWith(join(realFolder, sep))) continue;
      visited.add(realFolder);
      const entries = readdirSync(folder, { withFileTypes: true });
      realRoot ??= realFolder;
      for (const entry of entries) {
        const path = join(folder, entry.name);
        const target = entry.isSymbolicLink() ? targetOf(path) : entry;
        if (target?.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules") folders.push(path);
        else if (target?.isFile() && names.has(entry.name)) found.push({ path, realPath: realpathSync(path) });
      }
    } catch (error) {
      if (realRoot === undefined) throw asFileError(error, root);
      warnOfUnreadable(error, folder);
    }
  }
  return found;
}

/** Undefined for a link that leads nowhere. */
function targetOf(link: string): Stats | undefined {
  try {
    return statSync(link);
  } catch {
    return undefined;
  }
}
