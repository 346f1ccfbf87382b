import { readFileSync } from "node:fs";
import { join } from "node:path";
import { analyze } from "../../src/analysis/analyze.ts";
import { judgeGrowth } from "../../src/analysis/growth/growth.ts";
import { sumSeries } from "../../src/analysis/sites/stack-series.ts";
import { functionName } from "../../src/profile/frames.ts";
import { framesOf } from "../../src/profile/model.ts";
import { readProfile } from "../../src/read/read-profile.ts";
import { growingSites } from "../../src/report/verdict.ts";
import type { Truth } from "./programs.ts";

export interface Tally {
  hits: number;
  falseAlarms: number;
  misses: number;
  /** Hits whose `function` is the true site itself. */
  named: number;
}

export interface GrowthScore {
  readonly tallies: Record<"massif-view" | "last minus first" | "Mann-Kendall", Tally>;
  /** One line for each site that massif-view got wrong. */
  readonly mistakes: string[];
}

/** One-sided Mann-Kendall test at 5%, with the correction for ties. */
function mannKendallRises(values: readonly number[]): boolean {
  let sum = 0;
  const ties = new Map<number, number>();
  values.forEach((value, i) => {
    ties.set(value, (ties.get(value) ?? 0) + 1);
    for (const later of values.slice(i + 1)) sum += Math.sign(later - value);
  });
  const spread = (n: number): number => (n * (n - 1) * (2 * n + 5)) / 18;
  const variance = [...ties.values()].reduce((rest, count) => rest - spread(count), spread(values.length));
  return sum > 0 && (sum - 1) / Math.sqrt(variance) > 1.645;
}

function count(tally: Tally, reported: boolean, growing: boolean, named: boolean): void {
  if (reported && growing) tally.hits++;
  else if (reported) tally.falseAlarms++;
  else if (growing) tally.misses++;
  if (reported && growing && named) tally.named++;
}

/**
 * Scores a folder of profiles against its truth.json. A reported site stands for the true site that holds most
 * of its bytes; a second report of the same one is a false alarm. The baselines are handed each true site's series.
 */
export async function scoreGrowth(folder: string): Promise<GrowthScore> {
  const truths: Record<string, Truth> = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
  const empty = (): Tally => ({ hits: 0, falseAlarms: 0, misses: 0, named: 0 });
  const score: GrowthScore = {
    tallies: { "massif-view": empty(), "last minus first": empty(), "Mann-Kendall": empty() },
    mistakes: [],
  };
  for (const [file, truth] of Object.entries(truths)) {
    const { profile, table } = analyze(await readProfile(readFileSync(join(folder, file)), { name: file }));
    const through = (name: string, stacks: readonly number[]): number[] => [
      ...sumSeries(
        table.series,
        stacks.filter((stack) => framesOf(profile, stack).some((frame) => frame.name === name)),
      ),
    ];
    const weight = (name: string, stacks: readonly number[]): number =>
      through(name, stacks).reduce((a, b) => a + b, 0);
    const reports = growingSites(judgeGrowth(profile, table)).map(({ site }) => ({
      shown: functionName(site.frame),
      owner: Object.keys(truth).reduce((a, b) => (weight(b, site.stacks) > weight(a, site.stacks) ? b : a)),
    }));
    for (const [name, { shape, growing }] of Object.entries(truth)) {
      const own = reports.filter(({ owner }) => owner === name);
      const series = through(name, table.series.stacks);
      count(score.tallies["massif-view"], own.length > 0, growing, own[0]?.shown === name);
      score.tallies["massif-view"].falseAlarms += Math.max(0, own.length - 1);
      count(score.tallies["last minus first"], series[series.length - 1] > series[0], growing, true);
      count(score.tallies["Mann-Kendall"], mannKendallRises(series), growing, true);
      if (own.length > 0 !== growing)
        score.mistakes.push(`${file} ${name} (${shape}): ${growing ? "missed" : "false alarm"}`);
      else if (growing && own[0].shown !== name)
        score.mistakes.push(`${file} ${name} (${shape}): named ${own[0].shown}`);
    }
  }
  return score;
}

export function ratesOf({ hits, falseAlarms, misses, named }: Tally): {
  precision: number;
  recall: number;
  named: number;
} {
  return { precision: hits / (hits + falseAlarms), recall: hits / (hits + misses), named: named / hits };
}
