/** Growth that no site shows by itself: in bytes without a name, or small beside the site that holds it. */
import { sumOf } from "../../collections.ts";
import { BELOW_THRESHOLD } from "../../profile/frames.ts";
import type { Site, SiteTable } from "../sites/sites.ts";
import { estimateSeries, placeIn, sumSeries, tellingTrees } from "../sites/stack-series.ts";
import type { RunWindow } from "./run-window.ts";
import { curveOfSizes, judgeBranches } from "./site-trend.ts";
import { gainOf, isBuffer, type Judgement, judgeTrend } from "./trend.ts";

/** A site that carries this share of the total's climb is vouched for by it. */
const LEAST_SHARE_OF_CLIMB = 0.25;

/** Judges a site that is no line of code. */
export function judgeUnnamed(site: Site, table: SiteTable, window: RunWindow, total: Judgement): Judgement {
  const { series } = table;
  const { treeIndexes } = window;
  const bytes = sumSeries(series, site.stacks, treeIndexes);
  // When no byte has a stack this is the whole heap, and the snapshots without trees measure it too.
  const isWholeHeap = treeIndexes.every((tree, i) => bytes[i] >= series.trees[tree].heapBytes * 0.99);
  if (isWholeHeap && site.frame.kind === "no-stack") return total;
  const sizes = site.frame.name === BELOW_THRESHOLD.name ? lessSunkenSites(bytes, table, treeIndexes) : bytes;
  const judged = judgeTrend(curveOfSizes(series, window, treeIndexes, sizes), window);
  if (site.frame.kind === "filtered") return { ...judged, trend: "unknown", basis: { kind: "filtered" } };
  if (site.frame.kind !== "remainder" || judged.trend !== "growing") return judged;
  // Sites cross the threshold both ways, so a remainder is believed only as far as the totals bear it out.
  if (total.trend !== "growing" || isBuffer(judged))
    return { ...judged, trend: "unknown", basis: { kind: "near-threshold" } };
  return judged.gainBytes > total.gainBytes ? asRestOfHeap(judged, total) : judged;
}

function asRestOfHeap({ endBytes }: Judgement, { gainBytes, rate }: Judgement): Judgement {
  const startBytes = Math.max(0, endBytes - gainBytes);
  return {
    trend: "growing",
    startBytes,
    endBytes: startBytes + gainBytes,
    startCertainty: "estimated",
    endCertainty: "estimated",
    gainBytes,
    rate,
    basis: { kind: "rest-of-heap" },
  };
}

/** As the heap grows so does the threshold, and level sites sink below it. They are not hidden growth. */
function lessSunkenSites(
  hidden: Float64Array,
  { sites, series }: SiteTable,
  treeIndexes: readonly number[],
): Float64Array {
  // Where a site is not seen its estimate holds until the next telling tree, so only the changes are summed.
  const changes = new Float64Array(hidden.length);
  for (const { frame, stacks, branches } of sites) {
    if (frame.kind !== "code") continue;
    const trees = tellingTrees(series, stacks, treeIndexes);
    const seen = sumSeries(series, stacks, trees);
    let sunk = 0;
    estimateSeries(series, branches, trees).forEach((estimate, i) => {
      changes[placeIn(treeIndexes, trees[i])] += estimate - seen[i] - sunk;
      sunk = estimate - seen[i];
    });
  }
  let sunk = 0;
  return hidden.map((bytes, i) => {
    sunk += changes[i];
    return Math.max(0, bytes - sunk);
  });
}

/** By site id: its part of what the heap gained between the first and the last tree of the total's climb. */
export function sharesOfClimb({ sites, series }: SiteTable, window: RunWindow, total: Judgement): number[] {
  const { treeIndexes, startTime, endTime } = window;
  const since = startTime + ("since" in total.basis ? total.basis.since : 0) * (endTime - startTime);
  const first = treeIndexes.slice(0, -1).find((tree) => series.trees[tree].time >= since) ?? treeIndexes.at(-2) ?? 0;
  const ends = [first, treeIndexes[treeIndexes.length - 1]];
  const gains = sites.map(({ frame, stacks, branches }) => {
    const [from, to] = frame.kind === "code" ? estimateSeries(series, branches, ends) : sumSeries(series, stacks, ends);
    return to - from;
  });
  const gained = sumOf(gains, (gain) => Math.max(0, gain));
  return gains.map((gain) => (gained > 0 ? gain / gained : 0));
}

/** When the total climbs and the growing sites do not account for it, finds who does. By site id. */
export function explainClimb(
  table: SiteTable,
  window: RunWindow,
  total: Judgement,
  judgements: readonly Judgement[],
): readonly Judgement[] {
  if (total.trend !== "growing") return judgements;
  const shares = sharesOfClimb(table, window, total);
  const named = sumOf(table.sites, ({ id }) => (judgements[id].trend === "growing" ? shares[id] : 0));
  if (named >= 0.5) return judgements;
  const explained = table.sites.map(({ id, frame, branches }): Judgement => {
    const alone = judgements[id];
    const isSuspect = frame.kind === "code" && alone.trend !== "growing" && alone.basis.kind !== "takes-over";
    if (!isSuspect || shares[id] < LEAST_SHARE_OF_CLIMB) return alone;
    const lenient = judgeBranches(table.series, window, branches, true);
    if (lenient.trend !== "growing") return alone;
    // What it held before the climb is a load.
    const gainBytes = Math.min(lenient.gainBytes, Math.round(total.gainBytes * shares[id]));
    return {
      ...lenient,
      startBytes: lenient.endBytes - gainBytes,
      startCertainty: "estimated",
      gainBytes,
      rate: total.rate * shares[id],
    };
  });
  if (sumOf(explained, gainOf) > 0) return explained;
  const holder = table.sites.find(({ id, frame }) => !["code", "filtered"].includes(frame.kind) && shares[id] >= 0.5);
  if (holder) explained[holder.id] = asRestOfHeap(explained[holder.id], total);
  return explained;
}
