import type { Certainty } from "../analysis/growth/trend.ts";
import { largestSites, type SiteSize } from "../analysis/sites/largest-sites.ts";
import type { Site, SiteTable } from "../analysis/sites/sites.ts";
import { estimateSeries, type StackSeries, sumSeries } from "../analysis/sites/stack-series.ts";
import type { Snapshot } from "../profile/model.ts";
import { formatBytes } from "../units.ts";

export type { Certainty };

export interface Size {
  readonly certainty: Certainty;
  /** The best figure; 0 when unknown. */
  readonly bytes: number;
  /** What the profile shows. An estimate adds paths that are below the threshold here. */
  readonly seenBytes: number;
  /** For an unknown size: the threshold that it lies below, if there is one. */
  readonly belowBytes?: number;
}

/** A fill-in smaller than this share of the size does not show in three digits. */
const SMALLEST_FILL = 0.005;

/** A site's size in each of `series.trees`. It costs a pass over the trees, so ask only for sites that are shown. */
export function siteSizes(series: StackSeries, site: Site): Size[] {
  const seen = sumSeries(series, site.stacks);
  const isCode = site.frame.kind === "code";
  const filled = isCode ? estimateSeries(series, site.branches) : seen;
  return Array.from(seen, (seenBytes, tree): Size => {
    if (filled[tree] > seenBytes * (1 + SMALLEST_FILL))
      return { certainty: "estimated", bytes: filled[tree], seenBytes };
    return seenSize(seenBytes, isCode ? series.hiddenAtMost[tree] : 0);
  });
}

/** Estimating costs a pass over the trees for each site, and the sites after these are too small to matter. */
const MOST_ESTIMATED = 100;

/** `largestSites`, and for those with paths below the snapshot's threshold, their likely size with those paths. */
export function largestSitesWithEstimates(
  table: SiteTable,
  snapshot: Snapshot | undefined,
): (SiteSize & { readonly estimatedBytes?: number })[] {
  const tree = snapshot ? table.series.trees.indexOf(snapshot) : -1;
  return largestSites(table, snapshot).map((entry, rank) => {
    const size =
      rank < MOST_ESTIMATED && entry.site.branches.length > 1 ? siteSizes(table.series, entry.site)[tree] : undefined;
    return size?.certainty === "estimated" ? { ...entry, estimatedBytes: size.bytes } : entry;
  });
}

/** What one tree says. A site that is missing from it lies between zero and its threshold. */
export function seenSize(bytes: number, hiddenAtMost: number): Size {
  return bytes === 0 && hiddenAtMost > 0
    ? { certainty: "unknown", bytes, seenBytes: bytes, belowBytes: hiddenAtMost }
    : { certainty: "measured", bytes, seenBytes: bytes };
}

/** `5.00 MiB`, `≈5.00 MiB`, `<40.0 KiB` or `unknown`. */
export function formatSize({ certainty, bytes, belowBytes }: Size, unicode: boolean = true): string {
  if (certainty === "unknown") return belowBytes === undefined ? "unknown" : `<${formatBytes(belowBytes)}`;
  return certainty === "measured" ? formatBytes(bytes) : approximately(bytes, unicode);
}

export function approximately(bytes: number, unicode: boolean = true): string {
  return (unicode ? "≈" : "~") + formatBytes(bytes);
}
