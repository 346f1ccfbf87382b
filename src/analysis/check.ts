import { largest } from "../collections.ts";
import { isIncomplete, peakTreeSnapshot, requireTimeline } from "../profile/facts.ts";
import type { Frame } from "../profile/frames.ts";
import { totalBytes } from "../profile/model.ts";
import type { Analysis } from "./analyze.ts";
import { changesBySite, diffRuns } from "./diff.ts";
import type { Finding } from "./growth/findings.ts";
import { type Growth, judgeGrowth } from "./growth/growth.ts";
import { findMismatches } from "./mismatches.ts";
import type { Inheritance } from "./processes.ts";
import { largestSites } from "./sites/largest-sites.ts";
import { sumSeries } from "./sites/stack-series.ts";
import { isCutShort, type StackQuality } from "./stack-quality.ts";

export type CheckStatus = "passed" | "failed" | "inconclusive";

export interface CheckLimits {
  readonly maxPeak?: number;
  readonly maxGrowth?: number;
  readonly baseline?: Analysis;
  /** A share of the baseline's peak. */
  readonly tolerance?: number;
  /** For a forked child, only its growth after the fork counts. */
  readonly inheritance?: Inheritance;
}

/** Why a limit that seems kept may not be. */
export type CheckDoubt =
  | { readonly kind: "incomplete" | "excerpt" | "no-allocations"; readonly name: string }
  | { readonly kind: "growth"; readonly growth: Growth }
  | { readonly kind: "short-stacks"; readonly quality: StackQuality }
  /** The baseline counts pages, or stacks, and this run does not; or the other way round. */
  | { readonly kind: "measure" | "stacks" };

export interface CheckResult {
  readonly limit: "max-peak" | "max-growth" | "baseline";
  readonly status: CheckStatus;
  readonly actualBytes: number;
  readonly allowedBytes: number;
  /** Why it is inconclusive. */
  readonly doubt?: CheckDoubt;
  /** The baseline's peak; missing when the two cannot be compared. */
  readonly baselineBytes?: number;
  /** For a broken limit, who is responsible: their size, gain or change. */
  readonly sites: readonly { readonly frame: Frame; readonly bytes: number }[];
  /** For a broken limit on growth. */
  readonly findings?: readonly Finding[];
}

const MOST_CULPRITS = 5;

export function checkLimits(analysis: Analysis, limits: CheckLimits): CheckResult[] {
  requireTimeline(analysis.profile);
  const results: CheckResult[] = [];
  if (limits.maxPeak !== undefined) results.push(checkPeak(analysis, limits.maxPeak));
  if (limits.maxGrowth !== undefined) results.push(checkGrowth(analysis, limits.maxGrowth, limits.inheritance));
  if (limits.baseline) results.push(checkBaseline(analysis, limits.baseline, limits.tolerance ?? 0));
  return results.map((result) => ({
    ...result,
    sites: result.status === "failed" ? result.sites.slice(0, MOST_CULPRITS) : [],
    findings: result.status === "failed" ? result.findings?.slice(0, MOST_CULPRITS) : undefined,
  }));
}

/** A limit that the readable part already breaks is broken, whatever is missing. */
export function overallStatus(results: readonly CheckResult[]): CheckStatus {
  return (
    (["failed", "inconclusive"] as const).find((status) => results.some((result) => result.status === status)) ??
    "passed"
  );
}

function doubtAbout({ profile }: Analysis): CheckDoubt | undefined {
  const { name } = profile;
  const isCut = profile.warnings.some(({ code }) => code === "truncated");
  if (isIncomplete(profile)) return { kind: profile.excerpt && !isCut ? "excerpt" : "incomplete", name };
  return profile.snapshots.every((snapshot) => totalBytes(snapshot) === 0)
    ? { kind: "no-allocations", name }
    : undefined;
}

function decide(result: Omit<CheckResult, "status">, doubt: CheckDoubt | undefined): CheckResult {
  if (result.actualBytes > result.allowedBytes) return { ...result, status: "failed" };
  return doubt ? { ...result, status: "inconclusive", doubt } : { ...result, status: "passed" };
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
  // A pasted graph is labelled with the peak, whose filtered share cannot be known.
  const isFiltered = analysis.table.sites.some(({ frame }) => frame.kind === "filtered");
  const drawnBytes = isFiltered ? 0 : Math.round(analysis.profile.excerpt?.drawnPeakBytes ?? 0);
  const actualBytes = Math.max(peakOf(analysis), drawnBytes);
  const sites = largestSites(analysis.table, peakTreeSnapshot(analysis.profile))
    .filter(({ site }) => site.frame.kind !== "filtered")
    .map(({ site, bytes }) => ({ frame: site.frame, bytes }));
  return decide({ limit: "max-peak", actualBytes, allowedBytes, sites }, doubtAbout(analysis));
}

function checkGrowth(analysis: Analysis, allowedBytes: number, inheritance: Inheritance | undefined): CheckResult {
  const growth = judgeGrowth(analysis.profile, analysis.table, { from: inheritance?.time });
  const { findings, gainBytes } = growth;
  const sites = growth.sites
    .filter(({ trend }) => trend === "growing")
    .map(({ site, gainBytes }) => ({ frame: site.frame, bytes: gainBytes }));
  const { stacks } = analysis;
  // Without stacks, one site's release can hide another's growth in the total.
  const blindness = isCutShort(stacks) ? ({ kind: "short-stacks", quality: stacks.quality } as const) : undefined;
  // A child whose heap never rose by more than the limit has kept it, however brief its life.
  const isBounded = inheritance !== undefined && inheritance.ownRiseBytes <= allowedBytes;
  const lack = growth.doubt ? ({ kind: "growth", growth } as const) : blindness;
  return decide(
    { limit: "max-growth", actualBytes: gainBytes, allowedBytes, sites, findings },
    doubtAbout(analysis) ?? (isBounded ? undefined : lack),
  );
}

function checkBaseline(analysis: Analysis, baseline: Analysis, tolerance: number): CheckResult {
  requireTimeline(baseline.profile);
  const actualBytes = peakOf(analysis);
  const baselineBytes = peakOf(baseline);
  const compared = {
    limit: "baseline",
    actualBytes,
    allowedBytes: Math.floor(baselineBytes * (1 + tolerance)),
  } as const;
  const kinds = findMismatches([baseline, analysis]).map(({ kind }) => kind);
  const unlike = (["measure", "stacks"] as const).find((kind) => kinds.includes(kind));
  const doubt = doubtAbout(baseline) ?? (unlike && { kind: unlike });
  if (doubt) return { ...compared, status: "inconclusive", doubt, sites: [] };
  const isToBlame =
    actualBytes > compared.allowedBytes && [analysis, baseline].every(({ table }) => table.series.trees.length > 0);
  const sites = (isToBlame ? changesBySite(diffRuns(baseline, analysis)) : [])
    .map(({ frames, before, after }) => ({ frame: frames[0], bytes: after - before }))
    .filter(({ bytes }) => bytes > 0);
  return decide({ ...compared, baselineBytes, sites }, doubtAbout(analysis));
}
