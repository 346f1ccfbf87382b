import { largestSnapshot, peakTreeSnapshot, snapshotsWithTrees } from "../../src/profile/facts.ts";
import type { Profile, Snapshot } from "../../src/profile/model.ts";
import { describeSnapshot } from "../../src/report/headline.ts";
import { formatBytes } from "../../src/units.ts";

export type Range = readonly [from: number, to: number];

/** The trees that stand for what the reader chose. */
export interface Selection {
  /** The tree that the views show, if the profile has any. */
  readonly snapshot: Snapshot | undefined;
  /** Where the views show a change, the tree that it is counted from. */
  readonly baseline?: Snapshot;
  /** Says how these trees differ from what was asked for. */
  readonly remark?: string;
}

export function nearestTo(time: number, snapshots: readonly Snapshot[]): Snapshot | undefined {
  const distance = (snapshot: Snapshot): number => Math.abs(snapshot.time - time);
  return snapshots.reduce<Snapshot | undefined>((a, b) => (a && distance(a) < distance(b) ? a : b), undefined);
}

/** An id that no snapshot has stands for the largest tree. */
export function selectSnapshot(profile: Profile, id: number): Selection {
  const asked = profile.snapshots.find((snapshot) => snapshot.id === id);
  if (!asked || asked.tree) return { snapshot: asked ?? peakTreeSnapshot(profile) };
  const snapshot = nearestTo(asked.time, snapshotsWithTrees(profile));
  const subject = asked === largestSnapshot(profile.snapshots) ? `The peak, snapshot ${id},` : `Snapshot ${id}`;
  const remark =
    snapshot &&
    `${subject} has no tree. This is the nearest that has: ${describeSnapshot(profile, snapshot)}, with ${formatBytes(snapshot.heapBytes)} of heap against ${formatBytes(asked.heapBytes)}.`;
  return { snapshot, remark };
}

/** The first and last tree of a range. One that holds fewer than two reaches out to the trees around it. */
export function selectRange(profile: Profile, [from, to]: Range): Selection {
  const isInside = ({ time }: Snapshot): boolean => time >= from && time <= to;
  const trees = snapshotsWithTrees(profile);
  const inside = trees.filter(isInside);
  if (inside.length >= 2) return { baseline: inside[0], snapshot: inside.at(-1) };
  const baseline = trees.findLast(({ time }) => time <= from) ?? trees[0];
  const snapshot = trees.find(({ time }) => time >= to) ?? trees.at(-1);
  if (!snapshot) return { snapshot };
  const holds = `This range holds ${inside.length === 0 ? "no tree" : "only one tree"}`;
  if (baseline !== snapshot) {
    const remark = `${holds}. The change shown is from snapshot ${baseline.id} to ${snapshot.id}, which reach beyond it.`;
    return { baseline, snapshot, remark };
  }
  const measured = profile.snapshots.filter(isInside);
  const change = measured.length > 1 ? measured[measured.length - 1].heapBytes - measured[0].heapBytes : 0;
  const moves =
    change === 0 ? "" : ` The heap ${change > 0 ? "rises" : "falls"} ${formatBytes(Math.abs(change))} in it.`;
  const remark = `${holds}, so what changed by site is unknown.${moves} These are the sizes in the nearest tree, ${describeSnapshot(profile, snapshot)}.`;
  return { snapshot, remark };
}
