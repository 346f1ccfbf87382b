import type { Analysis } from "../src/analysis/analyze.ts";
import type { TextStyle } from "../src/render/text/style.ts";
import { safeText } from "../src/report/safe-text.ts";
import type { ReportFlags } from "./options.ts";
import { show, showJson } from "./output.ts";
import { terminalStyle } from "./terminal.ts";

/** Shows one report for each profile: text under its file's name, or one JSON object a line. */
export async function showEach(
  analyses: AsyncIterable<Analysis>,
  fileCount: number,
  flags: ReportFlags,
  render: (analysis: Analysis, style: TextStyle) => string | object,
): Promise<void> {
  const style = terminalStyle(flags);
  let gap = "";
  for await (const analysis of analyses) {
    const report = render(analysis, style);
    const heading =
      fileCount > 1 && !flags.join
        ? `${gap}${style.paint("cyan", `==> ${safeText(analysis.profile.name)} <==`)}\n`
        : "";
    if (typeof report === "string") show(heading + report);
    else showJson(report);
    gap = "\n";
  }
}
