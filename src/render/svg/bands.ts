import { area } from "d3-shape";
import { type Band, type Stretch, stretchesOf, type Timeline } from "../../report/bands.ts";
import { bandLabels, noTreeLabels } from "./band-labels.ts";
import { element, type SvgElement } from "./element.ts";
import type { ChartLayout, Shape } from "./layout.ts";
import { bandColour, type ChartTheme, VEIL_OPACITY } from "./palette.ts";

/** A tree is one instant, and needs some width to be seen. */
const TREE_WIDTH = 4;
const LONE_TREE_WIDTH = 10;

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
