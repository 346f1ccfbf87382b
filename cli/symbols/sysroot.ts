import { lstatSync, readlinkSync } from "node:fs";
import { join, posix } from "node:path";

const MOST_LINKS = 40;

/** Resolves `path` as the board would, so that neither `..` nor an absolute link leads out of the sysroot. */
export function findUnder(sysroot: string, path: string): string | undefined {
  const parts = path.split("/");
  let at = "/";
  try {
    for (let links = 0; parts.length > 0 && links < MOST_LINKS; ) {
      const next = posix.resolve(at, parts.shift() ?? "");
      if (next === "/" || !lstatSync(join(sysroot, next)).isSymbolicLink()) {
        at = next;
        continue;
      }
      links++;
      const target = readlinkSync(join(sysroot, next));
      if (target.startsWith("/")) at = "/";
      parts.unshift(...target.split("/"));
    }
    return lstatSync(join(sysroot, at)).isFile() ? join(sysroot, at) : undefined;
  } catch {
    return undefined;
  }
}
