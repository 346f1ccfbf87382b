import { largest } from "../../collections.ts";
import type { Profile } from "../../profile/model.ts";
import type { StackSeries } from "../sites/stack-series.ts";
import { type Judgement, judgeTrend, type TrendContext } from "./trend.ts";

/** A stretch of the run, in the profile's time unit. */
export interface TimeRange {
  readonly from?: number;
  readonly to?: number;
}

/** The part of a run in which growth is judged: the asked range, less the program's loading and teardown. */
export interface RunWindow extends TrendContext {
  /** When the final release of memory began, if the window was cut there. */
  readonly teardownTime: number | null;
  /** The trees inside, as indexes into `StackSeries.trees`. */
  readonly treeIndexes: readonly number[];
  /** For each of those trees, the lowest heap measured since the one before, and when. */
  readonly dips: readonly ({ readonly time: number; readonly bytes: number } | undefined)[];
  /** The heap at every snapshot inside, with or without a tree. */
  readonly heap: { readonly times: readonly number[]; readonly bytes: readonly number[] };
}

/** With `--time-unit=B`, freeing everything takes as long as allocating it did. */
const LONGEST_TEARDOWN = 0.55;
/** A program that goes on for this share of its run after a release was not shutting down. */
const LONGEST_AFTERLIFE = 0.1;
/** Destructors allocate a little. */
const TEARDOWN_WOBBLE = 0.01;
/** As a share of the peak. */
const LARGEST_FIRST_ALLOCATION = 0.05;

export function findRunWindow(profile: Profile, range: TimeRange = {}): RunWindow {
  const allTimes = profile.outline?.times ?? profile.snapshots.map((snapshot) => snapshot.time);
  const allBytes = profile.outline?.bytes ?? profile.snapshots.map((snapshot) => snapshot.heapBytes);
  const lateStart = findLateStart(allTimes, allBytes, range);
  const { from = lateStart ?? -Infinity, to = Infinity } = range;
  const teardown = findTeardown(allTimes, allBytes);
  // Someone who asks for the teardown itself gets it.
  const last = teardown !== undefined && from < allTimes[teardown] && allTimes[teardown] < to ? teardown : undefined;
  const inside = allTimes.map((_, i) => i).filter((i) => allTimes[i] >= from && allTimes[i] <= to && i <= (last ?? i));
  const heap = { times: inside.map((i) => allTimes[i]), bytes: inside.map((i) => allBytes[i]) };
  const startTime = heap.times[0] ?? 0;
  const endTime = heap.times.at(-1) ?? 0;

  const treeIndexes: number[] = [];
  const dips: RunWindow["dips"][number][] = [];
  let dip: RunWindow["dips"][number];
  let treeIndex = -1;
  profile.snapshots.forEach(({ time, heapBytes, tree }, index) => {
    if (tree) treeIndex++;
    if (time < from || time > Math.min(to, endTime) || (!profile.outline && index > (last ?? index))) return;
    if (tree) {
      treeIndexes.push(treeIndex);
      dips.push(dip);
      dip = undefined;
    } else if (!dip || heapBytes < dip.bytes) {
      dip = { time, bytes: heapBytes };
    }
  });
  const peak = largest(allBytes);
  return {
    startTime,
    endTime,
    startsEmpty: heap.bytes[0] === 0,
    smallestGain: Math.min(peak * 0.01, Math.max(1024, peak * 0.0001)),
    teardownTime: last === undefined ? null : allTimes[last],
    treeIndexes,
    dips,
    heap,
  };
}

/** A short program can spend most of its run being loaded. Returns the time of its first allocation, if so. */
function findLateStart(
  times: readonly number[],
  bytes: readonly number[],
  { to = Infinity }: TimeRange,
): number | undefined {
  const isIdle = bytes[0] === 0 && bytes[1] <= largest(bytes) * LARGEST_FIRST_ALLOCATION;
  return isIdle && times[1] < to && times[1] - times[0] > (times[times.length - 1] - times[0]) / 2
    ? times[1]
    : undefined;
}

/** The index from which the heap only falls until the program ends. */
function findTeardown(times: readonly number[], bytes: readonly number[]): number | undefined {
  const last = bytes.length - 1;
  const wobble = largest(bytes) * TEARDOWN_WOBBLE;
  let top = last;
  for (let i = last - 1; i >= 0 && bytes[i] >= bytes[top] - wobble; i--) if (bytes[i] > bytes[top]) top = i;
  const released = bytes[top] - bytes[last];
  if (last < 1 || released <= wobble) return undefined;
  // A level stretch before the fall is still part of the run.
  let start = top;
  while (bytes[start + 1] >= bytes[top] - released * 0.005) start++;
  let end = start;
  while (bytes[end] > bytes[last] + released * 0.05) end++;
  const duration = times[last] - times[0];
  const isBrief = times[last] - times[start] <= duration * LONGEST_TEARDOWN;
  return isBrief && times[last] - times[end] <= duration * LONGEST_AFTERLIFE ? start : undefined;
}

/** Judges a series that has one size for each tree of the profile. */
export function judgeSeries(series: StackSeries, window: RunWindow, sizes: ArrayLike<number>): Judgement {
  const estimates = window.treeIndexes.map((index) => sizes[index]);
  const times: number[] = [];
  const values: number[] = [];
  estimates.forEach((value, i) => {
    // Trees lean toward record highs, but no site can hold more than the whole heap did between them.
    const dip = window.dips[i];
    if (dip && i > 0 && dip.bytes < Math.min(value, estimates[i - 1])) {
      times.push(dip.time);
      values.push(dip.bytes);
    }
    times.push(series.trees[window.treeIndexes[i]].time);
    values.push(value);
  });
  const judgement = judgeTrend(times, values, window);
  // A site that shows only barely above the threshold, may have been just under it all along.
  const top = window.treeIndexes[estimates.indexOf(largest(estimates))];
  const barelySeen = estimates.includes(0) && sizes[top] < series.hiddenAtMost[top] * 1.5;
  if (!barelySeen || judgement.trend === "growing" || judgement.trend === "unknown") return judgement;
  return { ...judgement, trend: "unknown", evidence: "It stays too close to the threshold to follow." };
}
