import { largest, sumOf } from "../../collections.ts";
import { estimateSeries, placeIn, type StackSeries, sumSeries, tellingTrees } from "../sites/stack-series.ts";
import { type Curve, deepestFall } from "./curve.ts";
import type { RunWindow } from "./run-window.ts";
import { type Certainty, curveOf, isBuffer, type Judgement, judgeTrend } from "./trend.ts";

/** A site that never shows at this many times the threshold may have been just under it all along. */
const CLEAR_OF_THRESHOLD = 1.5;

/** Judges the stacks of a site, or of part of one. Each branch passes the threshold alone. */
export function judgeBranches(
  series: StackSeries,
  window: RunWindow,
  branches: readonly (readonly number[])[],
  isVouchedFor?: boolean,
): Judgement {
  const stacks = branches.flat();
  const trees = tellingTrees(series, stacks, window.treeIndexes);
  const seen = sumSeries(series, stacks, trees);
  const isAllSeen = branches.length === 1 && !seen.includes(0);
  const sizes = isAllSeen ? seen : estimateSeries(series, branches, trees);
  const certaintyOf = (bytes: number, tree: number | undefined): Certainty => {
    if (bytes > 0) return seen.includes(bytes) ? "measured" : "estimated";
    return tree === undefined || series.hiddenAtMost[tree] > 0 ? "unknown" : "measured";
  };
  // A site that was there all along must gain more than Massif thinks worth listing, unless the totals bear it out.
  const resolution = seen[0] > 0 && !isVouchedFor ? series.hiddenAtMost[trees[0]] : 0;
  const smallestGain = Math.max(window.smallestGain, resolution);
  const judge = (own: ArrayLike<number>): Judgement =>
    judgeTrend(curveOfSizes(series, window, trees, own), { ...window, smallestGain }, isVouchedFor);
  const whole = judge(sizes);
  // Whatever else the line allocates blurs a buffer's ratio, so the path that holds most is also tried alone.
  const main =
    whole.trend === "growing" || whole.gainBytes < smallestGain ? undefined : mainBranch(series, branches, trees);
  const alone = main && judge(estimateSeries(series, [main], trees));
  const shape = alone && isBuffer(alone) ? alone : whole;
  const grewFromNothing = shape.basis.kind === "rise" && shape.startBytes === 0 && seen[0] > 0;
  const judged = {
    ...shape,
    startCertainty: grewFromNothing ? "measured" : certaintyOf(shape.startBytes, trees[0]),
    endCertainty: certaintyOf(shape.endBytes, trees.at(-1)),
  } as const;
  if (judged.trend === "growing" || judged.trend === "unknown") return judged;
  const top = seen.indexOf(largest(seen));
  const isBarelySeen = seen.includes(0) && seen[top] < series.hiddenAtMost[trees[top]] * CLEAR_OF_THRESHOLD;
  // A site that has sunk below the threshold for good is only assumed to be level.
  const hasSunk = sizes[sizes.length - 1] > 0 && seen.subarray(seen.length >> 1).every((bytes) => bytes === 0);
  return isBarelySeen || hasSunk ? { ...judged, trend: "unknown", basis: { kind: "near-threshold" } } : judged;
}

/** The one of several branches that ends with most of their bytes, if one does. */
function mainBranch(
  series: StackSeries,
  branches: readonly (readonly number[])[],
  trees: readonly number[],
): readonly number[] | undefined {
  if (branches.length < 2) return undefined;
  const ends = branches.map((branch) => sumSeries(series, branch, trees.slice(-1))[0]);
  const most = largest(ends);
  return most * 2 > sumOf(ends, (bytes) => bytes) ? branches[ends.indexOf(most)] : undefined;
}

/** `sizes` has one size for each of `trees`, which lie in the window. */
export function curveOfSizes(
  series: StackSeries,
  window: RunWindow,
  trees: readonly number[],
  sizes: ArrayLike<number>,
): Curve {
  // With a tree in every snapshot, the totals add nothing.
  if (window.treeIndexes.length === window.heap.times.length)
    return curveOf(
      trees.map((tree) => series.trees[tree].time),
      Array.from(sizes),
      window,
    );
  const times: number[] = [];
  const values: number[] = [];
  const rest = trees.map((tree, i) => series.trees[tree].heapBytes - sizes[i]);
  const [ownFall, restFall] = [sizes, rest].map(deepestFall);
  trees.forEach((tree, i) => {
    // Trees lean toward record highs, but no site can hold more than the whole heap did between them.
    const dip = window.dips[placeIn(window.treeIndexes, tree)];
    if (dip && i > 0) {
      const before = Math.min(sizes[i], sizes[i - 1]);
      const left = Math.max(0, dip.bytes - Math.min(rest[i], rest[i - 1]));
      // A deep fall is this site's when it alone has been seen to give back that much.
      const isOwnFall = left < before / 2 && restFall < (before - left) / 2 && ownFall > (before - left) / 2;
      if (isOwnFall || dip.bytes < before) {
        times.push(dip.time);
        values.push(isOwnFall ? left : dip.bytes);
      }
    }
    // A gain that is most of the heap's own was complete when the totals say it was.
    const settled = window.settlings[placeIn(window.treeIndexes, tree)];
    const isHeapsGain = settled && i > 0 && Math.abs(sizes[i] - sizes[i - 1] - settled.bytes) < settled.bytes / 4;
    if (isHeapsGain && settled.time > times[times.length - 1]) {
      times.push(settled.time);
      values.push(sizes[i]);
    }
    times.push(series.trees[tree].time);
    values.push(sizes[i]);
  });
  const lastDip = window.dips[window.treeIndexes.length];
  if (lastDip && lastDip.bytes < values[values.length - 1]) {
    times.push(lastDip.time);
    values.push(lastDip.bytes);
  }
  return curveOf(times, values, window);
}
