import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { measuredBy, peakTreeSnapshot } from "../../src/profile/facts.ts";
import type { Profile, Snapshot } from "../../src/profile/model.ts";
import { amountFormatter, describeSnapshot } from "../../src/report/headline.ts";
import { formatTime } from "../../src/units.ts";
import { Chip, Toggle } from "../controls/controls.tsx";
import { useShortcuts } from "../controls/use-shortcuts.ts";
import { usePage } from "../state/page-context.ts";

const FILTER_NAMES = { allocFn: "Allocator", focus: "Focus", ignoreFn: "Ignore" } as const;

/** What the views show: the snapshot or range, and the filters. */
export function SelectionBar(): JSX.Element {
  const { scene, state, update } = usePage();
  const { range, baseline, snapshot, analysis } = scene;
  const { timeUnit } = analysis.profile;
  const { trees } = analysis.table.series;
  const at = snapshot ? trees.indexOf(snapshot) : -1;
  const step = (by: number): void => trees[at + by] && update({ snapshot: trees[at + by].id, range: "" }, "replace");
  const widen = (from: Snapshot | undefined, to: Snapshot | undefined): void =>
    from && to && update({ range: `${from.time}..${to.time}` }, range ? "replace" : "push");
  const start = baseline ?? snapshot;
  useShortcuts({
    ArrowLeft: () => step(-1),
    ArrowRight: () => step(1),
    "Shift+ArrowLeft": () => widen(start && trees.findLast(({ time }) => time < start.time), snapshot),
    "Shift+ArrowRight": () => widen(start, snapshot && trees.find(({ time }) => time > snapshot.time)),
    p: () => update({ snapshot: -1, range: "" }),
  });
  const options = useMemo(() => snapshotOptions(analysis.profile, trees, ""), [analysis]);
  return (
    <div class="selection">
      {Object.entries(FILTER_NAMES).flatMap(([field, title]) => {
        const patterns = state[field as keyof typeof FILTER_NAMES];
        return patterns.map((pattern) => (
          <Chip
            key={field + pattern}
            text={`${title}: ${pattern}`}
            onRemove={() => update({ [field]: patterns.filter((other) => other !== pattern), zoom: [] })}
          />
        ));
      })}
      {state.stackScan && <Chip text="Treated as a stack scan" onRemove={() => update({ stackScan: false })} />}
      {range ? (
        <Chip
          text={`${formatTime(range[0], timeUnit)} to ${formatTime(range[1], timeUnit)}${baseline ? `: change from snapshot ${baseline.id} to ${snapshot?.id}` : ""}`}
          onRemove={() => update({ range: "" })}
        />
      ) : (
        snapshot && (
          <span class="stepper">
            <button type="button" aria-label="Previous snapshot" disabled={at === 0} onClick={() => step(-1)}>
              ‹
            </button>
            <select
              aria-label="Snapshot"
              value={snapshot.id}
              onChange={({ currentTarget }) => update({ snapshot: Number(currentTarget.value) })}
            >
              {options}
            </select>
            <button type="button" aria-label="Next snapshot" disabled={at === trees.length - 1} onClick={() => step(1)}>
              ›
            </button>
          </span>
        )
      )}
      <Toggle isOn={state.fullNames} onChange={(fullNames) => update({ fullNames })}>
        Full names
      </Toggle>
    </div>
  );
}

export function snapshotOptions(profile: Profile, trees: readonly Snapshot[], valuePrefix: string): JSX.Element[] {
  const peak = peakTreeSnapshot(profile);
  return trees.map((tree) => (
    <option key={tree.id} value={valuePrefix + tree.id}>
      {`${describeSnapshot(profile, tree)}: ${amountFormatter(profile, tree)(tree.heapBytes)}${tree === peak && measuredBy(profile) !== "measures" ? " (largest)" : ""}`}
    </option>
  ));
}
