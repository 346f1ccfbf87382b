import { byteTicks, timeTickLabels, timeTicks } from "../../report/ticks.ts";
import { dropTrailingZeros, formatBytes } from "../../units.ts";
import { element, type SvgElement } from "./element.ts";
import type { ChartLayout } from "./layout.ts";
import type { ChartTheme } from "./palette.ts";
import { CHARACTER_WIDTH, round, textAt } from "./text.ts";

/** How far a label may reach past the right edge of the plot. */
const OVERHANG = 16;

export function sizeAxis({ y, left, right, top, bottom, mode }: ChartLayout, theme: ChartTheme): SvgElement[] {
  const most = y.domain()[1];
  const sizes = mode === "strip" ? [most] : byteTicks(most, Math.max(3, (bottom - top) / 36));
  const label = (size: number): string => (size === 0 ? "0" : dropTrailingZeros(formatBytes(size)));
  return [
    element("path", { d: sizes.map((size) => `M${left - 4},${round(y(size))}H${right}`).join(""), stroke: theme.grid }),
    ...sizes.map((size) => textAt(label(size), left - 7, y(size) + 4, theme.faint, { "text-anchor": "end" })),
  ];
}

/** Each label is centred under a tick of its own. */
export function timeAxis({ x, left, right, bottom }: ChartLayout, timeUnit: string, theme: ChartTheme): SvgElement[] {
  const [from, to] = x.domain();
  const moments = timeTicks(from, to, Math.max(2, (right - left) / 80), timeUnit);
  let used = 0;
  const ticks = timeTickLabels(moments, timeUnit).flatMap((label, i) => {
    const [at, half] = [round(x(moments[i])), (label.length * CHARACTER_WIDTH) / 2];
    if (at - half < used || at + half > right + OVERHANG) return [];
    used = at + half + CHARACTER_WIDTH;
    return [{ at, label }];
  });
  return [
    element("path", {
      d: `M${left},${bottom}H${right}${ticks.map(({ at }) => `M${at},${bottom}v5`).join("")}`,
      stroke: theme.faint,
    }),
    ...ticks.map(({ at, label }) => textAt(label, at, bottom + 17, theme.faint)),
  ];
}
