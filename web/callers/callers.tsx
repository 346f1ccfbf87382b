import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { functionsIn, neighboursOf, type Passage } from "../../src/analysis/neighbours.ts";
import type { Stack } from "../../src/analysis/stacks.ts";
import { type Frame, functionName } from "../../src/profile/frames.ts";
import { Amount } from "../frames/amounts.tsx";
import { FrameName } from "../frames/frame-name.tsx";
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
  const choose = (frame: Frame, history?: "replace"): void => update({ function: functionName(frame) }, history);
  return (
    <div class="split halves callers">
      <div class="pane">
        <div class="row tools">
          <LibraryToggle />
        </div>
        <Passages
          title="Function"
          caption="with all that it calls"
          passages={listed}
          chosen={chosen?.name ?? ""}
          onChoose={choose}
          empty={matches ? "No function matches the search." : "No function is known here."}
        />
      </div>
      {chosen && <Butterfly chosen={chosen} stacks={stacks} onChoose={choose} />}
    </div>
  );
}

interface ButterflyProps {
  readonly chosen: Passage;
  readonly stacks: readonly Stack[];
  readonly onChoose: (frame: Frame) => void;
}

function Butterfly({ chosen, stacks, onChoose }: ButterflyProps): JSX.Element {
  const { state } = usePage();
  const { callers, callees, own } = useMemo(() => neighboursOf(stacks, chosen.name), [stacks, chosen]);
  const shared = { wholeBytes: chosen.bytes, onChoose };
  return (
    <div class="pane butterfly" style={`--callers:${callers.length}`}>
      <Passages title="Called by" passages={callers} empty="Its stacks end here." {...shared} />
      <div class="centre">
        <h2>
          <FrameName frame={chosen.frame} isFunction />
        </h2>
        <Amount of={chosen} />
        {own.bytes + own.before > 0 && (
          <p class="faint">
            <Amount of={own} /> from the allocator{state.libraries ? "" : ", directly or through a library"}
          </p>
        )}
      </div>
      <Passages title="Calls" passages={callees} empty="Only the allocator." {...shared} />
    </div>
  );
}
