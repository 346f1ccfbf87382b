import type { JSX } from "preact";
import type { GrowthChange } from "../../src/analysis/growth/growth-changes.ts";
import { groupBy } from "../../src/collections.ts";
import { describeGains, GROWTH_HEADINGS } from "../../src/report/changes.ts";
import { FrameName } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";
import { comparedProfile } from "../state/use-workspace.ts";
import { NO_SELECTION } from "../state/view-state.ts";

/** What grows in one of two runs, or in both. Each opens as a finding of the run that it grows in. */
export function GrowthChanges({ changes }: { readonly changes: readonly GrowthChange[] }): JSX.Element {
  const { state, update, workspace } = usePage();
  const earlier = comparedProfile(workspace.profiles, state);
  const open = ({ finding, growsIn }: GrowthChange): void =>
    update({
      ...NO_SELECTION,
      ...(growsIn === "before" && earlier && { profile: workspace.profiles.indexOf(earlier), join: false }),
      view: "sites",
      finding: finding.key,
    });
  return (
    <section class="growth-changes" aria-label="Growth in the two runs">
      {[...groupBy(changes, ({ growsIn }) => growsIn)].map(([growsIn, group]) => (
        <div key={growsIn} class={`grows-${growsIn}`}>
          <h2>{GROWTH_HEADINGS[growsIn]}</h2>
          <ul class="amount-list">
            {group.map((change) => (
              <li key={change.finding.key}>
                <button type="button" class="plain" onClick={() => open(change)}>
                  <FrameName frame={change.finding.place} />
                  <span class="amount faint">{describeGains(change)}</span>
                </button>
              </li>
            ))}
          </ul>
        </div>
      ))}
    </section>
  );
}
