import { useMemo } from "preact/hooks";
import type { SiteTable } from "../../src/analysis/sites/sites.ts";
import type { Direction, Stack } from "../../src/analysis/stacks.ts";
import { hideLibraryFrames, revealMatches } from "../../src/report/search.ts";
import { usePage } from "./page-context.ts";

export type Owners = Pick<SiteTable, "libraryFrames">;

/** Outlives a view, so that the next one starts from it. */
const withoutLibraries = new WeakMap<readonly Stack[], readonly Stack[]>();

/** The stacks to draw, by default the scene's. A library frame that the search finds is never hidden. */
export function useStacks(given?: readonly Stack[], owners?: Owners): readonly Stack[] {
  const { scene, state, matches } = usePage();
  const stacks = given ?? scene.stacks();
  const showsAll = state.libraries || scene.analysis.rawStacks;
  return useMemo(() => {
    if (showsAll) return stacks;
    const hidden = withoutLibraries.get(stacks) ?? hideLibraryFrames(stacks, owners ?? scene.analysis.table);
    withoutLibraries.set(stacks, hidden);
    return matches ? revealMatches(hidden, stacks, matches) : hidden;
  }, [stacks, showsAll, matches]);
}

export function useDirection(fallback: Direction): Direction {
  const { from } = usePage().state;
  return from === "main" || from === "allocator" ? `from-${from}` : fallback;
}
