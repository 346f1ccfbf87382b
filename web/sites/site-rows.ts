import type { Finding } from "../../src/analysis/growth/findings.ts";
import type { SiteGrowth } from "../../src/analysis/growth/growth.ts";
import { largestSites } from "../../src/analysis/sites/largest-sites.ts";
import { type Site, siteBytesIn } from "../../src/analysis/sites/sites.ts";
import { sumOf } from "../../src/collections.ts";
import { peakTreeSnapshot, shareOfHeap } from "../../src/profile/facts.ts";
import { functionName } from "../../src/profile/frames.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import { csvRow } from "../../src/render/export/csv.ts";
import { type Certainty, seenSize } from "../../src/report/site-series.ts";
import type { Scene } from "../state/scene.ts";

/** A site, or the sites of a finding taken as one. */
export interface SiteRow {
  readonly site: Site;
  /** Undefined for an xtree report, and in a range with too few trees. */
  readonly growth: SiteGrowth | undefined;
  /** The finding that it is, or is part of. */
  readonly finding?: Finding;
  /** In a row that sums a finding's several sites, their rows. */
  readonly parts?: readonly SiteRow[];
  /** In the chosen snapshot. */
  readonly bytes: number;
  /** Of the heap in the largest tree; 0 where that is not known. */
  readonly peakShare: number;
  /** Over the chosen range, or the judged run. */
  readonly gain: number;
  /** Unknown for a site that lies below the threshold at both ends. */
  readonly gainCertainty: Certainty;
}

const TREND_ORDER = ["growing", "step", "plateau", "sawtooth", "transient", "flat", "shrinking", "unknown"];

const ORDERS: Readonly<Record<string, (a: SiteRow, b: SiteRow) => number>> = {
  site: (a, b) => functionName(a.site.frame).localeCompare(functionName(b.site.frame)),
  trend: (a, b) => TREND_ORDER.indexOf(a.growth?.trend ?? "") - TREND_ORDER.indexOf(b.growth?.trend ?? ""),
  size: (a, b) => b.bytes - a.bytes,
  share: (a, b) => b.peakShare - a.peakShare,
  gain: (a, b) => b.gain - a.gain,
};

/** The certainty of a figure that is worked out from others. */
export function together(parts: readonly Certainty[]): Certainty {
  return parts.every((part) => part === parts[0]) ? parts[0] : "estimated";
}

/** Whether the judged stretch has trees enough for a site to have a course in it. */
export function hasTrends({ judged }: Scene): boolean {
  return judged !== undefined && judged.window.treeIndexes.length >= 2;
}

/** The growing sites by gain, then the others by size; in a range, all by the size of their change. Filtered bytes come last. */
export function siteRows(scene: Scene): SiteRow[] {
  const { analysis, judged, snapshot, baseline } = scene;
  const { table, profile } = analysis;
  const peak = peakTreeSnapshot(profile);
  if (!snapshot || !peak) return [];
  if (!judged) {
    return largestSites(table, snapshot).map((entry) => ({
      ...entry,
      growth: undefined,
      peakShare: shareOfHeap(snapshot, entry.bytes) ?? 0,
      gain: 0,
      gainCertainty: "unknown",
    }));
  }
  const [bytes, atPeak] = [snapshot, peak].map((tree) => siteBytesIn(table, tree));
  const before = baseline && siteBytesIn(table, baseline);
  const findings = new Map(judged.findings.flatMap((finding) => finding.sites.map(({ site }) => [site, finding])));
  const certaintyIn = (tree: Snapshot | undefined, size: number): Certainty =>
    seenSize(size, scene.hiddenAtMost(tree)).certainty;
  const rows = judged.sites.map((growth) => {
    const { site } = growth;
    return {
      site,
      growth: hasTrends(scene) ? growth : undefined,
      finding: findings.get(site),
      bytes: bytes[site.id],
      peakShare: shareOfHeap(peak, atPeak[site.id]) ?? 0,
      gain: before ? bytes[site.id] - before[site.id] : growth.gainBytes,
      gainCertainty: together(
        before
          ? [certaintyIn(baseline, before[site.id]), certaintyIn(snapshot, bytes[site.id])]
          : [growth.startCertainty, growth.endCertainty],
      ),
    };
  });
  const growthOf = ({ growth, gain }: SiteRow): number =>
    baseline ? Math.abs(gain) : growth?.trend === "growing" ? gain : 0;
  const isFiltered = ({ site }: SiteRow): number => Number(site.frame.kind === "filtered");
  return rows.sort((a, b) => isFiltered(a) - isFiltered(b) || growthOf(b) - growthOf(a) || b.bytes - a.bytes);
}

/** One row for a finding, from the rows of its sites. */
export function findingRow(finding: Finding, parts: readonly SiteRow[]): SiteRow {
  if (finding.sites.length === 1) return parts[0];
  const sum = (field: "bytes" | "peakShare" | "gain"): number => sumOf(parts, (part) => part[field]);
  const site = {
    ...parts[0].site,
    frame: finding.place,
    stacks: parts.flatMap((part) => part.site.stacks),
    branches: parts.flatMap((part) => part.site.branches),
  };
  const gainCertainty = together(parts.map((part) => part.gainCertainty));
  return {
    ...parts[0],
    site,
    parts,
    gainCertainty,
    bytes: sum("bytes"),
    peakShare: sum("peakShare"),
    gain: sum("gain"),
  };
}

/** Undefined unless `sort` names a column. */
export function sortRows(rows: readonly SiteRow[], sort: string): readonly SiteRow[] | undefined {
  const column = sort.replace(/^-/, "");
  if (!Object.hasOwn(ORDERS, column)) return undefined;
  return rows.toSorted((a, b) => ORDERS[column](a, b) * (column === sort ? 1 : -1));
}

export function rowsCsv(rows: readonly SiteRow[], fullNames: boolean): string[] {
  return [
    csvRow(["function", "file", "line", "trend", "bytes", "gainBytes", "gainCertainty"]),
    ...rows.map(({ site: { frame }, growth, bytes, gain, gainCertainty }) =>
      csvRow([
        functionName(frame, fullNames),
        frame.file ?? frame.object,
        frame.line,
        growth?.trend ?? null,
        bytes,
        gain,
        gainCertainty,
      ]),
    ),
  ];
}
