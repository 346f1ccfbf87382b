import { userInfo } from "node:os";
import openInApp from "open";
import type { Analysis } from "../../src/analysis/analyze.ts";
import { shellQuote } from "../../src/report/valgrind-command.ts";
import { eachAnalysis } from "../load.ts";
import { save, show, tell } from "../output.ts";
import { buildPage, type PageFlags } from "../page.ts";
import { newPagePath } from "../page-place.ts";

export function open(files: readonly string[], flags: PageFlags): Promise<void> {
  return openPage(eachAnalysis(files, flags), flags);
}

/** Always prints the page's path, since nothing tells for certain that a browser came up. */
export async function openPage(analyses: AsyncIterable<Analysis>, flags: PageFlags): Promise<void> {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME, SSH_CONNECTION } = process.env;
  const hasBrowser = process.platform !== "linux" || Boolean(BROWSER || DISPLAY || WAYLAND_DISPLAY || WSL_DISTRO_NAME);
  const page = await buildPage(analyses, flags);
  const path = newPagePath(hasBrowser);
  save(path, page);
  show(`${path}\n`);
  if (!(hasBrowser && (await startBrowser(path, BROWSER))))
    tell("No browser could be started here. Open that file in one; it works offline and can be copied.");
  if (SSH_CONNECTION) tell(`To fetch it, run this on your own machine: ${fetchCommand(SSH_CONNECTION, path)}`);
}

async function startBrowser(path: string, name: string | undefined): Promise<boolean> {
  try {
    await openInApp(path, name ? { app: { name } } : {});
    return true;
  } catch {
    return false;
  }
}

/** `connection` is the client's address and port, then the server's. */
function fetchCommand(connection: string, path: string): string {
  const [, , address = "HOST", port = "22"] = connection.split(" ");
  const host = address.includes(":") ? `[${address}]` : address;
  const source = `${process.env.USER || userInfo().username}@${host}:${path}`;
  return ["scp", ...(port === "22" ? [] : ["-P", port]), source, "."].map(shellQuote).join(" ");
}
