import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Analysis } from "../../src/analysis/analyze.ts";
import { type Diff, diffRuns, diffSnapshots } from "../../src/analysis/diff.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import { Empty } from "../controls/controls.tsx";
import { SnapshotStepper } from "../controls/snapshot-stepper.tsx";
import { ComparisonFlame } from "../flame/flame.tsx";
import { earlierTree, lastJudgedTree, snapshotChoice } from "../state/choices.ts";
import { usePage } from "../state/page-context.ts";
import { comparedProfile, shownProfiles } from "../state/use-workspace.ts";
import { NO_RANGE } from "../state/view-state.ts";
import { Changes } from "./changes.tsx";
import { GrowthChanges } from "./growth-changes.tsx";

export function DiffView(): JSX.Element {
  const { scene, state, otherRun, workspace } = usePage();
  const { analysis, snapshot, baseline } = scene;
  const isOfRuns = !baseline && comparedProfile(workspace.profiles, state) !== undefined;
  const earlier = earlierTree(scene, state);
  // Matching up two runs takes a while, so the page first shows that it was asked to.
  const [announced, announce] = useState<Analysis>();
  useEffect(() => announce(otherRun?.analysis), [otherRun?.analysis]);
  const isWaiting = isOfRuns && (!otherRun || announced !== otherRun.analysis);
  const diff = useMemo((): Diff | string => {
    try {
      if (!isOfRuns) return diffSnapshots(analysis, earlier, snapshot ?? earlier);
      if (!otherRun || isWaiting) return "Comparing…";
      return diffRuns(otherRun.analysis, analysis, String(otherRun.snapshot?.id ?? "peak"), String(snapshot?.id));
    } catch (error) {
      return (error as Error).message;
    }
  }, [scene, earlier, isOfRuns, otherRun, isWaiting]);
  return (
    <>
      {typeof diff !== "string" && diff.growth.length > 0 && <GrowthChanges changes={diff.growth} />}
      <Sides isOfRuns={isOfRuns} earlier={earlier} />
      {typeof diff === "string" ? (
        <div aria-busy={isWaiting}>
          <Empty>{diff}</Empty>
        </div>
      ) : (
        <div class="split halves">
          <Changes diff={diff} />
          <ComparisonFlame diff={diff} />
        </div>
      )}
    </>
  );
}

/** The run and the snapshot on each side. */
function Sides({ isOfRuns, earlier }: { readonly isOfRuns: boolean; readonly earlier: Snapshot }): JSX.Element {
  const { scene, state, otherRun, update, workspace } = usePage();
  const { profile } = scene.analysis;
  const shown = shownProfiles(workspace.profiles, state);
  // Choosing either end of a range leaves the other end where it is.
  const kept = scene.baseline && { snapshot: scene.snapshot?.id, before: `snapshot:${earlier.id}`, single: true };
  const differs = otherRun && otherRun.analysis.profile.timeUnit !== profile.timeUnit;
  return (
    <div class="row tools sides">
      <span class="side" title="Shift-click the chart to choose">
        <span class="side-name before">From</span>
        {workspace.profiles.length > shown.length && (
          <select
            aria-label="Run to compare with"
            value={isOfRuns ? state.before : ""}
            onChange={({ currentTarget }) =>
              update({ ...NO_RANGE, before: currentTarget.value, beforeSnapshot: -1, zoom: [] })
            }
          >
            <option value="">this run</option>
            {workspace.profiles.map(
              (other, index) =>
                !shown.includes(other) && (
                  <option key={other.id} value={`profile:${index}`}>
                    {other.name}
                  </option>
                ),
            )}
          </select>
        )}
        {!isOfRuns && (
          <SnapshotStepper
            label="Snapshot before"
            profile={profile}
            chosen={earlier}
            onChoose={({ id }) => update({ ...kept, before: `snapshot:${id}` })}
          />
        )}
        {otherRun?.snapshot && (
          <SnapshotStepper
            label="Snapshot before"
            profile={otherRun.analysis.profile}
            chosen={otherRun.snapshot}
            onChoose={({ id }) => update({ beforeSnapshot: id })}
          />
        )}
      </span>
      <span class="side" title="Click the chart to choose">
        <span class="side-name">To</span>
        {isOfRuns && <span class="clipped">{profile.name}</span>}
        {scene.snapshot && (
          <SnapshotStepper
            label="Snapshot"
            profile={profile}
            chosen={scene.snapshot}
            onChoose={(tree) => update({ ...kept, ...snapshotChoice(scene, tree) })}
          />
        )}
      </span>
      {otherRun && (
        <button
          type="button"
          title="The last tree of each run before its teardown, where a leak is largest"
          onClick={() =>
            update({ ...NO_RANGE, beforeSnapshot: lastJudgedTree(otherRun), snapshot: lastJudgedTree(scene) })
          }
        >
          Ends
        </button>
      )}
      {differs && <span class="faint">The runs count time differently, so the chart shows only one.</span>}
    </div>
  );
}
