import { area } from "d3-shape";
import { withoutScope } from "../../profile/names.ts";
import { type Band, type Stretch, stretchesOf, type Timeline } from "../../report/bands.ts";
import { fitLegend } from "../../report/frame-label.ts";
import { element, type SvgElement } from "./element.ts";
import type { ChartLayout } from "./layout.ts";
import { bandColour, type ChartTheme, inkOn, VEIL_OPACITY } from "./palette.ts";
import { CHARACTER_WIDTH, FONT_SIZE, halo, round, textAt } from "./text.ts";

/** A band's edges at some points, in pixels. */
type Shape = readonly { readonly x: number; readonly low: number; readonly high: number }[];

/** A tree is one instant, and needs some width to be seen. */
const TREE_WIDTH = 4;
const LONE_TREE_WIDTH = 10;
const LABEL_HEIGHT = FONT_SIZE + 3;
const LABEL_LENGTHS = [40, 24];

const pathOf = (shapes: readonly Shape[]): string =>
  shapes
    .map(
      area<Shape[number]>(
        ({ x }) => x,
        ({ low }) => low,
        ({ high }) => high,
      ).digits(1),
    )
    .join("");

const isOfHeap = ({ kind }: Band): boolean => kind === "site" || kind === "other" || kind === "unknown";

/** The fills that lie over the bands: one fades and hatches what is estimated, one dots what is unknown. */
export function veilPatterns({ mode }: ChartLayout, { background, faint }: ChartTheme): SvgElement {
  const tile = { width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
  return element(
    "defs",
    {},
    element(
      "pattern",
      { id: `estimated-${mode}`, ...tile },
      element("rect", { width: 6, height: 6, fill: background, opacity: VEIL_OPACITY }),
      element("rect", { width: 1.5, height: 6, fill: background, opacity: 0.4 }),
    ),
    element(
      "pattern",
      { id: `unknown-${mode}`, ...tile },
      element("rect", { width: 6, height: 6, fill: background, opacity: 0.6 }),
      element("circle", { cx: 3, cy: 3, r: 0.7, fill: faint, opacity: 0.55 }),
    ),
  );
}

export const veilOf = (certainty: "estimated" | "unknown", { mode }: ChartLayout): string =>
  `url(#${certainty}-${mode})`;

/** The bands, each with its index as `data-band`, and the labels that go over them. */
export function bandElements(
  timeline: Timeline,
  layout: ChartLayout,
  theme: ChartTheme,
): { shapes: SvgElement[]; labels: SvgElement[] } {
  const { times, bands, certainty } = timeline;
  const { x, y, points, bottom, mode } = layout;
  const edges = [times.map(() => 0)];
  for (const { bytes } of bands) edges.push(edges[edges.length - 1].map((floor, i) => floor + bytes[i]));
  const heap = edges[bands.findLastIndex(isOfHeap) + 1];
  const shapeOf = (some: readonly number[], low: readonly number[], high: readonly number[]): Shape =>
    some.map((i) => ({ x: x(times[i]), low: y(low[i]), high: y(high[i]) }));
  const stretches = stretchesOf(timeline).filter(
    ({ from, to }) => to >= points[0] && from <= points[points.length - 1],
  );
  const pointsOf = ({ from, to }: Stretch): number[] => points.slice(Math.max(0, from - points[0]), to - points[0] + 1);
  const heapWhere = (wanted: Stretch["certainty"]): Shape[] =>
    stretches
      .filter((stretch) => stretch.certainty === wanted)
      .map((stretch) => shapeOf(pointsOf(stretch), edges[0], heap));

  const known = points.filter((i) => certainty[i] !== "unknown");
  const unknown = heapWhere("unknown");
  const shapes = bands.map((band, index): Shape[] => {
    if (band.kind === "unknown") return unknown;
    return [widened(shapeOf(isOfHeap(band) ? known : points, edges[index], edges[index + 1]), layout)];
  });
  const paths = bands.map((band, index) =>
    element("path", {
      d: pathOf(shapes[index]),
      fill: bandColour(band, index, theme),
      ...(mode === "full" && { stroke: theme.background, "stroke-width": 0.5 }),
      "data-band": index,
    }),
  );
  // Time without a tree is drawn first, so that a lone tree's column lies over it.
  const [under, over] = [true, false].map((is) => paths.filter((_, index) => (bands[index].kind === "unknown") === is));
  const estimated = heapWhere("estimated").map(clearOfTrees);
  const labels = mode === "overview" ? [] : noTreeLabels(timeline, unknown, layout, theme);
  if (mode === "full") labels.push(...bandLabels(bands, shapes, layout, theme));
  // Under a filter not even the total is known there.
  const blanks = timeline.isFiltered
    ? unknown.map((shape) => shape.map(({ x }) => ({ x, low: bottom, high: layout.top })))
    : unknown;
  const veil = (certainty: "estimated" | "unknown", some: readonly Shape[]): SvgElement =>
    element("path", {
      d: pathOf(some),
      fill: veilOf(certainty, layout),
      "pointer-events": "none",
      "data-certainty": certainty,
    });
  return { shapes: [...under, veil("unknown", blanks), ...over, veil("estimated", estimated)], labels };
}

/** Bands that are known at one instant only become a column. */
function widened(shape: Shape, { left, right }: ChartLayout): Shape {
  const last = shape.at(-1);
  if (!last || last.x - shape[0].x >= 1 || last.x < left || last.x > right) return shape;
  const start = Math.min(right - LONE_TREE_WIDTH, Math.max(left, last.x - LONE_TREE_WIDTH / 2));
  return [start, start + LONE_TREE_WIDTH].map((x) => ({ ...last, x }));
}

/** Leaves a solid column at the tree on each end. */
function clearOfTrees(shape: Shape): Shape {
  const [start, end] = [shape[0].x, shape[shape.length - 1].x];
  const margin = Math.min(TREE_WIDTH / 2, (end - start) / 6);
  return shape.map((point) => ({ ...point, x: Math.min(end - margin, Math.max(start + margin, point.x)) }));
}

function noTreeLabels(
  { bands, hasTree, isFiltered }: Timeline,
  stretches: readonly Shape[],
  layout: ChartLayout,
  theme: ChartTheme,
): SvgElement[] {
  if (bands[0]?.kind === "outline") return [];
  const { left, right, top, bottom } = layout;
  const texts = [
    isFiltered
      ? "no tree: unknown"
      : hasTree.includes(true)
        ? "no tree: only the total is known"
        : "no snapshot has a tree",
    "no tree",
  ];
  const style = { ...halo(theme.background), "font-style": "italic" };
  return stretches.flatMap((shape) => {
    const [from, to] = [Math.max(left, shape[0].x), Math.min(right, shape[shape.length - 1].x)];
    const [middle, fitting] = [(from + to) / 2, texts.find((text) => text.length * CHARACTER_WIDTH <= to - from)];
    if (fitting) return textAt(fitting, middle, bottom - 8, theme.faint, style);
    if (to - from < LABEL_HEIGHT || bottom - top < 60) return [];
    return textAt(texts[1], middle + 4, bottom - 6, theme.faint, {
      ...style,
      "text-anchor": "start",
      transform: `rotate(-90 ${round(middle + 4)} ${bottom - 6})`,
    });
  });
}

function bandLabels(
  bands: readonly Band[],
  shapes: readonly Shape[][],
  layout: ChartLayout,
  theme: ChartTheme,
): SvgElement[] {
  const unscoped = bands.map(({ name, place }) => ({ name: withoutScope(name), place }));
  const choices = [...LABEL_LENGTHS.map((length) => fitLegend(bands, length)), fitLegend(unscoped, LABEL_LENGTHS[1])];
  return bands.flatMap((band, index) => {
    if (band.kind === "unknown") return [];
    const columns = sampled(shapes[index][0], layout);
    for (const labels of choices) {
      const place = roomiestPlace(columns, Math.ceil((labels[index].length * CHARACTER_WIDTH) / SAMPLE_WIDTH) + 2);
      if (!place) continue;
      const colour = bandColour(band, index, theme);
      const [ink, outline] = band.site?.frame.kind === "code" ? [inkOn(colour), colour] : [theme.ink, theme.background];
      return textAt(labels[index], place.x, place.y + 4, ink, { ...halo(outline), "data-label": index });
    }
    return [];
  });
}

const SAMPLE_WIDTH = 4;

/** The part of the band that is filled throughout each narrow column of the plot. */
function sampled(shape: Shape, { left, right }: ChartLayout): Shape {
  const columns: Shape[number][] = [];
  const end = Math.min(right, shape.at(-1)?.x ?? 0);
  for (let x = Math.max(left, shape[0]?.x ?? 0), next = 1; x < end; x += SAMPLE_WIDTH) {
    let [low, high] = [Infinity, 0];
    for (; shape[next].x <= x; next++) [low, high] = [Math.min(low, shape[next].low), Math.max(high, shape[next].high)];
    const [a, b] = [shape[next - 1], shape[next]];
    const part = (x - a.x) / (b.x - a.x);
    columns.push({
      x,
      low: Math.min(low, a.low + part * (b.low - a.low)),
      high: Math.max(high, a.high + part * (b.high - a.high)),
    });
  }
  return columns;
}

/** The middle of the tallest box, `count` columns wide, that lies inside the band and holds a line of text. */
function roomiestPlace(columns: Shape, count: number): { x: number; y: number } | undefined {
  let best: { x: number; y: number } | undefined;
  let bestScore = -Infinity;
  for (let start = 0; start + count <= columns.length; start++) {
    let [low, high] = [Infinity, 0];
    for (let i = start; i < start + count && low - high >= LABEL_HEIGHT; i++)
      [low, high] = [Math.min(low, columns[i].low), Math.max(high, columns[i].high)];
    // A level band is labelled in its middle.
    const score = low - high - Math.abs(start - (columns.length - count) / 2) * 0.02;
    if (low - high < LABEL_HEIGHT || score <= bestScore) continue;
    bestScore = score;
    best = { x: (columns[start].x + columns[start + count - 1].x) / 2, y: (low + high) / 2 };
  }
  return best;
}
