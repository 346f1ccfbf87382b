import { useMemo } from "preact/hooks";
import type { Direction, Stack } from "../../src/analysis/stacks.ts";
import { hideLibraryFrames } from "../../src/report/search.ts";
import { usePage } from "./page-context.ts";

/** The stacks to draw, by default the scene's. A library frame that the search finds is never hidden. */
export function useStacks(given?: readonly Stack[]): readonly Stack[] {
  const { scene, state, matches } = usePage();
  const stacks = given ?? scene.stacks();
  const showsAll = state.libraries || scene.analysis.rawStacks;
  return useMemo(() => (showsAll ? stacks : hideLibraryFrames(stacks, matches)), [stacks, showsAll, matches]);
}

export function useDirection(fallback: Direction): Direction {
  const { from } = usePage().state;
  return from === "main" || from === "allocator" ? `from-${from}` : fallback;
}
