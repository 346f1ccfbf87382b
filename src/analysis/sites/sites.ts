import { BELOW_THRESHOLD, type Frame, lineKey, markerFrame, mergeFrames, NO_STACK } from "../../profile/frames.ts";
import { type Profile, ROOT, type Snapshot } from "../../profile/model.ts";
import { findRunWindow } from "../growth/run-window.ts";
import { findOwners } from "./owners.ts";
import { blameNodes, nodesOn, TOO_DEEP } from "./site-frames.ts";
import { indexStacks, type StackSeries } from "./stack-series.ts";
import { findBusyFunctions, wrapperChain } from "./wrappers.ts";

/** The line that its owner would fix, or a named remainder. Every byte of a tree belongs to exactly one site. */
export interface Site {
  /** The index in `SiteTable.sites`. */
  readonly id: number;
  /** Names the site across analyses of one profile. */
  readonly key: string;
  /** A frame whose `kind` is not `code` stands for bytes that no line can be blamed for. */
  readonly frame: Frame;
  /** The nodes at which its stacks end. */
  readonly stacks: readonly number[];
  /** The same stacks, by the place in Massif's tree where the site stands; each passes the threshold alone. */
  readonly branches: readonly (readonly number[])[];
}

export interface SiteTable {
  readonly sites: readonly Site[];
  /** By node; -1 where no stack with bytes ends. */
  readonly siteOfStack: Int32Array;
  /** By node that holds bytes: the node of its stack that is blamed. */
  readonly blamed: Int32Array;
  readonly series: StackSeries;
  /** The frames that are not the program's: standard, installed and header-only libraries. */
  readonly libraryFrames: ReadonlySet<Frame>;
  /** The frames that their callers' behaviour showed to be wrappers. */
  readonly wrappers: readonly Frame[];
}

export interface SiteOptions {
  /** Further frames to look through. */
  readonly isWrapper?: (frame: Frame) => boolean;
  /** Whether a stack says too little to blame its frames. */
  readonly isUseless?: (stack: number) => boolean;
}

export const BEYOND_DEPTH = markerFrame("remainder", "(beyond the stack depth)");

const MOST_WRAPPER_LAYERS = 4;
const LAYERS_NEAR_ALLOCATOR = 2;

export function findSites(
  profile: Profile,
  options: SiteOptions = {},
  series: StackSeries = indexStacks(profile),
): SiteTable {
  const { frames } = profile;
  const window = findRunWindow(profile);
  const nodes = nodesOn(profile, series.stacks);
  const found = findOwners(profile);
  const busyFunctions = findBusyFunctions(profile, found);
  const wrappers = new Map<string, Frame>();
  const isWrapper = (frame: Frame): boolean =>
    (wrappers.size > 0 && wrappers.has(lineKey(frame))) || (options.isWrapper?.(frame) ?? false);
  const judgedAt = new Map<string, number>();
  for (let layer = 0; ; layer++) {
    const owners = found.map((owner, index) =>
      owner !== "marker" && owner !== "standard" && isWrapper(frames[index]) ? "helper" : owner,
    );
    const blamed = blameNodes(profile, owners, nodes);
    const table = groupStacks(profile, series, blamed, options.isUseless);
    const nearAllocator = layer < LAYERS_NEAR_ALLOCATOR;
    const sitesByKey = new Map(table.sites.map((site) => [site.key, site]));
    const search = { sitesByKey, profile, owners: found, series, window, blamed, busyFunctions, nearAllocator };
    const known = wrappers.size;
    for (const site of layer < MOST_WRAPPER_LAYERS ? table.sites : []) {
      // A site is judged again only when a wrapper has handed it more stacks.
      if (site.frame.kind !== "code" || judgedAt.get(site.key) === site.stacks.length) continue;
      judgedAt.set(site.key, site.stacks.length);
      for (const frame of wrapperChain(site, search)) wrappers.set(lineKey(frame), frame);
    }
    if (wrappers.size > known) continue;
    const libraryFrames = new Set(
      frames.filter((_, index) => found[index] === "standard" || found[index] === "library"),
    );
    return { ...table, series, blamed, libraryFrames, wrappers: [...wrappers.values()] };
  }
}

/** The frames that the program's owner would recognise, or all of them if there are none. */
export function programFrames(
  { libraryFrames }: Pick<SiteTable, "libraryFrames">,
  frames: readonly Frame[],
): readonly Frame[] {
  const own = frames.filter((frame) => !libraryFrames.has(frame));
  return own.some((frame) => frame.kind === "code") ? own : frames;
}

function groupStacks(
  profile: Profile,
  series: StackSeries,
  blamed: Int32Array,
  isUseless: SiteOptions["isUseless"],
): Pick<SiteTable, "sites" | "siteOfStack"> {
  const byKey = new Map<string, { id: number; key: string; frame: Frame; stacks: number[]; branches: number[][] }>();
  const branches = new Map<number, number[]>();
  const namesakes = new Map<number, Set<Frame>>();
  const siteOfStack = new Int32Array(blamed.length).fill(-1);
  for (const stack of series.stacks) {
    let frame = blamed[stack] === TOO_DEEP ? BEYOND_DEPTH : profile.frames[profile.calls.frame[blamed[stack]]];
    if (blamed[stack] === ROOT || isUseless?.(stack)) frame = NO_STACK;
    if (frame.name === BELOW_THRESHOLD.name) frame = BELOW_THRESHOLD;
    const key = lineKey(frame);
    const site = byKey.get(key) ?? { id: byKey.size, key, frame, stacks: [], branches: [] };
    byKey.set(key, site);
    if (frame.name !== site.frame.name)
      namesakes.set(site.id, (namesakes.get(site.id) ?? new Set([site.frame])).add(frame));
    site.stacks.push(stack);
    const place = frame.kind === "code" ? blamed[stack] : -1 - site.id;
    const branch = branches.get(place) ?? [];
    if (branch.push(stack) === 1) site.branches.push(branch);
    branches.set(place, branch);
    siteOfStack[stack] = site.id;
  }
  const sites = [...byKey.values()];
  for (const [id, frames] of namesakes) sites[id].frame = mergeFrames([...frames]);
  return { sites, siteOfStack };
}

/** The bytes of each site in one snapshot, by site id. */
export function siteBytesIn(table: SiteTable, { tree }: Snapshot): Float64Array {
  const bytes = new Float64Array(table.sites.length);
  tree?.nodes.forEach((node, i) => {
    if (tree.bytes[i] > 0) bytes[table.siteOfStack[node]] += tree.bytes[i];
  });
  return bytes;
}
