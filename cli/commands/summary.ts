import type { Analysis } from "../../src/analysis/analyze.ts";
import { judgeOwnGrowth, ProcessFamily } from "../../src/analysis/processes.ts";
import { overviewText, reportHeading } from "../../src/render/text/processes.ts";
import { summaryText } from "../../src/render/text/summary.ts";
import { summaryReport } from "../../src/report/json/summary.ts";
import { type ProcessRow, processOverview, processRow } from "../../src/report/processes.ts";
import { eachAnalysis } from "../load.ts";
import type { ReportFlags } from "../options.ts";
import { show } from "../output.ts";
import { showReports } from "../report.ts";
import { terminalStyle } from "../terminal.ts";

export interface SummaryFlags extends ReportFlags {
  readonly all?: boolean;
}

export function summary(files: readonly string[], flags: SummaryFlags): Promise<void> {
  return showSummaries(eachAnalysis(files, flags), flags);
}

export function showSummaries(analyses: AsyncIterable<Analysis>, flags: SummaryFlags): Promise<void> {
  if (!flags.json) return showOverview(analyses, flags);
  return showReports(analyses, flags, (analysis, style, inheritance) =>
    summaryReport(analysis, judgeOwnGrowth(analysis, inheritance), style.fullNames),
  );
}

/** Which processes matter is known only after the last, so each one's text is kept in place of its profile. */
async function showOverview(analyses: AsyncIterable<Analysis>, flags: SummaryFlags): Promise<void> {
  const style = terminalStyle(flags);
  const family = new ProcessFamily();
  const processes: { row: ProcessRow; heading: string; details: string }[] = [];
  try {
    for await (const analysis of analyses) {
      const inheritance = family.add(analysis.profile);
      const growth = judgeOwnGrowth(analysis, inheritance);
      processes.push({
        row: processRow(analysis.profile, growth, inheritance),
        heading: reportHeading(style, analysis.profile, inheritance),
        details: summaryText(style, analysis, growth),
      });
    }
  } finally {
    // Also after a file that cannot be read, for those before it.
    if (processes.length === 1) show(processes[0].details);
    else if (processes.length > 1) {
      const overview = processOverview(processes.map(({ row }) => row));
      const shown = processes.filter((_, i) => flags.all || overview.rows[i].weight === "leading");
      show(overviewText(style, overview));
      for (const { heading, details } of shown) show(`\n${heading}${details}`);
      if (shown.length < processes.length)
        show(`\n${style.paint("dim", "Add --all for the details of every process.")}\n`);
    }
  }
}
