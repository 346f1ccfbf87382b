import { groupBy, largest, sumOf } from "../../collections.ts";
import { type Frame, functionName } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import type { SiteGrowth } from "./growth.ts";

/** One cause of growth: the sites of one function, or sites whose growth comes through one caller. */
export interface Finding {
  /** Names the finding across analyses of one profile. */
  readonly key: string;
  /** Where to look first. */
  readonly place: Frame;
  /** Largest gain first. */
  readonly sites: readonly SiteGrowth[];
  readonly gainBytes: number;
  /** The gain as a share of the largest heap of the run. */
  readonly heapShare: number;
  /** Too small a share of the heap to be shown as an alarm. */
  readonly isMinor: boolean;
  /** The program's own frames that all of the growth passes through, from `place` outward. */
  readonly path: readonly Frame[];
}

const LARGEST_MINOR_SHARE = 0.05;

/** Largest gain first. */
export function groupFindings(profile: Profile, growing: readonly SiteGrowth[]): Finding[] {
  const peak = largest(profile.snapshots.map(({ heapBytes }) => heapBytes));
  return [...groupBy(growing, ({ site }) => functionName(site.frame))]
    .map(([key, sites]) => {
      const gainBytes = sumOf(sites, (site) => site.gainBytes);
      const heapShare = gainBytes / peak;
      const place = sites[0].site.frame;
      return { key, place, sites, gainBytes, heapShare, isMinor: heapShare < LARGEST_MINOR_SHARE, path: [place] };
    })
    .sort((a, b) => b.gainBytes - a.gainBytes);
}
