import { InputError } from "../input-error.ts";
import { measuredBy, requireTimeline } from "./facts.ts";
import type { Profile, Snapshot, Warning } from "./model.ts";
import { ProfileMerger } from "./rewrite.ts";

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
  const merger = new ProfileMerger();
  const snapshots = dropRepeats(profiles.map((profile) => merger.copy(profile, profile.snapshots)))
    .sort((a, b) => a.time - b.time)
    .map((snapshot, id) => ({ ...snapshot, id, markedPeak: false }));
  const name = `${first.name} and ${profiles.length - 1} more`;
  return merger.build({ ...first, name, warnings, outline: undefined }, snapshots);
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
