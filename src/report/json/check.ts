import type { Analysis } from "../../analysis/analyze.ts";
import { type CheckResult, type CheckStatus, overallStatus } from "../../analysis/check.ts";
import type { Warning } from "../../profile/model.ts";
import { type FrameReport, frameReport } from "./frames.ts";

export interface CheckReport {
  readonly schema: 1;
  readonly file: string;
  readonly status: CheckStatus;
  readonly checks: readonly (Omit<CheckResult, "sites"> & {
    readonly sites: readonly (FrameReport & { readonly bytes: number })[];
  })[];
  readonly warnings: readonly Warning[];
}

export function checkReport({ profile }: Analysis, results: readonly CheckResult[], fullNames: boolean): CheckReport {
  return {
    schema: 1,
    file: profile.name,
    status: overallStatus(results),
    checks: results.map((result) => ({
      ...result,
      sites: result.sites.map(({ frame, bytes }) => ({ ...frameReport(frame, fullNames), bytes })),
    })),
    warnings: profile.warnings,
  };
}
