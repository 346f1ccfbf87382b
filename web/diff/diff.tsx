import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { changesByPath, changesBySite, type Diff, diffRuns, diffSnapshots } from "../../src/analysis/diff.ts";
import { largest, sumOf } from "../../src/collections.ts";
import { type Frame, lineKey } from "../../src/profile/frames.ts";
import { formatSideBytes } from "../../src/report/changes.ts";
import { describeSnapshot } from "../../src/report/headline.ts";
import { formatBytes } from "../../src/units.ts";
import { Choice, Empty, ShowMore } from "../controls/controls.tsx";
import { handleKeys, listKeys } from "../controls/use-shortcuts.ts";
import { FlameGraph } from "../flame/flame.tsx";
import { Change, MenuButton, pressMenuButton } from "../frames/frame-name.tsx";
import { FramePath } from "../frames/frame-path.tsx";
import { snapshotOptions } from "../shell/selection-bar.tsx";
import { usePage } from "../state/page-context.ts";
import { useAnalysis } from "../state/use-analysis.ts";
import { requestFor, shownProfiles } from "../state/use-workspace.ts";

const PAGE_ROWS = 10;
const SHOWN_FRAMES = 4;

export function DiffView(): JSX.Element {
  const { scene, state, update, workspace } = usePage();
  const { analysis, snapshot, baseline } = scene;
  const { trees } = analysis.table.series;
  const shown = shownProfiles(workspace.profiles, state);
  const others = workspace.profiles.flatMap((profile, index) =>
    shown.includes(profile) ? [] : [{ profile, value: `profile:${index}` }],
  );
  const other = baseline ? undefined : others.find(({ value }) => value === state.before);
  const earlier = baseline ?? trees.find(({ id }) => `snapshot:${id}` === state.before) ?? trees[0];
  const { analysed, isBusy } = useAnalysis(requestFor(other ? [other.profile] : [], state), ({ message }) =>
    workspace.say({ tone: "error", text: message }),
  );
  const diff = useMemo((): Diff | string => {
    try {
      if (!other) return diffSnapshots(analysis, earlier, snapshot ?? earlier);
      return analysed && !isBusy ? diffRuns(analysed.analysis, analysis, "peak", String(snapshot?.id)) : "Comparing…";
    } catch (error) {
      return (error as Error).message;
    }
  }, [scene, earlier, other?.profile, analysed, isBusy]);
  const ownOptions = useMemo(() => snapshotOptions(analysis.profile, trees, "snapshot:"), [analysis]);
  return (
    <div>
      <div class="row tools">
        <label class="row">
          From
          <select
            value={other?.value ?? `snapshot:${earlier.id}`}
            onChange={({ currentTarget }) =>
              update({ before: currentTarget.value, snapshot: snapshot?.id, range: "", zoom: [] })
            }
          >
            {others.map(({ profile, value }) => (
              <option key={value} value={value}>
                {profile.name}, at its largest tree
              </option>
            ))}
            {ownOptions}
          </select>
        </label>
        <span>
          to {other && `${analysis.profile.name}, `}
          {snapshot && describeSnapshot(analysis.profile, snapshot)}
        </span>
        <Choice
          label="Rows"
          value={state.paths ? "path" : "site"}
          options={{ site: "By site", path: "By path" }}
          onChange={(rows) => update({ paths: rows === "path" })}
        />
      </div>
      {typeof diff === "string" ? <Empty>{diff}</Empty> : <Changes diff={diff} />}
    </div>
  );
}

function Changes({ diff }: { readonly diff: Diff }): JSX.Element {
  const { state, matches } = usePage();
  const [count, setCount] = useState(PAGE_ROWS);
  const all = useMemo(() => (state.paths ? changesByPath : changesBySite)(diff), [diff, state.paths]);
  const changes = matches ? all.filter(({ frames }) => frames.some(matches)) : all;
  const widest = largest(all.map(({ before, after }) => Math.abs(after - before)));
  const before = sumOf(diff.stacks, (stack) => stack.before);
  const after = sumOf(diff.stacks, (stack) => stack.bytes);
  return (
    <>
      {diff.mismatches.map((text) => (
        <p key={text} class="notice">
          Take care: {text}.
        </p>
      ))}
      <table class="changes" onKeyDown={handleKeys({ ...listKeys("tbody tr"), m: pressMenuButton })}>
        <thead>
          <tr>
            <th>{state.paths ? "Path" : "Site"}</th>
            <th class="size-column wide-only">Before</th>
            <th class="size-column wide-only">After</th>
            <th class="gain-column">Change</th>
            <td class="bar-column wide-only" />
            <td class="menu-column" />
          </tr>
        </thead>
        <tbody>
          {changes.slice(0, count).map(({ frames, before, after }, index) => {
            const stack = (): readonly Frame[] =>
              state.paths ? frames : (diff.stacks.find(({ site }) => site === frames[0])?.frames ?? frames);
            return (
              <tr key={frames.map(lineKey).join("\n")} tabIndex={index === 0 ? 0 : -1}>
                <td>
                  <FramePath frames={frames} stack={stack} shown={SHOWN_FRAMES} />
                </td>
                <td class="amount wide-only">{formatSideBytes(before, diff.before)}</td>
                <td class="amount wide-only">{formatSideBytes(after, diff.after)}</td>
                <td class="amount">
                  <Change bytes={after - before} />
                </td>
                <td class="wide-only">
                  <span
                    class={`bar ${after > before ? "gain" : "loss"}`}
                    style={{ width: `${(Math.abs(after - before) / widest) * 100}%` }}
                  />
                </td>
                <td>
                  <MenuButton frame={frames[0]} stack={stack} />
                </td>
              </tr>
            );
          })}
        </tbody>
        <tfoot>
          <tr>
            <th>
              {changes.length > 0
                ? "Whole heap "
                : matches
                  ? "No change matches the search. Whole heap"
                  : "No site changed. Whole heap"}
              <ShowMore hidden={changes.length - count} onClick={() => setCount(count + PAGE_ROWS * 4)} />
            </th>
            <td class="amount wide-only">{formatBytes(before)}</td>
            <td class="amount wide-only">{formatBytes(after)}</td>
            <td class="amount">
              <Change bytes={after - before} />
            </td>
          </tr>
        </tfoot>
      </table>
      <FlameGraph stacks={diff.stacks} isComparison />
    </>
  );
}
