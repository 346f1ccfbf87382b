import { groupBy, largest, smallest, sumOf } from "../../collections.ts";
import { type Frame, isEntryPoint, lineKey, UNNAMED } from "../../profile/frames.ts";
import { type Profile, ROOT } from "../../profile/model.ts";
import { functionKey, isProgramEntry } from "../growth/growth-paths.ts";
import type { RunWindow } from "../growth/run-window.ts";
import { judgeBranches } from "../growth/site-trend.ts";
import type { Judgement, Trend } from "../growth/trend.ts";
import type { Owner } from "./owners.ts";
import type { Site } from "./sites.ts";
import { peakBytes, type StackSeries, sumSeries } from "./stack-series.ts";
import { namesAContainerMethod, namesAPurpose } from "./vocabulary.ts";

/** How many frames that only hand memory on may lie between a function and the callers that differ. */
const LONGEST_CHAIN = 3;
/** A caller must hold this share of the function's bytes before its difference is believed. */
const LEAST_SHARE = 0.02;
/** A scan's guesses are often stale, so they must hold more. */
const LEAST_GUESSED_SHARE = 0.1;
/** With more callers than this, growth that none of them shows alone is the function's own. */
const FEW_CALLERS = 8;
const RELEASING: readonly Trend[] = ["sawtooth", "transient", "shrinking"];

export interface WrapperSearch {
  readonly profile: Profile;
  readonly owners: readonly Owner[];
  readonly series: StackSeries;
  readonly window: RunWindow;
  readonly blamed: Int32Array;
  readonly sitesByKey: ReadonlyMap<string, Site>;
  /** The functions that get memory on several lines, which is more than handing it on. */
  readonly busyFunctions: ReadonlySet<string>;
  /** Near the allocator any difference between callers marks a wrapper; further out only growth does. */
  readonly nearAllocator: boolean;
}

interface Caller {
  readonly frame: Frame;
  readonly stacks: readonly number[];
}

export function findBusyFunctions({ frames }: Profile, owners: readonly Owner[]): Set<string> {
  const sourced = frames.filter((frame, index) => owners[index] === "own" && frame.line !== null);
  return new Set(
    [...groupBy(sourced, functionKey)].flatMap(([key, lines]) =>
      new Set(lines.map(({ line }) => line)).size > 2 ? key : [],
    ),
  );
}

/**
 * Finds out from behaviour whether a site only allocates on behalf of others, whatever its name.
 * Returns the frames to look through: none if the site is the cause itself.
 */
export function wrapperChain(site: Site, search: WrapperSearch): Frame[] {
  if (storesForItsCaller(site, search)) return [site.frame];
  const peak = site.stacks.length > 1 && !isEntryPoint(site.frame) ? peakBytes(search.series, site.stacks) : 0;
  if (peak < search.window.smallestGain * 4) return [];
  const paths = new Map(site.stacks.map((stack) => [stack, callersOf(stack, search)]));
  const callersAt = (level: number, stacks: readonly number[]): Caller[] => {
    const frameOf = (stack: number): Frame | undefined => paths.get(stack)?.[level];
    const keyOf = (stack: number): string | undefined => {
      const frame = frameOf(stack);
      return frame && lineKey(frame);
    };
    return [...groupBy(stacks, keyOf).values()].map((own) => ({ frame: frameOf(own[0]) as Frame, stacks: own }));
  };
  const judge = (stacks: readonly number[]): Judgement => judgeBranches(search.series, search.window, [stacks]);
  const isMaterial = ({ frame, stacks }: Caller): boolean =>
    peakBytes(search.series, stacks) >= peak * (frame.trust === "guessed" ? LEAST_GUESSED_SHARE : LEAST_SHARE);
  const judgeEach = (callers: readonly Caller[]): Judgement[] =>
    callers.map(({ stacks }) => judge(stacks)).filter(({ trend }) => trend !== "unknown");
  const differInGrowth = (judged: readonly Judgement[]): boolean =>
    judged.some(({ trend }) => trend === "growing") && judged.some(({ trend }) => trend !== "growing");

  const chain = [site.frame];
  let { stacks } = site;
  let callers = callersAt(0, stacks).filter(isMaterial);
  while (callers.length === 1) {
    const { frame } = callers[0];
    const onlyHandsOn =
      !isEntryPoint(frame) && frame.trust !== "guessed" && !search.busyFunctions.has(functionKey(frame));
    if (!onlyHandsOn || chain.length > LONGEST_CHAIN) return [];
    chain.push(frame);
    ({ stacks } = callers[0]);
    callers = callersAt(chain.length - 1, stacks).filter(isMaterial);
  }
  const judged = judgeEach(callers);
  if (differInGrowth(judged)) return isOneJob(chain, callers) || isTurnover(site, judged, search) ? [] : chain;
  if (callers.length === 0 || callers.some(({ frame }) => frame.trust === "guessed")) return [];

  if (chain.length === 1 && judged.length > 1 && judged.every(({ trend }) => trend !== "growing")) {
    const kinds = new Set(judged.map(({ trend }) => (RELEASING.includes(trend) ? trend : "kept")));
    // Loads by different callers at different times only look like one leak.
    const isWrapper =
      judge(stacks).trend === "growing"
        ? callers.length <= FEW_CALLERS || kinds.size > 1
        : search.nearAllocator && kinds.size > 1;
    if (isWrapper) return chain;
  }
  // One of the callers may be a wrapper itself, whose sum hides how its own callers differ.
  const hidesDifference = (caller: Caller): boolean => {
    const outer = callersAt(chain.length, caller.stacks).filter(isMaterial);
    return outer.length > 1 && !search.busyFunctions.has(functionKey(caller.frame)) && differInGrowth(judgeEach(outer));
  };
  return search.nearAllocator && callers.some(hidesDifference) ? chain : [];
}

/** `connect_link` at start-up and again in the main loop is one job, however differently the two calls behave. */
function isOneJob(chain: readonly Frame[], callers: readonly Caller[]): boolean {
  const isOneFunction = new Set(callers.map(({ frame }) => functionKey(frame))).size === 1;
  return isOneFunction && (chain.length > 1 || (namesAPurpose(chain[0]) && isProgramEntry(callers[0].frame)));
}

/** `add` or `push` that grows only for one line, whose own memory grows too, holds what that line made. */
function storesForItsCaller(site: Site, search: WrapperSearch): boolean {
  if (!namesAContainerMethod(site.frame)) return false;
  const callers = new Set(site.stacks.flatMap((stack) => callersOf(stack, search).slice(0, 1)).map(lineKey));
  const caller = callers.size === 1 ? search.sitesByKey.get([...callers][0]) : undefined;
  const grows = ({ branches }: Site): boolean =>
    judgeBranches(search.series, search.window, branches).trend === "growing";
  return caller !== undefined && grows(site) && grows(caller);
}

/** A full cache that one caller loaded and another now replaces stays level, and is one thing. */
function isTurnover(site: Site, callers: readonly Judgement[], { series, window }: WrapperSearch): boolean {
  const gain = sumOf(callers, ({ trend, gainBytes }) => (trend === "growing" ? gainBytes : 0));
  const late = [...sumSeries(series, site.stacks, window.treeIndexes)].slice(window.treeIndexes.length >> 2);
  return largest(late) - smallest(late) < gain / 10;
}

/** The first few frames beyond the blamed one that could be sites themselves, innermost first. */
function callersOf(stack: number, { profile, owners, blamed }: WrapperSearch): Frame[] {
  const { parent, frame } = profile.calls;
  const site = blamed[stack];
  const own = profile.frames[frame[site]];
  const nodes: number[] = [];
  for (let node = stack; node !== site && node !== ROOT; node = parent[node]) nodes.push(node);
  const callers: Frame[] = [];
  for (let at = nodes.length - 1; at >= 0 && callers.length <= LONGEST_CHAIN; at--) {
    const caller = profile.frames[frame[nodes[at]]];
    const owner = owners[frame[nodes[at]]];
    if (caller.trust === "stale" || owner === "standard") continue;
    // A library that calls back asks for no memory, and an address is no better a name than a named site has.
    const isLibraryCallback = owner === "library" && owners[frame[site]] !== "library";
    if (owner === "marker" || isLibraryCallback || (caller.name === UNNAMED && own.name !== UNNAMED)) break;
    // Recursion is no other caller.
    if (lineKey(caller) !== lineKey(own)) callers.push(caller);
  }
  return callers;
}
