import { largest, smallest } from "../../collections.ts";
import { formatBytes, plural } from "../../units.ts";
import { type Curve, deepestFall, findRise, type Rise } from "./rise.ts";

export type Trend = "growing" | "plateau" | "step" | "sawtooth" | "transient" | "shrinking" | "flat" | "unknown";

export interface TrendContext {
  readonly startTime: number;
  readonly endTime: number;
  /** Whether the heap was measured empty at `startTime`. */
  readonly startsEmpty: boolean;
  /** Changes below this many bytes are not worth a trend. */
  readonly smallestGain: number;
}

export interface Judgement {
  readonly trend: Trend;
  readonly startBytes: number;
  readonly endBytes: number;
  readonly gainBytes: number;
  /** Bytes per unit of time while it grew; for other trends, over the whole window. */
  readonly rate: number;
  readonly evidence: string;
}

/** With fewer points, a rise cannot be told from a load followed by a level. */
export const FEWEST_POINTS = 4;
/** A release this close to the end is the program shutting down, even if other sites still allocate. */
const SHUTDOWN = 0.1;

/** Names the shape of a series of sizes. docs/growth.md explains the rules. */
export function judgeTrend(times: readonly number[], sizes: readonly number[], context: TrendContext): Judgement {
  const duration = context.endTime - context.startTime;
  const shares = times.map((time, i) => (duration > 0 ? (time - context.startTime) / duration : i / times.length));
  const whole = { at: shares, values: sizes };
  const judged = (trend: Trend, evidence: string): Judgement => {
    const startBytes = sizes[0] ?? 0;
    const endBytes = sizes.at(-1) ?? 0;
    const span = times[times.length - 1] - times[0];
    const gainBytes = endBytes - startBytes;
    return { trend, startBytes, endBytes, gainBytes, rate: span > 0 ? gainBytes / span : 0, evidence };
  };
  if (sizes.length < FEWEST_POINTS)
    return judged("unknown", `Only ${plural(sizes.length, "sample")}: too few to show a trend.`);

  const curve = withoutShutdown(whole);
  const rise = findRise(curve, context.smallestGain);
  if (!rise) return judged(...otherShape(whole, context.smallestGain));

  const last = curve.values.length - 1;
  const endBytes = curve.values[last];
  const floor = smallest(curve.values);
  const rateSeen = (endBytes - floor) / (curve.at[last] - curve.at[rise.firstIndex]);
  // The heap starts empty, so a first size that the same rise explains is gain too, not an initial load.
  const grewFromNothing = context.startsEmpty && rise.firstIndex === 0 && floor <= rateSeen * curve.at[0] * 2.5;
  const startBytes = grewFromNothing ? 0 : floor;
  const span = times[last] - (grewFromNothing ? context.startTime : times[rise.firstIndex]);
  const gainBytes = endBytes - startBytes;
  const evidence = describeRise(rise, curve);
  return { trend: "growing", startBytes, endBytes, gainBytes, rate: span > 0 ? gainBytes / span : 0, evidence };
}

/** Cuts off a release at the very end, if the series had not fallen before. */
function withoutShutdown(curve: Curve): Curve {
  const top = curve.values.lastIndexOf(largest(curve.values));
  const kept = { at: curve.at.slice(0, top + 1), values: curve.values.slice(0, top + 1) };
  const isLate = top >= FEWEST_POINTS - 1 && curve.at[top] >= 1 - SHUTDOWN;
  const isReleased = curve.values[curve.values.length - 1] < curve.values[top] * 0.5;
  return isLate && isReleased && deepestFall(kept.values) === 0 ? kept : curve;
}

function percentOfRun(share: number): string {
  return `${Math.round(share * 100)}% of the run`;
}

function describeRise(rise: Rise, { at, values }: Curve): string {
  const intervals = `${rise.rises} of ${plural(values.length - 1 - rise.firstIndex, "interval")}`;
  switch (rise.manner) {
    case "doubling":
      return `Multiplied ${rise.rises} times, as a buffer does that keeps filling up.`;
    case "churn":
      return `Memory comes and goes, but the level it returns to rose ${rise.rises} times.`;
    case "late":
      return `Started after ${percentOfRun(at[rise.firstIndex])}, then rose in ${intervals}.`;
    case "bursts":
      return `Rose in bursts, in ${intervals}, and kept what it gained.`;
    case "slowing":
      return `Rose in ${intervals}; it is slowing but has not stopped.`;
    case "steadily":
      return `Rose in ${intervals} and kept what it gained.`;
  }
}

function otherShape({ at, values }: Curve, smallestGain: number): [Trend, string] {
  const high = largest(values);
  const low = smallest(values);
  const range = high - low;
  const first = values[0];
  const end = values[values.length - 1];
  if (high === 0) return ["unknown", "Not seen in this part of the run."];
  if (range <= high * 0.02 || range < smallestGain) return ["flat", `Stays at about ${formatBytes(high)}.`];

  const { ups, downs } = countSwings(values, range * 0.3);
  if (downs === 0 && deepestFall(values) <= range * 0.3) {
    const reached = (share: number): number => values.findIndex((value) => value >= low + range * share);
    const top = reached(0.9);
    const isSudden = top - reached(0.1) <= 0 || at[top] - at[reached(0.1)] < 0.03;
    if (at[top] === at[at.length - 1]) {
      return ["unknown", `Rose to ${formatBytes(end)} in the last sample: a load, a spike or the start of a leak.`];
    }
    if (!isSudden && at[top] > 1 - SHUTDOWN / 2 && end > values[values.length - 2]) {
      return ["unknown", "Still rising when the run ends, but too briefly to tell a load from a leak."];
    }
    if (isSudden)
      return ["step", `Rose to ${formatBytes(values[top])} by ${percentOfRun(at[top])}, in one step, and stayed.`];
    return ["plateau", `Filled up to about ${formatBytes(end)} by ${percentOfRun(at[top])}, then levelled off.`];
  }
  if (ups === 0) return ["shrinking", `Fell from ${formatBytes(first)} to ${formatBytes(end)}.`];
  if (ups === 1 && downs === 1 && end <= low + range * 0.5) {
    return [
      "transient",
      `Reached ${formatBytes(high)} at ${percentOfRun(at[values.indexOf(high)])}, then gave it back.`,
    ];
  }
  const band = `between ${formatBytes(low)} and ${formatBytes(high)}`;
  if (deepestFall(values) >= high * 0.6) return ["sawtooth", `Rises and falls back, ${band}.`];
  return ["flat", `Moves ${band} with no lasting gain.`];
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
