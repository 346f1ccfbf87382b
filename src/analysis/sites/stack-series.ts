import { largest, sumOf } from "../../collections.ts";
import { snapshotsWithTrees, thresholdShare } from "../../profile/facts.ts";
import { type Profile, type Snapshot, type SnapshotTree, totalBytes } from "../../profile/model.ts";

/** The trees turned on their side: for each stack, its bytes in every tree that holds it. */
export interface StackSeries {
  /** The snapshots that have a tree. Every series is indexed like this list. */
  readonly trees: readonly Snapshot[];
  /** The nodes at which some stack with bytes ends. */
  readonly stacks: readonly number[];
  /** By tree: the most that a site can hold without showing. */
  readonly hiddenAtMost: Float64Array;
  /** A node's entries run from `start[node]` to `start[node + 1]`. */
  readonly start: Int32Array;
  readonly tree: Int32Array;
  readonly bytes: Float64Array;
}

const FEW_TREES = 100;

export function indexStacks(profile: Profile): StackSeries {
  const trees = snapshotsWithTrees(profile);
  const nodeCount = profile.calls.parent.length;
  const start = new Int32Array(nodeCount + 1);
  const held = trees.map(({ tree }) => (tree ? countHeld(tree, start) : []));
  const stacks: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    if (start[node + 1] > 0) stacks.push(node);
    start[node + 1] += start[node];
  }
  const next = start.slice();
  const treeOf = new Int32Array(start[nodeCount]);
  const bytes = new Float64Array(start[nodeCount]);
  trees.forEach(({ tree }, index) => {
    if (!tree) return;
    for (const i of held[index]) {
      const slot = next[tree.nodes[i]]++;
      treeOf[slot] = index;
      bytes[slot] = tree.bytes[i];
    }
  });
  const series = { trees, stacks, start, tree: treeOf, bytes, hiddenAtMost: new Float64Array() };
  const remainders = stacks.filter((node) => profile.frames[profile.calls.frame[node]]?.kind === "remainder");
  const share = thresholdShare(profile);
  const hiddenAtMost = sumSeries(series, remainders).map((hidden, i) => Math.min(hidden, share * totalBytes(trees[i])));
  return { ...series, hiddenAtMost };
}

/** Returns the places of the stacks that hold bytes, and counts each in `counts[node + 1]`. */
function countHeld({ nodes, bytes }: SnapshotTree, counts: Int32Array): number[] {
  const places: number[] = [];
  for (let i = 0; i < nodes.length; i++) {
    if (bytes[i] === 0) continue;
    places.push(i);
    counts[nodes[i] + 1]++;
  }
  return places;
}

/**
 * The bytes on these stacks, tree by tree. Zero means "not seen", which `hiddenAtMost` bounds.
 * With `trees`, an ascending list of indexes, only those are summed.
 */
export function sumSeries(series: StackSeries, stacks: readonly number[], trees?: readonly number[]): Float64Array {
  const sums = new Float64Array(trees?.length ?? series.trees.length);
  for (const node of stacks) {
    for (let at = series.start[node]; at < series.start[node + 1]; at++) {
      const place = trees ? placeIn(trees, series.tree[at]) : series.tree[at];
      if (place >= 0) sums[place] += series.bytes[at];
    }
  }
  return sums;
}

/** The index of `tree` in an ascending list, or -1. */
export function placeIn(trees: readonly number[], tree: number): number {
  const first = trees.length > 0 ? trees[0] : Infinity;
  if (tree < first || tree > trees[trees.length - 1]) return -1;
  if (tree - first < trees.length && trees[tree - first] === tree) return tree - first;
  let low = 0;
  for (let high = trees.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (trees[middle] < tree) low = middle + 1;
    else high = middle;
  }
  return trees[low] === tree ? low : -1;
}

/**
 * Of `trees`, those that tell the story of these stacks: the first, the last, and those in or beside which they show.
 * Work on a rarely seen site then costs no more than its own data.
 */
export function tellingTrees(
  series: StackSeries,
  stacks: readonly number[],
  trees: readonly number[],
): readonly number[] {
  const sightings = sumOf(stacks, (node) => series.start[node + 1] - series.start[node]);
  if (trees.length <= Math.max(FEW_TREES, sightings * 3)) return trees;
  const places = new Set([0, trees.length - 1]);
  for (const node of stacks) {
    for (let at = series.start[node]; at < series.start[node + 1]; at++) {
      const place = placeIn(trees, series.tree[at]);
      if (place >= 0)
        places
          .add(Math.max(0, place - 1))
          .add(place)
          .add(Math.min(trees.length - 1, place + 1));
    }
  }
  return [...places].sort((a, b) => a - b).map((place) => trees[place]);
}

/**
 * Like `sumSeries`, but a branch that is not seen is taken to be unchanged wherever that much could hide
 * below the threshold, which moves with the total.
 */
export function estimateSeries(
  series: StackSeries,
  branches: readonly (readonly number[])[],
  trees?: readonly number[],
): Float64Array {
  const hiddenAtMost = trees ? trees.map((tree) => series.hiddenAtMost[tree]) : series.hiddenAtMost;
  if (largest(hiddenAtMost) === 0) return sumSeries(series, branches.flat(), trees);
  const sums = new Float64Array(hiddenAtMost.length);
  for (const branch of branches) {
    const seen = sumSeries(series, branch, trees);
    const values = seen.slice();
    for (let i = seen.length - 1, next = 0; i >= 0; i--) {
      if (seen[i] > 0) next = seen[i];
      else if (next <= hiddenAtMost[i]) values[i] = next;
      // It was smaller here, so what it held later says nothing about earlier trees.
      else next = 0;
    }
    for (let i = 0; i < seen.length; i++) {
      if (seen[i] === 0 && values[i - 1] > 0 && values[i - 1] <= hiddenAtMost[i]) values[i] = values[i - 1];
      sums[i] += values[i];
    }
  }
  return sums;
}

/** The bytes on one stack in one tree. */
export function bytesIn(series: StackSeries, node: number, treeIndex: number): number {
  let bytes = 0;
  for (let at = series.start[node]; at < series.start[node + 1]; at++) {
    if (series.tree[at] === treeIndex) bytes += series.bytes[at];
  }
  return bytes;
}

/** The most that these stacks hold together in any tree. */
export function peakBytes(series: StackSeries, stacks: readonly number[]): number {
  const sightings = sumOf(stacks, (node) => series.start[node + 1] - series.start[node]);
  if (sightings * 3 >= series.trees.length) return largest(sumSeries(series, stacks));
  const sums = new Map<number, number>();
  for (const node of stacks) {
    for (let at = series.start[node]; at < series.start[node + 1]; at++)
      sums.set(series.tree[at], (sums.get(series.tree[at]) ?? 0) + series.bytes[at]);
  }
  return largest([...sums.values()]);
}
