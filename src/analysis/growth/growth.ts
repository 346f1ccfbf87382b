import { largest, sumOf } from "../../collections.ts";
import { measuredBy, requireTimeline } from "../../profile/facts.ts";
import type { Frame } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import type { Site, SiteTable } from "../sites/sites.ts";
import { sumSeries } from "../sites/stack-series.ts";
import { FEWEST_POINTS } from "./endings.ts";
import { type Finding, groupFindings, LARGEST_MINOR_SHARE } from "./findings.ts";
import { correctForReallocation } from "./reallocation.ts";
import { findRunWindow, type RunWindow, type TimeRange } from "./run-window.ts";
import { judgeBranches } from "./site-trend.ts";
import { judgeTotal, staysLevel } from "./totals.ts";
import { gainOf, type Judgement } from "./trend.ts";
import { explainClimb, judgeUnnamed, sharesOfClimb } from "./unexplained.ts";

export { leadingStack } from "./growth-paths.ts";

export type Verdict = "growing" | "stable" | "inconclusive";

export interface SiteGrowth extends Judgement {
  readonly site: Site;
  /** Its part of all growth; 0 unless it grows. */
  readonly share: number;
}

/** Why growth cannot be ruled out. */
export type Doubt =
  | { readonly kind: "few-trees"; readonly trees: number }
  | { readonly kind: "coverage"; readonly share: number }
  | { readonly kind: "after-last-tree"; readonly bytes: number }
  | { readonly kind: "late-rise"; readonly frame: Frame }
  /** The total climbs, though no site does. `frames` are the sites that gained most meanwhile. */
  | { readonly kind: "total-climbs"; readonly frames: readonly Frame[] };

export interface Growth {
  readonly verdict: Verdict;
  /** Present whether or not some growth was found. */
  readonly doubt: Doubt | null;
  /** The named growth by cause, largest first. */
  readonly findings: readonly Finding[];
  /** Every site: the growing ones first by bytes gained, then the rest by size. */
  readonly sites: readonly SiteGrowth[];
  /** The gain of all that grows, named or not. */
  readonly gainBytes: number;
  /** All of it together is too small a share of the heap to be shown as an alarm. */
  readonly isMinor: boolean;
  /** The whole heap, from every snapshot with or without a tree. */
  readonly total: Judgement;
  /** The trees are too few to judge sites by, and "stable" rests on the totals. */
  readonly restsOnTotals: boolean;
  readonly window: RunWindow;
}

/** Trees must span this much of the window to speak for it. */
const LEAST_COVERAGE = 0.4;
/** By default, every tenth snapshot has a tree; a paste may hold only those. */
const LONGEST_ID_GAP = 10;
/** A gain of this share of the heap, too late to be judged, cannot be waved through. */
const LARGEST_UNSEEN_GAIN = 0.1;
const MOST_NAMED_IN_DOUBT = 2;

export function judgeGrowth(profile: Profile, table: SiteTable, range: TimeRange = {}): Growth {
  requireTimeline(profile);
  const window = findRunWindow(profile, range);
  const total = judgeTotal(window);
  const alone = table.sites.map((site) =>
    site.frame.kind === "code"
      ? judgeBranches(table.series, window, site.branches)
      : judgeUnnamed(site, table, window, total),
  );
  const corrected = correctForReallocation(table, window, alone);
  const gap = lackOfText(profile, window);
  const lack = gap ?? lackOfTrees(table, window);
  const judgements = gap ? corrected.map(asUnjudged) : lack ? corrected : explainClimb(table, window, total, corrected);
  const gainBytes = sumOf(judgements, gainOf);
  const sites = table.sites
    .map((site) => ({
      ...judgements[site.id],
      site,
      share: gainBytes > 0 ? gainOf(judgements[site.id]) / gainBytes : 0,
    }))
    .sort((a, b) => gainOf(b) - gainOf(a) || b.endBytes - a.endBytes || (a.site.key < b.site.key ? -1 : 1));
  // An outline's totals were read off a graph, in cells of a twentieth of the peak.
  const restsOnTotals = lack !== null && !gap && !profile.outline && staysLevel(window, total);
  const doubt = restsOnTotals ? null : (lack ?? findDoubt(table, window, total, sites));
  const verdict = gainBytes > 0 ? "growing" : doubt ? "inconclusive" : "stable";
  const findings = groupFindings(profile, table, window, sites);
  const isMinor = gainBytes < largest(window.heap.bytes) * LARGEST_MINOR_SHARE;
  return { verdict, doubt, findings, sites, gainBytes, isMinor, total, restsOnTotals, window };
}

/** Undefined for an xtree report. */
export function judgeGrowthIfTimeline(profile: Profile, table: SiteTable): Growth | undefined {
  return measuredBy(profile) === "measures" ? undefined : judgeGrowth(profile, table);
}

/** A paste with most of its middle left out cannot show when memory was gained. */
function lackOfText({ snapshots, excerpt }: Profile, { startTime, endTime }: RunWindow): Doubt | null {
  if (!excerpt) return null;
  const gaps = snapshots.slice(1).map(({ id, time }, i) => {
    const isInside = snapshots[i].time >= startTime && time <= endTime;
    return isInside && id - snapshots[i].id > LONGEST_ID_GAP ? time - snapshots[i].time : 0;
  });
  const share = 1 - largest(gaps) / (endTime - startTime);
  return share < LEAST_COVERAGE ? { kind: "coverage", share } : null;
}

function asUnjudged(judged: Judgement): Judgement {
  return judged.trend === "growing" ? { ...judged, trend: "unknown", basis: { kind: "unsettled" } } : judged;
}

function lackOfTrees({ series }: SiteTable, { treeIndexes, startTime, endTime }: RunWindow): Doubt | null {
  if (treeIndexes.length < FEWEST_POINTS) return { kind: "few-trees", trees: treeIndexes.length };
  const [first, last] = [treeIndexes[0], treeIndexes[treeIndexes.length - 1]].map((index) => series.trees[index]);
  const share = (last.time - first.time) / (endTime - startTime);
  return share < LEAST_COVERAGE ? { kind: "coverage", share } : null;
}

function findDoubt(table: SiteTable, window: RunWindow, total: Judgement, sites: readonly SiteGrowth[]): Doubt | null {
  const { series } = table;
  const { treeIndexes, heap } = window;
  const largestUnseenGain = largest(heap.bytes) * LARGEST_UNSEEN_GAIN;
  const unseenGain = heap.bytes[heap.bytes.length - 1] - series.trees[treeIndexes[treeIndexes.length - 1]].heapBytes;
  const climbs = total.trend === "growing";
  if (climbs && unseenGain > Math.min(largestUnseenGain, total.gainBytes / 2))
    return { kind: "after-last-tree", bytes: unseenGain };

  // A single high sample is most likely a spike, since trees are taken at record highs.
  const isStillRising = (site: Site): boolean => {
    const [a, b, c] = sumSeries(series, site.stacks, treeIndexes.slice(-3));
    return a < b && b < c;
  };
  const late = sites.find(
    ({ site, trend, gainBytes }) => trend === "unknown" && site.frame.kind === "code" && gainBytes > largestUnseenGain,
  );
  if (late && (climbs || (isStillRising(late.site) && !staysLevel(window, total))))
    return { kind: "late-rise", frame: late.site.frame };
  if (!climbs || sites.some(({ trend }) => trend === "growing")) return null;

  const shares = sharesOfClimb(table, window, total);
  // What the user filtered out is meant to grow.
  if (sumOf(table.sites, ({ id, frame }) => (frame.kind === "filtered" ? shares[id] : 0)) >= 0.5) return null;
  const gainers = table.sites.filter(({ id, frame }) => frame.kind === "code" && shares[id] > 0);
  gainers.sort((a, b) => shares[b.id] - shares[a.id]);
  return { kind: "total-climbs", frames: gainers.slice(0, MOST_NAMED_IN_DOUBT).map(({ frame }) => frame) };
}
