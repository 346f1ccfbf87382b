/** The last moments of a series, where they say nothing about its trend. */
import { largest, smallest } from "../../collections.ts";
import { type Curve, deepestFall, floorOf, sliceCurve, spanOf, valueAt } from "./curve.ts";

/** With fewer points, a rise cannot be told from a load followed by a level. */
export const FEWEST_POINTS = 4;
/** A release this close to the end is the program shutting down, even if other sites still allocate. */
const SHUTDOWN = 0.1;
/** A change by less than this share of a height is wobble beside it. */
const SLIGHT = 0.1;
/** One spike may be this many times as high, and as long, as one before. */
const SPIKE_VARIATION = 1.25;
/** It may be this many times as high when it starts from the level that the one before started from. */
const BACKLOG_VARIATION = 2;
/** A rise that takes more of a life than this is judged as a trend. */
const LONGEST_SPIKE = 1 / 3;

/** Cuts off a release at the very end, if it dwarfs every fall before it. */
export function withoutShutdown(curve: Curve): Curve {
  const top = curve.values.lastIndexOf(largest(curve.values));
  const kept = sliceCurve(curve, 0, top + 1);
  const isLate = top >= FEWEST_POINTS - 1 && curve.at[top] >= 1 - SHUTDOWN;
  const isReleased = curve.values[curve.values.length - 1] < curve.values[top] / 2;
  return isLate && isReleased && deepestFall(kept.values) <= curve.values[top] * SLIGHT ? kept : curve;
}

/** Cuts off a last rise that is much like a spike that came and went: the run ended inside the next. */
export function withoutOpenSpike(curve: Curve): Curve {
  const { at, values } = curve;
  const last = values.length - 1;
  let foot = last;
  for (const { height, length, level } of spikesOf(curve)) {
    const since = at[last] - Math.min(length * SPIKE_VARIATION, spanOf(curve) * LONGEST_SPIKE);
    const base = smallest([valueAt(curve, since), ...values.slice(at.findIndex((share) => share >= since))]);
    const rise = values[last] - base;
    const variation = base - level <= height * SLIGHT ? BACKLOG_VARIATION : SPIKE_VARIATION;
    if (rise < height / 4 || rise > height * variation) continue;
    const own = values.findLastIndex((value) => value <= base + rise * SLIGHT);
    if (own >= FEWEST_POINTS - 1) foot = Math.min(foot, own);
  }
  return foot === last ? curve : sliceCurve(curve, 0, foot + 1);
}

interface Spike {
  readonly height: number;
  readonly length: number;
  /** The floor on which it began. */
  readonly level: number;
}

/** A noisy series has a great many, and the highest few speak for them. */
const MOST_SPIKES = 8;

function spikesOf({ at, values }: Curve): Spike[] {
  const floor = floorOf(values);
  const above = values.map((value, i) => value - floor[i]);
  const spikes: Spike[] = [];
  for (let height = largest(above); height > 0 && spikes.length < MOST_SPIKES; height = largest(above)) {
    let from = above.indexOf(height);
    let to = from;
    while (from > 0 && above[from] > height * SLIGHT) from--;
    while (above[to] > height * SLIGHT) to++;
    spikes.push({ height, length: at[to] - at[from], level: floor[from] });
    above.fill(0, from, to);
  }
  return spikes;
}

/** Carries a site on to the end of the run. After its last tree, it has gained no more than the heap has. */
export function withUnseenEnd(curve: Curve, heap: Curve): Curve {
  const { at, values } = curve;
  const after = sliceCurve(
    heap,
    heap.at.findLastIndex((share) => share <= at[at.length - 1]),
  );
  if (spanOf(after) < SHUTDOWN) return curve;
  const gain = largest(after.values.slice(after.values.length >> 1)) - smallest(after.values);
  return { at: [...at, after.at[after.at.length - 1]], values: [...values, values[values.length - 1] + gain] };
}
