import { largest } from "../collections.ts";
import { isIncomplete, measuredBy, peakTreeSnapshot, requireTimeline } from "../profile/facts.ts";
import type { Frame } from "../profile/frames.ts";
import { totalBytes } from "../profile/model.ts";
import { formatBytes, formatChange, formatShare } from "../units.ts";
import type { Analysis } from "./analyze.ts";
import { changesBySite, diffRuns } from "./diff.ts";
import { judgeGrowth } from "./growth/growth.ts";
import { largestSites } from "./sites/largest-sites.ts";
import { sumSeries } from "./sites/stack-series.ts";
import { isCutShort } from "./stack-quality.ts";

export type CheckStatus = "passed" | "failed" | "inconclusive";

export interface CheckLimits {
  readonly maxPeak?: number;
  readonly maxGrowth?: number;
  readonly baseline?: Analysis;
  /** A share of the baseline's peak. */
  readonly tolerance?: number;
}

export interface CheckResult {
  readonly limit: "max-peak" | "max-growth" | "baseline";
  readonly status: CheckStatus;
  readonly actualBytes: number;
  readonly allowedBytes: number;
  readonly message: string;
  /** For a broken limit, who is responsible: their size, gain or change. */
  readonly sites: readonly { readonly frame: Frame; readonly bytes: number }[];
}

const MOST_CULPRITS = 5;

export function checkLimits(analysis: Analysis, limits: CheckLimits): CheckResult[] {
  requireTimeline(analysis.profile);
  const results: CheckResult[] = [];
  if (limits.maxPeak !== undefined) results.push(checkPeak(analysis, limits.maxPeak));
  if (limits.maxGrowth !== undefined) results.push(checkGrowth(analysis, limits.maxGrowth));
  if (limits.baseline) results.push(checkBaseline(analysis, limits.baseline, limits.tolerance ?? 0));
  return results.map((result) => ({
    ...result,
    sites: result.status === "failed" ? result.sites.slice(0, MOST_CULPRITS) : [],
  }));
}

/** A limit that the readable part already breaks is broken, whatever is missing. */
export function overallStatus(results: readonly CheckResult[]): CheckStatus {
  return (
    (["failed", "inconclusive"] as const).find((status) => results.some((result) => result.status === status)) ??
    "passed"
  );
}

function doubtAbout({ profile }: Analysis): string | undefined {
  if (isIncomplete(profile)) return `${profile.name} is truncated or damaged`;
  return profile.snapshots.every((snapshot) => totalBytes(snapshot) === 0)
    ? `${profile.name} records no allocations`
    : undefined;
}

function decide(result: Omit<CheckResult, "status">, doubt: string | undefined): CheckResult {
  const isOver = result.actualBytes > result.allowedBytes;
  const message = `${result.message} is ${isOver ? "over" : "within"} the limit of ${formatBytes(result.allowedBytes)}`;
  if (isOver) return { ...result, status: "failed", message };
  return doubt
    ? { ...result, status: "inconclusive", message: `${message}, but ${doubt}` }
    : { ...result, status: "passed", message };
}

/** Less what the filters drop. Where there is no tree, that is the smaller amount in the trees on either side. */
function peakOf({ profile, table }: Analysis): number {
  const filteredSite = table.sites.find((site) => site.frame.kind === "filtered");
  const filtered = sumSeries(table.series, filteredSite?.stacks ?? []);
  let next = 0;
  return largest(
    profile.snapshots.map((snapshot) => {
      const dropped = snapshot.tree
        ? filtered[next++]
        : Math.min(filtered[next - 1] ?? Infinity, filtered[next] ?? Infinity);
      return totalBytes(snapshot) - (Number.isFinite(dropped) ? dropped : 0);
    }),
  );
}

function checkPeak(analysis: Analysis, allowedBytes: number): CheckResult {
  const actualBytes = peakOf(analysis);
  const sites = largestSites(analysis.table, peakTreeSnapshot(analysis.profile))
    .filter(({ site }) => site.frame.kind !== "filtered")
    .map(({ site, bytes }) => ({ frame: site.frame, bytes }));
  return decide(
    { limit: "max-peak", actualBytes, allowedBytes, message: `the peak of ${formatBytes(actualBytes)}`, sites },
    doubtAbout(analysis),
  );
}

function checkGrowth(analysis: Analysis, allowedBytes: number): CheckResult {
  const growth = judgeGrowth(analysis.profile, analysis.table);
  const sites = growth.sites
    .filter(({ trend }) => trend === "growing")
    .map(({ site, gainBytes }) => ({ frame: site.frame, bytes: gainBytes }));
  const { stacks } = analysis;
  // Without stacks, one site's release can hide another's growth in the total.
  const blindness = isCutShort(stacks) ? `the stacks are ${stacks.quality}, so sites cannot be judged` : undefined;
  const lack = growth.reason ? `there is too little data: ${growth.reason} (record with --detailed-freq=1)` : blindness;
  const message = `growth of ${formatBytes(growth.gainBytes)}`;
  return decide(
    { limit: "max-growth", actualBytes: growth.gainBytes, allowedBytes, message, sites },
    doubtAbout(analysis) ?? lack,
  );
}

function checkBaseline(analysis: Analysis, baseline: Analysis, tolerance: number): CheckResult {
  requireTimeline(baseline.profile);
  const actualBytes = peakOf(analysis);
  const baselineBytes = peakOf(baseline);
  const allowedBytes = Math.floor(baselineBytes * (1 + tolerance));
  const measuresAlike = measuredBy(baseline.profile) === measuredBy(analysis.profile);
  const unusable =
    doubtAbout(baseline) ?? (measuresAlike ? undefined : "one run measures the heap and the other mapped pages");
  if (unusable) {
    const message = `the peak cannot be compared with the baseline: ${unusable}`;
    return { limit: "baseline", status: "inconclusive", actualBytes, allowedBytes, message, sites: [] };
  }
  const bothHaveTrees = [analysis, baseline].every(({ table }) => table.series.trees.length > 0);
  const sites = (bothHaveTrees ? changesBySite(diffRuns(baseline, analysis)) : [])
    .map(({ frames, before, after }) => ({ frame: frames[0], bytes: after - before }))
    .filter(({ bytes }) => bytes > 0);
  const change = actualBytes - baselineBytes;
  const message = `the peak of ${formatBytes(actualBytes)} (${formatChange(change)}, ${formatShare(Math.abs(change) / baselineBytes)} ${change < 0 ? "below" : "above"} the baseline)`;
  return decide({ limit: "baseline", actualBytes, allowedBytes, message, sites }, doubtAbout(analysis));
}
