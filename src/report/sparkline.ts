import type { RunWindow } from "../analysis/growth/run-window.ts";
import type { Site } from "../analysis/sites/sites.ts";
import { estimateSeries, type StackSeries } from "../analysis/sites/stack-series.ts";
import { largest } from "../collections.ts";

/** A site over the judged window at `count` even steps of time, as shares of its largest size. */
export function sparkline(series: StackSeries, window: RunWindow, site: Site, count: number): number[] {
  const sizes = estimateSeries(series, site.branches);
  const times = window.treeIndexes.map((index) => series.trees[index].time);
  const values = window.treeIndexes.map((index) => sizes[index]);
  const top = largest(values) || 1;
  return resample(times, values, count).map((value) => value / top);
}

/** Even steps over uneven times. A step shows the largest point it holds, so that no spike is lost. */
function resample(times: readonly number[], values: readonly number[], count: number): number[] {
  if (times.length === 0) return [];
  return spreadOverColumns(times, values, count).map(
    ({ from, to, part }) => values[from] + part * (values[to] - values[from]),
  );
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
