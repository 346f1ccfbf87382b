import type { Analysis } from "../analysis/analyze.ts";
import type { Growth } from "../analysis/growth/growth.ts";
import type { Certainty } from "../analysis/growth/trend.ts";
import { BEYOND_DEPTH, type Site } from "../analysis/sites/sites.ts";
import { peakBytes, type StackSeries, sumSeries } from "../analysis/sites/stack-series.ts";
import { largest, sumOf } from "../collections.ts";
import { type Outline, totalBytes } from "../profile/model.ts";
import { estimateBands } from "./band-estimates.ts";
import { type LegendName, legendNames } from "./frame-label.ts";
import { type Size, seenSize } from "./site-series.ts";

export interface Band extends LegendName {
  /** `unknown` is the heap before the first tree and after the last, where no site is known. */
  readonly kind: "site" | "other" | "unknown" | "overhead" | "stacks" | "outline";
  /** `name` and `place` together; it differs from band to band. */
  readonly label: string;
  readonly site?: Site;
  /** One for each of `Timeline.times`; 0 where unknown. `bandSize` says how far each can be believed. */
  readonly bytes: readonly number[];
}

/** The run as stacked bands, bottom first. They add up to `totals` at every point. */
export interface Timeline {
  /** One for each snapshot, or for each column of an outline. */
  readonly times: readonly number[];
  readonly totals: readonly number[];
  /** Of the split into sites: measured in a tree, estimated between two, unknown before the first and after the last. */
  readonly certainty: readonly Certainty[];
  readonly hasTree: readonly boolean[];
  /** The most that a site can hold without showing in the point's tree. */
  readonly hiddenAtMost: readonly number[];
  /** A filter leaves only the matching part of the heap, so the totals are no more certain than the bands. */
  readonly isFiltered: boolean;
  /** Only some of the run's snapshots are here, so the highest need not be its peak. */
  readonly isPiece: boolean;
  readonly bands: readonly Band[];
}

/** How many sites get a band of their own, unless the user or the medium says otherwise. */
export const SITE_BANDS = 8;

/** A growing site gets a band of its own even when others are this many times larger. */
const GROWTH_BONUS = 5;

export function buildTimeline({ profile, table }: Analysis, growth: Growth, siteCount: number): Timeline {
  if (profile.outline) return outlineTimeline(profile.outline);
  const { snapshots } = profile;
  const { series } = table;
  const hasTree = snapshots.map((snapshot) => snapshot.tree !== null);
  const [first, last] = [hasTree.indexOf(true), hasTree.lastIndexOf(true)];
  const certainty = hasTree.map((has, i) => (has ? "measured" : i > first && i < last ? "estimated" : "unknown"));

  const chosen = chooseSites(series, growth, siteCount);
  const filtered = table.sites.find(({ frame }) => frame.kind === "filtered");
  const measured = [...chosen, ...(filtered ? [{ site: filtered, comesAndGoes: true }] : [])].map(
    ({ site, comesAndGoes }) => ({ comesAndGoes, bytes: sumSeries(series, site.stacks) }),
  );
  const rows = estimateBands(snapshots, measured);
  const column = (band: number): number[] => rows.map((row) => row?.[band] ?? 0);
  const names = legendNames(chosen.map(({ site }) => site.frame));
  const bands = chosen.map(({ site }, band): Band => ({ ...bandOf("site", names[band], column(band)), site }));
  const add = (kind: Band["kind"], name: string, bytes: number[]): void =>
    void bands.push(bandOf(kind, { name, place: "" }, bytes));
  add("other", chosen.length > 0 ? "other" : "heap", column(measured.length));
  // Nothing says how much of these a filter would keep.
  if (!filtered) {
    add(
      "unknown",
      first < 0 ? "heap" : "no tree",
      snapshots.map(({ heapBytes }, i) => (rows[i] ? 0 : heapBytes)),
    );
    add(
      "overhead",
      "allocator overhead",
      snapshots.map(({ extraBytes }) => extraBytes),
    );
    add(
      "stacks",
      "stacks",
      snapshots.map(({ stackBytes }) => stackBytes),
    );
  }
  let tree = 0;
  return {
    times: snapshots.map((snapshot) => snapshot.time),
    totals: snapshots.map((snapshot, i) => (filtered ? sumOf(bands, ({ bytes }) => bytes[i]) : totalBytes(snapshot))),
    certainty,
    hasTree,
    hiddenAtMost: hasTree.map((has) => (has ? series.hiddenAtMost[tree++] : 0)),
    isFiltered: filtered !== undefined,
    isPiece: profile.excerpt !== undefined,
    // A run that starts empty has no unknown bytes at a snapshot, but has some on the way to its first tree.
    bands: bands.filter(
      ({ kind, bytes }) => largest(bytes) >= 1 || (kind === "unknown" && first >= 0 && certainty.includes("unknown")),
    ),
  };
}

function bandOf(kind: Band["kind"], { name, place }: LegendName, bytes: readonly number[]): Band {
  return { kind, name, place, label: name + place, bytes };
}

function outlineTimeline({ times, bytes }: Outline): Timeline {
  return {
    times,
    totals: bytes,
    certainty: times.map(() => "unknown"),
    hasTree: times.map(() => false),
    hiddenAtMost: times.map(() => 0),
    isFiltered: false,
    isPiece: false,
    bands: [bandOf("outline", { name: "total (approximate)", place: "" }, bytes)],
  };
}

/** Bottom first: calm bands lie lowest, so that they do not ride on the restless ones. */
function chooseSites(series: StackSeries, growth: Growth, count: number): { site: Site; comesAndGoes: boolean }[] {
  return growth.sites
    .filter(
      ({ site }) =>
        site.frame.kind !== "filtered" && (site.frame.kind !== "remainder" || site.frame.name === BEYOND_DEPTH.name),
    )
    .map(({ site, trend }) => {
      const peak = peakBytes(series, site.stacks);
      const comesAndGoes = ["transient", "sawtooth", "unknown"].includes(trend) && site.frame.kind === "code";
      return { site, peak, comesAndGoes, rank: peak * (trend === "growing" ? GROWTH_BONUS : 1) };
    })
    .sort((a, b) => b.rank - a.rank)
    .slice(0, count)
    .sort((a, b) => Number(a.comesAndGoes) - Number(b.comesAndGoes) || b.peak - a.peak);
}

export function bandSize({ certainty, hiddenAtMost }: Timeline, { kind, site, bytes }: Band, point: number): Size {
  const known = kind === "outline" ? "estimated" : kind === "site" || kind === "other" ? certainty[point] : "measured";
  if (known !== "measured") return { certainty: known, bytes: bytes[point], seenBytes: 0 };
  return seenSize(bytes[point], site?.frame.kind === "code" ? hiddenAtMost[point] : 0);
}

export function totalSize({ bands, totals, certainty, isFiltered }: Timeline, point: number): Size {
  const known = bands[0]?.kind === "outline" ? "estimated" : isFiltered ? certainty[point] : "measured";
  return { certainty: known, bytes: totals[point], seenBytes: known === "measured" ? totals[point] : 0 };
}

/** The time from one point to a later one. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly certainty: Certainty;
}

/** Between two neighbouring points, the bands are as certain as at the less certain one. */
export function certaintyBetween({ certainty }: Timeline, from: number, to: number): Certainty {
  return certainty[from] === "measured" || certainty[to] === "unknown" ? certainty[to] : certainty[from];
}

/** The run, cut wherever the certainty changes. Every tree ends an estimated stretch. */
export function stretchesOf(timeline: Timeline): Stretch[] {
  const stretches: { from: number; to: number; certainty: Certainty }[] = [];
  for (let to = 1; to < timeline.times.length; to++) {
    const certainty = certaintyBetween(timeline, to - 1, to);
    const last = stretches.at(-1);
    if (last?.certainty === certainty && (certainty === "measured" || !timeline.hasTree[to - 1])) last.to = to;
    else stretches.push({ from: to - 1, to, certainty });
  }
  return stretches;
}
