import { sumOf } from "../collections.ts";
import { InputError } from "../input-error.ts";
import { measuredBy, requireTimeline } from "./facts.ts";
import type { Profile, Snapshot, Warning } from "./model.ts";
import { ProfileMerger } from "./rewrite.ts";

/** Whether these look like `vgdb` dumps of one process, which `joinProfiles` makes one timeline of. */
export function areDumpsOfOneProcess(profiles: readonly Profile[]): boolean {
  const [first] = profiles;
  const isAlike = (profile: Profile): boolean =>
    profile.format === "massif" &&
    !profile.excerpt &&
    measuredBy(profile) !== "measures" &&
    profile.timeUnit === first.timeUnit &&
    sameInvocation(profile, first);
  if (profiles.length < 2 || !profiles.every(isAlike) || separateRuns(profiles)) return false;
  const histories = historiesOf(profiles);
  // Every run starts with the same empty snapshot, so sharing that one shows nothing.
  const continues = (later: Profile, at: number): boolean =>
    endOf(later) > endOf(histories[at]) && later.snapshots.some(({ time }) => time > 0 && time <= endOf(histories[at]));
  const isLateDump = ({ snapshots }: Profile): boolean => snapshots.length > 1 || snapshots[0]?.time > 0;
  return profiles.every(isLateDump) && histories.slice(1).every(continues);
}

/** Makes one timeline of several dumps of one process, ordered by their own times. */
export function joinProfiles(profiles: readonly Profile[]): Profile {
  const [first] = profiles;
  if (!first) throw new InputError("there is no profile to join");
  if (profiles.length === 1) return first;
  const warnings: Warning[] = [];
  for (const profile of profiles) {
    requireTimeline(profile);
    if (profile.timeUnit !== first.timeUnit || measuredBy(profile) !== measuredBy(first)) {
      const describe = (of: Profile): string => `${measuredBy(of)} over time unit "${of.timeUnit}"`;
      throw new InputError(
        `cannot be joined: it measures ${describe(profile)}, ${first.name} ${describe(first)}`,
        profile.name,
      );
    }
    if (profile.command !== first.command) {
      warnings.push({ code: "mixed", message: `${profile.name} is a run of another command than ${first.name}` });
    }
    warnings.push(
      ...profile.warnings.map((warning) => ({ ...warning, message: `${profile.name}: ${warning.message}` })),
    );
  }
  const runs = separateRuns(profiles);
  if (runs) {
    const [one, other] = runs.map(({ name }) => name);
    throw new InputError(
      `${one} and ${other} are separate runs, not dumps of one process, so they cannot be joined; compare them with diff`,
    );
  }
  const merger = new ProfileMerger();
  const snapshots = dropRepeats(profiles.map((profile) => merger.copy(profile, profile.snapshots)))
    .sort((a, b) => a.time - b.time)
    .map((snapshot, id) => ({ ...snapshot, id, markedPeak: false }));
  const name = `${first.name} and ${profiles.length - 1} more`;
  const joinedDumps = sumOf(profiles, (profile) => profile.joinedDumps ?? 1);
  return merger.build({ ...first, name, warnings, joinedDumps, outline: undefined, excerpt: undefined }, snapshots);
}

function sameInvocation(a: Profile, b: Profile): boolean {
  return a.command === b.command && a.options === b.options;
}

function endOf({ snapshots }: Profile): number {
  return snapshots.at(-1)?.time ?? 0;
}

/** The profiles that hold a stretch of time rather than one moment, in the order in which they end. */
function historiesOf(profiles: readonly Profile[]): Profile[] {
  return profiles
    .filter(({ snapshots, joinedDumps }) => snapshots.length > 1 && !joinedDumps)
    .sort((a, b) => endOf(a) - endOf(b));
}

/** Massif only ever drops old snapshots, so a later dump of a process tells nothing new about an earlier one's time. */
function separateRuns(profiles: readonly Profile[]): [Profile, Profile] | undefined {
  const histories = historiesOf(profiles);
  for (const [at, later] of histories.slice(1).entries()) {
    const earlier = histories[at];
    const keyOf = ({ time, heapBytes }: Snapshot): string => `${time} ${heapBytes}`;
    const known = new Set(earlier.snapshots.map(keyOf));
    const overlap = later.snapshots.filter(({ time }) => time >= earlier.snapshots[0].time && time < endOf(earlier));
    if (overlap.length > 0 && !(sameInvocation(earlier, later) && overlap.every((old) => known.has(keyOf(old))))) {
      return [earlier, later];
    }
  }
  return undefined;
}

/** `all_snapshots` dumps repeat the history that earlier dumps already hold. */
function dropRepeats(dumps: readonly Snapshot[][]): Snapshot[] {
  const seen = new Set<string>();
  const keyOf = (snapshot: Snapshot): string => `${snapshot.time} ${snapshot.heapBytes} ${snapshot.tree !== null}`;
  return dumps.flatMap((dump) => {
    const fresh = dump.length === 1 ? dump : dump.filter((snapshot) => !seen.has(keyOf(snapshot)));
    for (const snapshot of dump) seen.add(keyOf(snapshot));
    return fresh;
  });
}
