import type { Analysis } from "../analysis/analyze.ts";
import type { Growth } from "../analysis/growth/growth.ts";
import type { Site } from "../analysis/sites/sites.ts";
import { sumSeries } from "../analysis/sites/stack-series.ts";
import { largest } from "../collections.ts";
import { totalBytes } from "../profile/model.ts";
import { estimateBands } from "./band-estimates.ts";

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
  const measured = chosen.map(({ site, comesAndGoes }) => ({
    comesAndGoes,
    bytes: sumSeries(table.series, site.stacks),
  }));
  const rows = estimateBands(snapshots, table.series.trees, measured);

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
