import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { sumSeries, tellingTrees } from "../../analysis/sites/stack-series.ts";
import { functionName } from "../../profile/frames.ts";
import type { Snapshot } from "../../profile/model.ts";
import { safeText } from "../../report/safe-text.ts";

export type CsvCell = string | number | null;

function csvCell(cell: CsvCell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // A spreadsheet would run text that starts like a formula, also after a semicolon where that splits cells.
  const text = safeText(cell).replace(/(^|[;\t])(?=\s*[=+\-@])/g, "$1'");
  return /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

/** One row for each site in each tree that shows it. A missing row means "below the threshold", not zero. */
export function* siteSeriesCsv(
  { table }: Analysis,
  growth: Growth,
  snapshots: readonly Snapshot[],
  fullNames: boolean,
): Generator<string> {
  const wanted = new Set(snapshots);
  const everyTree = table.series.trees.map((_, tree) => tree);
  yield csvRow(["function", "file", "line", "trend", "snapshot", "time", "bytes"]);
  for (const { site, trend } of growth.sites) {
    const { frame } = site;
    const trees = tellingTrees(table.series, site.stacks, everyTree);
    const bytes = sumSeries(table.series, site.stacks, trees);
    const lead = [functionName(frame, fullNames), frame.file ?? frame.object, frame.line, trend];
    yield trees
      .map((tree) => table.series.trees[tree])
      .map((snapshot, at) =>
        bytes[at] > 0 && wanted.has(snapshot) ? csvRow([...lead, snapshot.id, snapshot.time, bytes[at]]) : "",
      )
      .join("");
  }
}
