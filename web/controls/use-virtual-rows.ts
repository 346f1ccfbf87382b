import type { RefObject } from "preact";
import { useState } from "preact/hooks";
import { useSize } from "./use-size.ts";

/** Drawn beyond each edge, so that scrolling shows no blank. */
const SPARE_ROWS = 6;

export interface VirtualRows {
  /** For the element that scrolls, as is `onScroll`. */
  readonly scroller: RefObject<HTMLDivElement | null>;
  readonly onScroll: () => void;
  readonly rowHeight: number;
  readonly pageRows: number;
  /** The rows to draw. */
  readonly indexes: readonly number[];
}

/** Of `count` rows of one height, those that are in sight. */
export function useVirtualRows(count: number, rowRem: number | ((roomRem: number) => number)): VirtualRows {
  const [scroller, { height, rem }] = useSize();
  const [topRow, setTopRow] = useState(0);
  const rowHeight = Math.round((typeof rowRem === "number" ? rowRem : rowRem(height / rem)) * rem);
  const pageRows = Math.ceil(height / rowHeight);
  const end = Math.min(count, topRow + pageRows + SPARE_ROWS);
  const first = Math.max(0, Math.min(topRow, count - pageRows) - SPARE_ROWS);
  return {
    scroller,
    onScroll: () => setTopRow(Math.floor((scroller.current?.scrollTop ?? 0) / rowHeight)),
    rowHeight,
    pageRows,
    indexes: Array.from({ length: end - first }, (_, i) => first + i),
  };
}
