import type { FlameBox } from "../../src/report/flame.ts";
import { shortenLabel } from "../../src/report/frame-label.ts";

import { shownName } from "../frames/frame-name.tsx";

export const LABEL_REM = 0.92;
const FEWEST_CHARACTERS = 3;

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

export function boxName({ node: { frame }, nodes, isFold }: FlameBox, fullNames: boolean): string {
  if (isFold) return `${nodes.length} frames`;
  return frame ? shownName(frame, fullNames) : "all";
}

/** Gives what fits of a name in so many pixels, and of each extra after it only the whole. */
export function labelFitter(
  rem: number,
): (name: string, extras: () => readonly string[], room: number) => [string, string] {
  if (ruler) ruler.font = `${LABEL_REM * rem}px ${getComputedStyle(document.documentElement).fontFamily}`;
  const widthOf = (text: string): number => ruler?.measureText(text).width ?? 0;
  return (name, extras, room) => {
    let used = widthOf(name);
    if (used <= room) {
      const fitting = extras().filter((extra) => {
        used += widthOf(`  ${extra}`);
        return used <= room;
      });
      return [name, fitting.join("  ")];
    }
    for (let count = Math.ceil((name.length * room) / used) + 1; count >= FEWEST_CHARACTERS; count--) {
      // Once the scope is gone, the start of a name tells more than its two ends.
      const own = shortenLabel(name, Math.max(count, name.length - name.lastIndexOf("::") - 2));
      const short = own.length <= count ? own : `${own.slice(0, count - 1).trimEnd()}…`;
      if (widthOf(short) <= room) return [short, ""];
    }
    return ["", ""];
  };
}
