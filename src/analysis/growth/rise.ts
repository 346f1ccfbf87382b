/** Whether a series is still growing when the run ends. docs/growth.md states the principles. */
import { largest, sumOf } from "../../collections.ts";
import { findSteadyRatio } from "./buffer.ts";
import { findClimb, isLevellingOff } from "./climb.ts";
import { type Curve, floorOf, lifeOf, risesOf, spanOf, valueAt, wobbleOf } from "./curve.ts";
import { withUnseenEnd } from "./endings.ts";

export interface Rise {
  /** `kept`: what it gains, it keeps. `churn`: it climbs through ups and downs. `buffer`: it grows by a ratio. */
  readonly manner: "kept" | "churn" | "buffer";
  /** When it began, as a share of the run. */
  readonly since: number;
  /** What it holds at the end, less a spike or a second copy. */
  readonly endBytes: number;
  readonly rises: number;
  readonly intervals: number;
}

export interface RiseBar {
  /** The least gain, in bytes, that is worth a trend. */
  readonly smallestGain: number;
  /** The totals show a climb and this series carries it, so it need not stand out from its own size and wobble. */
  readonly isVouchedFor: boolean;
  /** The whole heap, which is measured more often than a site, and so tells when the site stepped. */
  readonly heap: Curve;
}

/** A steady leak gains half of its size in the second half of its life, and a full cache drifts a few percent. */
export const LEAST_LATE_SHARE = 0.1;
/** A rise that is packed into less of the run is one load, however many trees saw it. */
const SHORTEST_RISE = 0.08;
/** Noise alone lifts the floor by about two wobbles when the last samples happen to be high. */
const WOBBLES_TO_BEAT = 3;
/** Below this share of its late pace, a series is pausing. */
const PAUSE_PACE = 1 / 3;
/** Default sampling leaves about this share of a life between two trees, so a shorter pause can go unseen. */
const SHORTEST_PLATEAU = 0.15;
/** Bursts are irregular: a pause is an end only when it is this many times the longest wait before it. */
const OVERDUE = 1.5;

export function findRise(whole: Curve, bar: RiseBar): Rise | undefined {
  if (whole.values[whole.values.length - 1] < bar.smallestGain) return undefined;
  const life = lifeOf(whole);
  const { at, values } = life;
  const floor = { at, values: floorOf(values) };
  const last = values.length - 1;
  const rises = risesOf(floor.values);
  if (rises.length < 2 || values[last] - floor.values[0] < bar.smallestGain) return undefined;
  const since = at[rises[0] - 1];
  if (at[rises[rises.length - 1]] - since < SHORTEST_RISE) return undefined;
  const found = (manner: Rise["manner"], endBytes: number): Rise => ({
    manner,
    since,
    endBytes,
    rises: rises.length,
    intervals: last + 1 - rises[0],
  });

  const capacity = findSteadyRatio(life, bar.heap);
  if (capacity !== undefined) return found("buffer", capacity);

  // Bursts thin out by chance; only a smooth rise shows that it is slowing down.
  if (rises.length * 2 > last && isLevellingOff(life)) return undefined;

  const middle = at[0] + spanOf(life) / 2;
  const gradual = withoutLargestJump(withoutSpikes(floor, values), middle);
  const size = gradual.values[gradual.values.length - 1];
  const lateGain = size - valueAt(gradual, middle);
  const leastGain = Math.max(bar.smallestGain / 2, bar.isVouchedFor ? 0 : size * LEAST_LATE_SHARE);
  // Two rises are two loads, unless they are all that there was time for.
  const isRepeated = rises.length > 2 || rises[0] === last - 1;
  const wobble = wobbleOf(life);
  if (lateGain >= wobble * (bar.isVouchedFor ? 1 : WOBBLES_TO_BEAT)) {
    const pace = lateGain / (at[last] - middle);
    return isRepeated && lateGain >= leastGain && !hasStopped(withUnseenEnd(gradual, bar.heap), pace, wobble)
      ? found("kept", values[last])
      : undefined;
  }
  const climb = findClimb(life);
  return climb && climb.pace * (at[last] - middle) >= leastGain ? found("churn", climb.endBytes) : undefined;
}

/** A lone sample well above the floor hides where the floor lay at that time. */
function withoutSpikes({ at, values: floor }: Curve, values: readonly number[]): Curve {
  const isOnFloor = (i: number): boolean => values[i] === floor[i];
  const standsOut = (i: number): boolean => values[i] - floor[i] > (floor[i] - floor[i - 1]) / 4;
  const isKept = (_: number, i: number): boolean => !(standsOut(i) && isOnFloor(i - 1) && isOnFloor(i + 1));
  return { at: at.filter(isKept), values: floor.filter(isKept) };
}

/** One jump is a load, a rehash or a spike: from `middle` on, the largest counts only as much as the others vouch for. */
function withoutLargestJump({ at, values }: Curve, middle: number): Curve {
  const last = values.length - 1;
  const first = Math.max(
    1,
    Math.min(
      at.findIndex((share) => share > middle),
      last - 1,
    ),
  );
  const steps = values.map((_, i) => i).slice(first);
  const sizeOf = (i: number): number => values[i] - values[i - 1];
  const timeOf = (i: number): number => at[i] - at[i - 1];
  const jump = steps.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  const others = steps.filter((i) => i !== jump);
  const atTheirPace = (sumOf(others, sizeOf) / sumOf(others, timeOf) || 0) * timeOf(jump);
  const excess = Math.max(0, sizeOf(jump) - Math.max(largest(others.map(sizeOf)), atTheirPace));
  return { at, values: values.map((value, i) => (i >= jump ? value - excess : value)) };
}

/** Whether it ends on a pause that outlasts the waits it has shown before. */
function hasStopped(curve: Curve, pace: number, wobble: number): boolean {
  const { at, values } = curve;
  const last = values.length - 1;
  const isPause = (from: number, to: number, allowance: number = 0): boolean =>
    values[to] - values[from] - allowance < pace * PAUSE_PACE * (at[to] - at[from]);
  const settled = values.findIndex((_, i) => i < last && isPause(i, i + 1) && isPause(i, last, wobble));
  if (settled < 0) return false;
  let longestWait = 0;
  for (let i = 1, lastRise = -1; i <= settled; i++) {
    if (isPause(i - 1, i)) continue;
    if (lastRise >= 0 && lastRise < i - 1) longestWait = Math.max(longestWait, at[i] - at[lastRise]);
    lastRise = i;
  }
  return at[last] - at[settled] > Math.max(spanOf(curve) * SHORTEST_PLATEAU, longestWait * OVERDUE);
}
