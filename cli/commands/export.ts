import type { Analysis } from "../../src/analysis/analyze.ts";
import { judgeGrowth } from "../../src/analysis/growth/growth.ts";
import { weighStacks } from "../../src/analysis/stacks.ts";
import { InputError } from "../../src/input-error.ts";
import { chooseSnapshot } from "../../src/profile/facts.ts";
import { filterPatterns } from "../../src/profile/filters.ts";
import type { Profile } from "../../src/profile/model.ts";
import { siteSeriesCsv } from "../../src/render/export/csv.ts";
import { foldedLines } from "../../src/render/export/folded.ts";
import { profileJson } from "../../src/render/export/json.ts";
import { massifText } from "../../src/render/export/massif.ts";
import { chartDocument } from "../../src/render/svg/chart.ts";
import { buildTimeline, SITE_BANDS } from "../../src/report/bands.ts";
import { onlyAnalysis, warnOfStacks } from "../load.ts";
import type { AnalysisFlags } from "../options.ts";
import { refuseToOverwrite, save } from "../output.ts";

interface ExportFlags extends AnalysisFlags {
  readonly format: "folded" | "csv" | "json" | "massif" | "svg";
  readonly snapshot?: string;
  readonly output?: string;
}

export async function exportProfile(files: readonly string[], flags: ExportFlags): Promise<void> {
  if (flags.format === "svg" && flags.snapshot !== undefined)
    throw new InputError("the chart shows the whole run, so --snapshot does not go with --format svg");
  refuseToOverwrite(flags.output, [...files, ...(flags.binary ?? [])]);
  const analysis = await onlyAnalysis(files, flags);
  warnOfStacks(analysis);
  save(flags.output, exported(analysis, flags));
}

function exported(analysis: Analysis, flags: ExportFlags): Iterable<string> {
  const { profile, source, table } = analysis;
  const fullNames = flags.fullNames ?? false;
  const narrowed = (whole: Profile): Profile =>
    flags.snapshot === undefined
      ? whole
      : { ...whole, snapshots: [chooseSnapshot(whole, flags.snapshot)], outline: undefined };
  switch (flags.format) {
    case "folded":
      return foldedLines(weighStacks(analysis, chooseSnapshot(profile, flags.snapshot ?? "peak")), fullNames);
    case "csv":
      return siteSeriesCsv(analysis, judgeGrowth(profile, table), narrowed(profile).snapshots, fullNames);
    case "json":
      // Unfiltered, the export keeps a scan's stale frames, so that nothing is lost by storing it.
      return profileJson(narrowed(filterPatterns(flags).length > 0 ? profile : source));
    case "massif":
      if (profile.snapshots.length === 0)
        throw new InputError("the text holds only a graph, and no snapshot to write", profile.name);
      return massifText(narrowed(profile));
    case "svg":
      return [
        chartDocument(
          buildTimeline(analysis, judgeGrowth(profile, table), SITE_BANDS),
          profile.command,
          profile.timeUnit,
        ),
      ];
  }
}
