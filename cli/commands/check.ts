import { type CheckResult, checkLimits, overallStatus } from "../../src/analysis/check.ts";
import { InputError } from "../../src/input-error.ts";
import { checkLines } from "../../src/render/text/check.ts";
import { joinSections } from "../../src/render/text/style.ts";
import { checkReport } from "../../src/report/json/check.ts";
import { EXIT } from "../exit-codes.ts";
import { eachAnalysis, onlyAnalysis, warnOfStacks } from "../load.ts";
import type { ReportFlags } from "../options.ts";
import { showReports } from "../report.ts";

interface CheckFlags extends ReportFlags {
  readonly maxPeak?: number;
  readonly maxGrowth?: number;
  readonly baseline?: string;
  readonly tolerance?: number;
}

const EXIT_CODES = { passed: EXIT.done, failed: EXIT.limitBroken, inconclusive: EXIT.tooLittleData } as const;

export async function check(files: readonly string[], flags: CheckFlags): Promise<void> {
  const { maxPeak, maxGrowth } = flags;
  if (flags.baseline === undefined) {
    if (flags.tolerance !== undefined) throw new InputError("--tolerance needs --baseline");
    if (maxPeak === undefined && maxGrowth === undefined)
      throw new InputError("check needs a limit: --max-peak, --max-growth or --baseline");
  }
  // The baseline is of another build, which this build's binaries would not match.
  const baselineFlags = { ...flags, binary: undefined, sysroot: undefined };
  const baseline = flags.baseline === undefined ? undefined : await onlyAnalysis([flags.baseline], baselineFlags);
  const all: CheckResult[] = [];
  await showReports(eachAnalysis(files, flags), flags, (analysis, style, inheritance) => {
    warnOfStacks(analysis);
    const results = checkLimits(analysis, {
      maxPeak,
      maxGrowth,
      baseline,
      inheritance,
      tolerance: (flags.tolerance ?? 0) / 100,
    });
    all.push(...results);
    return flags.json ? checkReport(analysis, results, style.fullNames) : joinSections([checkLines(style, results)]);
  });
  process.exitCode = EXIT_CODES[overallStatus(all)];
}
