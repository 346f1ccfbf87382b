import { smallest } from "../../collections.ts";
import type { Frame } from "../../profile/frames.ts";
import type { Curve } from "./curve.ts";
import { FEWEST_POINTS, withoutOpenSpike, withoutShutdown } from "./endings.ts";
import { findRise, type Rise } from "./rise.ts";
import { type RunWindow, shareOfRun } from "./run-window.ts";
import { type Shape, shapeOf } from "./shapes.ts";

export type Trend = "growing" | "plateau" | "step" | "sawtooth" | "transient" | "shrinking" | "flat" | "unknown";

/** What a trend rests on. `report/evidence.ts` puts it in words. */
export type Basis =
  | Shape
  | ({ readonly kind: "rise" } & Rise)
  | { readonly kind: "too-few"; readonly samples: number }
  | { readonly kind: "climb"; readonly since: number }
  | { readonly kind: "near-threshold" | "filtered" | "rest-of-heap" }
  /** `realloc` moves one block between this site and another. */
  | { readonly kind: "takes-over" | "takes-turns"; readonly other: Frame };

export type Certainty = "measured" | "estimated" | "unknown";

export interface Judgement {
  readonly trend: Trend;
  readonly startBytes: number;
  readonly endBytes: number;
  /** A size is estimated when it lies on a trend line or includes paths below the threshold, and unknown when all do. */
  readonly startCertainty: Certainty;
  readonly endCertainty: Certainty;
  readonly gainBytes: number;
  /** Bytes per unit of time while it grew; for other trends, over the whole window. */
  readonly rate: number;
  readonly basis: Basis;
}

/** A first size is an initial load when it is this many times what the rise would have built by then. */
const INITIAL_LOAD = 2.5;

const TRENDS: Readonly<Record<Shape["kind"], Trend>> = {
  unseen: "unknown",
  unsettled: "unknown",
  level: "flat",
  shrinking: "shrinking",
  sawtooth: "sawtooth",
  step: "step",
  plateau: "plateau",
  transient: "transient",
};

export function curveOf(times: readonly number[], values: readonly number[], window: RunWindow): Curve {
  return { at: times.map((time, i) => shareOfRun(window, time) ?? i / times.length), values };
}

/** Names the shape of a series of sizes. */
export function judgeTrend(whole: Curve, window: RunWindow, isVouchedFor: boolean = false): Judgement {
  const { at, values } = whole;
  const judged = (trend: Trend, basis: Basis): Judgement =>
    judgement(trend, basis, [values[0] ?? 0, values.at(-1) ?? 0], at[at.length - 1] - at[0], window);
  if (values.length < FEWEST_POINTS) return judged("unknown", { kind: "too-few", samples: values.length });

  const bar = { smallestGain: window.smallestGain, isVouchedFor, heap: window.heapCurve };
  const running = withoutShutdown(whole);
  const ifKept = findRise(running, bar);
  // The last rise may be a spike or may be kept, so growth must show either way.
  const curve = ifKept ? withoutOpenSpike(running) : running;
  const rise = curve === running ? ifKept : findRise(curve, bar);
  if (!rise) {
    const shape = shapeOf(whole, window.smallestGain);
    return judged(TRENDS[shape.kind], shape);
  }
  const end = curve.at[curve.at.length - 1];
  const lowest = smallest(curve.values);
  const pace = (rise.endBytes - lowest) / (end - rise.since);
  // The heap starts empty, so a first size that the same rise explains is gain too.
  const grewFromNothing = window.startsEmpty && rise.since === at[0] && lowest <= pace * at[0] * INITIAL_LOAD;
  const [startBytes, since] = grewFromNothing ? [0, 0] : [lowest, rise.since];
  return judgement("growing", { kind: "rise", ...rise }, [startBytes, rise.endBytes], end - since, window);
}

/** `span` is the share of the run between the two sizes. */
export function judgement(
  trend: Trend,
  basis: Basis,
  sizes: readonly [start: number, end: number],
  span: number,
  { startTime, endTime }: RunWindow,
): Judgement {
  const [startBytes, endBytes] = sizes.map(Math.round);
  const gainBytes = endBytes - startBytes;
  const duration = span * (endTime - startTime);
  const isFitted = basis.kind === "climb" || (basis.kind === "rise" && basis.manner === "churn");
  const startCertainty = basis.kind === "climb" ? "estimated" : "measured";
  return {
    trend,
    startBytes,
    endBytes,
    startCertainty,
    endCertainty: isFitted ? "estimated" : "measured",
    gainBytes,
    rate: duration > 0 ? gainBytes / duration : 0,
    basis,
  };
}

/** The gain that counts as growth. */
export function gainOf({ trend, gainBytes }: Judgement): number {
  return trend === "growing" ? gainBytes : 0;
}

export function isBuffer({ basis }: Judgement): boolean {
  return basis.kind === "rise" && basis.manner === "buffer";
}
