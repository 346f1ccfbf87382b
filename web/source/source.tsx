import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type Passage, sumPassages } from "../../src/analysis/neighbours.ts";
import type { Stack } from "../../src/analysis/stacks.ts";
import type { Frame } from "../../src/profile/frames.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { Empty } from "../controls/controls.tsx";
import { Passages } from "../frames/passages.tsx";
import { pickSourceFolder } from "../input/pick.ts";
import { usePage } from "../state/page-context.ts";
import type { Scene } from "../state/scene.ts";
import { useStacks } from "../state/use-stacks.ts";
import { EditorLink } from "./editor-link.tsx";
import { Listing } from "./listing.tsx";
import { useSource } from "./source-lines.tsx";

/** Growing sites, other sites, then their callers. A site that this tree does not show still has its line. */
function linesOf(stacks: readonly Stack[], { analysis, judged, siteAt }: Scene): Passage[] {
  const nameOf = ({ file, line }: Frame): string => `${file}:${line}`;
  const ranked = (judged?.sites.map(({ site }) => site) ?? analysis.table.sites).map(({ frame }) => frame);
  // A line can hold several functions, such as a lambda and the site that runs it.
  const siteOn = new Map(ranked.toReversed().map((frame) => [nameOf(frame), frame]));
  const growing = new Set(judged?.findings.flatMap(({ sites }) => sites.map(({ site }) => site)));
  const rankOf = ({ frame, bytes, before }: Passage): number => {
    const site = siteAt(frame);
    return !site ? 2 : growing.has(site) ? 0 : bytes + before > 0 ? 1 : 3;
  };
  const unseen = ranked.map((frame) => ({ frames: [frame], site: frame, bytes: 0, before: 0 }));
  return sumPassages([...stacks, ...unseen], (frames) => frames.filter(({ line }) => line !== null), nameOf)
    .map((passage) => ({ ...passage, frame: siteOn.get(passage.name) ?? passage.frame }))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

export function SourceView(): JSX.Element {
  const { state, update, scene, matches } = usePage();
  const stacks = useStacks();
  const lines = useMemo(() => linesOf(stacks, scene), [stacks]);
  if (lines.length === 0)
    return <Empty>These stacks name no source lines. Build the program with -g, and record again.</Empty>;
  const listed = matches ? lines.filter(({ frame }) => matches(frame)) : lines;
  const site = scene.chosenOrLeading(state.site);
  const fallbacks = [listed.find(({ frame }) => scene.siteAt(frame) === site), listed[0], lines[0]];
  const { file, line } = state.file ? state : (fallbacks.find(Boolean) ?? lines[0]).frame;
  const choose = ({ file, line }: Frame, history?: "replace"): void =>
    update({ file: file ?? "", line: line ?? 0 }, history);
  return (
    <div class="split list-first">
      <Passages
        title="Line"
        caption="growing sites first"
        passages={listed}
        chosen={`${file}:${line}`}
        onChoose={choose}
        empty="No line matches the search."
      />
      <Code file={file ?? ""} line={line ?? 0} lines={lines} />
    </div>
  );
}

function Code({
  file,
  line,
  lines,
}: {
  readonly file: string;
  readonly line: number;
  readonly lines: readonly Passage[];
}): JSX.Element {
  const { workspace } = usePage();
  const source = useSource(file);
  const passages = new Map(
    lines.filter(({ frame }) => frame.file === file).map((passage) => [passage.frame.line ?? 0, passage]),
  );
  const choose = (
    <button type="button" onClick={() => pickSourceFolder(workspace)}>
      Choose a folder of sources…
    </button>
  );
  if (!source) {
    return (
      <Empty>
        <p>
          {workspace.sources
            ? `${safeText(file)} is not among the sources that were given.`
            : `To see ${safeText(file)} here, drop it or the folder that holds it. Nothing is uploaded.`}
        </p>
        {choose}
      </Empty>
    );
  }
  return (
    <div class="pane">
      <div class="row spread tools">
        <h2 class="clipped" title={source.path}>
          {safeText(file)}
        </h2>
        <EditorLink path={source.path} line={line} isAbsolute={source.isAbsolute} />
      </div>
      {!(line in source.lines) && (
        <p class="row remark">
          Line {line} is not here: the report holds only the lines around sites, or the file has changed. {choose}
        </p>
      )}
      <Listing source={source} chosen={line} passages={passages} />
    </div>
  );
}
