import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, sep } from "node:path";
import { asFileError } from "./file-errors.ts";

const PAGES = "massif-view-pages";
const PREFIX = "massif-view-";
const PAGE = "report.html";
const KEPT_MILLISECONDS = 7 * 24 * 60 * 60 * 1000;

/** Linux's snap and Flatpak browsers read neither the temporary folder nor hidden ones, but all read the downloads. */
export function newPagePath(isForBrowser: boolean): string {
  const parent = (isForBrowser && process.platform === "linux" && visibleFolder()) || tmpdir();
  try {
    return join(mkdtempSync(join(parent, PREFIX)), PAGE);
  } catch (error) {
    throw asFileError(error, parent, "cannot write: ");
  }
}

/** Undefined without a home to write in. */
function visibleFolder(): string | undefined {
  try {
    const home = homedir();
    const named = spawnSync("xdg-user-dir", ["DOWNLOAD"], { encoding: "utf8" }).stdout?.trim() ?? "";
    const downloads = [named, join(home, "Downloads")].find((path) => path.startsWith(home + sep) && existsSync(path));
    const folder = join(downloads ?? home, PAGES);
    if (!existsSync(folder)) mkdirSync(folder);
    removeOldPages(folder);
    return folder;
  } catch {
    return undefined;
  }
}

/** Nothing empties this folder at a restart. What the user has put beside a page keeps it. */
function removeOldPages(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (!entry.isDirectory() || !entry.name.startsWith(PREFIX)) continue;
    const path = join(folder, entry.name);
    if (Date.now() - statSync(path).mtimeMs < KEPT_MILLISECONDS || readdirSync(path).join() !== PAGE) continue;
    rmSync(join(path, PAGE));
    rmdirSync(path);
  }
}
