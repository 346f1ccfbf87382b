import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { groupBy } from "../src/collections.ts";
import { baseName, type Frame } from "../src/profile/frames.ts";
import { matchSourcePath, type SourceFile } from "../src/report/embedded-report.ts";
import { asFileError } from "./file-errors.ts";
import { tell } from "./output.ts";

const LINES_AROUND = 6;

/** Only files found by walking `folder` are read, so a path in a profile cannot reach outside it. */
export function excerptSources(folder: string, sites: readonly Frame[]): Record<string, SourceFile> {
  const sitesByFile = groupBy(sites, (frame) => (frame.line === null ? undefined : (frame.file ?? undefined)));
  const sources = new Map<string, SourceFile>();
  try {
    const paths = findFiles(resolve(folder), new Set([...sitesByFile.keys()].map(baseName)));
    for (const [file, frames] of sitesByFile) {
      const path = matchSourcePath(file, paths);
      if (!path) continue;
      const text = readFileSync(path, "utf8").split(/\r?\n/);
      const numbers = frames.flatMap(({ line }) =>
        Array.from({ length: LINES_AROUND * 2 + 1 }, (_, i) => (line ?? 0) - LINES_AROUND + i),
      );
      sources.set(file, {
        path,
        lines: Object.fromEntries(numbers.filter((n) => n >= 1 && n <= text.length).map((n) => [n, text[n - 1]])),
      });
    }
  } catch (error) {
    throw asFileError(error, folder);
  }
  if (sources.size === 0)
    tell(
      `warning: ${folder}: no source file of any site is here${sitesByFile.size === 0 ? "; the profile has no line numbers, so build with -g" : ""}`,
    );
  return Object.fromEntries(sources);
}

function findFiles(root: string, names: ReadonlySet<string>): string[] {
  const found: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules") folders.push(path);
      else if (entry.isFile() && names.has(basename(path))) found.push(path);
    }
  }
  return found;
}
