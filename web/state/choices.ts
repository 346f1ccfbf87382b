import { largestSnapshot } from "../../src/profile/facts.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import type { Scene } from "./scene.ts";
import { NO_RANGE, type ViewState } from "./view-state.ts";

/** The chart stays zoomed for as long as the snapshot is in sight. */
export function snapshotChoice({ range }: Scene, { id, time }: Snapshot): Partial<ViewState> {
  return range && time >= range[0] && time <= range[1] ? { snapshot: id, single: true } : { snapshot: id, ...NO_RANGE };
}

export function peakChoice(scene: Scene): Partial<ViewState> {
  const peak = scene.timeline && largestSnapshot(scene.analysis.profile.snapshots);
  return peak ? snapshotChoice(scene, peak) : { snapshot: -1 };
}

/** The tree of this run that Diff counts from. */
export function earlierTree({ baseline, analysis }: Scene, { before }: ViewState): Snapshot {
  const { trees } = analysis.table.series;
  return baseline ?? trees.find(({ id }) => `snapshot:${id}` === before) ?? trees[0];
}

/** The id of the last tree before the teardown; -1, which is the largest, where there is none. */
export function lastJudgedTree({ analysis, growth }: Scene): number {
  return analysis.table.series.trees[growth?.window.treeIndexes.at(-1) ?? -1]?.id ?? -1;
}
