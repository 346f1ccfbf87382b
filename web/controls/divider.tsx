import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { followDrag } from "./drag.ts";
import { handleKeys } from "./use-shortcuts.ts";

const KEY_STEP = 24;

interface Props {
  readonly label: string;
  /** The new height of the element above, whose styles bound it; undefined for its usual height. */
  readonly onResize: (pixels: number | undefined) => void;
}

export function Divider({ label, onResize }: Props): JSX.Element {
  const bar = useRef<HTMLHRElement | null>(null);
  const heightAbove = (): number => bar.current?.previousElementSibling?.clientHeight ?? 0;
  const resize = (pixels: number): void => onResize(Math.max(0, Math.round(pixels)));
  const tellHeight = (): void =>
    bar.current?.setAttribute("aria-valuenow", String(Math.round((100 * heightAbove()) / innerHeight)));
  useLayoutEffect(tellHeight, []);
  return (
    <hr
      ref={bar}
      class="divider"
      aria-label={label}
      title="Drag to resize; double-click to reset"
      tabIndex={0}
      onFocus={tellHeight}
      onKeyUp={tellHeight}
      onPointerDown={(event) => {
        const height = heightAbove();
        followDrag(event, (_, dy) => resize(height + dy));
      }}
      onDblClick={() => onResize(undefined)}
      onKeyDown={handleKeys({
        ArrowUp: () => resize(heightAbove() - KEY_STEP),
        ArrowDown: () => resize(heightAbove() + KEY_STEP),
        Enter: () => onResize(undefined),
      })}
    />
  );
}
