import { findDoublingSteps } from "./buffer.ts";
import { findClimb, isLevellingOff, lateDrift } from "./climb.ts";
import { type Curve, floorOf, lifeOf, sliceCurve, usualHigh, valueAt, wobbleOf } from "./curve.ts";
import { withoutOpenSpike } from "./endings.ts";
import type { RunWindow } from "./run-window.ts";
import { isBuffer, type Judgement, judgement, judgeTrend } from "./trend.ts";

/** Half of Massif's own least number of snapshots; a run with fewer hardly allocated. */
const FEWEST_LEVEL_TOTALS = 25;
/** A heap whose second half drifts by more than this share is not called level. */
const LARGEST_LEVEL_DRIFT = 0.02;
/** Fifty noisy totals show a drift of this share of their wobble by chance. */
const DRIFT_OF_NOISE = 0.25;

/** Free lists and interned strings make any large program creep by less than this share of its heap. */
const SMALLEST_CLIMB = 0.002;

/** Every program starts from nothing, which is no evidence of growth. */
function heapLife({ heapCurve }: RunWindow): Curve {
  const life = lifeOf(heapCurve);
  return life.values[0] === 0 && life.values.length > 1 ? sliceCurve(life, 1) : life;
}

/** Judges the whole heap, from every snapshot. There are enough of them to see a climb that is small beside the heap. */
export function judgeTotal(window: RunWindow): Judgement {
  const life = withoutOpenSpike(heapLife(window));
  const asSite = judgeTrend(heapLife(window), window);
  const climb = life.values.length > 0 ? (findClimb(life) ?? findClimb(betweenSpikes(life))) : undefined;
  if (isBuffer(asSite)) return asSite;
  if (!climb || isLevellingOff(life)) return asSite.trend === "growing" ? asSite : (asBuffer(life, window) ?? asSite);
  const span = life.at[life.at.length - 1] - climb.since;
  const gain = climb.pace * span;
  if (gain < Math.max(window.smallestGain, climb.endBytes * SMALLEST_CLIMB)) return asSite;
  // What came before the climb is warm-up.
  return judgement(
    "growing",
    { kind: "climb", since: climb.since },
    [climb.endBytes - gain, climb.endBytes],
    span,
    window,
  );
}

function asBuffer(life: Curve, window: RunWindow): Judgement | undefined {
  const step = findDoublingSteps(life);
  if (step === undefined) return undefined;
  const endBytes = life.values[life.values.length - 1];
  const basis = {
    kind: "rise",
    manner: "buffer",
    since: 0,
    endBytes,
    rises: 2,
    intervals: life.at.length - 1,
  } as const;
  const judged = judgement("growing", basis, [Math.max(0, endBytes - step * 2), endBytes], 1, window);
  return { ...judged, startCertainty: "estimated" };
}

/** Long spikes outvote a climb. Noise seldom touches its floor, so a heap that often lies on it is judged there alone. */
function betweenSpikes(life: Curve): Curve {
  const floor = floorOf(life.values);
  const isOnFloor = (_: number, i: number): boolean => life.values[i] === floor[i];
  const late = life.at.map(isOnFloor).slice(life.at.length >> 1);
  if (late.filter(Boolean).length * 2 <= late.length) return life;
  return { at: life.at.filter(isOnFloor), values: life.values.filter(isOnFloor) };
}

/** Whether the totals alone show that the heap stays level after warm-up. */
export function staysLevel(window: RunWindow, total: Judgement): boolean {
  const life = withoutOpenSpike(heapLife(window));
  if (life.values.length < FEWEST_LEVEL_TOTALS || total.trend === "growing" || total.trend === "unknown") return false;
  const middle = (life.at[0] + life.at[life.at.length - 1]) / 2;
  const allowed = Math.max(valueAt(life, middle) * LARGEST_LEVEL_DRIFT, wobbleOf(life) * DRIFT_OF_NOISE);
  const late = sliceCurve(
    life,
    life.at.findIndex((share) => share >= middle),
  );
  const half = late.at.length >> 1;
  const stepUp = usualHigh(sliceCurve(late, half)) - usualHigh(sliceCurve(late, 0, half + 1));
  return Math.abs(lateDrift(life)) <= allowed && stepUp <= allowed;
}
