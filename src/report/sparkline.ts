import type { RunWindow } from "../analysis/growth/run-window.ts";
import type { Certainty } from "../analysis/growth/trend.ts";
import type { Site } from "../analysis/sites/sites.ts";
import type { StackSeries } from "../analysis/sites/stack-series.ts";
import { largest } from "../collections.ts";
import { estimateBands, type HeapPoint } from "./band-estimates.ts";
import { siteSizes } from "./site-series.ts";

export interface SparkPoint {
  /** Of the site's largest size; 0 when unknown. */
  readonly share: number;
  /** That of the nearest tree: unknown below the threshold, estimated where a size was filled in. */
  readonly certainty: Certainty;
}

/**
 * A site over the judged window at `count` even steps of time. A step shows its largest tree, so no spike is lost.
 * Between two trees it leaves the straight line where the heap rules that out, so one allocation is not drawn as a ramp.
 */
export function sparkPoints(series: StackSeries, window: RunWindow, site: Site, count: number): SparkPoint[] {
  if (window.treeIndexes.length === 0) return [];
  const all = siteSizes(series, site);
  const sizes = window.treeIndexes.map((index) => all[index]);
  const points = heapPoints(series, window);
  const own = Float64Array.from(sizes, ({ bytes }) => bytes);
  const rest = own.map((bytes, i) => Math.max(0, series.trees[window.treeIndexes[i]].heapBytes - bytes));
  const rows = estimateBands(points, [
    { comesAndGoes: false, bytes: own },
    { comesAndGoes: true, bytes: rest },
  ]);
  const values = rows.map((row) => row?.[0] ?? 0);
  // The heap's wobble is not the site's: it goes one way from a tree to the next.
  const places = points.flatMap(({ tree }, point) => (tree ? point : []));
  places.slice(1).forEach((to, tree) => {
    const from = places[tree];
    if (values[to] > values[from]) for (let i = to - 1; i > from; i--) values[i] = Math.min(values[i], values[i + 1]);
    else for (let i = from + 1; i < to; i++) values[i] = Math.min(values[i], values[i - 1]);
  });
  const top = largest(values) || 1;
  const times = points.map(({ time }) => time);
  return spreadOverColumns(times, values, count).map(({ from, to, part }) => {
    const { certainty } = sizes[points[part < 0.5 ? from : to].nearestTree];
    const bytes = certainty === "unknown" ? 0 : values[from] + part * (values[to] - values[from]);
    return { share: bytes / top, certainty };
  });
}

/** The window's trees, and the totals that were measured between them. */
function heapPoints(series: StackSeries, { treeIndexes, heap }: RunWindow): (HeapPoint & { nearestTree: number })[] {
  const trees = treeIndexes.map((index) => series.trees[index]);
  let next = 0;
  return trees.flatMap(({ time, heapBytes, tree }, index) => {
    const points = [{ time, heapBytes, tree, nearestTree: index }];
    const end = trees[index + 1]?.time ?? time;
    for (; heap.times[next] < end; next++) {
      const at = heap.times[next];
      const nearestTree = at - time < end - at ? index : index + 1;
      if (at > time) points.push({ time: at, heapBytes: heap.bytes[next], tree: null, nearestTree });
    }
    return points;
  });
}

/** Lies `part` of the way between two points; `from` equals `to` where a point falls in the column. */
export interface ColumnSource {
  readonly from: number;
  readonly to: number;
  readonly part: number;
}

export function columnOf(times: readonly number[], time: number, count: number): number {
  const span = times[times.length - 1] - times[0];
  return span > 0 ? Math.min(count - 1, Math.max(0, Math.round(((time - times[0]) / span) * (count - 1)))) : 0;
}

export function spreadOverColumns(times: readonly number[], values: readonly number[], count: number): ColumnSource[] {
  const held = Array.from({ length: count }, (): number[] => []);
  times.forEach((time, point) => void held[columnOf(times, time, count)].push(point));
  const top = (points: readonly number[]): number => points.reduce((a, b) => (values[b] > values[a] ? b : a));
  let before = 0;
  return held.map((points, column) => {
    if (points.length > 0) {
      before = column;
      return { from: top(points), to: top(points), part: 0 };
    }
    const after = held.findIndex((later, index) => index > column && later.length > 0);
    if (after < 0) return { from: top(held[before]), to: top(held[before]), part: 0 };
    return {
      from: held[before][held[before].length - 1],
      to: held[after][0],
      part: (column - before) / (after - before),
    };
  });
}
