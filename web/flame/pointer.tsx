import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { FlameBox } from "../../src/report/flame.ts";
import { selfBytes } from "../../src/report/tree-table.ts";
import { formatBytes } from "../../src/units.ts";
import { Tooltip } from "../controls/tooltip.tsx";
import { Change, shareText } from "../frames/amounts.tsx";
import { TrustNote } from "../frames/detail.tsx";
import { shownName, shownPlace } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";
import { edgesOf, type Viewport } from "./canvas.ts";
import { boxName } from "./labels.ts";
import type { Flame } from "./use-flame.ts";

const MOST_FOLDED_NAMES = 8;

interface Props {
  readonly surface: RefObject<HTMLDivElement | null>;
  readonly viewport: Viewport;
  readonly flame: Flame;
  readonly boxAt: (event: MouseEvent) => FlameBox | undefined;
  readonly isComparison: boolean;
}

/** The outline and tooltip of the box under the pointer. They are apart, so that moving it draws no box again. */
export function FlamePointer({ surface, viewport, flame, boxAt, isComparison }: Props): JSX.Element | null {
  const { scene, state } = usePage();
  const [pointer, setPointer] = useState<PointerEvent>();
  useLayoutEffect(() => {
    if (!surface.current) return;
    surface.current.onpointermove = (event) => setPointer(event.buttons === 0 ? event : undefined);
    surface.current.onpointerleave = () => setPointer(undefined);
  }, []);
  const box = pointer && boxAt(pointer);
  if (!box || !surface.current) return null;
  const { node, nodes, isFold } = box;
  const { left, top } = surface.current.getBoundingClientRect();
  const [from, to] = edgesOf(box, viewport);
  const frame = isFold ? undefined : node.frame;
  const self = frame ? selfBytes(node, flame.direction === "from-main") : 0;
  return (
    <>
      <div
        class="flame-outline"
        style={`left:${left + from}px;top:${top + box.row * viewport.rowHeight}px;width:${to - from}px;height:${viewport.rowHeight}px`}
      />
      <Tooltip x={pointer.clientX} y={pointer.clientY}>
        <p>
          <strong>{boxName(box, state.fullNames)}</strong> <span class="faint">{frame && shownPlace(frame)}</span>
        </p>
        {isComparison ? (
          <p>
            <Change bytes={node.bytes - node.before} />, from {formatBytes(node.before)} to {formatBytes(node.bytes)}
          </p>
        ) : (
          <p>
            {scene.formatAmount(node.bytes)}
            {shareText(scene.shareOf(node.bytes), ", ")}
            {self > 0 && `; self ${scene.formatAmount(self)}`}
          </p>
        )}
        {frame && <TrustNote frame={frame} />}
        {isFold && (
          <ul class="faint">
            {nodes.slice(0, MOST_FOLDED_NAMES).map(({ frame, depth }) => (
              <li key={depth} class="clipped">
                {frame && shownName(frame, false)}
              </li>
            ))}
            <li>{nodes.length > MOST_FOLDED_NAMES && "… "}Double-click to unfold.</li>
          </ul>
        )}
      </Tooltip>
    </>
  );
}
