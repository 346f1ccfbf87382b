import { groupBy, sumOf } from "../collections.ts";
import { chooseSnapshot, requireTimeline } from "../profile/facts.ts";
import { type Frame, lineKey, mergeFrames, UNNAMED, unqualifiedName } from "../profile/frames.ts";
import type { Snapshot } from "../profile/model.ts";
import { type Analysis, siteOptionsFor } from "./analyze.ts";
import { judgeGrowth } from "./growth/growth.ts";
import { compareGrowth, type GrowthChange } from "./growth/growth-changes.ts";
import { findMismatches, type Mismatch } from "./mismatches.ts";
import { identifier } from "./run-identity.ts";
import { findSites, programFrames } from "./sites/sites.ts";
import { type Stack, weighStacks } from "./stacks.ts";

export interface DiffSide {
  readonly name: string;
  readonly snapshot: Snapshot;
  /** The most that something not seen on this side can hold. */
  readonly hiddenAtMost: number;
}

export interface Diff {
  readonly before: DiffSide;
  readonly after: DiffSide;
  readonly stacks: readonly Stack[];
  /** The frames of `stacks` that are not the program's. */
  readonly libraryFrames: ReadonlySet<Frame>;
  /** For two runs: what grows in either. */
  readonly growth: readonly GrowthChange[];
  readonly differences: readonly Mismatch[];
}

export interface Change {
  /** One frame for a site; for a path, its frames from the allocator outward. */
  readonly frames: readonly Frame[];
  readonly before: number;
  readonly after: number;
  /** The side that seems smaller could hold the difference below its threshold, so this may be no change at all. */
  readonly isWithinThreshold: boolean;
}

function sideOf({ profile, table }: Analysis, snapshot: Snapshot): DiffSide {
  return {
    name: profile.name,
    snapshot,
    hiddenAtMost: table.series.hiddenAtMost[table.series.trees.indexOf(snapshot)],
  };
}

export function diffSnapshots(analysis: Analysis, before: Snapshot, after: Snapshot): Diff {
  requireTimeline(analysis.profile);
  return {
    before: sideOf(analysis, before),
    after: sideOf(analysis, after),
    stacks: weighStacks(analysis, after, before),
    libraryFrames: analysis.table.libraryFrames,
    growth: [],
    differences: [],
  };
}

/** Compares two runs by function, since addresses and lines move from one build to the next. */
export function diffRuns(
  before: Analysis,
  after: Analysis,
  beforeChoice: string = "peak",
  afterChoice: string = beforeChoice,
): Diff {
  const runs = [before, after];
  for (const { profile } of runs) requireTimeline(profile);
  const identify = identifier(runs.map(({ profile }) => profile));
  // A wrapper that shows in only one run must be looked through in both.
  const wrappers = new Set(runs.flatMap(({ table }) => table.wrappers.map(identify)));
  const [old, current] = runs.map((run, index) => {
    const options = {
      ...siteOptionsFor(run.profile, run.stacks),
      isWrapper: (frame: Frame) => wrappers.has(identify(frame)),
    };
    const aligned = wrappers.size > 0 ? { ...run, table: findSites(run.profile, options, run.table.series) } : run;
    const snapshot = chooseSnapshot(run.profile, index === 0 ? beforeChoice : afterChoice);
    return {
      side: sideOf(run, snapshot),
      stacks: weighStacks(aligned, snapshot),
      growth: judgeGrowth(run.profile, aligned.table),
    };
  });
  // A site is shown at the line that holds most in the later run.
  const shownAs = new Map<Frame, Frame>();
  for (const { stacks } of [old, current]) {
    for (const { site } of stacks.toSorted((a, b) => a.bytes - b.bytes))
      shownAs.set(identify(site), site.name === UNNAMED ? identify(site) : site);
  }
  const align = (stack: Stack): Stack => ({
    ...stack,
    frames: stack.frames.map(identify),
    site: shownAs.get(identify(stack.site)) ?? stack.site,
  });
  return {
    before: old.side,
    after: current.side,
    stacks: [
      ...old.stacks.map((stack) => ({ ...align(stack), bytes: 0, before: stack.bytes })),
      ...current.stacks.map(align),
    ],
    libraryFrames: new Set(runs.flatMap(({ table }) => [...table.libraryFrames].map(identify))),
    growth: compareGrowth([old.growth, current.growth], identify),
    differences: findMismatches([before, after]),
  };
}

/** `branchOf` gives the frames that have to pass Massif's threshold together for a stack to show. */
function changesBy(
  diff: Diff,
  framesOf: (stack: Stack) => readonly Frame[],
  branchOf: (stack: Stack) => readonly Frame[],
): Change[] {
  const keyOf = (frames: readonly Frame[]): string => frames.map(lineKey).join("\n");
  const sizesOf = (stacks: readonly Stack[]): [before: number, after: number] => [
    sumOf(stacks, (stack) => stack.before),
    sumOf(stacks, (stack) => stack.bytes),
  ];
  const couldHide = (stacks: readonly Stack[], side: 0 | 1): number => {
    const { hiddenAtMost } = side === 0 ? diff.before : diff.after;
    if (hiddenAtMost === 0) return 0;
    const branches = [...groupBy(stacks, (stack) => keyOf(branchOf(stack))).values()].map(sizesOf);
    return sumOf(branches, (sizes) => (sizes[side] === 0 ? Math.min(sizes[1 - side], hiddenAtMost) : 0));
  };
  return [...groupBy(diff.stacks, (stack) => keyOf(framesOf(stack)))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([, stacks]) => {
      const [before, after] = sizesOf(stacks);
      if (before === after) return [];
      const paths = stacks.map(framesOf);
      const frames = paths[0].map((_, depth) => mergeFrames(paths.map((path) => path[depth])));
      // What lies below the threshold changes whenever a site crosses it.
      const isWithinThreshold =
        frames[frames.length - 1].kind === "remainder"
          ? Math.abs(after - before) <= Math.max(diff.before.hiddenAtMost, diff.after.hiddenAtMost)
          : Math.abs(after - before) <= couldHide(stacks, before < after ? 0 : 1);
      return { frames, before, after, isWithinThreshold };
    })
    .sort(
      (a, b) =>
        Number(a.isWithinThreshold) - Number(b.isWithinThreshold) ||
        Math.abs(b.after - b.before) - Math.abs(a.after - a.before),
    );
}

/** Largest change first; those that the threshold could explain come last. */
export function changesBySite(diff: Diff): Change[] {
  const upToSite = ({ frames, site }: Stack): readonly Frame[] =>
    frames.slice(0, frames.findIndex((frame) => unqualifiedName(frame) === unqualifiedName(site)) + 1 || undefined);
  return changesBy(diff, (stack) => [stack.site], upToSite);
}

/** Library frames are left out of a path, because inlining changes them from build to build. */
export function changesByPath(diff: Diff): Change[] {
  const isDebris = (frame: Frame): boolean => frame.name === UNNAMED && frame.object === null;
  return changesBy(
    diff,
    ({ frames }) =>
      programFrames(
        diff,
        frames.filter((frame, i) => i === 0 || !isDebris(frame)),
      ),
    ({ frames }) => frames,
  );
}
