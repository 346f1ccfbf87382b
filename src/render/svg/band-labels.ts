import { withoutScope } from "../../profile/names.ts";
import type { Band, Timeline } from "../../report/bands.ts";
import { fitLegend } from "../../report/frame-label.ts";
import type { SvgElement } from "./element.ts";
import type { ChartLayout, Shape } from "./layout.ts";
import { bandColour, type ChartTheme, inkOn } from "./palette.ts";
import { CHARACTER_WIDTH, FONT_SIZE, halo, round, textAt } from "./text.ts";

const LABEL_HEIGHT = FONT_SIZE + 3;
const LABEL_LENGTHS = [40, 24];
const SAMPLE_WIDTH = 4;
/** About 35 degrees. */
const STEEPEST_LABEL = 0.7;

export function noTreeLabels(
  { bands, isFiltered }: Timeline,
  stretches: readonly Shape[],
  layout: ChartLayout,
  theme: ChartTheme,
): SvgElement[] {
  if (bands[0]?.kind === "outline") return [];
  const { left, right, top, bottom } = layout;
  const texts = [isFiltered ? "no tree: unknown" : "no tree: only the total is known", "no tree"];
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

interface Place {
  readonly x: number;
  readonly y: number;
  readonly slope: number;
}

export function bandLabels(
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
    const texts = [...new Set(choices.map((labels) => labels[index]))];
    // Level text reads best, but bands that ride on a leak are too steep for it.
    for (const { text, isSlanted } of [false, true].flatMap((isSlanted) =>
      texts.map((text) => ({ text, isSlanted })),
    )) {
      const place = roomiestPlace(columns, Math.ceil((text.length * CHARACTER_WIDTH) / SAMPLE_WIDTH) + 2, isSlanted);
      if (!place) continue;
      const colour = bandColour(band, index, theme);
      const [ink, outline] = band.site?.frame.kind === "code" ? [inkOn(colour), colour] : [theme.ink, theme.background];
      const degrees = round((Math.atan(place.slope) * 180) / Math.PI);
      return textAt(text, place.x, place.y + 4, ink, {
        ...halo(outline),
        "data-label": index,
        ...(isSlanted && { transform: `rotate(${degrees} ${round(place.x)} ${round(place.y)})` }),
      });
    }
    return [];
  });
}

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

/**
 * The middle of the tallest box, `count` columns wide, that lies inside the band and holds a line of text.
 * A slanted box follows the band from its first column to its last.
 */
function roomiestPlace(columns: Shape, count: number, isSlanted: boolean): Place | undefined {
  const middleOf = ({ low, high }: Shape[number]): number => (low + high) / 2;
  let best: Place | undefined;
  let bestScore = -Infinity;
  for (let start = 0; start + count <= columns.length; start++) {
    const [first, last] = [columns[start], columns[start + count - 1]];
    const x = (first.x + last.x) / 2;
    const slope = isSlanted ? (middleOf(last) - middleOf(first)) / (last.x - first.x) : 0;
    if (Math.abs(slope) > STEEPEST_LABEL) continue;
    const needed = LABEL_HEIGHT * Math.hypot(1, slope);
    let [low, high] = [Infinity, -Infinity];
    for (let i = start; i < start + count && low - high >= needed; i++) {
      const shift = slope * (columns[i].x - x);
      [low, high] = [Math.min(low, columns[i].low - shift), Math.max(high, columns[i].high - shift)];
    }
    // A level band is labelled in its middle.
    const score = low - high - Math.abs(start - (columns.length - count) / 2) * 0.02;
    if (low - high < needed || score <= bestScore) continue;
    bestScore = score;
    best = { x, y: (low + high) / 2, slope };
  }
  return best;
}
