import type { Analysis } from "../analysis/analyze.ts";
import type { Growth } from "../analysis/growth.ts";
import type { Site } from "../analysis/sites.ts";
import { largest, sumSeries } from "../analysis/stack-series.ts";
import { totalBytes } from "../profile/model.ts";

export interface Band {
  readonly kind: "site" | "other" | "overhead" | "stacks" | "outline";
  /** What the band is called when it is not a site. */
  readonly label: string;
  readonly site?: Site;
  /** One for each of `Timeline.times`. */
  readonly bytes: readonly number[];
}

/** The run as stacked bands, bottom first. They add up to `totals` at every point. */
export interface Timeline {
  readonly times: readonly number[];
  readonly totals: readonly number[];
  /** Whether the bands at that point come from a tree; elsewhere only the total is measured. */
  readonly hasTree: readonly boolean[];
  readonly bands: readonly Band[];
}

/** A growing site gets a band of its own even when others are this many times larger. */
const GROWTH_BONUS = 5;

export function buildTimeline({ profile, table }: Analysis, growth: Growth, siteCount: number): Timeline {
  if (profile.outline) {
    const { times, bytes } = profile.outline;
    return {
      times,
      totals: bytes,
      hasTree: times.map(() => false),
      bands: [{ kind: "outline", label: "total (approximate)", bytes }],
    };
  }
  const { snapshots } = profile;
  const chosen = growth.sites
    .map(({ site, trend }) => {
      const peak = largest(sumSeries(table.series, site.stacks));
      return { site, peak, rank: peak * (trend === "growing" ? GROWTH_BONUS : 1), trend };
    })
    .filter(({ site }) => site.frame.kind !== "remainder")
    .sort((a, b) => b.rank - a.rank)
    .slice(0, siteCount)
    .map((entry) => ({
      ...entry,
      comesAndGoes: ["transient", "sawtooth", "unknown"].includes(entry.trend) && entry.site.frame.kind === "code",
    }))
    // Calm bands lie lowest, so that they do not ride on the restless ones.
    .sort((a, b) => Number(a.comesAndGoes) - Number(b.comesAndGoes) || b.peak - a.peak);
  const measured = chosen.map(({ site }) => sumSeries(table.series, site.stacks));
  const rest = table.series.trees.map(({ heapBytes }, tree) =>
    Math.max(
      0,
      measured.reduce((left, bytes) => left - bytes[tree], heapBytes),
    ),
  );

  const { trees } = table.series;
  let next = 0;
  const rows = snapshots.map(({ time, heapBytes, tree }) => {
    const [from, to] = tree ? [next, next++] : [Math.max(0, next - 1), Math.min(next, trees.length - 1)];
    const span = trees.length > 0 ? trees[to].time - trees[from].time : 0;
    const part = span > 0 ? Math.min(1, Math.max(0, (time - trees[from].time) / span)) : 0;
    const between = (bytes: ArrayLike<number>): number =>
      trees.length > 0 ? bytes[from] + part * (bytes[to] - bytes[from]) : 0;
    return fitToHeap(measured.map(between), chosen, between(rest), heapBytes);
  });

  const bands: Band[] = [
    ...chosen.map(({ site }, band): Band => ({ kind: "site", label: "", site, bytes: rows.map((row) => row[band]) })),
    { kind: "other", label: chosen.length > 0 ? "other" : "heap", bytes: rows.map((row) => row[chosen.length]) },
    { kind: "overhead", label: "allocator overhead", bytes: snapshots.map((snapshot) => snapshot.extraBytes) },
    { kind: "stacks", label: "stacks", bytes: snapshots.map((snapshot) => snapshot.stackBytes) },
  ];
  return {
    times: snapshots.map((snapshot) => snapshot.time),
    totals: snapshots.map(totalBytes),
    hasTree: snapshots.map((snapshot) => snapshot.tree !== null),
    bands: bands.filter((band) => largest(band.bytes) >= 1),
  };
}

/**
 * Makes estimates add up to the measured heap; the last value is the remainder. Trees lean toward record highs,
 * so the sites that come and go give way first.
 */
function fitToHeap(
  estimates: readonly number[],
  sites: readonly { comesAndGoes: boolean }[],
  rest: number,
  heap: number,
): number[] {
  const sumWhere = (restless: boolean): number =>
    estimates.reduce((sum, bytes, i) => sum + (sites[i].comesAndGoes === restless ? bytes : 0), 0);
  const calm = sumWhere(false) + rest;
  const calmScale = calm > heap ? heap / calm : 1;
  const room = Math.max(0, heap - calm);
  const restlessScale = sumWhere(true) > room ? room / sumWhere(true) : 1;
  const fitted = estimates.map((bytes, i) => bytes * (sites[i].comesAndGoes ? restlessScale : calmScale));
  // Where one site is all that the trees hold, it is all that lies between them too.
  if (fitted.length === 1 && rest === 0) return [heap, 0];
  return [
    ...fitted,
    Math.max(
      0,
      fitted.reduce((left, bytes) => left - bytes, heap),
    ),
  ];
}
