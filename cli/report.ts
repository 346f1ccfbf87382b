import type { Analysis } from "../src/analysis/analyze.ts";
import { type Inheritance, ProcessFamily } from "../src/analysis/processes.ts";
import { reportHeading } from "../src/render/text/processes.ts";
import type { TextStyle } from "../src/render/text/style.ts";
import type { ReportFlags } from "./options.ts";
import { show, showJson } from "./output.ts";
import { terminalStyle } from "./terminal.ts";

/** `inheritance` is set for a forked child, whose growth is to be judged from `inheritance.time`. */
type Render = (analysis: Analysis, style: TextStyle, inheritance: Inheritance | undefined) => string | object;

/** Shows one report for each profile: text, under its file's name if there are several, or one JSON object a line. */
export async function showReports(
  analyses: AsyncIterable<Analysis>,
  flags: ReportFlags,
  render: Render,
): Promise<void> {
  const style = terminalStyle(flags);
  const family = new ProcessFamily();
  // Only a second profile tells that the first needs a heading.
  let first: { heading: string; report: string } | undefined;
  let count = 0;
  try {
    for await (const analysis of analyses) {
      const inheritance = family.add(analysis.profile);
      const report = render(analysis, style, inheritance);
      const heading = reportHeading(style, analysis.profile, inheritance);
      if (typeof report !== "string") showJson(inheritance ? { ...report, inheritance } : report);
      else if (++count === 1) first = { heading, report };
      else show(`${count === 2 && first ? first.heading + first.report : ""}\n${heading}${report}`);
    }
  } finally {
    if (count === 1 && first) show(first.report);
  }
}
