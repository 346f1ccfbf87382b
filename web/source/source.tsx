import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { type Passage, sumPassages } from "../../src/analysis/neighbours.ts";
import type { Frame } from "../../src/profile/frames.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { Empty } from "../controls/controls.tsx";
import { Passages } from "../frames/passages.tsx";
import { pickSourceFolder } from "../input/pick.ts";
import { usePage } from "../state/page-context.ts";
import { useStacks } from "../state/use-stacks.ts";
import { EditorLink } from "./editor-link.tsx";
import { SourceLines, useSource } from "./source-lines.tsx";

/** Of a longer file, only this many lines around the chosen one are drawn. */
const MOST_LINES = 400;

export function SourceView(): JSX.Element {
  const { state, update, scene, matches } = usePage();
  const stacks = useStacks();
  const lines = useMemo(() => {
    const all = sumPassages(
      stacks,
      (frames) => frames.filter(({ line }) => line !== null),
      ({ file, line }) => `${file}:${line}`,
    );
    const isSite = ({ frame }: Passage): number => Number(scene.siteAt(frame) !== undefined);
    return all.sort((a, b) => isSite(b) - isSite(a));
  }, [stacks]);
  const listed = matches ? lines.filter(({ frame }) => matches(frame)) : lines;
  const site = scene.chosenOrLeading(state.site);
  const wanted = state.file ? state : [site?.frame, listed[0]?.frame].find((frame) => frame?.line);
  if (!wanted?.file || !wanted.line) {
    return (
      <Empty>
        {matches
          ? "No line matches the search."
          : "These stacks name no source lines. Build the program with -g, and record again."}
      </Empty>
    );
  }
  const { file, line } = wanted;
  const choose = ({ file, line }: Frame): void => update({ file: file ?? "", line: line ?? 0 });
  return (
    <div class="split list-first">
      <div>
        <h3 class="tools">Lines that hold memory, sites first</h3>
        <Passages
          passages={listed}
          wholeBytes={scene.snapshot?.heapBytes ?? 0}
          chosen={`${file}:${line}`}
          onChoose={choose}
        />
      </div>
      <Code file={file} line={line} lines={lines} />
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
  const frame = useRef<HTMLDivElement | null>(null);
  useLayoutEffect(() => {
    const code = frame.current?.querySelector(".code");
    const chosen = code?.querySelector<HTMLElement>("[aria-current=true]");
    if (code && chosen) code.scrollTop = chosen.offsetTop - code.clientHeight / 3;
  }, [source, line]);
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
            : `To see ${safeText(file)} here, choose or drop the folder that holds it. Nothing is uploaded.`}
        </p>
        {choose}
      </Empty>
    );
  }
  const numbers = Object.keys(source.lines)
    .map(Number)
    .filter((number) => Math.abs(number - line) <= MOST_LINES / 2);
  return (
    <div ref={frame} class="source">
      <div class="row spread tools">
        <h3 class="clipped" title={source.path}>
          {safeText(file)}
        </h3>
        <EditorLink path={source.path} line={line} isAbsolute={workspace.sources?.hasAbsolutePaths ?? false} />
      </div>
      <SourceLines source={source} numbers={numbers} chosen={line} passages={passages} />
      {!(line in source.lines) && (
        <p class="row faint">
          Line {line} is not here: the report holds only the lines around sites, or the file has changed. {choose}
        </p>
      )}
    </div>
  );
}
