import type { Snapshot } from "../../profile/model.ts";
import { type Site, type SiteTable, siteBytesIn } from "./sites.ts";

export interface SiteSize {
  readonly site: Site;
  readonly bytes: number;
}

/** The sites that hold anything in a snapshot, largest first. */
export function largestSites(table: SiteTable, snapshot: Snapshot | undefined): SiteSize[] {
  if (!snapshot) return [];
  const bytes = siteBytesIn(table, snapshot);
  return table.sites
    .filter((site) => bytes[site.id] > 0)
    .map((site) => ({ site, bytes: bytes[site.id] }))
    .sort((a, b) => b.bytes - a.bytes || (a.site.key < b.site.key ? -1 : 1));
}
