import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { clampSpan, type Span } from "../../src/report/flame.ts";
import { followDrag } from "./drag.ts";

interface Props {
  readonly span: Span;
  /** At every step of a drag. */
  readonly onMove?: (span: Span) => void;
  readonly onMoved?: (span: Span) => void;
  /** A small picture of the whole. */
  readonly children: ComponentChildren;
}

/** The whole, with the part in sight as a window. Drag the window or its edges, drag out another, or click to centre it. */
export function Overview({ span, onMove, onMoved, children }: Props): JSX.Element {
  const [dragged, setDragged] = useState<Span>();
  const press = (event: PointerEvent): void => {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    const pressed = (event.clientX - left) / width;
    const part = (event.target as HTMLElement).dataset.part;
    const between = (fixed: number, moving: number): Span => {
      const inside = Math.min(1, Math.max(0, moving));
      return clampSpan({ start: Math.min(fixed, inside), width: Math.abs(inside - fixed) });
    };
    const end = span.start + span.width;
    const after = (shift: number): Span => {
      if (part === "start") return between(end, span.start + shift);
      if (part === "end") return between(span.start, end + shift);
      return part ? clampSpan({ ...span, start: span.start + shift }) : between(pressed, pressed + shift);
    };
    let latest = clampSpan({ ...span, start: pressed - span.width / 2 });
    followDrag(
      event,
      (dx) => {
        latest = after(dx / width);
        setDragged(latest);
        onMove?.(latest);
      },
      () => {
        setDragged(undefined);
        (onMoved ?? onMove)?.(latest);
      },
    );
  };
  const { start, width } = dragged ?? span;
  return (
    <div class="overview" aria-hidden="true" onPointerDown={press}>
      {children}
      {width < 1 && (
        <div class="window" data-part="window" style={`left:${start * 100}%;width:${width * 100}%`}>
          <div data-part="start" />
          <div data-part="end" />
        </div>
      )}
    </div>
  );
}
