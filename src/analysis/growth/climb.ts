import { largest } from "../../collections.ts";
import { type Curve, deepestFall, floorOf, highsOf, sliceCurve, spanOf, valueAt } from "./curve.ts";

export interface Climb {
  /** Bytes over the length of the run. */
  readonly pace: number;
  /** When it joined its trend line, as a share of the run. */
  readonly since: number;
  /** Where the trend line ends. */
  readonly endBytes: number;
}

/** The final shares of a life that are tried: warm-up may take half of it, and a leak may start late. */
const TAILS = [3 / 4, 1 / 2, 1 / 4];
/** Mann-Kendall's score in standard deviations: noise passes once in 2,000 times. */
const LEAST_SURENESS = 3.3;
/** Each half of a stretch must keep this share of its pace: a cache slows down, and a load is over at once. */
const LEAST_EVENNESS = 0.5;
/** Earlier highs within this share of the life must be passed; a peak at start-up need not be. */
const LOOK_BACK = 1 / 3;
/** Growth without a bound, even as slow as a logarithm, keeps 0.7 of its pace from one late quarter to the next. */
const FILLING_PACE = 0.6;
/** Every pair of points is compared, so long series are thinned. */
const MOST_POINTS = 120;

/** Finds a steady climb through noise, by ranks and medians, which spikes do not move. */
export function findClimb(life: Curve): Climb | undefined {
  const end = life.at[life.at.length - 1];
  for (const share of TAILS) {
    const length = spanOf(life) * share;
    const tail = thinned(between(life, end - length, end));
    if (sureness(tail.values) < LEAST_SURENESS) continue;
    const pace = medianPace(tail);
    const early = medianPace(between(tail, end - length, end - length / 2));
    const late = medianPace(between(tail, end - length / 2, end));
    if (!(pace > 0 && early >= pace * LEAST_EVENNESS && late >= Math.max(pace, early) * LEAST_EVENNESS)) continue;
    const endBytes = median(tail.values.map((value, i) => value + pace * (end - tail.at[i])));
    // A sawtooth or a slow wander climbs too, but wins little ground that it has not lost before.
    const before = smoothed(thinned(between(life, end - length - spanOf(life) * LOOK_BACK, end - length)).values);
    if (endBytes - largest(before) >= Math.max((pace * length) / 2, deepestFall(before)))
      return { pace, since: startOfLine(life, tail, (share) => endBytes - pace * (end - share)), endBytes };
  }
  return undefined;
}

/** Follows the line back from `tail` for as long as most points stay as close to it as those of `tail` do. */
function startOfLine({ at, values }: Curve, tail: Curve, lineAt: (share: number) => number): number {
  const distances = tail.values.map((value, i) => Math.abs(value - lineAt(tail.at[i])));
  const reach = Math.max(3 * median(distances), (lineAt(1) - lineAt(0)) / 50);
  let since = tail.at[0];
  for (let i = at.indexOf(since) - 1, lead = 0; i >= 0; i--) {
    lead += Math.abs(values[i] - lineAt(at[i])) <= reach && lineAt(at[i]) >= 0 ? 1 : -1;
    if (lead > 0) [since, lead] = [at[i], 0];
  }
  return since;
}

/** Whether it slows down by a steady factor to the very end, as a cache does that fills with random keys. */
export function isLevellingOff({ at, values }: Curve): boolean {
  // Spikes leave the floor clean, and dips the record highs.
  return [floorOf(values), highsOf(values)].some((edge) => slowsSteadily({ at, values: edge }));
}

function slowsSteadily(life: Curve): boolean {
  const end = life.at[life.at.length - 1];
  const paceOf = (length: number, beforeEnd: number): number => {
    const at = Array.from({ length: 9 }, (_, i) => end - (beforeEnd + 1 - i / 8) * length * spanOf(life));
    return medianPace({ at, values: at.map((share) => valueAt(life, share)) });
  };
  const slows = (length: number, beforeEnd: number, factor: number): boolean =>
    paceOf(length, beforeEnd) > 0 && paceOf(length, beforeEnd) < paceOf(length, beforeEnd + 1) * factor;
  // The last eighth tells it from a warm-up that ends late and leaves a slower leak.
  return slows(1 / 4, 1, FILLING_PACE) && slows(1 / 4, 0, FILLING_PACE) && slows(1 / 8, 0, Math.sqrt(FILLING_PACE));
}

/** The bytes that the second half of a life gains or loses, by its median pace. */
export function lateDrift(life: Curve): number {
  const end = life.at[life.at.length - 1];
  const length = spanOf(life) / 2;
  return medianPace(thinned(between(life, end - length, end))) * length;
}

/** Running medians of five, which leave only what lasts. */
function smoothed(values: readonly number[]): number[] {
  return values.map((_, i) => median(values.slice(Math.max(0, i - 2), i + 3)));
}

function between(curve: Curve, from: number, to: number): Curve {
  const first = curve.at.findIndex((share) => share >= from);
  return sliceCurve(curve, first < 0 ? curve.at.length : first, curve.at.findLastIndex((share) => share <= to) + 1);
}

function thinned({ at, values }: Curve): Curve {
  const step = Math.ceil(at.length / MOST_POINTS);
  const isKept = (_: number, i: number): boolean => (at.length - 1 - i) % step === 0;
  return { at: at.filter(isKept), values: values.filter(isKept) };
}

function sureness(values: readonly number[]): number {
  const count = values.length;
  let score = 0;
  for (let i = 0; i < count; i++) for (let j = i + 1; j < count; j++) score += Math.sign(values[j] - values[i]);
  return score / Math.sqrt((count * (count - 1) * (2 * count + 5)) / 18) || 0;
}

/** Theil and Sen's slope. NaN without two points at different times. */
function medianPace({ at, values }: Curve): number {
  const paces: number[] = [];
  for (let i = 0; i < at.length; i++)
    for (let j = i + 1; j < at.length; j++) if (at[j] > at[i]) paces.push((values[j] - values[i]) / (at[j] - at[i]));
  return median(paces);
}

function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
