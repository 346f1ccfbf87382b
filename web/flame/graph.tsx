// biome-ignore-all lint/a11y/useFocusableInteractive: the graph keeps the focus, and names its active box
import type { JSX } from "preact";
import { useEffect, useId, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { StackNode } from "../../src/analysis/stacks.ts";
import { clampSpan, type FlameBox, revealSpan, visibleRows, WHOLE, zoomSpan } from "../../src/report/flame.ts";
import { formatChange } from "../../src/units.ts";
import { followDrag } from "../controls/drag.ts";
import { Overview } from "../controls/overview.tsx";
import { handleKeys, type KeyActions } from "../controls/use-shortcuts.ts";
import { useSize } from "../controls/use-size.ts";
import { useVirtualRows } from "../controls/use-virtual-rows.ts";
import { frameClass, shownPlace } from "../frames/frame-name.tsx";
import { menuTargetOf } from "../frames/node-detail.tsx";
import { usePage } from "../state/page-context.ts";
import { edgesOf, paintRows, type Viewport } from "./canvas.ts";
import { type Colouring, flamePainter, type Painter } from "./colours.ts";
import { boxName, foldedNames, LABEL_REM, labelFitter } from "./labels.ts";
import { FlamePointer } from "./pointer.tsx";
import { FLAME_INK } from "./tint.ts";
import type { Flame } from "./use-flame.ts";

const ROW_REM = 1.65;
/** A graph with few rows has the room to give each box its size and place on a second line. */
const TALL_ROW_REM = 2.75;
const MINIATURE_ROWS = 24;
const MOST_ROWS = 2000;
/** In pixels. */
const NARROWEST_BOX = 1.5;
const NARROWEST_LABEL = 26;
const LABEL_PADDING = 8;
export const ZOOM_STEP = 1.6;
/** A wheel turned this far doubles the zoom. */
const WHEEL_DOUBLING = 140;

/** The fills are on a canvas; the boxes that are wide enough for a label are also elements, above it. */
export function Graph({ flame, colouring }: { readonly flame: Flame; readonly colouring: Colouring }): JSX.Element {
  const { state, scene, matches, isDark, openMenu } = usePage();
  const { root, span, chosen, zoomed } = flame;
  const id = useId();
  const [surface, { width, rem }] = useSize();
  const rows = useMemo(
    () => visibleRows(root, span, (span.width * NARROWEST_BOX) / width, MOST_ROWS),
    [root, span, width],
  );
  const topRows = useMemo(() => visibleRows(root, WHOLE, NARROWEST_BOX / width, MINIATURE_ROWS), [root, width]);
  const { scroller, onScroll, rowHeight, indexes } = useVirtualRows(rows.length, (roomRem) =>
    topRows.length < MINIATURE_ROWS && topRows.length * TALL_ROW_REM <= roomRem ? TALL_ROW_REM : ROW_REM,
  );
  const isTall = rowHeight > 2 * rem;
  const viewport = useMemo(() => ({ span, width, rowHeight }), [span, width, rowHeight]);
  const paint = useMemo(() => flamePainter(scene, colouring, matches, isDark), [scene, colouring, matches, isDark]);
  const canvas = useRef<HTMLCanvasElement | null>(null);
  const drawn = indexes.map((index) => rows[index]);
  useLayoutEffect(() => {
    if (canvas.current) paintRows(canvas.current, drawn, viewport, paint);
  }, [rows, indexes[0], indexes.length, viewport, paint]);
  const scrollTo = (top: number): void => {
    scroller.current?.scrollTo({ top });
    onScroll();
  };
  const isNew = useRef(true);
  useLayoutEffect(() => {
    if (width === 0) return;
    const top = (zoomed.row - 2) * rowHeight;
    // A new graph is at its top already, and scrolling would lay the page out once more.
    if (top > 0 || !isNew.current) scrollTo(top);
    isNew.current = false;
  }, [state.zoom.join("\n"), flame.direction, width > 0]);

  const boxAt = ({ clientX, clientY }: MouseEvent): FlameBox | undefined => {
    const { left = 0, top = 0 } = surface.current?.getBoundingClientRect() ?? {};
    const at = span.start + ((clientX - left) / width) * span.width;
    return rows[Math.floor((clientY - top) / rowHeight)]?.find((box) => at >= box.start && at < box.start + box.width);
  };
  const showMenu = (event: Event, box: FlameBox | undefined): void =>
    openMenu(event, box && !box.isFold ? menuTargetOf(box.node, flame.direction === "from-main") : undefined);
  const moveTo = (box: FlameBox | undefined): void => {
    if (!box || !scroller.current) return;
    flame.choose(box);
    flame.setSpan(revealSpan(span, box, (NARROWEST_BOX * 4) / width));
    const { scrollTop, clientHeight } = scroller.current;
    scrollTo(Math.min(box.row * rowHeight, Math.max(scrollTop, (box.row + 1) * rowHeight - clientHeight)));
  };
  const sideways = (by: number) => (): void => {
    const [siblings, row] = [chosen.parent?.children ?? [], rows[chosen.row] ?? []];
    moveTo(row[row.indexOf(chosen) + by] ?? siblings[siblings.indexOf(chosen) + by]);
  };
  const keys: KeyActions = {
    ArrowUp: () => moveTo(chosen.parent),
    ArrowDown: () => moveTo(chosen.children[0]),
    ArrowLeft: sideways(-1),
    ArrowRight: sideways(1),
    Home: () => moveTo(root),
    Enter: () => flame.activate(chosen),
    "+": () => zoomBy(flame, ZOOM_STEP),
    "=": () => zoomBy(flame, ZOOM_STEP),
    "-": () => zoomBy(flame, 1 / ZOOM_STEP),
    0: () => flame.zoomTo(root),
    ...(span.width < 1 && { Escape: () => flame.zoomTo(root) }),
    m: (event) => showMenu(event, chosen),
    ContextMenu: (event) => showMenu(event, chosen),
  };
  const press = (event: PointerEvent): void => {
    const scrolledTo = scroller.current?.scrollTop ?? 0;
    const box = boxAt(event);
    followDrag(
      event,
      (dx, dy) => {
        flame.setSpan(clampSpan({ width: span.width, start: span.start - (dx / width) * span.width }));
        scrollTo(scrolledTo - dy);
      },
      (wasDragged) => !wasDragged && box && flame.choose(box),
    );
  };
  const turnWheel = (event: WheelEvent): void => {
    const { ctrlKey, metaKey, shiftKey, deltaX, deltaY, clientX } = event;
    const across = shiftKey ? deltaX || deltaY : Math.abs(deltaX) > Math.abs(deltaY) ? deltaX : 0;
    if (!ctrlKey && !metaKey && across === 0) return;
    event.preventDefault();
    const anchor = (clientX - (surface.current?.getBoundingClientRect().left ?? 0)) / width;
    flame.setSpan(
      ctrlKey || metaKey
        ? zoomSpan(span, 2 ** (-deltaY / WHEEL_DOUBLING), anchor)
        : clampSpan({ width: span.width, start: span.start + (across / width) * span.width }),
    );
  };

  const fitLabel = useMemo(() => labelFitter(rem, isTall), [rem, isTall]);
  const amountOf = ({ bytes, before }: StackNode): string =>
    colouring !== "change" ? scene.formatAmount(bytes) : bytes === before ? "±0" : formatChange(bytes - before);
  const drawLabel = (box: FlameBox): JSX.Element | undefined => {
    const [left, right] = edgesOf(box, viewport);
    if (right - left < NARROWEST_LABEL && box !== chosen) return undefined;
    const frame = box.isFold ? undefined : box.node.frame;
    const name = boxName(box, state.fullNames);
    const [label, extras] = fitLabel(
      name,
      [amountOf(box.node), frame ? shownPlace(frame) : foldedNames(box)],
      right - left - LABEL_PADDING,
    );
    return (
      <div
        id={box === chosen ? id : undefined}
        role="treeitem"
        class={frame ? `${frameClass(frame, scene)} ${matches?.(frame) ? "match" : ""}` : box.isFold ? "fold" : ""}
        style={`left:${left}px;width:${right - left}px;top:${box.row * rowHeight}px`}
        aria-label={label + extras === "" ? name : undefined}
        aria-description={label === name && extras ? undefined : `${name}, ${amountOf(box.node)}`}
        aria-level={box.row + 1}
        aria-selected={box === chosen}
        data-site={frame?.kind === "code" ? scene.siteAt(frame)?.id : undefined}
      >
        {label}
        {extras && <span>{extras}</span>}
      </div>
    );
  };
  return (
    <>
      <Overview span={span} onMove={flame.setSpan}>
        <Miniature rows={topRows} paint={paint} />
      </Overview>
      <div
        ref={scroller}
        class={isTall ? "flame tall" : "flame"}
        role="tree"
        aria-label="Flame graph"
        aria-activedescendant={rows[chosen.row]?.includes(chosen) && indexes.includes(chosen.row) ? id : undefined}
        tabIndex={0}
        style={`--row:${rowHeight}px;font-size:${LABEL_REM}rem;color:${FLAME_INK[isDark ? "dark" : "light"]}`}
        data-view-focus
        onScroll={onScroll}
        onKeyDown={handleKeys(keys)}
        onWheel={turnWheel}
        onDblClick={(event) => flame.activate(boxAt(event) ?? root)}
        onContextMenu={(event) => showMenu(event, boxAt(event))}
      >
        <div ref={surface} class="surface" style={`height:${rows.length * rowHeight}px`} onPointerDown={press}>
          <canvas ref={canvas} style={`top:${indexes[0] * rowHeight}px;height:${indexes.length * rowHeight}px`} />
          {drawn.flatMap((row) => row.flatMap((box) => drawLabel(box) ?? []))}
        </div>
      </div>
      <FlamePointer
        surface={surface}
        viewport={viewport}
        flame={flame}
        boxAt={boxAt}
        isComparison={colouring === "change"}
      />
    </>
  );
}

/** Zooms about the chosen box while that is in sight. */
export function zoomBy({ span, chosen, setSpan }: Flame, factor: number): void {
  const [left, right] = edgesOf(chosen, { span, width: 1, rowHeight: 0 });
  // The point about which the box comes to fill the width.
  const anchor = left < right && right - left < 1 ? left / (1 - (right - left)) : 0.5;
  setSpan(zoomSpan(span, factor, anchor));
}

function Miniature({ rows, paint }: { readonly rows: readonly FlameBox[][]; readonly paint: Painter }): JSX.Element {
  const [box, { width, height }] = useSize();
  const canvas = useRef<HTMLCanvasElement | null>(null);
  useEffect(() => {
    const viewport: Viewport = { span: WHOLE, width, rowHeight: height / rows.length };
    if (canvas.current) paintRows(canvas.current, rows, viewport, paint);
  }, [rows, paint, width, height]);
  return (
    <div ref={box} class="miniature">
      <canvas ref={canvas} />
    </div>
  );
}
