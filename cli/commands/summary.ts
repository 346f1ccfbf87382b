import type { Analysis } from "../../src/analysis/analyze.ts";
import { judgeGrowthIfTimeline } from "../../src/analysis/growth/growth.ts";
import { summaryText } from "../../src/render/text/summary.ts";
import { summaryReport } from "../../src/report/json/summary.ts";
import { eachAnalysis } from "../load.ts";
import type { ReportFlags } from "../options.ts";
import { showEach } from "../report.ts";

export function summary(files: readonly string[], flags: ReportFlags): Promise<void> {
  return showSummaries(eachAnalysis(files, flags), files.length, flags);
}

export function showSummaries(analyses: AsyncIterable<Analysis>, fileCount: number, flags: ReportFlags): Promise<void> {
  return showEach(analyses, fileCount, flags, (analysis, style) => {
    const growth = judgeGrowthIfTimeline(analysis.profile, analysis.table);
    return flags.json ? summaryReport(analysis, growth, style.fullNames) : summaryText(style, analysis, growth);
  });
}
