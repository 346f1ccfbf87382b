import type { Certainty } from "../../analysis/growth/trend.ts";
import { largest } from "../../collections.ts";
import { type Band, certaintyBetween, type Timeline } from "../../report/bands.ts";
import { fitLegend } from "../../report/frame-label.ts";
import { safeText } from "../../report/safe-text.ts";
import { columnOf, spreadOverColumns } from "../../report/sparkline.ts";
import { roundStep, timeTickLabels, timeTicks } from "../../report/ticks.ts";
import { dropTrailingZeros, formatBytes, timeAxisName } from "../../units.ts";
import { ellipsisOf, flow, type TextStyle, type Tone } from "./style.ts";

export const TERMINAL_BANDS = 6;
const SITE_TONES: readonly Tone[] = ["blue", "yellow", "magenta", "green", "cyan", "red"];
const SITE_FILLS = { ascii: "#+%=@o", unicode: "█░▓▒▚≡" };
const OTHER_FILLS: Readonly<Record<Exclude<Band["kind"], "site">, readonly [fill: string, tone: Tone]>> = {
  other: [":", "white"],
  unknown: ["?", "gray"],
  outline: [":", "white"],
  overhead: [".", "gray"],
  stacks: ['"', "gray"],
};
const AXIS_MARKS = {
  unicode: { measured: "┴", estimated: "─", unknown: "·" },
  ascii: { measured: "^", estimated: "-", unknown: "." },
};
const AXIS_KEY = { measured: "sites measured", estimated: "estimated", unknown: "unknown" };
const ROWS_PER_TICK = 3;
const MOST_TICKS = 5;
const LONGEST_LABEL = 44;

/** Cells of one band. Without colour each band needs a fill of its own, and only the axis shows what is estimated. */
function bandCells(style: TextStyle, { bands }: Timeline, index: number, count: number, isEstimated: boolean): string {
  const { kind } = bands[index];
  const shade = isEstimated ? "▓" : "█";
  const siteFill = style.unicode && style.colour ? shade : SITE_FILLS[style.unicode ? "unicode" : "ascii"][index];
  const [fill, tone] = kind === "site" ? [siteFill, SITE_TONES[index]] : OTHER_FILLS[kind];
  return style.paint(tone, fill.repeat(count));
}

/** `mostRows` limits the plot; the axis, caption and legend come on top of it. */
export function chartLines(
  style: TextStyle,
  timeline: Timeline,
  timeUnit: string,
  mostRows: number = MOST_TICKS * ROWS_PER_TICK,
): string[] {
  const { times, totals } = timeline;
  const peak = largest(totals);
  const step = Math.ceil(roundStep(peak, Math.min(MOST_TICKS, mostRows / 2), 1024));
  const rowsPerTick = Math.min(
    peak / step > 3 ? ROWS_PER_TICK : ROWS_PER_TICK + 1,
    Math.floor((mostRows * step) / (peak || step)),
  );
  const rowBytes = step / rowsPerTick;
  const height = Math.max(1, Math.round(peak / rowBytes));
  const labelOf = (row: number): string =>
    row % rowsPerTick === 0 ? dropTrailingZeros(formatBytes(row * rowBytes)) : "";
  const margin = largest(Array.from({ length: height + 1 }, (_, row) => labelOf(row).length));
  const width = Math.max(10, style.width - margin - 2);
  const [wall, tick, corner] = style.unicode ? "│┤└" : "|++";

  const columns = columnsOf(timeline, width, rowBytes);
  const lines: string[] = [];
  for (let row = height; row >= 1; row--) {
    let cells = "";
    for (let column = 0, end = 0; column < width; column = end) {
      const { certainty } = columns[column];
      const band = columns[column].cells[row - 1];
      while (end < width && columns[end].cells[row - 1] === band && columns[end].certainty === certainty) end++;
      const count = end - column;
      cells +=
        band === undefined ? " ".repeat(count) : bandCells(style, timeline, band, count, certainty === "estimated");
    }
    lines.push(`${labelOf(row).padStart(margin)} ${labelOf(row) ? tick : wall}${cells}`);
  }
  const marks = AXIS_MARKS[style.unicode ? "unicode" : "ascii"];
  const hasTrees = timeline.hasTree.includes(true);
  const axis = columns.map(({ certainty }) => marks[hasTrees ? certainty : "estimated"]).join("");
  const key = Object.entries(AXIS_KEY)
    .filter(([certainty]) => hasTrees && columns.some((column) => column.certainty === certainty))
    .map(([certainty, meaning]) => ` ${marks[certainty as Certainty]} ${meaning}`);
  const title = timeAxisName(timeUnit) + (timeline.isFiltered ? "; filtered" : "");
  const caption = flow([title, ...key], width).map((line) => style.paint("dim", line.trimStart()));
  return [
    ...lines,
    `${"0".padStart(margin)} ${corner}${axis}`,
    ...[timeLabels(times, timeUnit, width), ...caption, ...legend(style, timeline, columns, width)].map(
      (line) => " ".repeat(margin + 2) + line,
    ),
  ];
}

interface Column {
  /** The band that covers the middle of each cell, bottom first. */
  readonly cells: readonly number[];
  readonly certainty: Certainty;
}

/** A column that holds a tree shows it, so that what is marked as measured was measured. */
function columnsOf(timeline: Timeline, width: number, rowBytes: number): Column[] {
  const { times, totals, bands, hasTree } = timeline;
  const peak = largest(totals);
  const ranks = totals.map((total, i) => total + (hasTree[i] ? peak : 0));
  const highest = spreadOverColumns(times, totals, width);
  const unknown = bands.findIndex(({ kind }) => kind === "unknown");
  return spreadOverColumns(times, ranks, width).map((source, column) => {
    // A spike that has no tree must not be lost either.
    const { from, to, part } = totals[highest[column].from] > totals[source.from] + rowBytes ? highest[column] : source;
    const between = certaintyBetween(timeline, from, to);
    const cells: number[] = [];
    let top = 0;
    bands.forEach(({ kind, bytes }, band) => {
      const isHidden = between === "unknown" && (kind === "site" || kind === "other");
      if (isHidden && unknown < 0) return;
      top += bytes[from] + part * (bytes[to] - bytes[from]);
      while ((cells.length + 0.5) * rowBytes <= top) cells.push(isHidden ? unknown : band);
    });
    return { cells, certainty: between };
  });
}

function timeLabels(times: readonly number[], unit: string, width: number): string {
  const ticks = timeTicks(times[0], times[times.length - 1], Math.max(2, Math.floor(width / 12)), unit);
  let line = "";
  timeTickLabels(ticks, unit).forEach((label, i) => {
    const centred = columnOf(times, ticks[i], width) - Math.floor(label.length / 2);
    const start = Math.max(0, Math.min(width - label.length, centred));
    if (line === "" || start > line.length) line = line.padEnd(start) + label;
  });
  return line;
}

/** Names the bands that are thick enough to show. */
function legend(style: TextStyle, timeline: Timeline, columns: readonly Column[], width: number): string[] {
  const drawn = new Set(columns.flatMap(({ cells }) => cells));
  const names = timeline.bands.map(({ name, place }) => ({ name: safeText(name), place: safeText(place) }));
  const lines: string[] = [];
  let used = Infinity;
  fitLegend(names, Math.max(12, Math.min(LONGEST_LABEL, width - 2)), ellipsisOf(style)).forEach((name, band) => {
    if (!drawn.has(band)) return;
    if (used + name.length + 2 > width) {
      lines.push("");
      used = 0;
    }
    lines[lines.length - 1] += `${bandCells(style, timeline, band, 1, false)} ${name}  `;
    used += name.length + 4;
  });
  return lines;
}
