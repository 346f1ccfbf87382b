import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { type Passage, sumPassages } from "../../src/analysis/neighbours.ts";
import type { Stack } from "../../src/analysis/stacks.ts";
import { type Frame, NO_STACK, UNNAMED } from "../../src/profile/frames.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { describeAmbiguity } from "../../src/report/source-choice.ts";
import { Empty } from "../controls/controls.tsx";
import { Passages } from "../frames/passages.tsx";
import { pickSourceFolder } from "../input/pick.ts";
import { usePage } from "../state/page-context.ts";
import type { Scene } from "../state/scene.ts";
import { useStacks } from "../state/use-stacks.ts";
import { EditorLink } from "./editor-link.tsx";
import { Listing } from "./listing.tsx";
import { useSource } from "./source-lines.tsx";

function placeOf({ file, line }: Frame): string {
  return `${file}:${line}`;
}

/** Growing sites, other sites, then their callers. A site that this tree does not show still has its line. */
function linesOf(stacks: readonly Stack[], { analysis, judged, siteAt }: Scene): Passage[] {
  const ranked = (judged?.sites.map(({ site }) => site) ?? analysis.table.sites).map(({ frame }) => frame);
  // A line can hold several functions, such as a lambda and the site that runs it.
  const siteOn = new Map(ranked.toReversed().map((frame) => [placeOf(frame), frame]));
  const growing = new Set(judged?.findings.flatMap(({ sites }) => sites.map(({ site }) => site)));
  const rankOf = ({ frame, bytes, before }: Passage): number => {
    const site = siteAt(frame);
    return !site ? 2 : growing.has(site) ? 0 : bytes + before > 0 ? 1 : 3;
  };
  const unseen = ranked.map((frame) => ({ frames: [frame], site: frame, bytes: 0, before: 0 }));
  return sumPassages([...stacks, ...unseen], (frames) => frames.filter(({ line }) => line !== null), placeOf)
    .map((passage) => ({ ...passage, frame: siteOn.get(passage.name) ?? passage.frame }))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

export function SourceView(): JSX.Element {
  const { state, update, scene, matches } = usePage();
  const stacks = useStacks();
  const lines = useMemo(() => linesOf(stacks, scene), [stacks]);
  if (!state.file && lines.every(({ frame }) => scene.isLibrary(frame) && !scene.siteAt(frame)))
    return (
      <Empty>
        These stacks name no lines of the program. Pass its unstripped build with --binary, or build it with -g and
        record again.
      </Empty>
    );
  const listed = matches ? lines.filter(({ frame }) => matches(frame)) : lines;
  const site = scene.chosenOrLeading(state.site);

  const named = lines.find(({ frame }) => frame.file === state.file && frame.line === state.line)?.frame;
  // A link may name a line that holds nothing in this tree.
  const asked = state.file ? (named ?? { ...NO_STACK, name: UNNAMED, file: state.file, line: state.line }) : undefined;
  const frame = asked ?? (listed.find((each) => scene.siteAt(each.frame) === site) ?? listed[0] ?? lines[0]).frame;
  const choose = ({ file, line }: Frame, history?: "replace"): void =>
    update({ file: file ?? "", line: line ?? 0 }, history);
  return (
    <div class="split list-first">
      <Passages
        title="Line"
        caption="growing sites first"
        areLines
        passages={listed}
        chosen={placeOf(frame)}
        onChoose={choose}
        empty="No line matches the search."
      />
      <Code frame={frame} lines={lines} />
    </div>
  );
}

/** By line number, those of `namesakes` that lie in the file at `path` and not in another of its name. */
function usePassagesIn(path: string | undefined, namesakes: readonly Passage[]): ReadonlyMap<number, Passage> {
  const { sources } = usePage().workspace;
  const [elsewhere, setElsewhere] = useState<ReadonlySet<string>>(new Set());
  useLayoutEffect(() => {
    if (!sources || path === undefined) return setElsewhere(new Set());
    const strays = namesakes.map(async ({ name, frame }) => {
      const choice = await sources(frame).catch(() => undefined);
      return choice && choice.source?.path !== path ? [name] : [];
    });
    void Promise.all(strays).then((names) => setElsewhere(new Set(names.flat())));
  }, [
    sources,
    path,
    namesakes
      .map(({ name }) => name)
      .sort()
      .join(),
  ]);
  return new Map(namesakes.filter(({ name }) => !elsewhere.has(name)).map((each) => [each.frame.line ?? 0, each]));
}

function Code({ frame, lines }: { readonly frame: Frame; readonly lines: readonly Passage[] }): JSX.Element {
  const { workspace } = usePage();
  const [file, line] = [frame.file ?? "", frame.line ?? 0];
  const { source, ambiguous } = useSource(frame) ?? {};
  const passages = usePassagesIn(
    source?.isOnlyOne ? undefined : source?.path,
    lines.filter((each) => each.frame.file === file),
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
          {safeText(
            ambiguous
              ? describeAmbiguity(frame, ambiguous)
              : workspace.sources
                ? `None of the sources that were given fits ${placeOf(frame)}.`
                : `To see ${file} here, drop it or the folder that holds it. Nothing is uploaded.`,
          )}
        </p>
        {choose}
      </Empty>
    );
  }
  return (
    <div class="pane">
      <div class="row spread tools">
        <h2 class="clipped" title={source.path}>
          {safeText(source.isAbsolute ? file : source.path)}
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
