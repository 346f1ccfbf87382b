import { groupBy, sumOf } from "../collections.ts";
import { chooseSnapshot, isIncomplete, measuredBy, requireTimeline, thresholdShare } from "../profile/facts.ts";
import { baseName, type Frame, functionName, lineKey, perFrame, UNNAMED, unqualifiedName } from "../profile/frames.ts";
import type { Profile, Snapshot } from "../profile/model.ts";
import { formatShare } from "../units.ts";
import { type Analysis, siteOptionsFor } from "./analyze.ts";
import { withoutLibraryFrames } from "./sites/roles.ts";
import { findSites } from "./sites/sites.ts";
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
  /** Ways in which the two sides do not measure the same thing. */
  readonly mismatches: readonly string[];
}

export interface Change {
  /** One frame for a site; for a path, its frames from the allocator outward. */
  readonly frames: readonly Frame[];
  readonly before: number;
  readonly after: number;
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
    mismatches: [],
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
    return { side: sideOf(run, snapshot), stacks: weighStacks(aligned, snapshot) };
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
    mismatches: findMismatches(before, after),
  };
}

/** Maps the frames of one function, in any of the profiles, to one frame without address or line. */
function identifier(profiles: readonly Profile[]): (frame: Frame) => Frame {
  const fileOf = (frame: Frame): string => baseName(frame.file ?? "");
  const code = profiles.map(({ frames }) => frames.filter((frame) => frame.kind === "code" && frame.name !== UNNAMED));
  const scoped = code.flat().filter((frame) => functionName(frame).includes("::"));
  const scopedByFile = groupBy(scoped, (frame) => `${unqualifiedName(frame)} ${fileOf(frame)}`);
  // Static functions of one name in several files are told apart by file; all others may move between files.
  const ambiguous = new Set(
    code.flatMap((frames) =>
      [...groupBy(frames, (frame) => (frame.file && !frame.name.includes("::") ? functionName(frame) : undefined))]
        .filter(([, namesakes]) => new Set(namesakes.map(fileOf)).size > 1)
        .map(([name]) => name),
    ),
  );
  const withScope = (frame: Frame): Frame => {
    const candidates = scopedByFile.get(`${functionName(frame)} ${fileOf(frame)}`) ?? [];
    return new Set(candidates.map((candidate) => functionName(candidate))).size === 1 ? candidates[0] : frame;
  };
  // Valgrind forgets the file of a library that was unloaded before the profile was written.
  const objectAt = new Map(
    profiles
      .flatMap(({ frames }) => frames.filter((frame) => frame.name === UNNAMED && frame.object !== null))
      .map((frame) => [frame.address, frame.object]),
  );
  const identities = new Map<string, Frame>();
  return perFrame((frame) => {
    const named = withScope(frame);
    const name = frame.name === UNNAMED ? UNNAMED : functionName(named);
    const file = ambiguous.has(name) ? fileOf(frame) : null;
    const path = name === UNNAMED ? (frame.object ?? objectAt.get(frame.address)) : null;
    const object = path ? baseName(path).replace(/\.so\..*/, ".so") : null;
    const key = `${name} ${file} ${object} ${frame.trust}`;
    const identity = identities.get(key) ?? { ...named, address: null, line: null, file, object };
    identities.set(key, identity);
    return identity;
  });
}

function findMismatches(before: Analysis, after: Analysis): string[] {
  const traits: [string, (run: Analysis) => string][] = [
    ["measure different things", ({ profile }) => (measuredBy(profile) === "pages" ? "mapped pages" : "heap")],
    [
      "differ in counting the stack",
      ({ profile }) => (profile.snapshots.some((snapshot) => snapshot.stackBytes > 0) ? "counted" : "not counted"),
    ],
    ["are of different programs", ({ profile }) => baseName(profile.command.split(" ")[0])],
    ["use different time units", ({ profile }) => profile.timeUnit],
    ["have stacks of different quality", ({ stacks }) => stacks.quality],
    [
      "were recorded with different filters",
      ({ profile }) => profile.options.match(/--(?:alloc|ignore)-fn=\S+/g)?.join(" ") ?? "none",
    ],
  ];
  const mismatches = traits
    .filter(([, of]) => of(before) !== of(after))
    .map(([what, of]) => `the runs ${what}: ${of(before) || "unknown"} against ${of(after) || "unknown"}`);
  const [first, second] = [before, after].map(({ profile }) => thresholdShare(profile));
  if (first !== second && first * second > 0) {
    mismatches.push(`the runs have different thresholds: ${formatShare(first)} against ${formatShare(second)}`);
  }
  const incomplete = [before, after].filter(({ profile }) => isIncomplete(profile));
  return [...mismatches, ...incomplete.map(({ profile }) => `${profile.name} covers only part of its run`)];
}

function changesBy(stacks: readonly Stack[], framesOf: (stack: Stack) => readonly Frame[]): Change[] {
  return [...groupBy(stacks, (stack) => framesOf(stack).map(lineKey).join("\n"))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, group]) => ({
      frames: framesOf(group[0]),
      before: sumOf(group, (stack) => stack.before),
      after: sumOf(group, (stack) => stack.bytes),
    }))
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before));
}

/** Largest change first. */
export function changesBySite({ stacks }: Diff): Change[] {
  return changesBy(stacks, (stack) => [stack.site]);
}

/** Library frames are left out of a path, because inlining changes them from build to build. */
export function changesByPath({ stacks }: Diff): Change[] {
  return changesBy(stacks, ({ frames }) => withoutLibraryFrames(frames));
}
