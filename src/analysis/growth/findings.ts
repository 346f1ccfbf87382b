import { groupBy, largest, sumOf } from "../../collections.ts";
import type { Frame } from "../../profile/frames.ts";
import { framesOf, type Profile } from "../../profile/model.ts";
import type { SiteTable } from "../sites/sites.ts";
import { sumSeries } from "../sites/stack-series.ts";
import { isStandard } from "../sites/standard-library.ts";
import { type BlindSpot, findBlindSpots } from "./blind-spots.ts";
import type { SiteGrowth } from "./growth.ts";
import {
  carryingStacks,
  functionKey,
  isProgramEntry,
  type SplitStack,
  sharedFrames,
  splitStack,
} from "./growth-paths.ts";
import type { RunWindow } from "./run-window.ts";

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
  /** The library function or helper through which its largest site gets the memory, if it is not a standard one. */
  readonly via: Frame | null;
  /** Why the profile may not hold the line to fix. */
  readonly blindSpots: readonly BlindSpot[];
}

export const LARGEST_MINOR_SHARE = 0.05;
/** The fix is often one or two calls out, and seldom further. */
const FURTHEST_SHARED_CALLER = 2;
/** A caller is specific to some growth when that is this share of all the bytes through it. */
const LEAST_SPECIFIC_SHARE = 0.98;
/** Sites grow together when, each scaled to its own size, they never lie further apart than this. */
const LARGEST_PARTING = 0.15;
/** Each path of a site passes the threshold alone, so the site may stay hidden up to about this many times it. */
const CLEAR_OF_THRESHOLD = 3;

interface Group {
  readonly key: string;
  readonly sites: SiteGrowth[];
  readonly stacks: SplitStack[];
}

/** `sites` come largest gain first, and so do the findings. */
export function groupFindings(
  profile: Profile,
  table: SiteTable,
  window: RunWindow,
  sites: readonly SiteGrowth[],
): Finding[] {
  const growing = sites.filter(({ trend, site }) => trend === "growing" && site.frame.kind === "code");
  const byFunction = [...groupBy(growing, ({ site }) => functionKey(site.frame))].map(([key, own]) => ({
    key,
    sites: own,
    stacks: own.flatMap(({ site }) =>
      carryingStacks(profile, table, window, site).map(({ node }) => splitStack(profile, table, node)),
    ),
  }));
  const peak = largest(profile.snapshots.map(({ heapBytes }) => heapBytes));
  return joinAtSharedCallers(profile, table, window, byFunction)
    .map(({ key, sites, stacks }) => {
      const gainBytes = sumOf(sites, (site) => site.gainBytes);
      const heapShare = Math.min(1, gainBytes / peak);
      const shared = sharedFrames(stacks);
      const from = shared.findIndex((frame) => functionKey(frame) === key);
      const place =
        sites.find(({ site }) => functionKey(site.frame) === key)?.site.frame ??
        stacks[0].outer.find((frame) => functionKey(frame) === key) ??
        sites[0].site.frame;
      const via = stacks[0].inner.findLast((frame) => frame.kind === "code" && !isStandard(frame)) ?? null;
      const blindSpots = findBlindSpots(profile, table, sites, stacks);
      const path = [place, ...shared.slice(from + 1)];
      return {
        key,
        place,
        sites,
        gainBytes,
        heapShare,
        isMinor: heapShare < LARGEST_MINOR_SHARE,
        path,
        via,
        blindSpots,
      };
    })
    .sort((a, b) => b.gainBytes - a.gainBytes);
}

/** Functions are one cause when a near caller of them all serves nothing else or grows along, and they begin together. */
function joinAtSharedCallers(profile: Profile, table: SiteTable, window: RunWindow, groups: readonly Group[]): Group[] {
  if (groups.length < 2) return [...groups];
  const nearness = groups.flatMap((group) =>
    sharedFrames(group.stacks)
      .slice(0, FURTHEST_SHARED_CALLER + 1)
      .flatMap((frame, distance) =>
        isProgramEntry(frame) || frame.trust === "guessed" ? [] : { group, caller: functionKey(frame), distance },
      ),
  );
  const candidates = [...groupBy(nearness, ({ caller }) => caller)]
    .filter(([, near]) => near.length > 1)
    .sort(([, a], [, b]) => largest(a.map(({ distance }) => distance)) - largest(b.map(({ distance }) => distance)));
  if (candidates.length === 0) return [...groups];

  const lastTree = window.treeIndexes[window.treeIndexes.length - 1];
  const through = bytesThroughFunctions(profile, table, lastTree);
  const seriesOf = ({ sites }: Group): Float64Array =>
    sumSeries(
      table.series,
      sites.flatMap(({ site }) => site.stacks),
      window.treeIndexes,
    );
  const growTogether = (a: Float64Array, b: Float64Array): boolean => {
    const [topA, topB] = [largest(a), largest(b)];
    return a.every((bytes, i) => bytes === 0 || b[i] === 0 || Math.abs(bytes / topA - b[i] / topB) <= LARGEST_PARTING);
  };
  // Had it grown in step with the other, it would have shown sooner.
  const startsLater = (a: Float64Array, b: Float64Array): boolean => {
    const scale = largest(a) / largest(b);
    const clearlySeen = (i: number): number =>
      Math.max(table.series.hiddenAtMost[window.treeIndexes[i]] * CLEAR_OF_THRESHOLD, largest(a) * LARGEST_PARTING);
    return a.subarray(0, a.findIndex(Boolean)).some((_, i) => b[i] * scale > clearlySeen(i));
  };
  const left = new Set(groups);
  const joined: Group[] = [];
  for (const [key, near] of candidates) {
    const free = near.map(({ group }) => group).filter((group) => left.has(group));
    if (free.length < 2) continue;
    const held = sumOf(free, (group) => seriesOf(group).at(-1) ?? 0);
    const own = free.find((group) => group.key === key);
    const isSpecific = held >= (through.get(key) ?? 0) * LEAST_SPECIFIC_SHARE;
    const leader = seriesOf(own ?? free[0]);
    const members = free.filter((group) => {
      const bytes = seriesOf(group);
      if (startsLater(bytes, leader) || startsLater(leader, bytes)) return false;
      return isSpecific || (own !== undefined && growTogether(leader, bytes));
    });
    if (members.length < 2) continue;
    for (const group of members) left.delete(group);
    const sites = members.flatMap((group) => group.sites).sort((a, b) => b.gainBytes - a.gainBytes);
    joined.push({ key, sites, stacks: members.flatMap((group) => group.stacks) });
  }
  return [...joined, ...left];
}

function bytesThroughFunctions(profile: Profile, { series }: SiteTable, treeIndex: number): Map<string, number> {
  const through = new Map<string, number>();
  const { tree } = series.trees[treeIndex];
  tree?.nodes.forEach((node, i) => {
    if (tree.bytes[i] === 0) return;
    for (const key of new Set(framesOf(profile, node).map(functionKey)))
      through.set(key, (through.get(key) ?? 0) + tree.bytes[i]);
  });
  return through;
}
