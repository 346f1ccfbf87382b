import { type Frame, locationOf } from "../../profile/frames.ts";
import { withoutScope } from "../../profile/names.ts";
import { markedName, shortenLabel } from "../../report/frame-label.ts";
import type { Notice } from "../../report/notices/notice.ts";
import { clip, safeText } from "../../report/safe-text.ts";
import type { SparkPoint } from "../../report/sparkline.ts";
import { plural } from "../../units.ts";

export type Tone = "bold" | "dim" | "red" | "green" | "yellow" | "blue" | "magenta" | "cyan" | "white" | "gray";

/** What the terminal can do, and how the user wants names. */
export interface TextStyle {
  readonly width: number;
  readonly unicode: boolean;
  readonly colour: boolean;
  readonly fullNames: boolean;
  paint(tone: Tone, text: string): string;
}

const NARROWEST_NAME = 12;
/** Any space but the one inside a size. */
const WORD_BREAK = / (?!(?:[KMGTP]i)?B\b)/;

export function ellipsisOf({ unicode }: TextStyle): string {
  return unicode ? "…" : "...";
}

/** Text from a profile, made safe and no wider than `width`. Whole names are never cut. */
export function clipped(style: TextStyle, text: string, width: number): string {
  return style.fullNames ? safeText(text) : clip(safeText(text), Math.max(width, NARROWEST_NAME), ellipsisOf(style));
}

/** `function (file:line)`; the scope gives way first, then the location, and the function's own name last. */
export function frameText(style: TextStyle, frame: Frame, width: number): string {
  const name = safeText(markedName(frame, style.fullNames)).replaceAll("…", ellipsisOf(style));
  const location = locationOf(frame, style.fullNames);
  const room = Math.max(Math.floor(width * 0.4), width - withoutScope(name).length - " ()".length);
  const place = location && ` (${clipped(style, location, room)})`;
  if (style.fullNames) return name + place;
  return shortenLabel(name, Math.max(width - place.length, NARROWEST_NAME), ellipsisOf(style)) + place;
}

/** Bars are measured, dots (or `,;:!`) are filled in below the threshold, and a blank is unknown. */
export function sparkCells(style: TextStyle, points: readonly SparkPoint[]): string {
  const levels = style.unicode
    ? { measured: "▁▂▃▄▅▆▇█", estimated: "⣀⣤⣶⣿", unknown: " " }
    : { measured: "_.-~=+*#", estimated: ",;:!", unknown: " " };
  return points
    .map(({ share, certainty }) => levels[certainty][Math.round(share * (levels[certainty].length - 1))])
    .join("");
}

/** Lays pieces out in lines of at most `width`, breaking only between them. */
export function flow(pieces: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + piece.length <= width) lines[last] += ` ${piece}`;
    else lines.push(piece);
  }
  return lines;
}

export function paragraph(style: TextStyle, text: string, indent: string = ""): string[] {
  return flow(safeText(text).split(WORD_BREAK), style.width - indent.length).map((line) => indent + line);
}

/** A call path on as many lines as it needs. `arrow` points from caller to callee. */
export function pathLines(style: TextStyle, frames: readonly Frame[], width: number, arrow: string = "<"): string[] {
  return flow(
    frames.map((frame, i) => (i > 0 ? `${arrow} ` : "") + frameText(style, frame, width - 2)),
    width,
  );
}

/** Callers past `longest` frames are only counted, unless names are wanted whole. */
export function shortPathLines(style: TextStyle, frames: readonly Frame[], width: number, longest: number): string[] {
  const shown = style.fullNames ? frames : frames.slice(0, longest);
  const lines = pathLines(style, shown, width);
  return shown.length < frames.length ? [...lines, `< ${plural(frames.length - shown.length, "more caller")}`] : lines;
}

export function noticeLines(style: TextStyle, notice: Notice): string[] {
  return [
    ...paragraph(style, `${notice.title}.`).map((line) => style.paint("yellow", line)),
    ...notice.paragraphs.flatMap((text) => paragraph(style, text, "  ")),
    // One line, however long, so that it can be pasted.
    ...(notice.command ? [`    ${style.paint("bold", safeText(notice.command))}`] : []),
  ];
}

/** Right-aligns each column of cells. */
export function alignColumns(rows: readonly (readonly string[])[]): string[][] {
  const widths = rows[0]?.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) => row.map((cell, column) => cell.padStart(widths[column])));
}

/** One indented row for each frame, behind its amount. */
export function amountRows(style: TextStyle, rows: readonly (readonly [amount: string, frame: Frame])[]): string[] {
  return alignColumns(rows.map(([amount]) => [amount])).map(
    ([amount], i) => `  ${amount}  ${frameText(style, rows[i][1], style.width - amount.length - 4)}`,
  );
}

/** Joins the sections that are not empty, with a blank line between them. */
export function joinSections(sections: readonly (readonly string[])[]): string {
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => line.trimEnd()).join("\n"))
    .join("\n\n")}\n`;
}
