import { type Frame, functionName } from "../profile/frames.ts";
import type { Stack } from "./stacks.ts";

/** A function, or a call between two, with the bytes of the stacks that pass through it. */
export interface Passage {
  readonly name: string;
  readonly frame: Frame;
  readonly bytes: number;
  readonly before: number;
  /** The largest of those stacks. */
  readonly heaviest: Stack;
}

export interface Neighbours {
  readonly callers: readonly Passage[];
  readonly callees: readonly Passage[];
  /** On the stacks in which it is the first frame. */
  readonly own: { readonly bytes: number; readonly before: number };
}

/** Sums stacks under a name for each frame that `pick` finds in them. Recursion counts a stack once. */
export function sumPassages(
  stacks: readonly Stack[],
  pick: (frames: readonly Frame[]) => readonly Frame[],
  nameOf: (frame: Frame) => string = functionName,
): Passage[] {
  const sums = new Map<
    string,
    { name: string; frame: Frame; bytes: number; before: number; heaviest: Stack; last?: Stack }
  >();
  for (const stack of stacks) {
    for (const frame of pick(stack.frames)) {
      const name = nameOf(frame);
      let sum = sums.get(name);
      if (!sum) {
        sum = { name, frame, bytes: 0, before: 0, heaviest: stack };
        sums.set(name, sum);
      }
      if (sum.last === stack) continue;
      sum.last = stack;
      sum.bytes += stack.bytes;
      sum.before += stack.before;
      if (stack.bytes > sum.heaviest.bytes) Object.assign(sum, { frame, heaviest: stack });
    }
  }
  const change = ({ bytes, before }: Passage): number => Math.abs(bytes - before);
  return [...sums.values()].sort((a, b) => change(b) - change(a) || (a.name < b.name ? -1 : 1));
}

/** Largest first; in a comparison, largest change first. */
export function functionsIn(stacks: readonly Stack[]): Passage[] {
  return sumPassages(stacks, (frames) => frames.filter((frame) => frame.kind === "code"));
}

export function neighboursOf(stacks: readonly Stack[], name: string): Neighbours {
  const isIt = (frame: Frame | undefined): boolean => frame !== undefined && functionName(frame) === name;
  const through = stacks.filter(({ frames }) => frames.some(isIt));
  const [own] = sumPassages(through, (frames) => frames.slice(0, 1).filter(isIt));
  return {
    callers: sumPassages(through, (frames) => frames.filter((_, i) => isIt(frames[i - 1]))),
    callees: sumPassages(through, (frames) => frames.filter((_, i) => isIt(frames[i + 1]))),
    own: own ?? { bytes: 0, before: 0 },
  };
}
