import { styleText } from "node:util";
import type { TextStyle } from "../src/render/text/style.ts";
import { formatBytes, formatShare } from "../src/units.ts";
import type { ReportFlags } from "./options.ts";
import { isTerminal, STDERR, STDOUT } from "./output.ts";

const PIPED_WIDTH = 100;
const NARROWEST = 40;
const WIDEST = 200;
const QUIET_MILLISECONDS = 500;

export function terminalStyle(flags: ReportFlags): TextStyle {
  const { env } = process;
  const onTerminal = isTerminal(STDOUT);
  const isCapable = onTerminal && env.TERM !== "dumb" && !flags.ascii;
  const colour =
    !env.NO_COLOR && (env.FORCE_COLOR === undefined ? isCapable : !["0", "false"].includes(env.FORCE_COLOR));
  const columns = (onTerminal && process.stdout.columns) || Number(env.COLUMNS) || (onTerminal ? 80 : PIPED_WIDTH);
  return {
    width: Math.max(NARROWEST, Math.min(WIDEST, Math.floor(columns))),
    unicode:
      isCapable && (process.platform === "win32" || /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || "")),
    colour,
    fullNames: flags.fullNames ?? false,
    paint: (tone, text) => (colour && text ? styleText(tone, text, { validateStream: false }) : text),
  };
}

export interface Progress {
  update(bytesRead: number): void;
  clear(): void;
}

/** A line on a terminal's standard error, once reading has taken long enough to wonder. */
export function readingProgress(fileBytes: number): Progress {
  let next = Date.now() + QUIET_MILLISECONDS;
  let isShown = false;
  return {
    update(bytesRead) {
      if (Date.now() < next) return;
      next = Date.now() + 100;
      if (!isTerminal(STDERR)) return;
      isShown = true;
      const of = fileBytes > 0 ? ` of ${formatBytes(fileBytes)} (${formatShare(bytesRead / fileBytes)})` : "";
      process.stderr.write(`\r\x1b[KReading ${formatBytes(bytesRead)}${of}`);
    },
    clear() {
      if (isShown) process.stderr.write("\r\x1b[K");
    },
  };
}
