/** A series with its times as shares of the judged run, from 0 to 1. */
export interface Curve {
  readonly at: readonly number[];
  readonly values: readonly number[];
}

export function sliceCurve({ at, values }: Curve, from: number, to?: number): Curve {
  return { at: at.slice(from, to), values: values.slice(from, to) };
}

/** From the last sample before it first holds anything. */
export function lifeOf(curve: Curve): Curve {
  return sliceCurve(curve, Math.max(0, curve.values.findIndex((value) => value > 0) - 1));
}

export function spanOf({ at }: Curve): number {
  return at[at.length - 1] - at[0];
}

/** What was never given back: at each point, the least that is held from then on. */
export function floorOf(values: readonly number[]): number[] {
  const floor = [...values];
  for (let i = floor.length - 2; i >= 0; i--) floor[i] = Math.min(floor[i], floor[i + 1]);
  return floor;
}

/** At each point, the most that has been held until then. */
export function highsOf(values: readonly number[]): number[] {
  const highs = [...values];
  for (let i = 1; i < highs.length; i++) highs[i] = Math.max(highs[i], highs[i - 1]);
  return highs;
}

/** The indexes at which a series is higher than just before. */
export function risesOf(values: readonly number[]): number[] {
  const rises: number[] = [];
  for (let i = 1; i < values.length; i++) if (values[i] > values[i - 1]) rises.push(i);
  return rises;
}

export function valueAt({ at, values }: Curve, share: number): number {
  const after = at.findIndex((point) => point >= share);
  if (after <= 0) return values[after === 0 ? 0 : values.length - 1];
  const part = (share - at[after - 1]) / (at[after] - at[after - 1]);
  return values[after - 1] + part * (values[after] - values[after - 1]);
}

export function deepestFall(values: ArrayLike<number>): number {
  let high = 0;
  let deepest = 0;
  for (let i = 0; i < values.length; i++) {
    high = Math.max(high, values[i]);
    deepest = Math.max(deepest, high - values[i]);
  }
  return deepest;
}

/** The value that the curve stays under for three quarters of its time. Brief spikes do not move it. */
export function usualHigh({ at, values }: Curve): number {
  const timeAt = (i: number): number => ((at[i + 1] ?? at[i]) - (at[i - 1] ?? at[i])) / 2;
  let left = spanOf({ at, values }) * 0.75;
  const ascending = values.map((_, i) => i).sort((a, b) => values[a] - values[b]);
  for (const i of ascending) {
    left -= timeAt(i);
    if (left <= 0) return values[i];
  }
  return values[ascending[ascending.length - 1]];
}

/** How far the curve usually stands above its floor: the memory that comes and goes. */
export function wobbleOf({ at, values }: Curve): number {
  const floor = floorOf(values);
  return usualHigh({ at, values: values.map((value, i) => value - floor[i]) });
}
