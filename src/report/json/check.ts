import type { Analysis } from "../../analysis/analyze.ts";
import { type CheckResult, type CheckStatus, overallStatus } from "../../analysis/check.ts";
import type { Warning } from "../../profile/model.ts";
import { describeCheck } from "../checks.ts";
import { type FrameReport, frameReport } from "./frames.ts";
import { type FindingReport, findingReport } from "./growth.ts";

export interface CheckReport {
  readonly schema: 1;
  readonly file: string;
  readonly status: CheckStatus;
  readonly checks: readonly (Pick<CheckResult, "limit" | "status" | "actualBytes" | "allowedBytes"> & {
    readonly message: string;
    /** For a broken limit, who is responsible: their size, gain or change. */
    readonly sites: readonly (FrameReport & { readonly bytes: number })[];
    /** For a broken limit on growth. */
    readonly findings?: readonly FindingReport[];
  })[];
  readonly warnings: readonly Warning[];
}

export function checkReport({ profile }: Analysis, results: readonly CheckResult[], fullNames: boolean): CheckReport {
  return {
    schema: 1,
    file: profile.name,
    status: overallStatus(results),
    checks: results.map((result) => ({
      limit: result.limit,
      status: result.status,
      actualBytes: result.actualBytes,
      allowedBytes: result.allowedBytes,
      message: describeCheck(result),
      ...(result.findings && { findings: result.findings.map((finding) => findingReport(finding, fullNames)) }),
      sites: result.sites.map(({ frame, bytes }) => ({ ...frameReport(frame, fullNames), bytes })),
    })),
    warnings: profile.warnings,
  };
}
