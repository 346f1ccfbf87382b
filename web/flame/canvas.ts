import type { FlameBox, Span } from "../../src/report/flame.ts";
import type { Painter } from "./colours.ts";

/** Where the graph lies on a surface, in CSS pixels. */
export interface Viewport {
  readonly span: Span;
  readonly width: number;
  readonly rowHeight: number;
}

/** A box's left and right edge, cut to the surface. */
export function edgesOf(box: Span, { span, width }: Viewport): [number, number] {
  const at = (share: number): number => Math.min(width, Math.max(0, ((share - span.start) / span.width) * width));
  return [at(box.start), at(box.start + box.width)];
}

/** Fills the canvas with these rows, from its top. Boxes with room for it get a gap around them. */
export function paintRows(
  canvas: HTMLCanvasElement,
  rows: readonly FlameBox[][],
  viewport: Viewport,
  paint: Painter,
): void {
  const { rowHeight, width } = viewport;
  const snap = (pixels: number): number => Math.round(pixels * devicePixelRatio);
  canvas.width = snap(width);
  canvas.height = snap(rows.length * rowHeight);
  const context = canvas.getContext("2d");
  if (!context) return;
  const gap = rowHeight > 8 ? snap(1) : 0;
  rows.forEach((row, index) => {
    const top = snap(index * rowHeight);
    const height = Math.max(1, snap((index + 1) * rowHeight) - top - gap);
    for (const box of row) {
      const [left, right] = edgesOf(box, viewport).map(snap);
      context.fillStyle = paint(box);
      context.fillRect(left, top, Math.max(1, right - left - gap), height);
    }
  });
}
