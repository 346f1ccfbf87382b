import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { type Stack, StackNode } from "../../src/analysis/stacks.ts";
import { sumOf } from "../../src/collections.ts";
import { lineKey, locationOf } from "../../src/profile/frames.ts";
import { descend, type FlameBox, layoutFlame } from "../../src/report/flame.ts";
import { formatChange, formatShare } from "../../src/units.ts";
import { Choice, Empty } from "../controls/controls.tsx";
import { handleKeys } from "../controls/use-shortcuts.ts";
import { useSize } from "../controls/use-size.ts";
import { frameClass, frameTitle, shownName } from "../frames/frame-name.tsx";
import { DirectionChoice, LibraryToggle } from "../frames/stack-controls.tsx";
import { usePage } from "../state/page-context.ts";
import { useDirection, useStacks } from "../state/use-stacks.ts";
import { type Colouring, FlameKey, flamePainter } from "./colours.tsx";

const ROW_HEIGHT = 22;
const NARROWEST_BOX = 4;
const NARROWEST_LABEL = 30;
const MOST_BOXES = 500;
const MOST_CRUMBS = 6;

export function FlameView(): JSX.Element {
  const { scene } = usePage();
  return <FlameGraph stacks={scene.stacks()} isComparison={scene.baseline !== undefined} />;
}

export function FlameGraph({
  stacks,
  isComparison,
}: {
  readonly stacks: readonly Stack[];
  readonly isComparison: boolean;
}): JSX.Element {
  const { state, update, scene, matches } = usePage();
  const direction = useDirection("from-main");
  const shown = useStacks(stacks);
  const root = useMemo(() => StackNode.root(shown, direction), [shown, direction]);
  const top = descend(root, state.zoom);
  const colouring: Colouring = isComparison ? "change" : state.colour === "growth" && scene.judged ? "growth" : "site";
  const matched = matches && sumOf(shown, (stack) => (stack.frames.some(matches) ? stack.bytes : 0));
  return (
    <div>
      <div class="row tools">
        <DirectionChoice direction={direction} />
        {!isComparison && scene.judged && (
          <Choice
            label="Colour"
            value={colouring}
            options={{ site: "Colour by site", growth: "By growth" }}
            onChange={(colour) => update({ colour })}
          />
        )}
        <LibraryToggle />
        <FlameKey colouring={colouring} />
        {matched !== undefined && (
          <span role="status">
            The search matches {scene.formatAmount(matched)}, {formatShare(matched / (root.bytes || 1))}.
          </span>
        )}
      </div>
      {root.weight > 0 ? (
        <>
          <Breadcrumbs top={top} />
          <Boxes top={top} colouring={colouring} isFromMain={direction === "from-main"} />
        </>
      ) : (
        <Empty>Nothing is allocated here.</Empty>
      )}
    </div>
  );
}

function keysTo(node: StackNode): string[] {
  return node.path().map(({ key }) => key);
}

function Breadcrumbs({ top }: { readonly top: StackNode }): JSX.Element {
  const { update } = usePage();
  const path = top.path();
  return (
    <nav class="crumbs" aria-label="Zoom">
      <button type="button" onClick={() => update({ zoom: [] })}>
        All
      </button>
      {path.length > MOST_CRUMBS && <span class="faint">…</span>}
      {path.slice(-MOST_CRUMBS).map((node) => (
        <button key={node.depth} type="button" class="clipped" onClick={() => update({ zoom: keysTo(node) })}>
          {node.frame && shownName(node.frame, false)}
        </button>
      ))}
      {path.length === 0 && <span class="faint">Click a box to zoom in.</span>}
    </nav>
  );
}

interface BoxesProps {
  readonly top: StackNode;
  readonly colouring: Colouring;
  readonly isFromMain: boolean;
}

function Boxes({ top, colouring, isFromMain }: BoxesProps): JSX.Element {
  const { state, update, scene, matches, openMenu } = usePage();
  const [area, { width }] = useSize();
  const { boxes, rows, isCut } = useMemo(() => layoutFlame(top, NARROWEST_BOX / width, MOST_BOXES), [top, width]);
  const paint = useMemo(() => flamePainter(scene, colouring), [scene, colouring]);
  const elementAt = (index: number): HTMLElement | undefined =>
    area.current?.children[index] as HTMLElement | undefined;
  const boxOf = ({ target }: Event): FlameBox | undefined =>
    boxes[Number((target as HTMLElement).closest("button")?.dataset.box)];
  // Zooming replaces the focused box.
  const keepsFocus = useRef(false);
  useLayoutEffect(() => {
    if (keepsFocus.current) elementAt(0)?.focus({ preventScroll: true });
    keepsFocus.current = false;
  }, [top]);

  const move = (choose: (from: FlameBox, index: number) => number) => (event: KeyboardEvent) => {
    const from = boxOf(event);
    if (from) elementAt(choose(from, boxes.indexOf(from)))?.focus();
  };
  const sideways = (by: number): ((event: KeyboardEvent) => void) =>
    move((from, index) => (boxes[index + by]?.row === from.row ? index + by : index));
  const showMenu = (event: Event): void => {
    const node = boxOf(event)?.node;
    if (node?.frame) openMenu(event, { frame: node.frame, stack: () => node.stackFromAllocator(isFromMain) });
  };
  const keys = {
    ArrowUp: move((from) => boxes.findIndex(({ node }) => node === from.node.parent)),
    ArrowDown: move((from) => boxes.findIndex(({ node }) => node.parent === from.node)),
    ArrowLeft: sideways(-1),
    ArrowRight: sideways(1),
    m: showMenu,
  };
  const zoom = (event: MouseEvent): void => {
    const node = boxOf(event)?.node;
    keepsFocus.current = node !== undefined;
    if (node) update({ zoom: keysTo(node === top ? (node.parent ?? node) : node) });
  };
  const amountOf = ({ bytes, before }: StackNode): string =>
    colouring === "change" ? formatChange(bytes - before) : scene.formatAmount(bytes);
  return (
    <>
      <div
        ref={area}
        class="flame"
        role="toolbar"
        aria-label="Flame graph"
        style={{ height: `${rows * ROW_HEIGHT}px` }}
        onClick={zoom}
        onContextMenu={showMenu}
        onKeyDown={handleKeys(keys)}
      >
        {boxes.map(({ node, row, start, width: share }, index) => {
          const { frame } = node;
          const site =
            frame && node.stacks.some((stack) => lineKey(stack.site) === node.key) ? scene.siteAt(frame) : undefined;
          const name = frame ? shownName(frame, state.fullNames) : "all";
          const sizes =
            colouring === "change"
              ? `${scene.formatAmount(node.before)} to ${scene.formatAmount(node.bytes)}`
              : formatShare(share);
          const search = matches ? (frame && matches(frame) ? "match" : "missed") : "";
          return (
            <button
              key={index}
              type="button"
              class={`${frame ? frameClass(frame) : ""} ${search}`}
              style={`left:${start * 100}%;width:${share * 100}%;top:${row * ROW_HEIGHT}px;${paint(node)}`}
              tabIndex={index === 0 ? 0 : -1}
              data-box={index}
              data-site={site?.id}
              title={`${amountOf(node)} (${sizes})\n${frame ? frameTitle(frame) : name}`}
            >
              {share * width >= NARROWEST_LABEL && (
                <>
                  {name} <small>{`${amountOf(node)}  ${frame ? locationOf(frame) : ""}`}</small>
                </>
              )}
            </button>
          );
        })}
      </div>
      {isCut && <p class="faint">Deeper rows are left out; zoom in to see them.</p>}
    </>
  );
}
