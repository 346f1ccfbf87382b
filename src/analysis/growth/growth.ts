import { largest, sumOf } from "../../collections.ts";
import { measuredBy, requireTimeline } from "../../profile/facts.ts";
import { BELOW_THRESHOLD, type Frame, functionName } from "../../profile/frames.ts";
import { framesOf, type Profile } from "../../profile/model.ts";
import { formatBytes, formatShare, plural } from "../../units.ts";
import type { Site, SiteTable } from "../sites/sites.ts";
import { bytesIn, estimateSeries, sumSeries } from "../sites/stack-series.ts";
import { type Finding, groupFindings } from "./findings.ts";
import { correctForReallocation } from "./reallocation.ts";
import { findRunWindow, judgeSeries, type RunWindow, type TimeRange } from "./run-window.ts";
import { FEWEST_POINTS, type Judgement, judgeTrend } from "./trend.ts";

export type Verdict = "growing" | "stable" | "inconclusive";

export interface SiteGrowth extends Judgement {
  readonly site: Site;
  /** Its part of all growth; 0 unless it grows. */
  readonly share: number;
}

export interface Growth {
  readonly verdict: Verdict;
  /** Why the data could not rule growth out, whether or not some was found. */
  readonly reason: string | null;
  /** The named growth by cause, largest first. */
  readonly findings: readonly Finding[];
  /** Every site: the growing ones first by bytes gained, then the rest by size. */
  readonly sites: readonly SiteGrowth[];
  /** The gain of all that grows, named or not. */
  readonly gainBytes: number;
  /** The whole heap, from every snapshot with or without a tree. */
  readonly total: Judgement;
  readonly window: RunWindow;
}

/** Unnamed growth is made of many unrelated parts, so a small drift in it means little. */
const LEAST_HIDDEN_GAIN = 0.02;
/** Trees must span this much of the window to speak for it. */
const LEAST_COVERAGE = 0.4;
/** Growth of this share of the heap after the last tree cannot be waved through. */
const LARGEST_UNSEEN_GAIN = 0.1;

export function judgeGrowth(profile: Profile, table: SiteTable, range: TimeRange = {}): Growth {
  requireTimeline(profile);
  const { sites } = table;
  const window = findRunWindow(profile, range);
  const total = judgeTotal(window);
  const judgements = correctForReallocation(
    table,
    window,
    sites.map((site) => judgeSite(site, table, window, total)),
  );
  const gainOf = ({ trend, gainBytes }: Judgement): number => (trend === "growing" ? gainBytes : 0);
  const gainBytes = sumOf(judgements, gainOf);
  const ranked = sites
    .map((site) => ({
      ...judgements[site.id],
      site,
      share: gainBytes > 0 ? gainOf(judgements[site.id]) / gainBytes : 0,
    }))
    .sort((a, b) => gainOf(b) - gainOf(a) || b.endBytes - a.endBytes || (a.site.key < b.site.key ? -1 : 1));
  const reason = whyInconclusive(table, window, total, ranked);
  const verdict = gainBytes > 0 ? "growing" : reason ? "inconclusive" : "stable";
  const findings = groupFindings(
    profile,
    ranked.filter(({ trend, site }) => trend === "growing" && site.frame.kind === "code"),
  );
  return { verdict, reason, findings, sites: ranked, gainBytes, total, window };
}

/** Undefined for an xtree report. */
export function judgeGrowthIfTimeline(profile: Profile, table: SiteTable): Growth | undefined {
  return measuredBy(profile) === "measures" ? undefined : judgeGrowth(profile, table);
}

function judgeTotal(window: RunWindow): Judgement {
  const { times, bytes } = window.heap;
  // Every program starts from nothing, which is no evidence of growth.
  const skip = window.startsEmpty ? 1 : 0;
  return judgeTrend(times.slice(skip), bytes.slice(skip), forUnnamedBytes(window));
}

function forUnnamedBytes(window: RunWindow): RunWindow {
  return { ...window, smallestGain: Math.max(window.smallestGain, largest(window.heap.bytes) * LEAST_HIDDEN_GAIN) };
}

function judgeSite(site: Site, table: SiteTable, window: RunWindow, total: Judgement): Judgement {
  const { series } = table;
  if (site.frame.kind === "code") return judgeSeries(series, window, estimateSeries(series, site.branches));
  const bytes = sumSeries(series, site.stacks);
  if (site.frame.kind === "filtered") {
    return {
      ...judgeSeries(series, window, bytes),
      trend: "unknown",
      evidence: "Left out by a filter, so not judged.",
    };
  }
  // When no byte has a stack this is the whole heap, and the snapshots without trees measure it too.
  const isWholeHeap = window.treeIndexes.every((i) => bytes[i] >= series.trees[i].heapBytes * 0.99);
  if (isWholeHeap && site.frame.kind === "no-stack") return total;
  return judgeSeries(
    series,
    forUnnamedBytes(window),
    site.frame.name === BELOW_THRESHOLD.name ? lessSunkenSites(bytes, table) : bytes,
  );
}

/** As the heap grows so does the threshold, and level sites sink below it. They are not hidden growth. */
function lessSunkenSites(hidden: Float64Array, { sites, series }: SiteTable): Float64Array {
  const rest = hidden.slice();

  for (const site of sites) {
    if (site.frame.kind !== "code") continue;
    const seen = sumSeries(series, site.stacks);
    estimateSeries(series, site.branches).forEach((estimate, i) => {
      rest[i] = Math.max(0, rest[i] - (estimate - seen[i]));
    });
  }
  return rest;
}

function whyInconclusive(
  { series }: SiteTable,
  window: RunWindow,
  total: Judgement,
  sites: readonly SiteGrowth[],
): string | null {
  const { treeIndexes, heap } = window;
  if (treeIndexes.length < FEWEST_POINTS) {
    const where = window.teardownTime === null ? "" : " before the teardown";
    return `${plural(treeIndexes.length, "tree")}${where}, and a trend needs ${FEWEST_POINTS}`;
  }
  const first = series.trees[treeIndexes[0]];
  const last = series.trees[treeIndexes[treeIndexes.length - 1]];
  const coverage = (last.time - first.time) / (window.endTime - window.startTime);
  if (coverage < LEAST_COVERAGE) return `the trees cover only ${formatShare(coverage)} of the run`;
  const unseenGain = heap.bytes[heap.bytes.length - 1] - last.heapBytes;
  const largestUnseenGain = largest(heap.bytes) * LARGEST_UNSEEN_GAIN;
  if (total.trend === "growing" && unseenGain > largestUnseenGain) {
    return `the heap gains ${formatBytes(unseenGain)} after the last tree`;
  }
  // A single high sample is most likely a spike, since trees are taken at record highs.
  const isStillRising = (site: Site): boolean => {
    const sizes = sumSeries(series, site.stacks);
    const [a, b, c] = treeIndexes.slice(-3).map((index) => sizes[index]);
    return a < b && b < c;
  };
  const unjudged = sites.find(
    ({ site, trend, gainBytes }) => trend === "unknown" && site.frame.kind === "code" && gainBytes > largestUnseenGain,
  );
  if (unjudged && (total.trend === "growing" || isStillRising(unjudged.site)))
    return `${functionName(unjudged.site.frame)} rises only in the last trees`;
  return null;
}

/** The stack that carries most of a site's gain, or else most of its bytes; from the allocator outward. */
export function leadingStack(profile: Profile, table: SiteTable, window: RunWindow, site: Site): Frame[] {
  const { series } = table;
  const bytes = sumSeries(series, site.stacks);
  const indexes = window.treeIndexes.length > 0 ? window.treeIndexes : series.trees.map((_, i) => i);
  const fullest = indexes.reduce((best, i) => (bytes[i] >= bytes[best] ? i : best));
  const grew = bytes[fullest] > bytes[indexes[0]];
  const weightOf = (stack: number): number => {
    const weight = bytesIn(series, stack, fullest) - (grew ? bytesIn(series, stack, indexes[0]) : 0);
    // A path that runs into a remainder is many small paths, and names no caller.
    return profile.frames[profile.calls.frame[stack]]?.kind === "remainder" ? weight / 4 : weight;
  };
  const leader = site.stacks
    .map((stack) => ({ stack, weight: weightOf(stack) }))
    .reduce((a, b) => (b.weight > a.weight ? b : a));
  return framesOf(profile, leader.stack);
}
