import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { largest, sumOf } from "../../collections.ts";
import { peakTreeSnapshot, shareOfHeap } from "../../profile/facts.ts";
import { ELIDED } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import { buildTimeline } from "../../report/bands.ts";
import { amountFormatter, describePeak, describeRun, describeSnapshot } from "../../report/headline.ts";
import { measureOf } from "../../report/json/summary.ts";
import { allNotices } from "../../report/notices/notices.ts";
import { emptinessNotice, peakRemark } from "../../report/notices/profile.ts";
import { safeText } from "../../report/safe-text.ts";
import { approximately, largestSitesWithEstimates } from "../../report/site-series.ts";
import { formatBytes, formatShare, plural } from "../../units.ts";
import { chartLines, TERMINAL_BANDS } from "./chart.ts";
import { growingLines, verdictLines } from "./growth.ts";
import { alignColumns, clipped, frameText, joinSections, noticeLines, paragraph, type TextStyle } from "./style.ts";

const MOST_LARGEST = 8;
const TREND_WIDTH = 11;
/** A site's size with its hidden paths is worth a line of its own from this many times what the tree shows. */
const NOTABLE_ESTIMATE = 1.1;

/** `growth` is undefined for an xtree report. */
export function summaryText(style: TextStyle, analysis: Analysis, growth: Growth | undefined): string {
  const { profile } = analysis;
  const title = [
    style.paint("bold", clipped(style, profile.command || "(command unknown)", style.width * 2)),
    ...paragraph(style, describeRun(profile)),
  ];
  const notices = allNotices(analysis, growth).map((notice) => noticeLines(style, notice));
  if (!growth)
    return joinSections([title, measureLines(style, profile), largestLines(style, analysis, undefined), ...notices]);

  const timeline = buildTimeline(analysis, growth, TERMINAL_BANDS);
  const peak = describePeak(profile);
  const remark = peakRemark(profile);
  const peakLines = [
    ...paragraph(style, `${peak.title} ${peak.size} ${peak.detail}`),
    ...(remark ? paragraph(style, remark) : []),
  ];
  const hasChart = largest(timeline.totals) > 0 && timeline.times.length > 1;
  const isEmpty =
    growth.verdict !== "growing" && ["no-allocations", "runtime-only"].includes(emptinessNotice(analysis)?.code ?? "");
  const heading = isEmpty && largest(timeline.totals) === 0 ? title : [...title, ...peakLines];
  const chart = hasChart ? chartLines(style, timeline, profile.timeUnit) : [];
  if (isEmpty) {
    // The program's memory is out of Massif's sight. That is the finding, and only stacks are worth a chart.
    const hasStacks = timeline.bands.some(({ kind }) => kind === "stacks");
    return joinSections([heading, ...notices, hasStacks ? chart : [], largestLines(style, analysis, growth)]);
  }
  return joinSections([
    heading,
    [...verdictLines(style, analysis, growth), ...growingLines(style, analysis, growth)],
    chart,
    largestLines(style, analysis, growth),
    ...notices,
  ]);
}

function measureLines(style: TextStyle, profile: Profile): string[] {
  const amounts = alignColumns(
    profile.snapshots.map((snapshot) => [amountFormatter(profile, snapshot)(snapshot.heapBytes)]),
  );
  return [
    ...profile.snapshots.map((snapshot, row) => {
      const { id, name, description } = measureOf(snapshot);
      return safeText(`  ${id}  ${name.padEnd(8)}${amounts[row][0]}  ${description.toLowerCase()}`);
    }),
    style.paint("dim", "  See one with: massif-view tree FILE --snapshot NUMBER"),
  ];
}

function largestLines(style: TextStyle, { profile, table }: Analysis, growth: Growth | undefined): string[] {
  const snapshot = peakTreeSnapshot(profile);
  const sites = largestSitesWithEstimates(table, snapshot);
  if (!snapshot || !sites.some(({ site }) => site.frame.kind !== "no-stack")) return [];
  const shown = sites.slice(0, sites.length > MOST_LARGEST + 1 ? MOST_LARGEST : undefined);
  const restBytes = sumOf(sites.slice(shown.length), (entry) => entry.bytes);
  // Sites cross the threshold both ways, so the shape of a remainder means nothing unless it grows.
  const telling = growth?.sites.filter(({ site, trend }) => site.frame.kind !== "remainder" || trend === "growing");
  const trends = new Map(telling?.map(({ site, trend }) => [site, trend]));
  const cells = alignColumns(
    [...shown, { bytes: restBytes, site: undefined }].map(({ bytes, site }) => {
      const share = shareOfHeap(snapshot, bytes);
      // What a pasted branch leaves out is worked out from its percentage.
      const isImplied = snapshot.heapIs === "implied" && site?.frame.name === ELIDED.name;
      return [
        isImplied ? approximately(bytes, style.unicode) : formatBytes(bytes),
        share === undefined ? "" : formatShare(share),
      ];
    }),
  );
  const showsTrends = shown.some(({ site }) => (trends.get(site) ?? "unknown") !== "unknown") && style.width >= 70;
  const row = (index: number, trend: string, text: (width: number) => string): string => {
    const lead = `  ${cells[index].join("  ")}  `;
    const label = showsTrends ? (trend === "unknown" ? "" : trend).padEnd(TREND_WIDTH) : "";
    return (
      lead + style.paint(trend === "growing" ? "red" : "dim", label) + text(style.width - lead.length - label.length)
    );
  };
  const estimateLines = (seenBytes: number, bytes: number = 0): string[] => {
    if (bytes < seenBytes * NOTABLE_ESTIMATE) return [];
    const indent = " ".repeat(`  ${cells[0].join("  ")}  `.length + (showsTrends ? TREND_WIDTH : 0));
    return paragraph(style, `${approximately(bytes, style.unicode)} with its paths below the threshold`, indent).map(
      (line) => style.paint("dim", line),
    );
  };
  return [
    style.paint("bold", safeText(`Largest sites in ${describeSnapshot(profile, snapshot)}`)),
    ...shown.flatMap(({ site, bytes, estimatedBytes }, index) => [
      row(index, trends.get(site) ?? "", (width) => frameText(style, site.frame, width)),
      ...estimateLines(bytes, estimatedBytes),
    ]),
    ...(restBytes > 0
      ? [row(shown.length, "", () => style.paint("dim", `${plural(sites.length - shown.length, "more site")}`))]
      : []),
  ];
}
