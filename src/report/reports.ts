import type { Analysis } from "../analysis/analyze.ts";
import { type CheckResult, overallStatus } from "../analysis/check.ts";
import { type Change, changesByPath, changesBySite, type Diff, type DiffSide } from "../analysis/diff.ts";
import { type Growth, leadingStack, type SiteGrowth } from "../analysis/growth/growth.ts";
import { largestSites } from "../analysis/sites/largest-sites.ts";
import { largest } from "../collections.ts";
import { largestSnapshot, measuredBy, peakTreeSnapshot } from "../profile/facts.ts";
import { type Frame, functionName } from "../profile/frames.ts";
import { type Profile, type Snapshot, totalBytes } from "../profile/model.ts";
import { allNotices } from "./notices/notices.ts";
import type {
  ChangeReport,
  CheckReport,
  DiffReport,
  DiffSideReport,
  FrameReport,
  GrowthReport,
  MeasureReport,
  SiteReport,
  StacksReport,
  SummaryReport,
  TrendReport,
} from "./report-types.ts";
import { describeVerdict, growingSites } from "./verdict.ts";

export function frameReport(frame: Frame, fullNames: boolean): FrameReport {
  const { file, line, object, trust } = frame;
  return { function: functionName(frame, fullNames), file, line, object, ...(trust && { trust }) };
}

function stackReport(frames: readonly Frame[], fullNames: boolean): Pick<SiteReport, "stack" | "stackTrust"> {
  const stack = frames.map((frame) => functionName(frame, fullNames));
  return frames.some((frame) => frame.trust)
    ? { stack, stackTrust: frames.map((frame) => frame.trust ?? null) }
    : { stack };
}

function trendReport({ trend, startBytes, endBytes, gainBytes, rate, evidence }: TrendReport): TrendReport {
  return { trend, startBytes, endBytes, gainBytes, rate, evidence };
}

export function stacksReport({ stacks, source }: Analysis): StacksReport {
  return { ...stacks, ...(source.scan && { evidence: source.scan.evidence, binaries: source.scan.binaries }) };
}

function siteReport({ profile, table }: Analysis, growth: Growth, entry: SiteGrowth, fullNames: boolean): SiteReport {
  const stack = stackReport(leadingStack(profile, table, growth.window, entry.site), fullNames);
  return { ...frameReport(entry.site.frame, fullNames), ...trendReport(entry), share: entry.share, ...stack };
}

export function growthReport(analysis: Analysis, growth: Growth, fullNames: boolean): GrowthReport {
  const { profile } = analysis;
  const isNamed = ({ site }: SiteGrowth): boolean => site.frame.kind === "code";
  return {
    schema: 1,
    verdict: growth.verdict,
    sentence: describeVerdict(profile, growth),
    timeUnit: profile.timeUnit,
    from: growth.window.startTime,
    to: growth.window.endTime,
    gainBytes: growth.gainBytes,
    total: trendReport(growth.total),
    sites: growth.sites.filter(isNamed).map((entry) => siteReport(analysis, growth, entry, fullNames)),
    unattributed: growth.sites
      .filter((entry) => !isNamed(entry))
      .map((entry) => ({ name: entry.site.frame.name, ...trendReport(entry) })),
    stacks: stacksReport(analysis),
    notices: allNotices(analysis, growth),
    warnings: profile.warnings,
  };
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
    snapshots: snapshots.map(({ id, time, heapBytes, extraBytes, stackBytes, tree }) => ({
      id,
      time,
      heapBytes,
      extraBytes,
      stackBytes,
      detailed: tree !== null,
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
    ...(measured === "measures"
      ? { snapshots: [], peak: null, markedPeakId: null, measures: profile.snapshots.map(measureOf) }
      : timelineReport(profile)),
    stacks: stacksReport(analysis),
    sitesSnapshotId: shown?.id ?? null,
    sites: largestSites(table, shown).map(({ site, bytes }) => ({ ...frameReport(site.frame, fullNames), bytes })),
    growth: growth
      ? {
          verdict: growth.verdict,
          sentence: describeVerdict(profile, growth),
          gainBytes: growth.gainBytes,
          total: trendReport(growth.total),
          sites: growingSites(growth).map((entry) => siteReport(analysis, growth, entry, fullNames)),
        }
      : null,
    notices: allNotices(analysis, growth),
    warnings: profile.warnings,
  };
}

export function diffReport(diff: Diff, fullNames: boolean): DiffReport {
  const side = ({ name, snapshot, hiddenAtMost }: DiffSide): DiffSideReport => ({
    file: name,
    snapshotId: snapshot.id,
    heapBytes: snapshot.heapBytes,
    totalBytes: totalBytes(snapshot),
    hiddenAtMostBytes: Math.ceil(hiddenAtMost),
  });
  const sizes = ({ before, after }: Change): ChangeReport => ({
    beforeBytes: before,
    afterBytes: after,
    deltaBytes: after - before,
  });
  return {
    schema: 1,
    before: side(diff.before),
    after: side(diff.after),
    deltaBytes: diff.after.snapshot.heapBytes - diff.before.snapshot.heapBytes,
    sites: changesBySite(diff).map((change) => ({ ...frameReport(change.frames[0], fullNames), ...sizes(change) })),
    paths: changesByPath(diff).map((change) => ({ ...stackReport(change.frames, fullNames), ...sizes(change) })),
    warnings: diff.mismatches.map((message) => ({ code: "mismatch", message })),
  };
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
