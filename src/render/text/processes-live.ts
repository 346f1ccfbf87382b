import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { largest } from "../../collections.ts";
import { totalBytes } from "../../profile/model.ts";
import { buildTimeline } from "../../report/bands.ts";
import { describeVerdict } from "../../report/verdict.ts";
import { formatBytes, formatChange, formatTime, plural } from "../../units.ts";
import { chartLines, TERMINAL_BANDS } from "./chart.ts";
import { verdictLines } from "./growth.ts";
import { amountRows, clipped, type TextStyle } from "./style.ts";

/** A process that is still being recorded, and what its dumps show so far. */
export interface LiveProcess {
  readonly pid: number;
  readonly dumpCount: number;
  readonly analysis: Analysis;
  readonly growth: Growth;
}

const MOST_FINDINGS = 3;
const LOWEST_PLOT = 3;

function latestBytes({ analysis }: LiveProcess): number {
  const { snapshots } = analysis.profile;
  return totalBytes(snapshots[snapshots.length - 1]);
}

function describeLatest(live: LiveProcess): string {
  const { snapshots, timeUnit } = live.analysis.profile;
  return `${formatBytes(latestBytes(live))} at ${formatTime(snapshots[snapshots.length - 1].time, timeUnit)}`;
}

export function liveStatus(live: LiveProcess): string {
  return `${describeLatest(live)}. ${describeVerdict(live.analysis.profile, live.growth)}`;
}

/** At most `height` lines about the process that grows most, or else the largest. */
export function liveLines(style: TextStyle, processes: readonly LiveProcess[], height: number): string[] {
  const [live] = processes.toSorted(
    (a, b) => b.growth.gainBytes - a.growth.gainBytes || latestBytes(b) - latestBytes(a),
  );
  if (!live) return [];
  const { analysis, growth } = live;
  const findings = growth.findings.slice(0, MOST_FINDINGS);
  const head = [
    style.paint("cyan", titleOf(style, live, processes.length)),
    ...verdictLines(style, analysis, growth),
    ...amountRows(
      style,
      findings.map(({ gainBytes, place }) => [formatChange(gainBytes), place]),
    ),
  ];
  return [...head, ...fittedChart(style, live, height - head.length)].slice(0, height);
}

function titleOf(style: TextStyle, live: LiveProcess, running: number): string {
  const rule = style.unicode ? "─" : "-";
  const which = running > 1 ? `, 1 of ${running}` : "";
  const facts = `(pid ${live.pid}${which}), ${plural(live.dumpCount, "dump")}: ${describeLatest(live)}`;
  const command = clipped(style, live.analysis.profile.command, style.width - facts.length - 7);
  return `${rule}${rule} ${command} ${facts} `.padEnd(style.width, rule);
}

function fittedChart(style: TextStyle, { analysis, growth }: LiveProcess, height: number): string[] {
  const timeline = buildTimeline(analysis, growth, TERMINAL_BANDS);
  if (timeline.times.length < 2 || largest(timeline.totals) === 0) return [];
  for (let rows = height; rows >= LOWEST_PLOT; rows--) {
    const lines = chartLines(style, timeline, analysis.profile.timeUnit, rows);
    if (lines.length <= height) return lines;
  }
  return [];
}
