import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { measuredBy, peakTreeSnapshot, snapshotsWithTrees } from "../../src/profile/facts.ts";
import type { Profile, Snapshot } from "../../src/profile/model.ts";
import { amountFormatter, describeSnapshot } from "../../src/report/headline.ts";

interface Props {
  readonly label: string;
  readonly profile: Profile;
  readonly chosen: Snapshot;
  readonly onChoose: (snapshot: Snapshot) => void;
}

/** Chooses among the snapshots that have a tree. */
export function SnapshotStepper({ label, profile, chosen, onChoose }: Props): JSX.Element {
  const trees = useMemo(() => snapshotsWithTrees(profile), [profile]);
  const options = useMemo(() => {
    const largest = measuredBy(profile) === "measures" || trees.length < 2 ? undefined : peakTreeSnapshot(profile);
    return trees.map((tree) => (
      <option key={tree.id} value={tree.id}>
        {`${describeSnapshot(profile, tree)}: ${amountFormatter(profile, tree)(tree.heapBytes)}${tree === largest ? " (largest)" : ""}`}
      </option>
    ));
  }, [profile]);
  // A button that is really disabled would drop the focus at either end.
  const step = (title: string, text: string, to: Snapshot | undefined): JSX.Element => (
    <button
      type="button"
      aria-label={`${title} ${label.toLowerCase()}`}
      aria-disabled={!to}
      onClick={() => to && onChoose(to)}
    >
      {text}
    </button>
  );
  const at = trees.indexOf(chosen);
  return (
    <span class="stepper">
      {step("Previous", "‹", trees[at - 1])}
      <select
        aria-label={label}
        value={chosen.id}
        onChange={({ currentTarget }) => onChoose(trees[currentTarget.selectedIndex])}
      >
        {options}
      </select>
      {step("Next", "›", trees[at + 1])}
    </span>
  );
}
