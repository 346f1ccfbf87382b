import { programFrames, type SiteTable } from "../analysis/sites/sites.ts";
import type { Stack } from "../analysis/stacks.ts";
import { describeFrame, type Frame, functionName, lineKey, locationOf, perFrame } from "../profile/frames.ts";

export type FrameTest = (frame: Frame) => boolean;

/**
 * A frame matches when its function or place holds the text, or fits it as a regular expression, in either case.
 * Both are tried because C++ names are full of brackets. Undefined when nothing is searched for.
 */
export function compileSearch(text: string, fullNames: boolean): FrameTest | undefined {
  const wanted = text.trim();
  if (wanted === "") return undefined;
  const literal = wanted.toLowerCase();
  const pattern = patternOf(wanted);
  return perFrame(
    (frame) =>
      describeFrame(frame, fullNames).toLowerCase().includes(literal) ||
      (pattern !== undefined && (pattern.test(functionName(frame, fullNames)) || pattern.test(locationOf(frame)))),
  );
}

function patternOf(text: string): RegExp | undefined {
  if (!/[\\^$.|?*+([{]/.test(text)) return undefined;
  try {
    const pattern = new RegExp(text, "i");
    // Half-typed, as in `open|`, it would match everything.
    return pattern.test("") ? undefined : pattern;
  } catch {
    return undefined;
  }
}

/** A stack matches by any of its frames, shown or not, so that every view finds the same bytes. */
export function matchingStacks(stacks: readonly Stack[], matches: FrameTest): Stack[] {
  return stacks.filter(({ frames }) => frames.some(matches));
}

/** A site that lies in a library stays, since the other views name it. */
export function hideLibraryFrames(stacks: readonly Stack[], owners: Pick<SiteTable, "libraryFrames">): Stack[] {
  return stacks.map((stack) => {
    const { frames, site } = stack;
    const own = programFrames(owners, frames);
    if (own === frames || !owners.libraryFrames.has(site)) return { ...stack, frames: own };
    return { ...stack, frames: frames.filter((frame) => own.includes(frame) || lineKey(frame) === lineKey(site)) };
  });
}

/** Puts the frames that match back into `shown`, which are the `whole` stacks with some frames hidden. */
export function revealMatches(shown: readonly Stack[], whole: readonly Stack[], matches: FrameTest): Stack[] {
  return shown.map((stack, index) => {
    const { frames } = whole[index];
    if (frames.length === stack.frames.length || !frames.some(matches)) return stack;
    return { ...stack, frames: frames.filter((frame) => matches(frame) || stack.frames.includes(frame)) };
  });
}
