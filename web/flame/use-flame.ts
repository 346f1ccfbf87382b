import { useMemo, useState } from "preact/hooks";
import { type Direction, type Stack, StackNode } from "../../src/analysis/stacks.ts";
import { FlameBox, findBox, keysTo, type Span } from "../../src/report/flame.ts";
import { usePage } from "../state/page-context.ts";
import { type Owners, useDirection, useStacks } from "../state/use-stacks.ts";

/** A flame graph with where the reader is in it. */
export interface Flame {
  readonly direction: Direction;
  readonly root: FlameBox;
  /** The box that was last zoomed to, which a link keeps. */
  readonly zoomed: FlameBox;
  /** What is in sight: that box, until the reader pans or zooms freely. */
  readonly span: Span;
  readonly chosen: FlameBox;
  readonly setSpan: (span: Span) => void;
  readonly choose: (box: FlameBox) => void;
  readonly zoomTo: (box: FlameBox) => void;
  /** Opens a fold, or zooms to any other box. */
  readonly activate: (box: FlameBox) => void;
}

export function useFlame(stacks: readonly Stack[], owners?: Owners): Flame {
  const { state, update, matches } = usePage();
  const direction = useDirection("from-main");
  const shown = useStacks(stacks, owners);
  const top = useMemo(() => StackNode.root(shown, direction), [shown, direction]);
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(new Set());
  const root = useMemo(() => {
    const staysVisible = ({ key, frame }: StackNode): boolean =>
      state.unfolded || unfolded.has(key) || Boolean(frame && matches?.(frame));
    return FlameBox.root(top, staysVisible);
  }, [top, unfolded, state.unfolded, matches]);
  const zoomed = findBox(root, state.zoom);
  // Both hold only for the zoom and the direction that they were set under.
  const place = [direction, ...state.zoom].join("\n");
  const [free, setFree] = useState<{ place: string; span: Span }>();
  const [chosen, setChosen] = useState<{ direction: Direction; keys: readonly string[] }>();
  const zoomTo = (box: FlameBox): void => {
    setFree(undefined);
    update({ zoom: keysTo(box.node) });
  };
  return {
    direction,
    root,
    zoomed,
    span: free?.place === place ? free.span : zoomed,
    chosen: chosen?.direction === direction ? findBox(root, chosen.keys) : zoomed,
    setSpan: (span) => setFree({ place, span }),
    choose: (box) => setChosen({ direction, keys: keysTo(box.node) }),
    zoomTo,
    activate: (box) =>
      box.isFold ? setUnfolded(new Set([...unfolded, ...box.nodes.map(({ key }) => key)])) : zoomTo(box),
  };
}
