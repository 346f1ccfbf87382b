import { largest, smallest } from "../../collections.ts";
import type { SiteTable } from "../sites/sites.ts";
import { peakBytes, sumSeries } from "../sites/stack-series.ts";
import type { RunWindow } from "./run-window.ts";
import { curveOfSizes } from "./site-trend.ts";
import { type Judgement, judgeTrend } from "./trend.ts";

/** Pairs are tried among this many of the largest movers. */
const MOST_CANDIDATES = 24;
/** Two sites trade the same blocks only if their sum moves by less than this share of the gain. */
const LARGEST_DRIFT = 0.005;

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
  const { series } = table;
  const movers = table.sites
    .filter(({ id, frame }) => frame.kind === "code" && !["flat", "plateau"].includes(judgements[id].trend))
    .map((site) => ({ site, peak: peakBytes(series, site.stacks) }))
    .sort((a, b) => b.peak - a.peak)
    .slice(0, MOST_CANDIDATES)
    .map(({ site }) => ({ site, bytes: [...sumSeries(series, site.stacks, window.treeIndexes)] }));

  for (const taker of movers) {
    for (const giver of movers) {
      const own = corrected[taker.site.id];
      if (giver === taker || corrected[giver.site.id].trend === "growing") continue;
      const both = (): number[] => taker.bytes.map((bytes, i) => bytes + giver.bytes[i]);
      const other = giver.site.frame;
      if (own.trend === "growing") {
        if (largest(both()) - smallest(both()) <= own.gainBytes * LARGEST_DRIFT)
          corrected[taker.site.id] = { ...own, trend: "flat", basis: { kind: "takes-over", other } };
      } else if (takeTurns(taker.bytes, giver.bytes)) {
        const joint = judgeTrend(curveOfSizes(series, window, window.treeIndexes, both()), window);
        if (joint.trend === "growing") corrected[taker.site.id] = { ...joint, basis: { kind: "takes-turns", other } };
      }
    }
  }
  return corrected;
}

/** Whether, from first sight on, always exactly one of the two holds bytes; they swap more than once, and `a` ends with them. */
function takeTurns(a: readonly number[], b: readonly number[]): boolean {
  if (!a.at(-1)) return false;
  let swaps = 0;
  const from = a.findIndex((bytes, i) => bytes + b[i] > 0);
  for (let i = from; i < a.length; i++) {
    if (a[i] > 0 === b[i] > 0) return false;
    if (i > from && a[i] > 0 !== a[i - 1] > 0) swaps++;
  }
  return swaps >= 2;
}
