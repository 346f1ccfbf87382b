import { line } from "d3-shape";
import { largest } from "../../collections.ts";
import { type Timeline, totalSize } from "../../report/bands.ts";
import { fitLegend, located } from "../../report/frame-label.ts";
import { clip } from "../../report/safe-text.ts";
import { formatSize } from "../../report/site-series.ts";
import { formatBytes, timeAxisName } from "../../units.ts";
import { sizeAxis, timeAxis } from "./axes.ts";
import { bandElements, veilOf, veilPatterns } from "./bands.ts";
import { element, type SvgElement, toXml } from "./element.ts";
import { type ChartFrame, type ChartLayout, layoutChart, pointsIn, type Totals } from "./layout.ts";
import { bandColour, type ChartTheme, PAPER, siteColour } from "./palette.ts";
import { CHARACTER_WIDTH, halo, round, textAt } from "./text.ts";

export { type ChartFrame, type ChartLayout, layoutChart };

/** Dots that are closer than this, on average, would hide the line. */
const DOT_SPACING = 7;
const OTHER_RUN_LINE = { "stroke-width": 2, "stroke-dasharray": "7 4" };

/** The axes, bands and marks. Each band carries its index as `data-band`. */
export function chartElements(
  timeline: Timeline,
  layout: ChartLayout,
  timeUnit: string,
  theme: ChartTheme,
): SvgElement[] {
  const { left, right, top, bottom, mode } = layout;
  const { shapes, labels } = bandElements(timeline, layout, theme);
  const box = { x: left, y: top - 2, width: Math.max(0, right - left), height: Math.max(0, bottom - top + 2) };
  // An inner svg clips without an id, which several charts in one page would share.
  const plot = element(
    "svg",
    { ...box, viewBox: Object.values(box).join(" "), overflow: "hidden" },
    ...shapes,
    ...totalLines(timeline, layout, theme),
  );
  const pattern = veilPatterns(layout, theme);
  if (mode === "overview") return [pattern, plot];
  return [
    pattern,
    ...sizeAxis(layout, theme),
    plot,
    ...timeAxis(layout, timeUnit, theme),
    element(
      "g",
      { "pointer-events": "none" },
      ...treeDots(timeline, layout, theme),
      ...labels,
      ...(mode === "full" ? [...peakMark(timeline, layout, theme), ...caption(timeline, layout, timeUnit, theme)] : []),
    ),
  ];
}

function totalLines(timeline: Timeline, { x, y, points, other, mode }: ChartLayout, theme: ChartTheme): SvgElement[] {
  const path = ({ times, totals }: Totals, some: readonly number[], more: SvgElement["attributes"]): SvgElement => {
    const d = line<number>(
      (i) => x(times[i]),
      (i) => y(totals[i]),
    ).digits(1)(some);
    return element("path", {
      d: d ?? "",
      fill: "none",
      stroke: theme.ink,
      "stroke-linejoin": "round",
      "pointer-events": "none",
      ...more,
    });
  };
  const certainties = points.map((i) => totalSize(timeline, i).certainty);
  const own = path(
    timeline,
    points.filter((_, i) => certainties[i] !== "unknown"),
    {
      "stroke-width": mode === "full" ? 1.25 : 0.75,
      ...(certainties.includes("estimated") && { "stroke-dasharray": "2 2" }),
    },
  );
  if (!other) return [own];
  const [from, to] = x.domain();
  const others = pointsIn(other.timeline.times, from, to);
  return [
    own,
    path(other.timeline, others, { stroke: theme.background, "stroke-width": 4 }),
    path(other.timeline, others, { ...OTHER_RUN_LINE, "data-run": "other" }),
  ];
}

const dot = (cx: number, cy: number, theme: ChartTheme): SvgElement =>
  element("circle", { cx: round(cx), cy: round(cy), r: 2.5, fill: theme.background, stroke: theme.ink });

function treeDots(
  { times, totals, hasTree }: Timeline,
  { x, y, left, right, points }: ChartLayout,
  theme: ChartTheme,
): SvgElement[] {
  // A lone snapshot has no line to show it.
  const shown = points.filter((i) => (hasTree[i] || times.length === 1) && x(times[i]) >= left && x(times[i]) <= right);
  return shown.length * DOT_SPACING > right - left ? [] : shown.map((i) => dot(x(times[i]), y(totals[i]), theme));
}

function peakMark(timeline: Timeline, { x, y, left, right, peak }: ChartLayout, theme: ChartTheme): SvgElement[] {
  const { times, totals, hasTree, isFiltered } = timeline;
  if (peak === undefined || totals[peak] === 0) return [];
  const [at, height] = [round(x(times[peak])), round(y(totals[peak]))];
  const isOnRight = at > (left + right) / 2;
  const name =
    totals[peak] < largest(totals) || timeline.isPiece ? "highest here" : isFiltered ? "filtered peak" : "peak";
  const note = !hasTree[peak] && hasTree.includes(true) ? " (no tree)" : "";
  return [
    element("path", { d: `M${at},${height - 5}l-4.5,-8h9z`, fill: theme.ink }),
    textAt(
      `${name} ${formatSize(totalSize(timeline, peak))}${note}`,
      at + (isOnRight ? -9 : 9),
      height - 8,
      theme.ink,
      {
        ...halo(theme.background),
        "text-anchor": isOnRight ? "end" : "start",
        "font-weight": 600,
      },
    ),
  ];
}

/** The name of the time axis, and a key to the ways of drawing that this chart uses. What does not fit is left out. */
function caption(timeline: Timeline, layout: ChartLayout, timeUnit: string, theme: ChartTheme): SvgElement[] {
  const { x, left, right, bottom, points, other } = layout;
  const baseline = bottom + 37;
  const swatch =
    (...fills: string[]) =>
    (at: number): SvgElement[] =>
      fills.map((fill) => element("rect", { x: at, y: baseline - 10, width: 18, height: 12, fill }));
  const { times, hasTree } = timeline;
  const showsTree = points.some((i) => hasTree[i] && x(times[i]) >= left && x(times[i]) <= right);
  const showsEstimate = points.some((i) => timeline.certainty[i] === "estimated");
  const keys = [
    other && {
      text: `${clip(other.name, 32)}, peak ${formatBytes(largest(other.timeline.totals))}`,
      draw: (at: number) => [element("path", { d: `M${at},${baseline - 4}h18`, stroke: theme.ink, ...OTHER_RUN_LINE })],
    },
    showsEstimate && { text: "estimated", draw: swatch(siteColour(0), veilOf("estimated", layout)) },
    showsTree && {
      text: "measured in a tree",
      draw: (at: number) => [...swatch(siteColour(0))(at), dot(at + 9, baseline - 10, theme)],
    },
  ];
  const elements: SvgElement[] = [];
  let end = right;
  for (const key of keys) {
    const start = key ? round(end - key.text.length * CHARACTER_WIDTH * 0.92 - 23) : -1;
    if (!key || start < 0) continue;
    elements.push(...key.draw(start), textAt(key.text, start + 23, baseline, theme.faint, { "text-anchor": "start" }));
    end = start - 12;
  }
  const name = timeAxisName(timeUnit);
  if (left + name.length * CHARACTER_WIDTH <= end)
    elements.push(textAt(name, left, baseline, theme.faint, { "text-anchor": "start" }));
  return elements;
}

const LEGEND = { rowHeight: 22, characters: 72, characterWidth: 7.2, margins: 34 };
const TITLE_CHARACTER_WIDTH = 10;

/** The chart as a file of its own, with a title above and the legend beside it. */
export function chartDocument(
  timeline: Timeline,
  title: string,
  timeUnit: string,
  range?: ChartFrame["range"],
): string {
  const { bands } = timeline;
  const frame = { width: 860, height: Math.max(400, (bands.length + 2) * LEGEND.rowHeight), range };
  const layout = layoutChart(timeline, frame);
  const names = bands.map((band) => (band.site ? { name: band.name, place: located(band.site.frame) } : band));
  const labels = fitLegend(names, LEGEND.characters);
  const legendWidth = Math.ceil(largest(labels.map(({ length }) => length)) * LEGEND.characterWidth) + LEGEND.margins;
  const [width, height] = [frame.width + legendWidth, frame.height + 40];
  const legend = labels.flatMap((label, index) => {
    const y = layout.top + (bands.length - 1 - index) * LEGEND.rowHeight;
    const fills = [bandColour(bands[index], index, PAPER)];
    if (bands[index].kind === "unknown") fills.push(veilOf("unknown", layout));
    return [
      ...fills.map((fill) => element("rect", { x: frame.width + 4, y, width: 12, height: 12, rx: 2, fill })),
      textAt(label, frame.width + 22, y + 10, PAPER.ink, { "text-anchor": "start", "font-size": 12 }),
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
      element(
        "text",
        { x: 16, y: 26, "font-size": 15, "font-weight": 600, fill: PAPER.ink },
        clip(title || "(command unknown)", Math.floor(width / TITLE_CHARACTER_WIDTH)),
      ),
      element("g", { transform: "translate(0,36)" }, ...chartElements(timeline, layout, timeUnit, PAPER), ...legend),
    ),
  );
}
