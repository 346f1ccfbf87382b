import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { sumOf } from "../../src/collections.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import { type FrameTest, matchingStacks } from "../../src/report/search.ts";
import { formatChange, formatTime } from "../../src/units.ts";
import { Chip, Toggle } from "../controls/controls.tsx";
import { SnapshotStepper } from "../controls/snapshot-stepper.tsx";
import { useShortcuts } from "../controls/use-shortcuts.ts";
import { shareText } from "../frames/amounts.tsx";
import { peakChoice, snapshotChoice } from "../state/choices.ts";
import { useAsked, usePage } from "../state/page-context.ts";
import { NO_RANGE } from "../state/view-state.ts";

const FILTER_NAMES = { allocFn: "Allocator", focus: "Focus", ignoreFn: "Ignore" } as const;

/** What the views show: the filters, the search, and the snapshot or range. */
export function SelectionBar(): JSX.Element {
  const { scene, state, update, matches } = usePage();
  const asked = useAsked();
  const { range, baseline, snapshot, analysis } = scene;
  const { profile } = analysis;
  const { trees } = analysis.table.series;
  const choose = (tree: Snapshot | undefined, history?: "replace"): void =>
    tree && update(snapshotChoice(scene, tree), history);
  const step = (by: number) => (): void => choose(snapshot && trees[trees.indexOf(snapshot) + by], "replace");
  const widen = (from: Snapshot | undefined, to: Snapshot | undefined): void =>
    from && to && update({ range: `${from.time}..${to.time}`, single: false }, range ? "replace" : "push");
  const start = baseline ?? snapshot;
  useShortcuts({
    ArrowLeft: step(-1),
    ArrowRight: step(1),
    "[": step(-1),
    "]": step(1),
    "Shift+ArrowLeft": () => widen(start && trees.findLast(({ time }) => time < start.time), snapshot),
    "Shift+ArrowRight": () => widen(start, snapshot && trees.find(({ time }) => time > snapshot.time)),
    p: () => update(peakChoice(scene)),
  });
  return (
    <div class="selection">
      {Object.entries(FILTER_NAMES).flatMap(([field, title]) => {
        const patterns = asked[field as keyof typeof FILTER_NAMES];
        return patterns.map((pattern) => (
          <Chip
            key={field + pattern}
            text={`${title}: ${pattern}`}
            onRemove={() => update({ [field]: patterns.filter((other) => other !== pattern), zoom: [] })}
          />
        ));
      })}
      {asked.stackScan && <Chip text="Treated as a stack scan" onRemove={() => update({ stackScan: false })} />}
      {matches && snapshot && <SearchResult matches={matches} />}
      {range && (
        <Chip
          text={`${formatTime(range[0], profile.timeUnit)} to ${formatTime(range[1], profile.timeUnit)}${baseline ? `: change from snapshot ${baseline.id} to ${snapshot?.id}` : ""}`}
          onRemove={() => update(NO_RANGE)}
        />
      )}
      {range && state.single && (
        <button type="button" title="Show what changed over the range" onClick={() => update({ single: false })}>
          Show change
        </button>
      )}
      {snapshot && !baseline && state.view !== "diff" && (
        <SnapshotStepper label="Snapshot" profile={profile} chosen={snapshot} onChoose={choose} />
      )}
      <Toggle isOn={state.fullNames} onChange={(fullNames) => update({ fullNames })}>
        Full names
      </Toggle>
    </div>
  );
}

/** One figure for every view. */
function SearchResult({ matches }: { readonly matches: FrameTest }): JSX.Element {
  const { scene, update } = usePage();
  const text = useMemo(() => {
    const found = matchingStacks(scene.stacks(), matches);
    if (found.length === 0) return "Search: no match in this tree";
    const bytes = sumOf(found, (stack) => stack.bytes);
    if (scene.baseline) return `Search: ${formatChange(bytes - sumOf(found, (stack) => stack.before))}`;
    return `Search: ${scene.formatAmount(bytes)}${shareText(scene.shareOf(bytes), ", ")}`;
  }, [scene, matches]);
  return (
    <span role="status" class="search-result">
      <Chip text={text} onRemove={() => update({ search: "" })} />
    </span>
  );
}
