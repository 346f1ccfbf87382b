import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { functionsIn, neighboursOf, type Passage } from "../../src/analysis/neighbours.ts";
import { type Frame, functionName } from "../../src/profile/frames.ts";
import { Empty } from "../controls/controls.tsx";
import { Amount, FrameName } from "../frames/frame-name.tsx";
import { Passages } from "../frames/passages.tsx";
import { LibraryToggle } from "../frames/stack-controls.tsx";
import { usePage } from "../state/page-context.ts";
import { useStacks } from "../state/use-stacks.ts";

export function CallersView(): JSX.Element {
  const { state, update, scene, matches } = usePage();
  const stacks = useStacks();
  const functions = useMemo(() => functionsIn(stacks), [stacks]);
  const listed = matches ? functions.filter(({ frame }) => matches(frame)) : functions;
  const site = scene.chosenOrLeading(state.site);
  const named = (among: readonly Passage[], name: string | undefined): Passage | undefined =>
    among.find((each) => each.name === name);
  const chosen = named(functions, state.function) ?? named(listed, site && functionName(site.frame)) ?? listed[0];
  const neighbours = useMemo(() => chosen && neighboursOf(stacks, chosen.name), [stacks, chosen]);
  if (!chosen || !neighbours)
    return <Empty>{matches ? "No function matches the search." : "No function is known here."}</Empty>;
  const { callers, callees, own } = neighbours;
  const choose = (frame: Frame): void => update({ function: functionName(frame) });
  return (
    <div class="split list-first">
      <div>
        <div class="row spread tools">
          <h3>Functions, with all that they call</h3>
          <LibraryToggle />
        </div>
        <Passages
          passages={listed}
          wholeBytes={scene.snapshot?.heapBytes ?? 0}
          chosen={chosen.name}
          onChoose={choose}
        />
      </div>
      <div class="detail butterfly">
        <h3>Called by</h3>
        <Passages passages={callers} wholeBytes={chosen.bytes} onChoose={choose} />
        {callers.length === 0 && <p class="faint">Its stacks end here.</p>}
        <div class="centre">
          <Amount of={chosen} />
          <h2>
            <FrameName frame={chosen.frame} stack={() => chosen.heaviest.frames} />
          </h2>
        </div>
        <h3>Calls</h3>
        <Passages passages={callees} wholeBytes={chosen.bytes} onChoose={choose} />
        {own.bytes + own.before > 0 && (
          <p class="passage">
            <Amount of={own} />{" "}
            <span class="faint">the allocator{state.libraries ? "" : ", directly or through a library"}</span>
          </p>
        )}
      </div>
    </div>
  );
}
