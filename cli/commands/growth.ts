import { judgeGrowth } from "../../src/analysis/growth/growth.ts";
import type { TimeRange } from "../../src/analysis/growth/run-window.ts";
import { InputError } from "../../src/input-error.ts";
import type { Profile } from "../../src/profile/model.ts";
import { growthText } from "../../src/render/text/growth.ts";
import { growthReport } from "../../src/report/json/growth.ts";
import { onlyInherits } from "../../src/report/processes.ts";
import { formatTime, parseTime } from "../../src/units.ts";
import { eachAnalysis } from "../load.ts";
import type { ReportFlags } from "../options.ts";
import { showReports } from "../report.ts";

interface GrowthFlags extends ReportFlags {
  readonly from?: string;
  readonly to?: string;
  readonly top: number;
}

export function growth(files: readonly string[], flags: GrowthFlags): Promise<void> {
  return showReports(eachAnalysis(files, flags), flags, (analysis, style, inheritance) => {
    const { from = inheritance?.time, to } = rangeOf(analysis.profile, flags);
    const judged = judgeGrowth(analysis.profile, analysis.table, { from, to });
    if (flags.json) return growthReport(analysis, judged, style.fullNames);
    return onlyInherits(judged, inheritance)
      ? "It adds next to nothing of its own.\n"
      : growthText(style, analysis, judged, flags.top);
  });
}

function rangeOf({ snapshots, outline, timeUnit, name }: Profile, flags: GrowthFlags): TimeRange {
  const times = outline?.times ?? snapshots.map((snapshot) => snapshot.time);
  const [start, end] = [times[0], times[times.length - 1]];
  const span = `the run lasts from ${formatTime(start, timeUnit)} to ${formatTime(end, timeUnit)}`;
  const [from, to] = (["from", "to"] as const).map((flag) => {
    const text = flags[flag];
    const time = text === undefined ? undefined : parseTime(text, timeUnit, start, end);
    if (text !== undefined && time === undefined)
      throw new InputError(`--${flag} ${text} is neither a percentage nor a time of this profile; ${span}`, name);
    return time;
  });
  const isGiven = from !== undefined || to !== undefined;
  if (isGiven && Math.max(from ?? start, start) >= Math.min(to ?? end, end))
    throw new InputError(`--from and --to leave nothing to judge; ${span}`, name);
  return { from, to };
}
