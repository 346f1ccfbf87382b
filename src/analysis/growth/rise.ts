import { smallest, sumOf } from "../../collections.ts";

/** A series with its times as shares of the run, from 0 to 1. */
export interface Curve {
  readonly at: readonly number[];
  readonly values: readonly number[];
}

/** How a series keeps rising. */
export interface Rise {
  readonly manner: "steadily" | "late" | "bursts" | "slowing" | "doubling" | "churn";
  /** The last point before the rise begins. */
  readonly firstIndex: number;
  readonly rises: number;
}

/** Rises packed into less of the run than this are one load, however many trees saw it. */
const SHORTEST_RISE = 0.08;
/** A level end shorter than this says nothing. */
const SHORTEST_PLATEAU = 0.1;
/** The share of the gain that must come in the last third; a logarithm passes, a filled cache does not. */
const LEAST_LATE_GAIN = 0.04;
/** A series that also falls can gain a little by chance. */
const LEAST_NOISY_LATE_GAIN = 0.15;
/** Falls below this share of the gain are jitter. */
const JITTER = 0.1;
/** At most this share of the points are spikes, each this many times as high as the churn. */
const MOST_SPIKES = 0.15;
const SPIKE_HEIGHT = 2.5;

/** What was never given back: at each point, the least that is held from then on. */
function floorOf(values: readonly number[]): number[] {
  const floor = [...values];
  for (let i = floor.length - 2; i >= 0; i--) floor[i] = Math.min(floor[i], floor[i + 1]);
  return floor;
}

export function deepestFall(values: readonly number[]): number {
  let high = 0;
  let deepest = 0;
  for (const value of values) {
    high = Math.max(high, value);
    deepest = Math.max(deepest, high - value);
  }
  return deepest;
}

/** Decides whether a series is still climbing when the run ends. `undefined` means that it is not. */
export function findRise(curve: Curve, smallestGain: number): Rise | undefined {
  const floor = floorOf(curve.values);
  const gain = floor[floor.length - 1] - floor[0];
  if (gain <= 0 || gain < smallestGain) return undefined;
  const fall = deepestFall(curve.values);
  const lasting = { at: curve.at, values: floor };
  const rises = risesOf(floor);
  // While a buffer is being moved, the old and the new one are both alive, and a third of that is then freed.
  if (fall <= floor[floor.length - 1] / 2 && isDoubling(lasting, rises)) {
    return { manner: "doubling", firstIndex: rises[0] - 1, rises: rises.length };
  }
  if (fall > 0 && levelsOff(curve, fall)) return undefined;
  if (fall <= gain * JITTER) return cleanRise(lasting, fall, smallestGain);
  const calmed = withoutSpikes(curve, floor);
  // Without its high points noise can look like a rise, so much must be left, and outgrow its churn clearly.
  const isClear = calmed.values.length >= 16 && gain >= deepestFall(calmed.values) * 4;
  return (
    riseUnderSpikes(curve, floor, smallestGain) ??
    riseUnderChurn(curve) ??
    (isClear ? riseUnderChurn(calmed) : undefined)
  );
}

/** A cache with random eviction fills ever more slowly, until what it still gains is lost in its ups and downs. */
function levelsOff(curve: Curve, fall: number): boolean {
  const { at, values } = curve;
  const last = at.length - 1;
  const middle = (at[0] + at[last]) / 2;
  const earlyGain = valueAt(curve, middle) - values[0];
  const lateGain = values[last] - valueAt(curve, middle);
  return fall < values[last] * 0.15 && lateGain < earlyGain * 0.4 && lateGain < fall * 4;
}

/** Leaves out the few points that stand far higher above the floor than the churn does. */
function withoutSpikes({ at, values }: Curve, floor: readonly number[]): Curve {
  const excess = values.map((value, i) => value - floor[i]);
  const usual = excess.toSorted((a, b) => a - b)[Math.floor(excess.length * (1 - MOST_SPIKES))];
  const isKept = (_: number, i: number): boolean => excess[i] <= usual * SPIKE_HEIGHT;
  return { at: at.filter(isKept), values: values.filter(isKept) };
}

function risesOf(values: readonly number[]): number[] {
  return values.map((_, i) => i).filter((i) => i > 0 && values[i] > values[i - 1]);
}

function valueAt({ at, values }: Curve, share: number): number {
  const after = at.findIndex((point) => point >= share);
  if (after <= 0) return values[after === 0 ? 0 : values.length - 1];
  const part = (share - at[after - 1]) / (at[after] - at[after - 1]);
  return values[after - 1] + part * (values[after] - values[after - 1]);
}

/** Judges a series that never falls. A rise no larger than `jitter` proves nothing. */
function cleanRise(curve: Curve, jitter: number, smallestGain: number): Rise | undefined {
  const { at, values } = curve;
  const last = values.length - 1;
  const rises = risesOf(values);
  if (rises.length < 2) return undefined;
  const sizeOf = (i: number): number => values[i] - values[i - 1];
  const firstIndex = rises[0] - 1;
  const lastRise = rises[rises.length - 1];
  const found = (manner: Rise["manner"]): Rise => ({ manner, firstIndex, rises: rises.length });

  // One load on top of a leak must neither hide it nor stand in for it.
  const biggest = rises.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));

  const gain = values[last] - values[0];
  const otherGain = gain - sizeOf(biggest);
  if (otherGain < Math.max(smallestGain / 2, jitter * 2)) return undefined;
  if (rises.length === 2) {
    const endsRising = lastRise === last && rises[0] === last - 1 && otherGain >= gain * 0.15;
    return endsRising && at[last] - at[last - 1] >= SHORTEST_RISE / 2 && at[last] > 0.8 ? found("late") : undefined;
  }
  const rest = { at, values: values.map((value, i) => (i >= biggest ? value - sizeOf(biggest) : value)) };
  const reaching = (share: number): number => rest.values.findIndex((value) => value >= values[0] + otherGain * share);
  const isOneLoad = sizeOf(biggest) > gain * 0.5;
  const bulkStart = Math.min(reaching(0.05), isOneLoad ? last : biggest);
  const bulkEnd = Math.max(reaching(0.95), isOneLoad ? 0 : biggest);
  if (at[bulkEnd] - at[bulkStart] < SHORTEST_RISE) return undefined;

  const judged = isOneLoad ? rest : curve;
  const lateGain = judged.values[last] - valueAt(judged, (at[last] * 2) / 3);
  const lateShare = lateGain / (isOneLoad ? otherGain : gain);
  const isNoisy = jitter > gain * 0.002;
  if (lateShare < (isNoisy ? LEAST_NOISY_LATE_GAIN : LEAST_LATE_GAIN) || lateGain <= jitter * (isOneLoad ? 4 : 1.5))
    return undefined;

  // A level end is a plateau once it outlasts the pauses that the rise has made before.
  const tolerance = Math.max(jitter, otherGain * 0.002);
  const settled = values.findIndex((value) => value >= values[last] - tolerance);
  const longestPause = rises.reduce(
    (most, i, n) => (n > 0 && i <= settled ? Math.max(most, at[i] - at[rises[n - 1]]) : most),
    0,
  );
  const comesInBursts = rises.some((i, n) => n > 0 && at[i - 1] - at[rises[n - 1]] > 0.03);
  const usualPause = comesInBursts ? longestPause * 1.6 : Math.min(longestPause, SHORTEST_PLATEAU * 1.5);
  if (at[last] - at[settled] > Math.max(SHORTEST_PLATEAU, usualPause)) return undefined;

  if (at[firstIndex] > 0.3 && firstIndex > 0) return found("late");
  if (comesInBursts) return found("bursts");
  return found(lateShare < 0.24 ? "slowing" : "steadily");
}

/** A buffer that doubles waits twice as long each time, so a long level end is what it looks like. */
function isDoubling({ at, values }: Curve, rises: readonly number[]): boolean {
  const lastRise = rises[rises.length - 1];
  const factors = rises.filter((i) => values[i - 1] > 0).map((i) => values[i] / values[i - 1]);
  const isPowerOf = (base: number, factor: number): boolean => {
    const power = Math.log(factor) / Math.log(base);
    return power > 0.9 && Math.abs(power - Math.round(power)) < 0.03;
  };
  const recent = factors.slice(-3);
  const doubles = recent.every(
    (factor, n) => isPowerOf(2, factor) || (n === recent.length - 1 && isPowerOf(2, factor / 1.5)),
  );
  // One doubling could be two equal loads, unless the buffer is also as large as only doubling makes it.
  const isEnough =
    recent.length >= 2 || (recent.length === 1 && rises.length === 2 && Number.isInteger(Math.log2(values[lastRise])));
  if (!isEnough || !(doubles || recent.every((factor) => isPowerOf(1.5, factor)))) return false;
  const quiet = at[at.length - 1] - at[lastRise];
  const lastWait = at[lastRise] - at[rises[rises.length - 2] - 1];
  const span = at[lastRise] - at[rises[0] - 1];
  return span >= SHORTEST_RISE && at[lastRise] >= at[at.length - 1] * 0.45 && quiet <= lastWait * 2.5;
}

/** Most points lie on a rising floor and a few spikes stand above it. */
function riseUnderSpikes(curve: Curve, floor: readonly number[], smallestGain: number): Rise | undefined {
  const { at, values } = curve;
  const onFloor = values.map((_, i) => i).filter((i) => values[i] === floor[i]);
  const rising = onFloor.filter((i) => i > 0 && floor[i] > floor[onFloor[0]]);
  if (rising.length < 5 || onFloor.length < values.length * 0.6) return undefined;
  // The last tooth of a sawtooth is a rising floor too, but it starts late.
  const spikesWithin = rising[rising.length - 1] - rising[0] + 1 - rising.length;
  if (spikesWithin === 0 && at[rising[0]] > 0.4) return undefined;
  const rise = cleanRise({ at: onFloor.map((i) => at[i]), values: onFloor.map((i) => values[i]) }, 0, smallestGain);
  if (!rise || at[rising[rising.length - 1]] - at[rising[0]] < 0.5) return undefined;
  return { ...rise, manner: "churn", firstIndex: onFloor[rise.firstIndex] };
}

/** Memory comes and goes, and the level that it returns to keeps rising. */
function riseUnderChurn(curve: Curve): Rise | undefined {
  const { at, values } = curve;
  const rises = risesOf(floorOf(values)).length;
  const fall = deepestFall(values);
  const end = at[at.length - 1];
  const whole = fitLine(curve, 0);
  const late = fitLine(curve, end / 2);
  // A noisy plateau rises early, and then not at all.
  const keepsRising = late.slope >= whole.slope * 0.4 && (late.sureness >= 2 || late.slope >= whole.slope * 0.7);

  if (!keepsRising || rises < 3) return undefined;

  const parts = values.length >= 20 ? 4 : 3;
  const inPart = (part: number): number[] =>
    values.filter((_, i) => Math.min(parts - 1, Math.floor(((at[i] - at[0]) / (end - at[0])) * parts)) === part);
  const lows = Array.from({ length: parts }, (_, part) => inPart(part))
    .filter((part) => part.length > 0)
    .map((part) => smallest(part));
  const lowsGain = lows[lows.length - 1] - lows[0];
  const stepsUp = lows.slice(1).map((low, i) => (low - lows[i]) / lowsGain);
  if (lows.length < 3 || lowsGain <= 0) return undefined;
  const outgrowsChurn = lowsGain >= fall * 1.2 && whole.sureness >= 4 && stepsUp.slice(-2).every((step) => step >= 0.1);
  const isRegular = lowsGain >= fall * 0.3 && whole.sureness >= 5 && stepsUp.every((step) => step >= 0.15);
  const falls = values.filter((value, i) => i > 0 && value < values[i - 1]).length;
  const isStraight = whole.slope * (end - at[0]) >= fall * 2 && whole.sureness >= 6 && late.slope >= whole.slope * 0.5;
  return outgrowsChurn || (isRegular && falls >= 4) || (isStraight && falls >= 3)
    ? { manner: "churn", firstIndex: 0, rises }
    : undefined;
}

/** Least squares from `from` on. `sureness` is the slope over its standard error. */
function fitLine({ at, values }: Curve, from: number): { slope: number; sureness: number } {
  const points = at.map((_, i) => i).filter((i) => at[i] >= from);
  const mean = (of: (i: number) => number): number => sumOf(points, of) / points.length;
  const meanAt = mean((i) => at[i]);
  const meanValue = mean((i) => values[i]);
  const spread = mean((i) => (at[i] - meanAt) ** 2);
  if (points.length < 3 || spread === 0) return { slope: 0, sureness: 0 };
  const slope = mean((i) => (at[i] - meanAt) * (values[i] - meanValue)) / spread;
  const noise = mean((i) => (values[i] - meanValue - slope * (at[i] - meanAt)) ** 2);
  return { slope, sureness: slope / Math.sqrt(noise / (points.length - 2) / spread) };
}
