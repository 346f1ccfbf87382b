import type { RunWindow } from "../analysis/growth/run-window.ts";
import type { Site } from "../analysis/sites/sites.ts";
import type { StackSeries } from "../analysis/sites/stack-series.ts";
import { largest } from "../collections.ts";
import { type Certainty, siteSizes } from "./site-series.ts";

export interface SparkPoint {
  /** Of the site's largest size; 0 when unknown. */
  readonly share: number;
  /** That of the nearest tree: unknown below the threshold, estimated where a size was filled in. */
  readonly certainty: Certainty;
}

/** A site over the judged window at `count` even steps of time. A step shows its largest tree, so no spike is lost. */
export function sparkPoints(series: StackSeries, window: RunWindow, site: Site, count: number): SparkPoint[] {
  if (window.treeIndexes.length === 0) return [];
  const all = siteSizes(series, site);
  const sizes = window.treeIndexes.map((index) => all[index]);
  const times = window.treeIndexes.map((index) => series.trees[index].time);
  const values = sizes.map(({ bytes }) => bytes);
  const top = largest(values) || 1;
  return spreadOverColumns(times, values, count).map(({ from, to, part }) => {
    const { certainty } = sizes[part < 0.5 ? from : to];
    const bytes = certainty === "unknown" ? 0 : values[from] + part * (values[to] - values[from]);
    return { share: bytes / top, certainty };
  });
}

export function sparkline(series: StackSeries, window: RunWindow, site: Site, count: number): number[] {
  return sparkPoints(series, window, site, count).map(({ share }) => share);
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
