import { type ScaleLinear, scaleLinear } from "d3-scale";
import { largest } from "../../collections.ts";
import type { Timeline } from "../../report/bands.ts";

export type Totals = Pick<Timeline, "times" | "totals">;

/** A band's edges at some points, in pixels. */
export type Shape = readonly { readonly x: number; readonly low: number; readonly high: number }[];

export interface ChartFrame {
  readonly width: number;
  readonly height: number;
  /** The times at the left and right edge; the whole run by default. */
  readonly range?: readonly [number, number];
  /** A strip has only the labels of its axes, and an overview none. All have the same left and right edge. */
  readonly mode?: "full" | "strip" | "overview";
  /** A second run, whose total is drawn as a line on the same axes. */
  readonly other?: { readonly timeline: Totals; readonly name: string };
}

export interface ChartLayout extends Pick<ChartFrame, "other"> {
  readonly mode: NonNullable<ChartFrame["mode"]>;
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  /** The points to draw: those in range, and one on each side so that the bands reach the edges. */
  readonly points: readonly number[];
  /** The highest point in range, if any is; of equal ones, one with a tree. */
  readonly peak: number | undefined;
}

const SIDES = { left: 64, right: 16 };
const MARGINS = {
  full: { top: 22, bottom: 46 },
  strip: { top: 6, bottom: 22 },
  overview: { top: 1, bottom: 1 },
};

export function layoutChart(
  timeline: Timeline,
  { width, height, range, mode = "full", other }: ChartFrame,
): ChartLayout {
  const { times, totals, hasTree } = timeline;
  const runs = other ? [timeline, other.timeline] : [timeline];
  const [from, to] = range ?? [
    Math.min(...runs.map((run) => run.times[0] ?? Infinity)),
    largest(runs.map((run) => largest(run.times))),
  ];
  const points = pointsIn(times, from, to);
  const inside = points.filter((i) => times[i] >= from && times[i] <= to);
  const isAbove = (a: number, b: number): boolean =>
    totals[a] > totals[b] || (totals[a] === totals[b] && hasTree[a] && !hasTree[b]);
  const peak = inside.length > 0 ? inside.reduce((best, i) => (isAbove(i, best) ? i : best)) : undefined;
  const highest = largest(runs.map((run) => largest(pointsIn(run.times, from, to).map((i) => run.totals[i]))));
  const { top, bottom } = MARGINS[mode];
  const plot = { left: SIDES.left, right: width - SIDES.right, top, bottom: height - bottom };
  const x = scaleLinear([from, to], [plot.left, plot.right]);
  const y = scaleLinear([0, highest || 1], [plot.bottom, plot.top]);
  return { ...plot, mode, other, x, y, points, peak };
}

export function pointsIn(times: readonly number[], from: number, to: number): number[] {
  return times.map((_, i) => i).filter((i) => (times[i + 1] ?? times[i]) >= from && (times[i - 1] ?? times[i]) <= to);
}
