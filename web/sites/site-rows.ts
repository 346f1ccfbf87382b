import type { SiteGrowth } from "../../src/analysis/growth/growth.ts";
import { largestSites } from "../../src/analysis/sites/largest-sites.ts";
import { type Site, siteBytesIn } from "../../src/analysis/sites/sites.ts";
import { functionName } from "../../src/profile/frames.ts";
import { csvRow } from "../../src/render/export/csv.ts";
import type { Scene } from "../state/scene.ts";

export interface SiteRow {
  readonly site: Site;
  /** Undefined for an xtree report. */
  readonly growth: SiteGrowth | undefined;
  /** In the chosen snapshot. */
  readonly bytes: number;
  /** Over the chosen range, or the judged run. */
  readonly gain: number;
}

const TREND_ORDER = ["growing", "step", "plateau", "sawtooth", "transient", "flat", "shrinking", "unknown"];

const ORDERS: Readonly<Record<string, (a: SiteRow, b: SiteRow) => number>> = {
  site: (a, b) => functionName(a.site.frame).localeCompare(functionName(b.site.frame)),
  trend: (a, b) => TREND_ORDER.indexOf(a.growth?.trend ?? "") - TREND_ORDER.indexOf(b.growth?.trend ?? ""),
  size: (a, b) => b.bytes - a.bytes,
  gain: (a, b) => b.gain - a.gain,
};

/** The growing sites by gain, then the others by size; in a range, all by the size of their change. Filtered bytes come last. */
export function siteRows({ analysis: { table }, judged, snapshot, baseline }: Scene): SiteRow[] {
  if (!snapshot) return [];
  if (!judged) return largestSites(table, snapshot).map((entry) => ({ ...entry, growth: undefined, gain: 0 }));
  const bytes = siteBytesIn(table, snapshot);
  const before = baseline && siteBytesIn(table, baseline);
  const rows = judged.sites.map((growth) => {
    const { site } = growth;
    return { site, growth, bytes: bytes[site.id], gain: before ? bytes[site.id] - before[site.id] : growth.gainBytes };
  });
  const growthOf = ({ growth, gain }: SiteRow): number =>
    baseline ? Math.abs(gain) : growth?.trend === "growing" ? gain : 0;
  const isFiltered = ({ site }: SiteRow): number => Number(site.frame.kind === "filtered");
  return rows.sort((a, b) => isFiltered(a) - isFiltered(b) || growthOf(b) - growthOf(a) || b.bytes - a.bytes);
}

export function sortRows(rows: readonly SiteRow[], sort: string): readonly SiteRow[] {
  const column = sort.replace(/^-/, "");
  if (!Object.hasOwn(ORDERS, column)) return rows;
  return rows.toSorted((a, b) => ORDERS[column](a, b) * (column === sort ? 1 : -1));
}

export function rowsCsv(rows: readonly SiteRow[], fullNames: boolean): string[] {
  return [
    csvRow(["function", "file", "line", "trend", "bytes", "gainBytes"]),
    ...rows.map(({ site: { frame }, growth, bytes, gain }) =>
      csvRow([
        functionName(frame, fullNames),
        frame.file ?? frame.object,
        frame.line,
        growth?.trend ?? null,
        bytes,
        gain,
      ]),
    ),
  ];
}
