/** The objects that `--json` prints and the library returns. Fields are only ever added. */
import type { CheckResult, CheckStatus } from "../analysis/check.ts";
import type { Verdict } from "../analysis/growth/growth.ts";
import type { Judgement } from "../analysis/growth/trend.ts";
import type { StackQuality } from "../analysis/stack-quality.ts";
import type { Measured } from "../profile/facts.ts";
import type { Trust } from "../profile/frames.ts";
import type { Warning } from "../profile/model.ts";
import type { Notice } from "./notices/notices.ts";

export interface FrameReport {
  readonly function: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly object: string | null;
  /** Only on frames of an ARM stack scan. */
  readonly trust?: Trust;
}

export type TrendReport = Judgement;

export interface SiteReport extends FrameReport, TrendReport {
  /** Its part of all growth, from 0 to 1. */
  readonly share: number;
  /** The path with most of the gain, from the allocator outward. */
  readonly stack: readonly string[];
  /** Only for an ARM stack scan: one for each frame of `stack`; null for a first frame, which is unwound. */
  readonly stackTrust?: readonly (Trust | null)[];
}

export interface StacksReport {
  readonly quality: StackQuality;
  /** The share of the bytes that is affected, from 0 to 1. */
  readonly share: number;
  readonly evidence?: string;
  readonly binaries?: readonly string[];
}

export interface GrowthReport {
  readonly schema: 1;
  readonly verdict: Verdict;
  readonly sentence: string;
  readonly timeUnit: string;
  /** The judged part of the run. */
  readonly from: number;
  readonly to: number;
  readonly gainBytes: number;
  readonly total: TrendReport;
  /** The growing sites by gain, then the others. */
  readonly sites: readonly SiteReport[];
  /** Bytes that no line can be blamed for. */
  readonly unattributed: readonly (TrendReport & { readonly name: string })[];
  readonly stacks: StacksReport;
  readonly notices: readonly Notice[];
  readonly warnings: readonly Warning[];
}

export interface SummaryReport {
  readonly schema: 1;
  readonly file: string;
  readonly command: string;
  readonly timeUnit: string;
  readonly measured: Measured;
  readonly snapshots: readonly {
    readonly id: number;
    readonly time: number;
    readonly heapBytes: number;
    readonly extraBytes: number;
    readonly stackBytes: number;
    readonly detailed: boolean;
  }[];
  readonly peak: { readonly id: number; readonly totalBytes: number } | null;
  readonly markedPeakId: number | null;
  /** For an excerpt: the run as read off ms_print's graph. */
  readonly outline?: {
    readonly peakBytes: number;
    readonly times: readonly number[];
    readonly bytes: readonly number[];
  };
  /** For an xtree report, which has these in place of snapshots. */
  readonly measures?: readonly MeasureReport[];
  readonly stacks: StacksReport;
  /** The snapshot that `sites` describes: the largest that has a tree. */
  readonly sitesSnapshotId: number | null;
  readonly sites: readonly (FrameReport & { readonly bytes: number })[];
  readonly growth: Pick<GrowthReport, "verdict" | "sentence" | "gainBytes" | "total" | "sites"> | null;
  readonly notices: readonly Notice[];
  readonly warnings: readonly Warning[];
}

export interface MeasureReport {
  readonly id: number;
  readonly name: string;
  readonly description: string;
  readonly unit: "bytes" | "blocks";
  readonly value: number;
}

export interface ChangeReport {
  readonly beforeBytes: number;
  readonly afterBytes: number;
  readonly deltaBytes: number;
}

export interface DiffSideReport {
  readonly file: string;
  readonly snapshotId: number;
  readonly heapBytes: number;
  readonly totalBytes: number;
  /** A size of 0 on this side means "at most this much". */
  readonly hiddenAtMostBytes: number;
}

export interface DiffReport {
  readonly schema: 1;
  readonly before: DiffSideReport;
  readonly after: DiffSideReport;
  readonly deltaBytes: number;
  readonly sites: readonly (FrameReport & ChangeReport)[];
  readonly paths: readonly (ChangeReport & Pick<SiteReport, "stack" | "stackTrust">)[];
  readonly warnings: readonly { readonly code: "mismatch"; readonly message: string }[];
}

export interface CheckReport {
  readonly schema: 1;
  readonly file: string;
  readonly status: CheckStatus;
  readonly checks: readonly (Omit<CheckResult, "sites"> & {
    readonly sites: readonly (FrameReport & { readonly bytes: number })[];
  })[];
  readonly warnings: readonly Warning[];
}
