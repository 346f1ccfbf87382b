import { FILTERED, type Frame, functionName, unqualifiedName } from "./frames.ts";
import type { Profile } from "./model.ts";
import { ProfileMerger } from "./rewrite.ts";

/** Function name patterns, with `*` and `?`. Each matches a whole, short or unqualified name. */
export interface Filters {
  /** Treat as an allocator: its callers are charged. */
  readonly allocFn?: readonly string[];
  /** Drop the stacks that pass through it. */
  readonly ignoreFn?: readonly string[];
  /** Keep only the stacks that pass through it. */
  readonly focus?: readonly string[];
}

export function filterPatterns({ allocFn = [], ignoreFn = [], focus = [] }: Filters): string[] {
  return [...allocFn, ...ignoreFn, ...focus];
}

/** Dropped bytes move to a `(filtered out)` frame, so each tree still adds up to its measured heap. */
export function applyFilters(profile: Profile, filters: Filters): Profile {
  if (filterPatterns(filters).length === 0) return profile;
  const { parent, frame: frameOf } = profile.calls;
  const [allocators, ignored, focused] = [filters.allocFn, filters.ignoreFn, filters.focus].map((patterns) => {
    const matching = matchingFrames(profile, patterns);
    return profile.frames.map((frame) => matching.has(frame));
  });
  const isIgnored = new Uint8Array(parent.length);
  const isFocused = new Uint8Array(parent.length).fill(filters.focus?.length ? 0 : 1);
  for (let node = 1; node < parent.length; node++) {
    isIgnored[node] = ignored[frameOf[node]] ? 1 : isIgnored[parent[node]];
    isFocused[node] = focused[frameOf[node]] ? 1 : isFocused[parent[node]];
  }
  const merger = new ProfileMerger();
  const snapshots = merger.copy(profile, profile.snapshots, {
    replacementFor: (node) => (isIgnored[node] || !isFocused[node] ? [FILTERED] : undefined),
    // An allocator with no recorded caller keeps its bytes.
    startsAt: (node) => allocators[frameOf[node]] || allocators[frameOf[parent[node]]],
  });
  return merger.build(profile, snapshots);
}

export function matchingFrames(profile: Profile, patterns: readonly string[] = []): Set<Frame> {
  if (patterns.length === 0) return new Set();
  const matches = (frame: Frame): boolean =>
    [frame.name, functionName(frame), unqualifiedName(frame)].some((name) =>
      patterns.some((pattern) => matchesGlob(pattern, name)),
    );
  return new Set(profile.frames.filter((frame) => frame.kind === "code" && matches(frame)));
}

/** Path globs would read the brackets and slashes of C++ names as syntax, and a regular expression can blow up. */
function matchesGlob(pattern: string, text: string): boolean {
  let inPattern = 0;
  let star = -1;
  let starEnd = 0;
  for (let inText = 0; inText < text.length; ) {
    if (pattern[inPattern] === "*") {
      star = inPattern++;
      starEnd = inText;
    } else if (pattern[inPattern] === "?" || pattern[inPattern] === text[inText]) {
      inPattern++;
      inText++;
    } else if (star >= 0) {
      inPattern = star + 1;
      inText = ++starEnd;
    } else {
      return false;
    }
  }
  while (pattern[inPattern] === "*") inPattern++;
  return inPattern === pattern.length;
}
