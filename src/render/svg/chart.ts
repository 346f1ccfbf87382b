import { type ScaleLinear, scaleLinear } from "d3-scale";
import { area, line } from "d3-shape";
import { largest } from "../../collections.ts";
import type { Timeline } from "../../report/bands.ts";
import { markedFrame } from "../../report/frame-label.ts";
import { clip } from "../../report/safe-text.ts";
import { byteTicks, timeTickLabel, timeTicks } from "../../report/ticks.ts";
import { dropTrailingZeros, formatBytes, timeAxisName } from "../../units.ts";
import { element, type SvgElement, toXml } from "./element.ts";
import { bandColour, type ChartTheme, PAPER } from "./palette.ts";

export interface ChartFrame {
  readonly width: number;
  readonly height: number;
  /** The times at the left and right edge; the whole run by default. */
  readonly range?: readonly [number, number];
  /** A strip has only the labels of its time axis, and an overview none. All have the same left and right edge. */
  readonly mode?: "full" | "strip" | "overview";
  /** A second run, whose total is drawn as a line on the same axes. */
  readonly other?: { readonly timeline: Pick<Timeline, "times" | "totals">; readonly name: string };
}

export interface ChartLayout {
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  /** The points to draw: those in range, and one on each side so that the bands reach the edges. */
  readonly points: readonly number[];
  /** The highest point in range, if any is. */
  readonly peak: number | undefined;
}

const MARGIN = { left: 64, right: 16, top: 22, bottom: 42 };
const MOST_TREE_DOTS = 120;
const round = (value: number): number => Math.round(value * 10) / 10;

export function layoutChart({ times, totals }: Timeline, { width, height, range }: ChartFrame): ChartLayout {
  const [from, to] = range ?? [times[0], largest(times)];
  const points = times
    .map((_, i) => i)
    .filter((i) => (times[i + 1] ?? times[i]) >= from && (times[i - 1] ?? times[i]) <= to);
  const inside = points.filter((i) => times[i] >= from && times[i] <= to);
  const peak = inside.length > 0 ? inside.reduce((a, b) => (totals[b] > totals[a] ? b : a)) : undefined;
  const plot = { left: MARGIN.left, right: width - MARGIN.right, top: MARGIN.top, bottom: height - MARGIN.bottom };
  const x = scaleLinear([from, to], [plot.left, plot.right]);
  const y = scaleLinear([0, largest(points.map((i) => totals[i])) || 1], [plot.bottom, plot.top]);
  return { ...plot, x, y, points, peak };
}

/** The axes, bands and marks. Each band carries its index as `data-band`. */
export function chartElements(
  timeline: Timeline,
  layout: ChartLayout,
  timeUnit: string,
  theme: ChartTheme,
): SvgElement[] {
  const { times, totals, hasTree } = timeline;
  const { x, y, left, right, top, bottom, points } = layout;
  const isApproximate = timeline.bands[0]?.kind === "outline";
  const floor = times.map(() => 0);
  const bands = timeline.bands.map((band, index) => {
    const shape = area<number>()
      .x((i) => x(times[i]))
      .y0((i) => y(floor[i]))
      .y1((i) => y(floor[i] + band.bytes[i]))
      .digits(1)(points);
    for (const i of points) floor[i] += band.bytes[i];
    const fill = bandColour(band, index, theme);
    return element("path", { d: shape ?? "", fill, stroke: theme.background, "stroke-width": 0.5, "data-band": index });
  });
  const total = line<number>(
    (i) => x(times[i]),
    (i) => y(totals[i]),
  ).digits(1)(points);
  const trees = points.filter((i) => hasTree[i] && x(times[i]) >= left && x(times[i]) <= right);
  // A lone snapshot has no area to fill.
  const dots = points.length === 1 ? points : trees.length <= MOST_TREE_DOTS ? trees : [];
  return [
    ...axes(layout, timeUnit, theme, trees.length > 0),
    element(
      "clipPath",
      { id: "plot" },
      element("rect", { x: left, y: top - 2, width: right - left, height: bottom - top + 2 }),
    ),
    element(
      "g",
      { "clip-path": "url(#plot)" },
      ...bands,
      element("path", {
        d: total ?? "",
        fill: "none",
        stroke: theme.ink,
        "stroke-width": 1.25,
        "stroke-linejoin": "round",
        ...(isApproximate && { "stroke-dasharray": "4 3" }),
      }),
    ),
    element("path", { d: trees.map((i) => `M${round(x(times[i]))},${bottom}v5`).join(""), stroke: theme.ink }),
    ...dots.map((i) =>
      element("circle", {
        cx: round(x(times[i])),
        cy: round(y(totals[i])),
        r: 2.5,
        fill: theme.background,
        stroke: theme.ink,
      }),
    ),
    ...peakMark(timeline, layout, theme, isApproximate),
  ];
}

function axes(
  { x, y, left, right, top, bottom }: ChartLayout,
  timeUnit: string,
  theme: ChartTheme,
  hasTrees: boolean,
): SvgElement[] {
  const label = (text: string, at: number, height: number, anchor: string): SvgElement =>
    element(
      "text",
      { x: round(at), y: round(height), "text-anchor": anchor, fill: theme.faint, "font-size": 11 },
      text,
    );
  const [from, to] = x.domain();
  const sizes = byteTicks(y.domain()[1], Math.max(3, (bottom - top) / 36));
  const moments = timeTicks(from, to, Math.max(2, (right - left) / 80), timeUnit);
  const timeLabel = (time: number): string => timeTickLabel(time, timeUnit);
  // Deep in a zoom, three digits no longer tell the ticks apart.
  const areDistinct = new Set(moments.map(timeLabel)).size === moments.length;
  const treeNote = right - left > 520 ? " · marked snapshots have trees; the bands between them are estimated" : "";
  return [
    element("path", { d: sizes.map((size) => `M${left},${round(y(size))}H${right}`).join(""), stroke: theme.grid }),
    ...sizes.map((size) =>
      label(size === 0 ? "0" : dropTrailingZeros(formatBytes(size)), left - 8, y(size) + 4, "end"),
    ),
    ...moments.map((time) =>
      label(
        areDistinct ? timeLabel(time) : String(time),
        x(time),
        bottom + 19,
        x(time) > right - 12 ? "end" : "middle",
      ),
    ),
    label(timeAxisName(timeUnit) + (hasTrees ? treeNote : ""), (left + right) / 2, bottom + 36, "middle"),
  ];
}

function peakMark(
  { times, totals }: Timeline,
  { x, y, left, right, peak }: ChartLayout,
  theme: ChartTheme,
  isApproximate: boolean,
): SvgElement[] {
  if (peak === undefined || totals[peak] === 0) return [];
  const [at, height] = [round(x(times[peak])), round(y(totals[peak]))];
  const isOnRight = at > (left + right) / 2;
  const text = `${totals[peak] === largest(totals) ? "peak" : "highest here"} ${isApproximate ? "about " : ""}${formatBytes(totals[peak])}`;
  const place = { x: at + (isOnRight ? -9 : 9), y: height - 8, "text-anchor": isOnRight ? "end" : "start" };
  return [
    element("path", { d: `M${at},${height - 5}l-4.5,-8h9z`, fill: theme.ink }),
    element("text", { ...place, fill: theme.ink, "font-size": 11, "font-weight": 600 }, text),
  ];
}

/** The chart as a file of its own, with a title above and the legend beside it. */
export function chartDocument(
  timeline: Timeline,
  title: string,
  timeUnit: string,
  range?: ChartFrame["range"],
): string {
  const frame = { width: 860, height: 400, range };
  const [width, height] = [frame.width + 340, frame.height + 40];
  const legend = timeline.bands.flatMap((band, index) => {
    const y = MARGIN.top + (timeline.bands.length - 1 - index) * 22;
    return [
      element("rect", { x: frame.width + 4, y, width: 12, height: 12, rx: 2, fill: bandColour(band, index, PAPER) }),
      element(
        "text",
        { x: frame.width + 22, y: y + 10, "font-size": 12, fill: PAPER.ink },
        band.site ? clip(markedFrame(band.site.frame), 46) : band.label,
      ),
    ];
  });
  return toXml(
    element(
      "svg",
      {
        xmlns: "http://www.w3.org/2000/svg",
        width,
        height,
        viewBox: `0 0 ${width} ${height}`,
        "font-family": "system-ui, sans-serif",
      },
      element("rect", { width, height, fill: PAPER.background }),
      element("text", { x: 16, y: 26, "font-size": 15, "font-weight": 600, fill: PAPER.ink }, clip(title, 120)),
      element(
        "g",
        { transform: "translate(0,36)" },
        ...chartElements(timeline, layoutChart(timeline, frame), timeUnit, PAPER),
        ...legend,
      ),
    ),
  );
}
