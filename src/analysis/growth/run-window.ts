import { largest } from "../../collections.ts";
import type { Profile } from "../../profile/model.ts";
import type { Curve } from "./curve.ts";

/** A stretch of the run, in the profile's time unit. */
export interface TimeRange {
  readonly from?: number;
  readonly to?: number;
}

interface Moment {
  readonly time: number;
  readonly bytes: number;
}

/** The part of a run in which growth is judged: the asked range, less the program's loading and teardown. */
export interface RunWindow {
  readonly startTime: number;
  readonly endTime: number;
  /** Whether the heap was measured empty at `startTime`. */
  readonly startsEmpty: boolean;
  /** Changes below this many bytes are not worth a trend. */
  readonly smallestGain: number;
  /** When the final release of memory began, if the window was cut there. */
  readonly teardownTime: number | null;
  /** The trees inside, as indexes into `StackSeries.trees`. */
  readonly treeIndexes: readonly number[];
  /** For each of those trees, the lowest heap measured since the one before; lastly, the lowest after them all. */
  readonly dips: readonly (Moment | undefined)[];
  /** For each tree that comes long after the heap's rise to its size: when that rise ended, and by how much it rose. */
  readonly settlings: readonly (Moment | undefined)[];
  /** The heap at every snapshot inside, with or without a tree. */
  readonly heap: { readonly times: readonly number[]; readonly bytes: readonly number[] };
  readonly heapCurve: Curve;
}

/** With `--time-unit=B`, freeing everything takes as long as allocating it did. */
const LONGEST_TEARDOWN = 0.55;
/** A program that goes on for this share of its run after a release was not shutting down. */
const LONGEST_AFTERLIFE = 0.1;
/** Destructors allocate a little. */
const TEARDOWN_WOBBLE = 0.01;
/** A rise is over when only this share of it is left. */
const SETTLED_WITHIN = 0.05;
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
  const dips: (Moment | undefined)[] = [];
  const settlings: (Moment | undefined)[] = [];
  let sinceTree: Moment[] = [];
  let treeIndex = -1;
  profile.snapshots.forEach(({ time, heapBytes, tree }, index) => {
    if (tree) treeIndex++;
    if (time < from || time > Math.min(to, endTime) || (!profile.outline && index > (last ?? index))) return;
    if (tree) {
      treeIndexes.push(treeIndex);
      dips.push(findDip(sinceTree));
      settlings.push(findSettling(sinceTree, { time, bytes: heapBytes }));
      sinceTree = [];
    }
    if (treeIndexes.length > 0) sinceTree.push({ time, bytes: heapBytes });
  });
  dips.push(findDip(sinceTree));
  const peak = largest(allBytes);
  return {
    startTime,
    endTime,
    startsEmpty: heap.bytes[0] === 0,
    // A kibibyte, but in proportion where the heap is tiny or huge.
    smallestGain: Math.min(peak * 0.01, Math.max(1024, peak * 0.0001)),
    teardownTime: last === undefined ? null : allTimes[last],
    treeIndexes,
    dips,
    settlings,
    heap,
    heapCurve: {
      at: heap.times.map((time, i) => shareOfRun({ startTime, endTime }, time) ?? i / inside.length),
      values: heap.bytes,
    },
  };
}

/** `before` runs from one tree to just before the next. */
function findDip(before: readonly Moment[]): Moment | undefined {
  return before.length < 2 ? undefined : before.slice(1).reduce((low, next) => (next.bytes < low.bytes ? next : low));
}

function findSettling(before: readonly Moment[], tree: Moment): Moment | undefined {
  if (before.length < 2 || tree.bytes <= before[0].bytes) return undefined;
  const gain = tree.bytes - before[0].bytes;
  const reached = before[before.findLastIndex(({ bytes }) => tree.bytes - bytes > gain * SETTLED_WITHIN) + 1];
  return reached && reached.time < (before[0].time + tree.time) / 2 ? { time: reached.time, bytes: gain } : undefined;
}

/** Undefined when no time passes in the window. */
export function shareOfRun(
  { startTime, endTime }: Pick<RunWindow, "startTime" | "endTime">,
  time: number,
): number | undefined {
  return endTime > startTime ? (time - startTime) / (endTime - startTime) : undefined;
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
  // Whatever wobbles or stays level near the top is still part of the run.
  const nearTop = bytes[top] - Math.max(wobble, released * 0.05);
  let start = Math.max(
    top,
    bytes.findLastIndex((size, i) => size >= nearTop && size > bytes[i - 1]),
  );
  const level = bytes[start] - released * 0.005;
  while (start < last - 1 && bytes[start + 1] >= level) start++;
  let end = start;
  while (bytes[end] > bytes[last] + released * 0.05) end++;
  const duration = times[last] - times[0];
  const isBrief = times[last] - times[start] <= duration * LONGEST_TEARDOWN;
  return isBrief && times[last] - times[end] <= duration * LONGEST_AFTERLIFE ? start : undefined;
}
