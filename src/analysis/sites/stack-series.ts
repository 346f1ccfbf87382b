import { largest } from "../../collections.ts";
import { snapshotsWithTrees, thresholdShare } from "../../profile/facts.ts";
import { type Profile, type Snapshot, totalBytes } from "../../profile/model.ts";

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

export function indexStacks(profile: Profile): StackSeries {
  const trees = snapshotsWithTrees(profile);
  const nodeCount = profile.calls.parent.length;
  const start = new Int32Array(nodeCount + 1);
  for (const { tree } of trees) {
    if (!tree) continue;
    for (let i = 0; i < tree.nodes.length; i++) if (tree.bytes[i] > 0) start[tree.nodes[i] + 1]++;
  }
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
    const { nodes, bytes: sizes } = tree;
    for (let i = 0; i < nodes.length; i++) {
      if (sizes[i] === 0) continue;
      const slot = next[nodes[i]]++;
      treeOf[slot] = index;
      bytes[slot] = sizes[i];
    }
  });
  const series = { trees, stacks, start, tree: treeOf, bytes, hiddenAtMost: new Float64Array() };
  const remainders = stacks.filter((node) => profile.frames[profile.calls.frame[node]]?.kind === "remainder");
  const share = thresholdShare(profile);
  const hiddenAtMost = sumSeries(series, remainders).map((hidden, i) => Math.min(hidden, share * totalBytes(trees[i])));
  return { ...series, hiddenAtMost };
}

/** The bytes on these stacks, tree by tree. Zero means "not seen", which `hiddenAtMost` bounds. */
export function sumSeries(series: StackSeries, stacks: readonly number[]): Float64Array {
  const sums = new Float64Array(series.trees.length);
  for (const node of stacks) {
    for (let at = series.start[node]; at < series.start[node + 1]; at++) sums[series.tree[at]] += series.bytes[at];
  }
  return sums;
}

/**
 * Like `sumSeries`, but a branch that is not seen is taken to be unchanged wherever that much could hide
 * below the threshold, which moves with the total.
 */
export function estimateSeries(series: StackSeries, branches: readonly (readonly number[])[]): Float64Array {
  const { hiddenAtMost } = series;
  if (largest(hiddenAtMost) === 0) return sumSeries(series, branches.flat());
  const sums = new Float64Array(hiddenAtMost.length);
  for (const branch of branches) {
    const seen = sumSeries(series, branch);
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
