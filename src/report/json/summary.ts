import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { largest } from "../../collections.ts";
import type { Measured } from "../../profile/facts.ts";
import { largestSnapshot, measuredBy, peakTreeSnapshot } from "../../profile/facts.ts";
import type { Warning } from "../../profile/model.ts";
import { type Profile, type Snapshot, totalBytes } from "../../profile/model.ts";
import type { Notice } from "../notices/notice.ts";
import { allNotices } from "../notices/notices.ts";
import { largestSitesWithEstimates } from "../site-series.ts";
import { type FrameReport, frameReport, type StacksReport, stacksReport } from "./frames.ts";
import { type GrowthSummary, growthSummary } from "./growth.ts";
import { type ChartReport, chartReport } from "./timeline.ts";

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
    /** A pasted branch has no root, so `heapBytes` is implied by a percentage, or is only what the text shows. */
    readonly heapIs?: "implied" | "unknown";
    readonly timeMissing?: boolean;
  }[];
  /** The text is only a piece of a run, so `peak` is no more than the largest snapshot in it. */
  readonly excerpt: boolean;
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
  /** `bytes` is what that tree shows. `estimatedBytes` adds the site's paths that are below its threshold. */
  readonly sites: readonly (FrameReport & { readonly bytes: number; readonly estimatedBytes?: number })[];
  /** Null for an xtree report. */
  readonly chart: ChartReport | null;
  readonly growth: GrowthSummary | null;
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

/** An xtree root reads like `curBk : currently allocated Blocks`. */
export function measureOf({ id, heapBytes, tree }: Snapshot): MeasureReport {
  const [name, description = ""] = (tree?.rootLabel ?? "").split(" : ");
  return { id, name, description, unit: /blocks/i.test(description) ? "blocks" : "bytes", value: heapBytes };
}

function timelineReport({
  snapshots,
  outline,
}: Profile): Pick<SummaryReport, "snapshots" | "peak" | "markedPeakId" | "outline"> {
  const peak = largestSnapshot(snapshots);
  return {
    snapshots: snapshots.map(({ id, time, heapBytes, extraBytes, stackBytes, tree, heapIs, timeMissing }) => ({
      id,
      time,
      heapBytes,
      extraBytes,
      stackBytes,
      detailed: tree !== null,
      ...(heapIs && { heapIs }),
      ...(timeMissing && { timeMissing }),
    })),
    peak: peak ? { id: peak.id, totalBytes: totalBytes(peak) } : null,
    markedPeakId: snapshots.find((snapshot) => snapshot.markedPeak)?.id ?? null,
    ...(outline && { outline: { peakBytes: largest(outline.bytes), ...outline } }),
  };
}

/** `growth` is undefined for an xtree report. */
export function summaryReport(analysis: Analysis, growth: Growth | undefined, fullNames: boolean): SummaryReport {
  const { profile, table } = analysis;
  const measured = measuredBy(profile);
  const shown = peakTreeSnapshot(profile);
  return {
    schema: 1,
    file: profile.name,
    command: profile.command,
    timeUnit: profile.timeUnit,
    measured,
    excerpt: profile.excerpt !== undefined,
    ...(measured === "measures"
      ? { snapshots: [], peak: null, markedPeakId: null, measures: profile.snapshots.map(measureOf) }
      : timelineReport(profile)),
    stacks: stacksReport(analysis),
    sitesSnapshotId: shown?.id ?? null,
    sites: largestSitesWithEstimates(table, shown).map(({ site, bytes, estimatedBytes }) => ({
      ...frameReport(site.frame, fullNames),
      bytes,
      ...(estimatedBytes !== undefined && { estimatedBytes: Math.round(estimatedBytes) }),
    })),
    chart: growth ? chartReport(analysis, growth, fullNames) : null,
    growth: growth ? growthSummary(analysis, growth, fullNames) : null,
    notices: allNotices(analysis, growth),
    warnings: profile.warnings,
  };
}
