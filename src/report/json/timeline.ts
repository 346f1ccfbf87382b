import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import type { Certainty } from "../../analysis/growth/trend.ts";
import { type Band, bandSize, buildTimeline, SITE_BANDS, totalSize } from "../bands.ts";
import type { Size } from "../site-series.ts";
import { type FrameReport, frameReport } from "./frames.ts";

/** Every list has one entry for each of `times`, and null stands for unknown. */
export interface ChartReport {
  readonly times: readonly number[];
  /** Of the split into sites: measured in a tree, estimated between two, unknown before the first and after the last. */
  readonly certainty: readonly Certainty[];
  /** Measured, unless a filter or an outline makes them estimates. */
  readonly totalBytes: readonly (number | null)[];
  /** Bottom first. A site is also null in a tree where it is below the threshold. */
  readonly bands: readonly {
    readonly kind: Band["kind"];
    readonly label: string;
    readonly site?: FrameReport;
    readonly bytes: readonly (number | null)[];
  }[];
}

export function chartReport(analysis: Analysis, growth: Growth, fullNames: boolean): ChartReport {
  const timeline = buildTimeline(analysis, growth, SITE_BANDS);
  const { times, certainty } = timeline;
  const known = (size: Size): number | null => (size.certainty === "unknown" ? null : Math.round(size.bytes));
  return {
    times,
    certainty,
    totalBytes: times.map((_, point) => known(totalSize(timeline, point))),
    bands: timeline.bands.map((band) => ({
      kind: band.kind,
      label: band.label,
      ...(band.site && { site: frameReport(band.site.frame, fullNames) }),
      bytes: times.map((_, point) => known(bandSize(timeline, band, point))),
    })),
  };
}
