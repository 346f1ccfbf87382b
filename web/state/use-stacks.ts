import { useMemo } from "preact/hooks";
import { withoutLibraryFrames } from "../../src/analysis/sites/roles.ts";
import type { Direction, Stack } from "../../src/analysis/stacks.ts";
import { usePage } from "./page-context.ts";

/** The stacks to draw, by default the scene's, with or without their library frames. */
export function useStacks(given?: readonly Stack[]): readonly Stack[] {
  const { scene, state } = usePage();
  const stacks = given ?? scene.stacks();
  const showsAll = state.libraries || scene.analysis.rawStacks;
  return useMemo(
    () => (showsAll ? stacks : stacks.map((stack) => ({ ...stack, frames: withoutLibraryFrames(stack.frames) }))),
    [stacks, showsAll],
  );
}

/** Only the stacks with a frame that matches the search. */
export function useSearched(stacks: readonly Stack[]): readonly Stack[] {
  const { matches } = usePage();
  return useMemo(() => (matches ? stacks.filter((stack) => stack.frames.some(matches)) : stacks), [stacks, matches]);
}

export function useDirection(fallback: Direction): Direction {
  const { from } = usePage().state;
  return from === "main" || from === "allocator" ? `from-${from}` : fallback;
}
