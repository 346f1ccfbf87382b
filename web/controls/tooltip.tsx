import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const GAP = 14;
const MARGIN = 4;

/** Beside a point of the window, on whichever side has room. */
export function Tooltip({ x, y, children }: { x: number; y: number; children: ComponentChildren }): JSX.Element {
  const box = useRef<HTMLDivElement | null>(null);
  useLayoutEffect(() => {
    if (!box.current) return;
    const { offsetWidth: width, offsetHeight: height, style } = box.current;
    const place = (at: number, size: number, room: number): number =>
      Math.max(MARGIN, at + GAP + size <= room - MARGIN ? at + GAP : at - GAP - size);
    style.translate = `${place(x, width, innerWidth)}px ${place(y, height, innerHeight)}px`;
  });
  return (
    <div ref={box} class="tooltip" role="tooltip">
      {children}
    </div>
  );
}
