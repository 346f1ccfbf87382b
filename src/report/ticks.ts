import { BYTE_UNITS, COUNT_UNITS } from "../units.ts";

/** Each unit's length in seconds, and the least time that is shown in it. */
const CLOCK_UNITS = [
  [0.001, "ms", 0],
  [1, "s", 1],
  [60, "min", 300],
  [3600, "h", 18_000],
] as const;

/** The smallest round step that covers `span` in at most `count` steps. With base 1024 it is round in KiB and MiB. */
export function roundStep(span: number, count: number, base: 1000 | 1024): number {
  const rough = Math.max(span / count, Number.MIN_VALUE);
  const unit = rough < 1 ? 1 : base ** Math.floor(Math.log(rough) / Math.log(base));
  // On an axis that reaches the next unit, 200 KiB steps would be labelled 0.98 MiB.
  if (base === 1024 && span / unit >= 1000) return 2 ** Math.ceil(Math.log2(rough));
  const decade = 10 ** Math.floor(Math.log10(rough / unit));
  const step = ([1, 2, 2.5, 5].find((multiple) => multiple * decade * unit >= rough) ?? 10) * decade;
  return step >= 1000 ? unit * base : step >= 250 && base === 1024 ? (step / 250) * 256 * unit : step * unit;
}

/** Round values from `from` to `to`. */
function ticksBetween(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  const count = Math.min(100, Math.floor(to / step + 1e-9) - first + 1);
  return Array.from({ length: Math.max(0, count) }, (_, i) => (first + i) * step);
}

export function byteTicks(top: number, count: number): number[] {
  return ticksBetween(0, top, Math.ceil(roundStep(top, count, 1024)));
}

export function timeTicks(from: number, to: number, count: number, unit: string): number[] {
  if (to <= from) return [from];
  // A step must be round in the unit of its label, such as minutes.
  const [scale] = timeScale(to, unit);
  const step = unit === "B" ? roundStep(to - from, count, 1024) : roundStep((to - from) / scale, count, 1000) * scale;
  return ticksBetween(from, to, unit === "s" ? step : Math.ceil(step - 1e-9));
}

/** Labels that say exactly where the ticks are: deep in a zoom that takes more than the usual three digits. */
export function timeTickLabels(ticks: readonly number[], unit: string): string[] {
  const last = ticks.at(-1) ?? 0;
  const step = ticks.length > 1 ? ticks[1] - ticks[0] : last;
  const [scale, suffix] = timeScale(last, unit);
  return ticks.map((time) => (time === 0 ? "0" : Number((time / scale).toFixed(decimalsOf(step / scale))) + suffix));
}

function decimalsOf(step: number): number {
  let decimals = 0;
  while (decimals < 12 && Math.abs(Number(step.toFixed(decimals)) - step) > step * 0.005) decimals++;
  return decimals;
}

/** One unit for the whole axis. */
function timeScale(end: number, unit: string): [scale: number, suffix: string] {
  const perSecond = unit === "ms" ? 1000 : 1;
  if (unit === "ms" || unit === "s") {
    const [seconds, name] = CLOCK_UNITS.findLast(([, , least]) => end / perSecond >= least) ?? CLOCK_UNITS[0];
    return [seconds * perSecond, ` ${name}`];
  }
  const [base, names] = unit === "B" ? [1024, BYTE_UNITS.map((name) => ` ${name}`)] : [1000, COUNT_UNITS];
  const power = Math.max(
    0,
    names.findLastIndex((_, index) => end >= base ** index),
  );
  return [base ** power, names[power]];
}
