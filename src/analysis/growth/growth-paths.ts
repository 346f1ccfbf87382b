/** The call paths that carry a site's growth. */
import { sumOf } from "../../collections.ts";
import { type Frame, isEntryPoint, perFrame } from "../../profile/frames.ts";
import { framesOf, type Profile } from "../../profile/model.ts";
import { writtenIn } from "../sites/roles.ts";
import type { Site, SiteTable } from "../sites/sites.ts";
import { bytesIn, sumSeries, tellingTrees } from "../sites/stack-series.ts";
import type { RunWindow } from "./run-window.ts";

/** A stack with less of the gain than this is noise, and does not shorten the shared path. */
const LEAST_CARRIED_SHARE = 0.03;
/** A path that runs into a remainder is many small paths, and names no caller. */
const REMAINDER_WEIGHT = 0.25;

export interface CarryingStack {
  readonly node: number;
  readonly weight: number;
}

/** The stacks that carry a site's gain, or else its bytes; heaviest first. */
export function carryingStacks(
  profile: Profile,
  { series }: SiteTable,
  window: RunWindow,
  site: Site,
): CarryingStack[] {
  if (site.stacks.length === 1) return [{ node: site.stacks[0], weight: 1 }];
  const inWindow = window.treeIndexes.length > 0 ? window.treeIndexes : series.trees.map((_, i) => i);
  const trees = tellingTrees(series, site.stacks, inWindow);
  const bytes = sumSeries(series, site.stacks, trees);
  const fullest = bytes.reduce((best, size, i) => (size >= bytes[best] ? i : best), 0);
  const grew = bytes[fullest] > bytes[0];
  const weighed = site.stacks.map((node) => {
    const weight = bytesIn(series, node, trees[fullest]) - (grew ? bytesIn(series, node, trees[0]) : 0);
    return { node, weight: weight * (isCut(profile, node) ? REMAINDER_WEIGHT : 1) };
  });
  const least = sumOf(weighed, ({ weight }) => Math.max(0, weight)) * LEAST_CARRIED_SHARE;
  return weighed.sort((a, b) => b.weight - a.weight).filter(({ weight }, rank) => rank === 0 || weight >= least);
}

/** The heaviest of them, from the allocator outward. */
export function leadingStack(profile: Profile, table: SiteTable, window: RunWindow, site: Site): Frame[] {
  return framesOf(profile, carryingStacks(profile, table, window, site)[0].node);
}

function isCut({ frames, calls }: Profile, node: number): boolean {
  return frames[calls.frame[node]]?.kind === "remainder";
}

/** A stack on either side of its blamed frame. */
export interface SplitStack {
  /** From the allocator up to the site. */
  readonly inner: readonly Frame[];
  /** The site, then the program's own frames up to the entry point. */
  readonly outer: readonly Frame[];
  /** The threshold hides its further callers. */
  readonly isCut: boolean;
}

export function splitStack(profile: Profile, { blamed, libraryFrames }: SiteTable, node: number): SplitStack {
  const frames = framesOf(profile, node);
  const at = framesOf(profile, blamed[node]).length - 1;
  const callers = frames
    .slice(at + 1)
    .filter((frame) => frame.kind === "code" && frame.trust !== "stale" && !libraryFrames.has(frame));
  const outer = [frames[at], ...callers];
  const entry = outer.findIndex(isProgramEntry);
  return {
    inner: frames.slice(0, at),
    outer: entry < 0 ? outer : outer.slice(0, entry + 1),
    isCut: isCut(profile, node),
  };
}

/** Also Rust's `app::main`, which the entry point calls. */
export function isProgramEntry(frame: Frame): boolean {
  return isEntryPoint(frame) || writtenIn(frame) === "main";
}

/** Equal for the frames of one function, inlined or not. */
export const functionKey: (frame: Frame) => string = perFrame(
  (frame) => `${writtenIn(frame)} ${frame.file ?? frame.object}`,
);

/** The frames of the first stack that every other passes through. One that they leave on different lines has no line. */
export function sharedFrames(stacks: readonly SplitStack[]): Frame[] {
  const leader = stacks.find(({ isCut }) => !isCut) ?? stacks[0];
  const seen = new Set<string>();
  return leader.outer.flatMap((frame) => {
    const key = functionKey(frame);
    if (seen.has(key)) return [];
    seen.add(key);
    const matches = stacks.map(({ outer }) => outer.find((other) => functionKey(other) === key));
    // A stack that is cut may well go on through it, unless it has already gone further out.
    const goesElsewhere = ({ outer, isCut }: SplitStack): boolean =>
      !isCut ||
      leader.outer.findIndex((own) => functionKey(own) === functionKey(outer[outer.length - 1])) >
        leader.outer.indexOf(frame);
    if (stacks.some((stack, i) => !matches[i] && goesElsewhere(stack))) return [];
    return matches.every((match) => !match || match.line === frame.line) ? frame : { ...frame, line: null };
  });
}
