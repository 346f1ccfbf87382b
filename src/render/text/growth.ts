import type { Analysis } from "../../analysis/analyze.ts";
import type { Finding } from "../../analysis/growth/findings.ts";
import { type Growth, leadingStack } from "../../analysis/growth/growth.ts";
import type { Site, SiteTable } from "../../analysis/sites/sites.ts";
import { sumOf } from "../../collections.ts";
import { describeTrend } from "../../report/evidence.ts";
import { allNotices } from "../../report/notices/notices.ts";
import { approximately, formatSize } from "../../report/site-series.ts";
import { sparkPoints } from "../../report/sparkline.ts";
import { describeGain, describeVerdict, severityOf } from "../../report/verdict.ts";
import { formatBytes, formatChange, formatRate, formatTime, plural } from "../../units.ts";
import { callerLines, findingRows, toneOf, viaText } from "./findings.ts";
import {
  alignColumns,
  amountRows,
  frameText,
  joinSections,
  noticeLines,
  paragraph,
  pathLines,
  sparkCells,
  type TextStyle,
} from "./style.ts";

const MOST_IN_SUMMARY = 5;
const SPARK_WIDTH = 15;
const SEVERITY_TONES = { alarm: "red", clear: "green", caution: "yellow" } as const;

export function verdictLines(style: TextStyle, { profile }: Analysis, growth: Growth): string[] {
  const lines = paragraph(style, describeVerdict(profile, growth));
  return lines.map((line) => style.paint("bold", style.paint(SEVERITY_TONES[severityOf(growth)], line)));
}

function sparkText(style: TextStyle, { series }: SiteTable, { window }: Growth, sites: readonly Site[]): string {
  const together = {
    ...sites[0],
    stacks: sites.flatMap((site) => site.stacks),
    branches: sites.flatMap((site) => site.branches),
  };
  return sparkCells(style, sparkPoints(series, window, together, SPARK_WIDTH));
}

function sitesOf({ sites }: Finding): Site[] {
  return sites.map(({ site }) => site);
}

/** The findings in brief, for the summary. */
export function growingLines(style: TextStyle, { table }: Analysis, growth: Growth): string[] {
  const { findings } = growth;
  if (findings.length === 0) return [];
  const sparkOf = (finding: Finding): string => sparkText(style, table, growth, sitesOf(finding));
  const more = findings.length > MOST_IN_SUMMARY ? `${findings.length - MOST_IN_SUMMARY} more, and the` : "The";
  return [
    ...findingRows(style, findings.slice(0, MOST_IN_SUMMARY), style.width >= 70 ? sparkOf : undefined),
    ...paragraph(style, `${more} evidence: massif-view growth FILE`, "  ").map((line) => style.paint("dim", line)),
  ];
}

/** Lists at most `top` findings, and as many other sites. */
export function growthText(style: TextStyle, analysis: Analysis, growth: Growth, top: number): string {
  const { timeUnit } = analysis.profile;
  const { window, findings } = growth;
  const span = `${window.startTime === 0 ? "the start" : formatTime(window.startTime, timeUnit)} to ${formatTime(window.endTime, timeUnit)}`;
  const teardown = window.teardownTime === null ? "" : "; the teardown after that is left out";
  const basis = `Judged on ${plural(window.treeIndexes.length, "tree")} and ${plural(window.heap.times.length, analysis.profile.outline ? "graph column" : "total")} from ${span}${teardown}.`;
  const more = findings.length - top;
  return joinSections([
    [...verdictLines(style, analysis, growth), ...paragraph(style, basis).map((line) => style.paint("dim", line))],
    ...findings.slice(0, top).map((finding, index) => findingLines(style, analysis, growth, finding, index + 1, top)),
    more > 0 ? [style.paint("dim", `${plural(more, "more finding")}: raise --top to see them.`)] : [],
    otherSiteLines(style, analysis, growth, top),
    ...allNotices(analysis, growth).map((notice) => noticeLines(style, notice)),
  ]);
}

function findingLines(
  style: TextStyle,
  { profile, table }: Analysis,
  growth: Growth,
  finding: Finding,
  rank: number,
  top: number,
): string[] {
  const { place, sites, via } = finding;
  const lead = `${rank}. `;
  const width = style.width - lead.length;
  const spark = sparkText(style, table, growth, sitesOf(finding));
  const [start, end, rate] = (["startBytes", "endBytes", "rate"] as const).map((key) =>
    sumOf(sites, (site) => site[key]),
  );
  const sizeText = (bytes: number, key: "startCertainty" | "endCertainty"): string =>
    sites.every((site) => site[key] === "measured") ? formatBytes(bytes) : approximately(bytes, style.unicode);
  const figures = `${describeGain(finding)}: ${sizeText(start, "startCertainty")} to ${sizeText(end, "endCertainty")}, ${formatRate(rate, profile.timeUnit)}`;
  const [firstFigures, ...moreFigures] = paragraph({ ...style, width }, figures, " ".repeat(spark.length + 2));
  const wholeStack = style.fullNames ? leadingStack(profile, table, growth.window, sites[0].site) : [];
  const body = [
    ...callerLines(style, finding, width).map((line) => style.paint("dim", line)),
    `${style.paint(toneOf(finding), spark)}  ${firstFigures.trimStart()}`,
    ...moreFigures,
    ...paragraph({ ...style, width }, describeTrend(sites[0])),
    ...(via ? [viaText(style, via, width)] : []),
    ...(sites.length > 1 ? siteRows({ ...style, width }, finding, top) : []),
    ...pathLines(style, wholeStack, width).map((line) => style.paint("dim", line)),
  ];
  return [
    lead + style.paint("bold", frameText(style, place, width)),
    ...body.map((line) => " ".repeat(lead.length) + line),
  ];
}

function siteRows(style: TextStyle, { sites }: Finding, top: number): string[] {
  return [
    ...amountRows(
      style,
      sites.slice(0, top).map(({ gainBytes, site }) => [formatChange(gainBytes), site.frame]),
    ),
    ...(sites.length > top ? [style.paint("dim", `  ${plural(sites.length - top, "more line")}`)] : []),
  ];
}

function otherSiteLines(style: TextStyle, { table }: Analysis, growth: Growth, top: number): string[] {
  const others = growth.sites.filter(({ trend, site }) => trend !== "growing" && site.frame.kind === "code");
  const shown = others.slice(0, top);
  const lastTree = growth.window.treeIndexes.slice(-1);
  if (shown.length === 0 || lastTree.length === 0) return [];
  const belowBytes = table.series.hiddenAtMost[lastTree[0]];
  const sizes = alignColumns(
    shown.map(({ endBytes, endCertainty }) => [
      endBytes === 0 && endCertainty === "measured"
        ? "-"
        : formatSize({ certainty: endCertainty, bytes: endBytes, seenBytes: endBytes, belowBytes }, style.unicode),
    ]),
  );
  return [
    style.paint("bold", "Other sites, by their size at the end"),
    ...shown.map(({ site, trend }, index) => {
      const spark = style.width >= 70 ? `${sparkText(style, table, growth, [site])}  ` : "";
      const lead = `  ${trend.padEnd(9)}  ${spark}${sizes[index][0]}  `;
      return lead + frameText(style, site.frame, style.width - lead.length);
    }),
    ...(others.length > top ? [style.paint("dim", `  ${plural(others.length - top, "more site")}`)] : []),
  ];
}
