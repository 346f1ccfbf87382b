import { type Curve, floorOf, risesOf, valueAt } from "./curve.ts";
import { withUnseenEnd } from "./endings.ts";

/** What the standard libraries multiply a full buffer by. */
const USUAL_RATIOS = [2, 1.5];
/** Smaller ratios leave no long waits, so the ordinary rule sees them. */
const SMALLEST_RATIO = 1.1;
/** In steps: room for a header, a terminator, or rounding up to a prime. */
const SLACK = 0.04;
/** Demand is not perfectly even, so a buffer that has shown its rhythm may step this much later than is due. */
const GRACE = 1.2;

interface Level {
  readonly bytes: number;
  /** The first sample at this level. */
  readonly index: number;
  /** Seen more than once, so it is no moment at which the old and the new block are both alive. */
  readonly isHeld: boolean;
}

/**
 * A buffer that grows by a ratio waits longer each time, so a long level end is what it looks like.
 * Returns its last capacity if its latest sizes keep to one ratio and the next step is not overdue.
 */
export function findSteadyRatio({ at, values }: Curve, heap: Curve): number | undefined {
  const floor = floorOf(values);
  const starts = [...(floor[0] > 0 ? [0] : []), ...risesOf(floor)];
  const levels = starts
    .map((index, n) => ({ bytes: floor[index], index, isHeld: (starts[n + 1] ?? floor.length) > index + 1 }))
    .slice(-3);
  if (levels.length < 2) return undefined;
  const [previous, last] = levels.slice(-2);
  const ratios = levels.length === 3 ? [...USUAL_RATIOS, last.bytes / previous.bytes] : USUAL_RATIOS;
  for (const ratio of ratios.filter((ratio) => ratio >= SMALLEST_RATIO)) {
    const capacities = asCapacities(levels, ratio, USUAL_RATIOS.includes(ratio));
    if (!capacities) continue;
    const [before, capacity] = capacities.slice(-2);
    // Only a move, with the old and the new block alive, stands above the floor.
    const above = values.flatMap((value, i) => (value > floor[i] * (1 + SLACK) ? i : []));
    const isMove = (i: number): boolean =>
      Math.abs(values[i] / floor[i] - 1 - 1 / ratio) < SLACK || values[i] < before / 2;
    if (!above.every(isMove)) continue;
    // One step could be two loads, unless a move was seen or it has the size and the timing that doubling gives.
    const looksDoubled =
      ratio === 2 && Number.isInteger(Math.log2(previous.bytes)) && at[previous.index] > at[last.index - 1] / 4;
    if (levels.length === 2 && above.length === 0 && !looksDoubled) continue;
    const stepped = momentOfStep(heap, at[last.index - 1], at[last.index], capacity - before);
    const sincePrevious = stepped - (at[previous.index - 1] ?? 0);
    const wait = (ratio - 1) * Math.min(stepped, (sincePrevious * capacity) / (capacity - before));
    const carried = withUnseenEnd({ at, values: floor }, heap);
    const hasNotStepped = carried.values[carried.values.length - 1] - last.bytes < (capacity * (ratio - 1)) / 2;
    const seenUntil = hasNotStepped ? carried.at[carried.at.length - 1] : at[at.length - 1];
    return seenUntil - stepped <= wait * (levels.length > 2 ? GRACE : 1) ? capacity : undefined;
  }
  return undefined;
}

/** Reads the levels as capacities that lie whole steps of `ratio` apart, if they can be. */
function asCapacities(levels: readonly Level[], ratio: number, mayBeMoving: boolean): number[] | undefined {
  const stepsBetween = (from: number, to: number): number => Math.log(to / from) / Math.log(ratio);
  const fits = (from: number, to: number): boolean => {
    const steps = stepsBetween(from, to);
    return steps > 0.5 && Math.abs(steps - Math.round(steps)) < SLACK;
  };
  let readings: number[][] = [[]];
  for (const { bytes, isHeld } of levels) {
    const capacities = isHeld || !mayBeMoving ? [bytes] : [bytes, bytes / (1 + 1 / ratio)];
    readings = readings.flatMap((earlier) =>
      capacities
        .filter((capacity) => earlier.length === 0 || fits(earlier[earlier.length - 1], capacity))
        .map((capacity) => [...earlier, capacity]),
    );
  }
  return readings[0];
}

/** Trees only bracket a step. It had happened once the heap stayed within half of it from the later tree. */
function momentOfStep(heap: Curve, after: number, by: number, bytes: number): number {
  const level = valueAt(heap, by) - bytes / 2;
  const lastBelow = heap.at.findLastIndex((share, i) => share >= after && share < by && heap.values[i] < level);
  return lastBelow < 0 ? by : heap.at[lastBelow + 1];
}

/** Among other memory, a step and a wait are told only to within this share. */
const BLUR = 0.2;

/**
 * A buffer that lies on top of other memory shows in its steps alone: each is twice the one before, and comes at twice
 * the time. Returns the last step, if the next is not overdue.
 */
export function findDoublingSteps({ at, values }: Curve): number | undefined {
  const floor = floorOf(values);
  const steps = risesOf(floor).map((i) => ({ at: at[i], bytes: floor[i] - floor[i - 1] }));
  const last = steps.findLast(({ bytes }) => bytes > floor[floor.length - 1] * BLUR);
  if (!last || at[at.length - 1] > last.at * 2) return undefined;
  const isNear = (value: number, expected: number): boolean => Math.abs(value / expected - 1) < BLUR;
  const hasHalfStep = steps.some((step) => isNear(step.bytes, last.bytes / 2) && isNear(step.at, last.at / 2));
  return hasHalfStep ? last.bytes : undefined;
}
