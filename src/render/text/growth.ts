import type { Analysis } from "../../analysis/analyze.ts";
import { type Growth, leadingStack, type SiteGrowth } from "../../analysis/growth/growth.ts";
import { withoutLibraryFrames } from "../../analysis/sites/roles.ts";
import type { Site, SiteTable } from "../../analysis/sites/sites.ts";
import { allNotices } from "../../report/notices/notices.ts";
import { sparkline } from "../../report/sparkline.ts";
import { describeVerdict, growingSites } from "../../report/verdict.ts";
import { formatBytes, formatChange, formatRate, formatShare, formatTime, plural } from "../../units.ts";
import {
  alignColumns,
  frameText,
  joinSections,
  noticeLines,
  paragraph,
  shortPathLines,
  type TextStyle,
} from "./style.ts";

const MOST_GROWING = 5;

const SPARK_WIDTH = 15;

const LONGEST_PATH = 8;

const VERDICT_TONES = { growing: "red", stable: "green", inconclusive: "yellow" } as const;

export function verdictLines(style: TextStyle, { profile }: Analysis, growth: Growth): string[] {
  const lines = paragraph(style, describeVerdict(profile, growth));
  return lines.map((line) => style.paint("bold", style.paint(VERDICT_TONES[growth.verdict], line)));
}

export function sparkText(style: TextStyle, { series }: SiteTable, { window }: Growth, site: Site): string {
  const levels = style.unicode ? "▁▂▃▄▅▆▇█" : "_.-~=+*#";
  return sparkline(series, window, site, SPARK_WIDTH)
    .map((share) => levels[Math.round(share * (levels.length - 1))])
    .join("");
}

/** Lists at most `top` growing sites, and as many others. */
export function growthText(style: TextStyle, analysis: Analysis, growth: Growth, top: number): string {
  const { timeUnit } = analysis.profile;
  const { window } = growth;
  const span = `${formatTime(window.startTime, timeUnit)} to ${formatTime(window.endTime, timeUnit)}`;
  const teardown = window.teardownTime === null ? "" : "; the teardown after that is left out";
  const basis = `Judged on ${plural(window.treeIndexes.length, "tree")} and ${plural(window.heap.times.length, "total")} from ${span}${teardown}.`;
  const growing = growingSites(growth);
  const more = growing.length - top;
  return joinSections([
    [...verdictLines(style, analysis, growth), ...paragraph(style, basis).map((line) => style.paint("dim", line))],
    ...growing.slice(0, top).map((entry, index) => growingSiteLines(style, analysis, growth, entry, index + 1)),
    more > 0 ? [style.paint("dim", `${plural(more, "more growing site")}: raise --top to see them.`)] : [],
    otherSiteLines(style, analysis, growth, top),
    ...allNotices(analysis, growth).map((notice) => noticeLines(style, notice)),
  ]);
}

function growingSiteLines(
  style: TextStyle,
  { profile, table }: Analysis,
  growth: Growth,
  entry: SiteGrowth,
  rank: number,
): string[] {
  const { site, startBytes, endBytes, gainBytes, rate, share, evidence } = entry;
  const lead = `${rank}. `;
  const indent = " ".repeat(lead.length);
  const spark = sparkText(style, table, growth, site);
  const figures = `${formatBytes(startBytes)} to ${formatBytes(endBytes)}, ${formatRate(rate, profile.timeUnit)}, ${formatShare(share)} of growth`;
  const [firstFigures, ...moreFigures] = paragraph(style, figures, `${indent}${" ".repeat(spark.length + 2)}`);
  const stack = leadingStack(profile, table, growth.window, site);
  const path = style.fullNames ? stack : withoutLibraryFrames(stack);
  const gain = formatChange(gainBytes);
  const pathText = shortPathLines(style, path, style.width - indent.length, LONGEST_PATH);
  return [
    `${lead}${style.paint("bold", frameText(style, site.frame, style.width - lead.length - gain.length - 2))}  ${style.paint("red", gain)}`,
    `${indent}${style.paint("red", spark)}  ${firstFigures.trimStart()}`,
    ...moreFigures,
    ...paragraph(style, evidence, indent),
    ...pathText.map((line) => indent + style.paint("dim", line)),
  ];
}

function otherSiteLines(style: TextStyle, { table }: Analysis, growth: Growth, top: number): string[] {
  const others = growth.sites.filter(({ trend, site }) => trend !== "growing" && site.frame.kind === "code");
  const shown = others.slice(0, top);
  if (shown.length === 0 || growth.window.treeIndexes.length === 0) return [];
  const sizes = alignColumns(shown.map(({ endBytes }) => [endBytes > 0 ? formatBytes(endBytes) : "-"]));
  return [
    style.paint("bold", "Other sites, by their size at the end"),
    ...shown.map(({ site, trend }, index) => {
      const spark = style.width >= 70 ? `${sparkText(style, table, growth, site)}  ` : "";
      const lead = `  ${trend.padEnd(9)}  ${spark}${sizes[index][0]}  `;
      return lead + frameText(style, site.frame, style.width - lead.length);
    }),
    ...(others.length > top ? [style.paint("dim", `  ${plural(others.length - top, "more site")}`)] : []),
  ];
}

export function growingLines(style: TextStyle, { table }: Analysis, growth: Growth): string[] {
  const growing = growingSites(growth);
  const shown = growing.slice(0, MOST_GROWING);
  const gains = alignColumns(shown.map(({ gainBytes }) => [formatChange(gainBytes)]));
  const rows = shown.map(({ site }, index) => {
    const spark = style.width >= 60 ? `${sparkText(style, table, growth, site)}  ` : "";
    const lead = `  ${gains[index][0]}  `;
    return lead + style.paint("red", spark) + frameText(style, site.frame, style.width - lead.length - spark.length);
  });
  const more = growing.length > shown.length ? `${growing.length - shown.length} more, and the` : "The";
  return rows.length > 0
    ? [...rows, style.paint("dim", `  ${more} call paths and evidence: massif-view growth FILE`)]
    : [];
}
