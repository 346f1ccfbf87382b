import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { changesByPath, changesBySite, type Diff, type Change as SiteChange } from "../../src/analysis/diff.ts";
import { largest, sumOf } from "../../src/collections.ts";
import { type Frame, lineKey } from "../../src/profile/frames.ts";
import { describeMismatch, formatSideBytes, WITHIN_THRESHOLD } from "../../src/report/changes.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { matchingStacks } from "../../src/report/search.ts";
import { formatBytes, formatChange } from "../../src/units.ts";
import { Choice } from "../controls/controls.tsx";
import { Grid } from "../controls/grid.tsx";
import { Change, changeBarColumn } from "../frames/amounts.tsx";
import { FrameName, frameTitle, shownName } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";

export function Changes({ diff }: { readonly diff: Diff }): JSX.Element {
  const { state, update, matches, openMenu } = usePage();
  const changes = useMemo(() => {
    if (state.paths) return changesByPath(matches ? { ...diff, stacks: matchingStacks(diff.stacks, matches) } : diff);
    const found = matches && new Set(matchingStacks(diff.stacks, matches).map(({ site }) => lineKey(site)));
    return changesBySite(diff).filter(({ frames: [site] }) => !found || found.has(lineKey(site)) || matches(site));
  }, [diff, state.paths, matches]);
  const [chosen, setChosen] = useState<SiteChange>();
  const changeOf = ({ before, after }: SiteChange): number => after - before;
  const sureChangeOf = (change: SiteChange): number => (change.isWithinThreshold ? 0 : changeOf(change));
  const stackOf = ({ frames }: SiteChange): readonly Frame[] =>
    state.paths ? frames : (diff.stacks.find(({ site }) => site === frames[0])?.frames ?? frames);
  const before = sumOf(diff.stacks, (stack) => stack.before);
  const after = sumOf(diff.stacks, (stack) => stack.bytes);
  return (
    <div class="pane">
      <div class="row spread tools">
        <Choice
          label="Rows"
          value={state.paths ? "path" : "site"}
          options={{ site: "By site", path: "By path" }}
          onChange={(rows) => update({ paths: rows === "path" })}
        />
        <p class="whole-change">
          Whole heap: {formatBytes(before)} to {formatBytes(after)},{" "}
          <strong>
            <Change bytes={after - before} />
          </strong>
        </p>
      </div>
      {diff.differences.map(describeMismatch).map((text) => (
        <p key={text} class="remark">
          Take care: {safeText(text)}.
        </p>
      ))}
      <Grid<SiteChange>
        label="Changes"
        class="changes"
        columns={[
          { name: "frame", title: state.paths ? "Path" : "Site", cell: ({ frames }) => <Path frames={frames} /> },
          { name: "self", title: "Before", cell: (change) => formatSideBytes(change.before, diff.before) },
          { name: "size", title: "After", cell: (change) => formatSideBytes(change.after, diff.after) },
          {
            name: "gain",
            title: "Change",
            cell: (change) =>
              change.isWithinThreshold ? (
                <span class="faint" title={WITHIN_THRESHOLD}>
                  ? {formatChange(changeOf(change))}
                </span>
              ) : (
                <Change bytes={changeOf(change)} />
              ),
          },
          changeBarColumn(sureChangeOf, largest(changes.map((change) => Math.abs(sureChangeOf(change))))),
        ]}
        rows={changes}
        chosen={changes.length > 0 ? Math.max(0, chosen ? changes.indexOf(chosen) : 0) : -1}
        onChoose={setChosen}
        onMenu={(change, event) => openMenu(event, { frame: change.frames[0], stack: () => stackOf(change) })}
        empty={matches ? "No change matches the search." : "No site changed."}
      />
      {changes.some(({ isWithinThreshold }) => isWithinThreshold) && (
        <p class="table-foot faint">? {WITHIN_THRESHOLD}.</p>
      )}
    </div>
  );
}

function Path({ frames: [first, ...callers] }: { readonly frames: readonly Frame[] }): JSX.Element {
  return (
    <>
      <FrameName frame={first} />
      <span class="callers clipped faint" title={callers.map(frameTitle).join("\n")}>
        {callers.map((frame) => ` ‹ ${shownName(frame, false)}`)}
      </span>
    </>
  );
}
