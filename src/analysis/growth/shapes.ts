import { largest, smallest } from "../../collections.ts";
import { type Curve, deepestFall } from "./curve.ts";
import { LEAST_LATE_SHARE } from "./rise.ts";

/** What a series that is not growing looks like. `at` is a share of the run. */
export type Shape =
  | { readonly kind: "unseen" | "shrinking" | "unsettled" }
  | { readonly kind: "level" | "sawtooth"; readonly low: number; readonly high: number }
  | { readonly kind: "step" | "plateau" | "transient"; readonly bytes: number; readonly at: number };

/** A change of direction counts when it covers this share of the series' range. */
const SWING = 0.3;
/** A series that gives back this share of its top is released, not wobbling. */
const RELEASE = 0.6;
/** A rise within this share of the run is a step. */
const SUDDEN = 0.03;

/** Only describes: no shape is an alarm. */
export function shapeOf({ at, values }: Curve, smallestGain: number): Shape {
  const high = largest(values);
  const low = smallest(values);
  const range = high - low;
  const last = values.length - 1;
  if (high === 0) return { kind: "unseen" };
  if (range <= high * LEAST_LATE_SHARE || range < smallestGain) return { kind: "level", low, high };

  const { ups, downs } = countSwings(values, range * SWING);
  if (downs === 0) {
    const reached = (share: number): number => values.findIndex((value) => value >= low + range * share);
    const top = reached(1 - LEAST_LATE_SHARE);
    const isSudden = at[top] - at[reached(LEAST_LATE_SHARE)] < SUDDEN;
    const isStillRising = values[last] > values[last - 1] && at[last] - at[top] < SUDDEN;
    if (top === last || (isStillRising && !isSudden)) return { kind: "unsettled" };
    return { kind: isSudden ? "step" : "plateau", bytes: values[isSudden ? top : last], at: at[top] };
  }
  if (ups === 0) return { kind: "shrinking" };
  if (ups === 1 && downs === 1 && values[last] <= low + range / 2)
    return { kind: "transient", bytes: high, at: at[values.indexOf(high)] };
  if (deepestFall(values) >= high * RELEASE) return { kind: "sawtooth", low, high };
  // It wobbles about a level, which may lie far above where it began.
  const settled = values.findIndex((value, i) => value >= values[last] - deepestFall(values) || i === last);
  if (values[last] <= values[0] * (1 + SWING)) return { kind: "level", low, high };
  return { kind: "plateau", bytes: values[last], at: at[Math.max(1, settled)] };
}

/** Counts the changes of direction that are at least `size` bytes. */
function countSwings(values: readonly number[], size: number): { ups: number; downs: number } {
  let ups = 0;
  let downs = 0;
  let direction = 0;
  let high = values[0];
  let low = values[0];
  for (const value of values) {
    high = Math.max(high, value);
    low = Math.min(low, value);
    if (direction <= 0 && value - low >= size) {
      ups++;
      direction = 1;
      high = value;
    } else if (direction >= 0 && high - value >= size) {
      downs++;
      direction = -1;
      low = value;
    }
  }
  return { ups, downs };
}
