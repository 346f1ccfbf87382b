import type { JSX } from "preact";
import type { Diff } from "../../src/analysis/diff.ts";
import { plural } from "../../src/units.ts";
import { Choice, Empty, Toggle } from "../controls/controls.tsx";
import { FrameList } from "../frames/frame-list.tsx";
import { NodeDetail } from "../frames/node-detail.tsx";
import { DirectionChoice, LibraryToggle } from "../frames/stack-controls.tsx";
import { usePage } from "../state/page-context.ts";
import { type Colouring, GAIN, LOSS } from "./colours.ts";
import { Graph, ZOOM_STEP, zoomBy } from "./graph.tsx";
import { type Flame, useFlame } from "./use-flame.ts";

export function FlameView(): JSX.Element {
  const { scene } = usePage();
  const flame = useFlame(scene.stacks());
  return (
    <div class="split with-detail">
      <FlamePane flame={flame} isComparison={scene.baseline !== undefined} />
      {flame.root.node.weight > 0 && <BoxDetail flame={flame} />}
    </div>
  );
}

export function ComparisonFlame({ diff }: { readonly diff: Diff }): JSX.Element {
  return <FlamePane flame={useFlame(diff.stacks, diff)} isComparison />;
}

function FlamePane({ flame, isComparison }: { readonly flame: Flame; readonly isComparison: boolean }): JSX.Element {
  const { state, update, scene } = usePage();
  const colourings = { site: "By site", ...(scene.judged && { growth: "By growth" }), file: "By file" };
  const colouring = (
    isComparison ? "change" : Object.hasOwn(colourings, state.colour) ? state.colour : "site"
  ) as Colouring;
  const isWhole = flame.span.width === 1;
  return (
    <div class="pane flame-pane">
      <div class="row tools">
        <DirectionChoice direction={flame.direction} />
        {!isComparison && (
          <Choice label="Colour" value={colouring} options={colourings} onChange={(colour) => update({ colour })} />
        )}
        <LibraryToggle />
        <Toggle isOn={!state.unfolded} onChange={(folds) => update({ unfolded: !folds })}>
          Fold long runs
        </Toggle>
        <fieldset class="choice zoom" aria-label="Zoom">
          <button
            type="button"
            aria-label="Zoom out"
            aria-disabled={isWhole}
            onClick={() => zoomBy(flame, 1 / ZOOM_STEP)}
          >
            −
          </button>
          <button type="button" aria-label="Zoom in" onClick={() => zoomBy(flame, ZOOM_STEP)}>
            +
          </button>
          <button type="button" aria-disabled={isWhole} onClick={() => flame.zoomTo(flame.root)}>
            Whole
          </button>
        </fieldset>
      </div>
      {flame.root.node.weight > 0 ? (
        <Graph flame={flame} colouring={colouring} />
      ) : (
        <Empty>Nothing is allocated here.</Empty>
      )}
      <ColourKey colouring={colouring} />
    </div>
  );
}

function ColourKey({ colouring }: { readonly colouring: Colouring }): JSX.Element {
  const swatch = (background: string): JSX.Element => <span class="swatch" style={{ background }} />;
  const keys = {
    site: "A site has its colour from the chart; a pale box leads mostly to that site.",
    file: "The frames of one file or library share a colour.",
    growth: <>{swatch(GAIN)}held by growing sites</>,
    change: (
      <>
        {swatch(GAIN)}gained {swatch(LOSS)}lost; a width is both sizes together
      </>
    ),
  };
  return (
    <p class="flame-key faint">
      <span>{keys[colouring]}</span>
      <span class="clipped">Double-click or Ctrl+wheel zooms; drag pans.</span>
    </p>
  );
}

function BoxDetail({ flame }: { readonly flame: Flame }): JSX.Element {
  const { chosen, direction } = flame;
  const { node, nodes, isFold } = chosen;
  const isFromMain = direction === "from-main";
  if (!isFold) return <NodeDetail node={node} isFromMain={isFromMain} title={!node.frame && "All stacks"} />;
  const frames = nodes.flatMap(({ frame }) => frame ?? []);
  return (
    <NodeDetail
      node={node}
      isFromMain={isFromMain}
      title={`${plural(nodes.length, "frame")} in which memory hardly divides`}
    >
      <p>
        <button type="button" onClick={() => flame.activate(chosen)}>
          Unfold
        </button>
      </p>
      <FrameList frames={isFromMain ? frames.toReversed() : frames} />
    </NodeDetail>
  );
}
