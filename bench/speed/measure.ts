import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const MASSIF_VIEW = [
  process.execPath,
  fileURLToPath(new URL("../../dist/cli/massif-view.cjs", import.meta.url)),
];

export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Needs GNU time, for the resident size. */
function runOnce(command: readonly string[]): Cost {
  const start = performance.now();
  const { status, stderr, error } = spawnSync("time", ["-f", "%M", ...command], {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${error ?? stderr}`);
  return { seconds, megabytes: (Number(stderr.trim().split("\n").at(-1)) * 1024) / 1e6 };
}

/** The commands take turns, so that a busy moment of the machine falls on all of them. Returns medians. */
export function measureInTurn(commands: readonly (readonly string[])[], rounds: number): Cost[] {
  const runs = Array.from({ length: rounds }, () => commands.map(runOnce));
  return commands.map((_, i) => ({
    seconds: median(runs.map((round) => round[i].seconds)),
    megabytes: median(runs.map((round) => round[i].megabytes)),
  }));
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}
