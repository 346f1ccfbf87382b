import { largest } from "../../collections.ts";
import type { Band, Timeline } from "../../report/bands.ts";
import { markedName } from "../../report/frame-label.ts";
import { safeText } from "../../report/safe-text.ts";
import { columnOf, spreadOverColumns } from "../../report/sparkline.ts";
import { roundStep, timeTickLabel, timeTicks } from "../../report/ticks.ts";
import { dropTrailingZeros, formatBytes, timeAxisName } from "../../units.ts";
import { clipped, flow, type TextStyle, type Tone } from "./style.ts";

export const SITE_BANDS = 6;
const SITE_TONES: readonly Tone[] = ["blue", "yellow", "green", "magenta", "cyan", "red"];
const SITE_FILLS = { ascii: "#+%=@o", unicode: "█░▓▒▚≡" };
const OTHER_FILLS: Readonly<Record<Exclude<Band["kind"], "site">, readonly [fill: string, tone: Tone]>> = {
  other: [":", "white"],
  unknown: ["?", "gray"],
  outline: [":", "white"],
  overhead: [".", "gray"],
  stacks: ['"', "gray"],
};
const ROWS_PER_TICK = 3;
const MOST_TICKS = 5;

/** One cell of a band. Without colour each band needs a fill of its own. */
function bandCell(style: TextStyle, timeline: Timeline, index: number, count: number = 1): string {
  const { kind } = timeline.bands[index];
  const siteFill = style.unicode && style.colour ? "█" : SITE_FILLS[style.unicode ? "unicode" : "ascii"][index];
  const [fill, tone] = kind === "site" ? [siteFill, SITE_TONES[index]] : OTHER_FILLS[kind];
  return style.paint(tone, fill.repeat(count));
}

export function chartLines(style: TextStyle, timeline: Timeline, timeUnit: string): string[] {
  const { times, totals, bands } = timeline;
  const peak = largest(totals);
  const step = Math.ceil(roundStep(peak, MOST_TICKS, 1024));
  const rowsPerTick = peak / step > 3 ? ROWS_PER_TICK : ROWS_PER_TICK + 1;
  const rowBytes = step / rowsPerTick;
  const height = Math.max(1, Math.round(peak / rowBytes));
  const labelOf = (row: number): string =>
    row % rowsPerTick === 0 ? dropTrailingZeros(formatBytes(row * rowBytes)) : "";
  const margin = largest(Array.from({ length: height + 1 }, (_, row) => labelOf(row).length));
  const width = Math.max(10, style.width - margin - 2);
  const [wall, tick, corner, floor] = style.unicode ? "│┤└─" : "|++-";

  // Each column lists the band that covers the middle of each of its cells, bottom first.
  const columns = spreadOverColumns(times, totals, width).map(({ from, to, part }) => {
    const cells: number[] = [];
    let top = 0;
    bands.forEach(({ bytes }, band) => {
      top += bytes[from] + part * (bytes[to] - bytes[from]);
      while ((cells.length + 0.5) * rowBytes <= top) cells.push(band);
    });
    return cells;
  });
  const lines: string[] = [];
  for (let row = height; row >= 1; row--) {
    let cells = "";
    for (let column = 0, end = 0; column < width; column = end) {
      const band = columns[column][row - 1];
      while (end < width && columns[end][row - 1] === band) end++;
      cells += band === undefined ? " ".repeat(end - column) : bandCell(style, timeline, band, end - column);
    }
    lines.push(`${labelOf(row).padStart(margin)} ${labelOf(row) ? tick : wall}${cells}`);
  }
  const treeMark = style.unicode ? "┴" : "^";
  const axis = new Array<string>(width).fill(floor);
  times.forEach((time, point) => {
    if (timeline.hasTree[point]) axis[columnOf(times, time, width)] = treeMark;
  });
  const treeNote = timeline.hasTree.includes(true) ? `; ${treeMark} has a tree, bands between are estimated` : "";
  const caption = flow((timeAxisName(timeUnit) + treeNote).split(" "), width);
  return [
    ...lines,
    `${"0".padStart(margin)} ${corner}${axis.join("")}`,
    " ".repeat(margin + 2) + timeLabels(times, timeUnit, width),
    ...[...caption.map((line) => style.paint("dim", line)), ...legend(style, timeline, width)].map(
      (line) => " ".repeat(margin + 2) + line,
    ),
  ];
}

function timeLabels(times: readonly number[], unit: string, width: number): string {
  let line = "";
  for (const time of timeTicks(times[0], times[times.length - 1], Math.max(2, Math.floor(width / 12)), unit)) {
    const label = safeText(timeTickLabel(time, unit));
    const start = Math.max(
      0,
      Math.min(width - label.length, columnOf(times, time, width) - Math.floor(label.length / 2)),
    );
    if (line === "" || start > line.length) line = line.padEnd(start) + label;
  }
  return line;
}

function legend(style: TextStyle, timeline: Timeline, width: number): string[] {
  const lines: string[] = [];
  let used = Infinity;
  timeline.bands.forEach(({ site, label }, band) => {
    const name = clipped(
      { ...style, fullNames: false },
      site ? markedName(site.frame) : label,
      Math.min(34, width - 2),
    );
    if (used + name.length + 2 > width) {
      lines.push("");
      used = 0;
    }
    lines[lines.length - 1] += `${bandCell(style, timeline, band)} ${name}  `;
    used += name.length + 4;
  });
  return lines;
}
