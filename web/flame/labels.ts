import { UNNAMED } from "../../src/profile/frames.ts";
import { withoutScope } from "../../src/profile/names.ts";
import type { FlameBox } from "../../src/report/flame.ts";
import { shortenLabel } from "../../src/report/frame-label.ts";
import { shownName } from "../frames/frame-name.tsx";

export const LABEL_REM = 0.92;
const FEWEST_CHARACTERS = 3;

const GAP = "  ";

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

export function boxName({ node: { frame }, nodes, isFold }: FlameBox, fullNames: boolean): string {
  if (isFold) return `${nodes.length} frames`;
  return frame ? shownName(frame, fullNames) : "all";
}

/** The first and last named function of a fold. */
export function foldedNames({ nodes, isFold }: FlameBox): string {
  const named = nodes.flatMap(({ frame }) => (frame && frame.name !== UNNAMED ? frame : []));
  if (!isFold || named.length === 0) return "";
  const ends = [named[0], named[named.length - 1]].map((frame) => withoutScope(shownName(frame, false)));
  return [...new Set(ends)].join(" … ");
}

type LabelFitter = (name: string, extras: readonly string[], room: number) => [name: string, extras: string];

/** Gives what fits of a name in so many pixels, and the extras that fit whole: beside it, or on a second line. */
export function labelFitter(rem: number, hasTwoLines: boolean): LabelFitter {
  if (ruler) ruler.font = `${LABEL_REM * rem}px ${getComputedStyle(document.documentElement).fontFamily}`;
  const widthOf = (text: string): number => ruler?.measureText(text).width ?? 0;
  const fitName = (name: string, room: number): string => {
    const ownLength = name.length - name.lastIndexOf("::") - 2;
    for (let count = Math.ceil((name.length * room) / widthOf(name)) + 1; count >= FEWEST_CHARACTERS; count--) {
      // Once the scope is gone, the start of a name tells more than its two ends.
      const own = shortenLabel(name, Math.max(count, name.includes("::") ? ownLength : name.length));
      const short = own.length <= count ? own : `${own.slice(0, count - 1).trimEnd()}…`;
      if (widthOf(short) <= room) return short;
    }
    return "";
  };
  return (name, extras, room) => {
    let used = hasTwoLines ? -widthOf(GAP) : widthOf(name);
    const fitting = extras.filter((extra) => {
      used += widthOf(GAP + extra);
      return extra !== "" && used <= room;
    });
    return [fitName(name, room), fitting.length > 0 ? (hasTwoLines ? "\n" : GAP) + fitting.join(GAP) : ""];
  };
}
