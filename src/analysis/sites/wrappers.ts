import { largest } from "../../collections.ts";
import { type Frame, isEntryPoint, lineKey } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import { judgeSeries, type RunWindow } from "../growth/run-window.ts";
import type { Trend } from "../growth/trend.ts";
import { roleOf } from "./roles.ts";
import type { Site } from "./sites.ts";
import { estimateSeries, type StackSeries, sumSeries } from "./stack-series.ts";

/** How many frames with a single caller may lie between a function and the callers that differ. */
const LONGEST_CHAIN = 3;
/** With more callers than this, growth that none of them shows alone is the function's own. */
const FEW_CALLERS = 8;
/** A function that leaks has no caller whose memory comes back. */
const RELEASING: readonly Trend[] = ["sawtooth", "transient", "shrinking"];
/** A guessed caller must hold this share of the function's bytes before its difference is believed. */
const LEAST_GUESSED_SHARE = 0.1;

export interface WrapperSearch {
  readonly profile: Profile;
  readonly series: StackSeries;
  readonly window: RunWindow;
  readonly blamed: Int32Array;
  readonly siteKeys: ReadonlySet<string>;
  /** Near the allocator any difference between callers marks a wrapper; further out only growth does. */
  readonly nearAllocator: boolean;
}

interface Caller {
  readonly frame: Frame;
  readonly stacks: number[];
}

/**
 * Finds out from behaviour whether a site only allocates on behalf of others, whatever its name.
 * Returns the frames to look through: none if the site is the cause itself.
 */
export function wrapperChain(site: Site, search: WrapperSearch): Frame[] {
  const { series, window } = search;
  if (isEntryPoint(site.frame)) return [];
  const bytes = sumSeries(series, site.stacks);
  const peak = largest(bytes);
  if (peak < window.smallestGain * 4) return [];
  const trendOf = (stacks: readonly number[]): Trend =>
    judgeSeries(series, window, estimateSeries(series, [stacks])).trend;
  const paths = new Map(site.stacks.map((stack) => [stack, callersOf(stack, search)]));

  const chain = [site.frame];
  for (let level = 0; level <= LONGEST_CHAIN; level++) {
    const callers = groupByCaller(paths, level);
    if (callers.length === 0) break;
    if (callers.length === 1) {
      const { frame } = callers[0];
      if (isEntryPoint(frame)) break;
      // A helper that serves one line, which allocates too, is part of the same cause.
      if (level === 0 && frame.line !== null && frame.trust !== "guessed" && search.siteKeys.has(lineKey(frame))) {
        return chain;
      }
      if (frame.trust === "guessed") break;
      chain.push(frame);
      continue;
    }
    const believed = callers.filter(
      ({ frame, stacks }) =>
        frame.trust !== "guessed" || largest(sumSeries(series, stacks)) >= peak * LEAST_GUESSED_SHARE,
    );
    const trends = new Set(believed.map(({ stacks }) => trendOf(stacks)));
    trends.delete("unknown");
    const isGuess = callers.some(({ frame }) => frame.trust === "guessed");
    const grows = trendOf(site.stacks) === "growing";
    const anyDifferenceCounts = level === 0 && search.nearAllocator && !isGuess && !grows;
    if (trends.size > 1 && (trends.has("growing") || anyDifferenceCounts)) return chain;
    // Loads by different callers at different times only look like one leak.
    const isMadeOfLoads =
      grows &&
      trends.size > 0 &&
      !trends.has("growing") &&
      (callers.length <= FEW_CALLERS || RELEASING.some((trend) => trends.has(trend)));
    if (isMadeOfLoads && level === 0 && !isGuess) return chain;
    // One of the callers may be a wrapper itself, whose sum hides how its own callers differ.
    const hidesDifference = ({ stacks }: Caller): boolean => {
      const outer = groupByCaller(new Map(stacks.map((stack) => [stack, paths.get(stack) ?? []])), level + 1);
      const outerTrends =
        outer.length > 1
          ? outer.filter(({ frame }) => frame.trust !== "guessed").map((caller) => trendOf(caller.stacks))
          : [];
      return outerTrends.includes("growing") && outerTrends.some((trend) => trend !== "growing" && trend !== "unknown");
    };
    if (level === 0 && search.nearAllocator && !isGuess && callers.some(hidesDifference)) return chain;
    break;
  }
  return [];
}

/** The first few frames beyond the blamed one that could be sites themselves, innermost first. */
function callersOf(stack: number, { profile, blamed }: WrapperSearch): Frame[] {
  const { parent, frame } = profile.calls;
  const site = blamed[stack];
  const ownKey = lineKey(profile.frames[frame[site]]);
  const nodes: number[] = [];
  for (let node = stack; node !== site; node = parent[node]) nodes.push(node);
  const callers: Frame[] = [];
  for (let at = nodes.length - 1; at >= 0 && callers.length <= LONGEST_CHAIN; at--) {
    const caller = profile.frames[frame[nodes[at]]];
    if (caller.trust === "stale") continue;
    const role = roleOf(caller);
    // An address is no better a name than the site has.
    if (role === "marker" || role === "unnamed") break;
    // Recursion is no other caller.
    if (role !== "library" && lineKey(caller) !== ownKey) callers.push(caller);
  }
  return callers;
}

function groupByCaller(paths: ReadonlyMap<number, Frame[]>, level: number): Caller[] {
  const callers = new Map<string, Caller>();
  for (const [stack, frames] of paths) {
    const frame = frames[level];
    if (!frame) continue;
    const caller = callers.get(lineKey(frame));
    if (caller) caller.stacks.push(stack);
    else callers.set(lineKey(frame), { frame, stacks: [stack] });
  }
  return [...callers.values()];
}
