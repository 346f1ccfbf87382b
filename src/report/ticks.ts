import { dropTrailingZeros, formatTime } from "../units.ts";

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
  const step = roundStep(to - from, count, unit === "B" ? 1024 : 1000);
  return ticksBetween(from, to, unit === "s" ? step : Math.ceil(step));
}

export function timeTickLabel(time: number, unit: string): string {
  return time === 0 ? "0" : dropTrailingZeros(formatTime(time, unit)).replace(" instr", "");
}
