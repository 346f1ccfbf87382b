import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import openInApp from "open";
import type { Analysis } from "../../src/analysis/analyze.ts";
import { eachAnalysis } from "../load.ts";
import { save, show, tell } from "../output.ts";
import { buildPage, type PageFlags } from "../page.ts";

export function open(files: readonly string[], flags: PageFlags): Promise<void> {
  return openPage(eachAnalysis(files, flags), flags);
}

/** Always prints the page's path, since nothing tells for certain that a browser came up. */
export async function openPage(analyses: AsyncIterable<Analysis>, flags: PageFlags): Promise<void> {
  const page = await buildPage(analyses, flags);
  const path = join(mkdtempSync(join(tmpdir(), "massif-view-")), "report.html");
  save(path, page);
  show(`${path}\n`);
  if (!(await startBrowser(path)))
    tell("No browser could be started here. Open that file in one; it works offline and can be copied.");
}

async function startBrowser(path: string): Promise<boolean> {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME } = process.env;
  if (process.platform === "linux" && !(BROWSER || DISPLAY || WAYLAND_DISPLAY || WSL_DISTRO_NAME)) return false;
  try {
    await openInApp(path, BROWSER ? { app: { name: BROWSER } } : {});
    return true;
  } catch {
    return false;
  }
}
