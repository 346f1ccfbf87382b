import { largestSnapshot, measuredBy, peakTreeSnapshot } from "../profile/facts.ts";
import { ELIDED, type Frame, isEntryPoint, isInlinedInto, UNNAMED } from "../profile/frames.ts";
import { framesOf, type Profile, type Snapshot } from "../profile/model.ts";
import { roleOf } from "./sites/roles.ts";

/** `none` is a profile without trees. */
export type StackQuality = "good" | "empty" | "shallow" | "scanned" | "unnamed" | "none";

export interface StackGrade {
  readonly quality: StackQuality;
  /** The share of the largest tree's bytes that is affected. */
  readonly share: number;
}

/** Less than this is an odd corner of a sound profile. */
const LEAST_AFFECTED_SHARE = 0.5;
const MOST_LIBRARY_FRAMES_IN_SHALLOW_STACK = 3;

/** Whether most stacks stop before they reach a line that can be blamed. */
export function isCutShort({ quality }: StackGrade): boolean {
  return quality === "empty" || quality === "shallow";
}

function isEmptyStack(frames: readonly Frame[]): boolean {
  return frames.every((frame) => frame.kind === "no-stack");
}

/** The unwinder got as far as the program's first frame and stopped, short of `main`. */
export function isShallowStack(frames: readonly Frame[]): boolean {
  const code = frames.filter((frame) => frame.kind !== "no-stack");
  const last = code.at(-1);
  if (last?.kind !== "code" || last.address === null || isEntryPoint(last)) return false;
  const inner = code.filter((frame) => frame !== last && !isInlinedInto(frame, last));
  if (inner.length === 0) return true;
  return (
    inner.length <= MOST_LIBRARY_FRAMES_IN_SHALLOW_STACK &&
    roleOf(last) !== "library" &&
    inner.every((frame) => roleOf(frame) === "library")
  );
}

function isUnnamedStack(frames: readonly Frame[]): boolean {
  const outsideLibraries = frames.filter((frame) => frame.kind === "code" && roleOf(frame) !== "library");
  return outsideLibraries.length > 0 && outsideLibraries.every((frame) => frame.name === UNNAMED && !frame.isUnloaded);
}

/** A paste that stops at the root of its largest tree says nothing of the stacks, but an earlier tree may. */
function gradedSnapshot(profile: Profile): Snapshot | undefined {
  const isShown = ({ tree }: Snapshot): boolean =>
    tree?.nodes.some((node) => framesOf(profile, node)[0]?.label !== ELIDED.label) ?? false;
  return (profile.excerpt && largestSnapshot(profile.snapshots.filter(isShown))) || peakTreeSnapshot(profile);
}

export function gradeStacks(profile: Profile): StackGrade {
  const snapshot = gradedSnapshot(profile);
  if (!snapshot?.tree) return { quality: "none", share: 0 };
  if (profile.scan) return { quality: "scanned", share: profile.scan.share };
  const { nodes, bytes } = snapshot.tree;
  const affected = { empty: 0, shallow: 0, unnamed: 0 };
  // With `--depth=1` short stacks were asked for, and the kernel maps pages for which there is no stack.
  const shortOnPurpose = /--depth=[12]\b/.test(profile.options) || measuredBy(profile) === "pages";
  nodes.forEach((node, i) => {
    if (bytes[i] === 0) return;
    const frames = framesOf(profile, node);
    if (isEmptyStack(frames)) affected.empty += bytes[i];
    else if (!shortOnPurpose && isShallowStack(frames)) affected.shallow += bytes[i];
    else if (isUnnamedStack(frames)) affected.unnamed += bytes[i];
  });
  const shareOf = (part: number): number => Math.min(1, part / (snapshot.heapBytes || 1));
  const cutShort = shareOf(affected.empty + affected.shallow);
  if (cutShort >= LEAST_AFFECTED_SHARE)
    return { quality: affected.empty >= affected.shallow ? "empty" : "shallow", share: cutShort };
  const unnamed = shareOf(affected.unnamed);
  return unnamed >= LEAST_AFFECTED_SHARE ? { quality: "unnamed", share: unnamed } : { quality: "good", share: 0 };
}
