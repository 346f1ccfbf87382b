import { largest, smallest } from "../../collections.ts";
import { describeFrame } from "../../profile/frames.ts";
import type { SiteTable } from "../sites/sites.ts";
import { sumSeries } from "../sites/stack-series.ts";
import { judgeSeries, type RunWindow } from "./run-window.ts";
import type { Judgement } from "./trend.ts";

/** Pairs are tried among this many of the largest movers. */
const MOST_CANDIDATES = 24;

/**
 * `realloc` charges a whole block to the last line that resized it, so bytes move between sites without the
 * heap changing. Returns the judgements, by site id, corrected for the two ways in which that misleads.
 */
export function correctForReallocation(
  table: SiteTable,
  window: RunWindow,
  judgements: readonly Judgement[],
): Judgement[] {
  const corrected = [...judgements];
  const movers = table.sites
    .filter(({ id, frame }) => frame.kind === "code" && !["flat", "plateau"].includes(judgements[id].trend))
    .map((site) => ({ site, peak: largest(sumSeries(table.series, site.stacks)) }))
    .sort((a, b) => b.peak - a.peak)
    .slice(0, MOST_CANDIDATES)
    .map(({ site }) => ({ site, bytes: sumSeries(table.series, site.stacks) }));
  const last = window.treeIndexes[window.treeIndexes.length - 1];

  for (const taker of movers) {
    for (const giver of movers) {
      const own = corrected[taker.site.id];
      if (giver === taker || corrected[giver.site.id].trend === "growing") continue;
      const both = taker.bytes.map((bytes, i) => bytes + giver.bytes[i]);
      const sums = window.treeIndexes.map((i) => both[i]);
      const other = describeFrame(giver.site.frame);
      if (own.trend === "growing") {
        const drift = largest(sums) - smallest(sums);
        if (drift > own.gainBytes * 0.005) continue;
        const evidence = `Gains exactly what ${other} loses: the blocks are reallocated, and the two together are level.`;
        corrected[taker.site.id] = { ...own, trend: "flat", evidence };
      } else if (taker.bytes[last] > 0 && takeTurns(window.treeIndexes, taker.bytes, giver.bytes)) {
        const joint = judgeSeries(table.series, window, both);
        if (joint.trend !== "growing") continue;
        corrected[taker.site.id] = {
          ...joint,
          evidence: `One block, reallocated here and by ${other} in turn, keeps growing.`,
        };
      }
    }
  }
  return corrected;
}

/** Whether, from first sight on, always exactly one of the two holds bytes, and they swap more than once. */
function takeTurns(treeIndexes: readonly number[], a: Float64Array, b: Float64Array): boolean {
  const from = treeIndexes.findIndex((i) => a[i] + b[i] > 0);
  const seen = treeIndexes.slice(from);
  const swaps = seen.filter((i, n) => n > 0 && a[i] > 0 !== a[seen[n - 1]] > 0).length;
  return swaps >= 2 && seen.every((i) => a[i] > 0 !== b[i] > 0);
}
