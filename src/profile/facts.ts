import { InputError } from "../input-error.ts";
import { type Profile, type Snapshot, totalBytes } from "./model.ts";

/** `measures` is an xtree report, whose snapshots are different quantities at one moment. */
export type Measured = "heap" | "pages" | "measures";

export function measuredBy(profile: Profile): Measured {
  const rootLabel = profile.snapshots.find((snapshot) => snapshot.tree)?.tree?.rootLabel ?? "";
  if (profile.options.startsWith("xtree.") || rootLabel.startsWith("curB :")) return "measures";
  const pages = rootLabel.startsWith("(page allocation") || profile.options.includes("--pages-as-heap=yes");
  return pages ? "pages" : "heap";
}

/** Refuses an xtree report, for the analyses that read snapshots as moments in time. */
export function requireTimeline(profile: Profile): void {
  if (measuredBy(profile) !== "measures") return;
  throw new InputError("an xtree report holds separate measures, not a timeline; use summary or tree", profile.name);
}

/** The largest total. Massif marks a peak only when memory is released, so its mark is often elsewhere. */
export function largestSnapshot(snapshots: readonly Snapshot[]): Snapshot | undefined {
  let largest: Snapshot | undefined;
  for (const snapshot of snapshots) {
    const lead = largest ? totalBytes(snapshot) - totalBytes(largest) : 1;
    if (lead > 0 || (lead === 0 && snapshot.markedPeak)) largest = snapshot;
  }
  return largest;
}

export function snapshotsWithTrees(profile: Profile): Snapshot[] {
  return profile.snapshots.filter((snapshot) => snapshot.tree);
}

/** The snapshot shown when none is asked for. */
export function peakTreeSnapshot(profile: Profile): Snapshot | undefined {
  const candidates = snapshotsWithTrees(profile);
  return measuredBy(profile) === "measures" ? candidates[0] : largestSnapshot(candidates);
}

/** Resolves `peak`, `first`, `last` or an id to a snapshot that has a tree. */
export function chooseSnapshot(profile: Profile, choice: string): Snapshot {
  const candidates = snapshotsWithTrees(profile);
  const named = new Map([
    ["peak", peakTreeSnapshot(profile)],
    ["first", candidates[0]],
    ["last", candidates.at(-1)],
  ]);
  const chosen = named.get(choice) ?? candidates.find((snapshot) => String(snapshot.id) === choice);
  if (chosen) return chosen;
  if (candidates.length === 0) {
    const cause = profile.excerpt
      ? "the text holds no tree; ask for the whole report, or for the massif.out file"
      : "no snapshot has a tree; record with --detailed-freq=1 to get them";
    throw new InputError(cause, profile.name);
  }
  const exists = profile.snapshots.some((snapshot) => String(snapshot.id) === choice);
  const ids = candidates.map((snapshot) => snapshot.id);
  const listed = ids.length > 30 ? [...ids.slice(0, 15), "...", ...ids.slice(-15)] : ids;
  const problem = exists ? `snapshot ${choice} has no tree` : `there is no snapshot ${choice}`;
  throw new InputError(`${problem}; choose peak, first, last or one of ${listed.join(", ")}`, profile.name);
}

/** The share of a snapshot's total below which callers were merged, as the remainder lines state it. */
export function thresholdShare(profile: Profile): number {
  let percent = 0;
  for (const frame of profile.frames) {
    if (frame.kind !== "remainder") continue;
    percent = Math.max(percent, Number(/threshold \((\d+(?:\.\d+)?)%?\)/.exec(frame.label)?.[1] ?? 100));
  }
  return percent / 100;
}

/** Whether part of the run is known to be missing. */
export function isIncomplete(profile: Profile): boolean {
  return profile.warnings.some(({ code }) => ["truncated", "damaged", "excerpt", "mixed"].includes(code));
}

/** The share of a snapshot's heap that `bytes` are, unless the text does not tell the size of the heap. */
export function shareOfHeap(snapshot: Snapshot, bytes: number): number | undefined {
  return snapshot.heapIs === "unknown" || snapshot.heapBytes === 0 ? undefined : bytes / snapshot.heapBytes;
}
