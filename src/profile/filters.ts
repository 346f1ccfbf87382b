import { FILTERED, type Frame, functionName, symbolName, unqualifiedName } from "./frames.ts";
import { type Profile, ROOT } from "./model.ts";
import { withoutScope } from "./names.ts";
import { rewriteStacks } from "./rewrite.ts";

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
export function applyFilters(profile: Profile, { allocFn = [], ignoreFn = [], focus = [] }: Filters): Profile {
  const kept = ignoreFn.length + focus.length > 0 ? dropStacks(profile, ignoreFn, focus) : profile;
  return allocFn.length > 0 ? cutAllocators(kept, allocFn) : kept;
}

/** By node: whether the stack that ends there has a matching frame. */
export function stacksThrough({ calls, frames }: Profile, matches: (frame: Frame) => boolean): Uint8Array {
  const found = frames.map(matches);
  const passes = new Uint8Array(calls.parent.length);
  for (let node = 1; node < passes.length; node++)
    passes[node] = found[calls.frame[node]] ? 1 : passes[calls.parent[node]];
  return passes;
}

/** The call tree only gains one node, which is far quicker than building it again. */
function dropStacks(profile: Profile, ignoreFn: readonly string[], focus: readonly string[]): Profile {
  const [isIgnored, isFocused] = [ignoreFn, focus].map((patterns) => {
    const matching = matchingFrames(profile, patterns);
    return stacksThrough(profile, (frame) => matching.has(frame));
  });
  const filtered = profile.calls.parent.length;
  const appended = (column: Int32Array, value: number): Int32Array => {
    const longer = new Int32Array(filtered + 1).fill(value);
    longer.set(column);
    return longer;
  };
  const snapshots = profile.snapshots.map((snapshot) => {
    if (!snapshot.tree) return snapshot;
    const nodes = snapshot.tree.nodes.slice();
    for (let i = 0; i < nodes.length; i++)
      if (isIgnored[nodes[i]] || (focus.length > 0 && !isFocused[nodes[i]])) nodes[i] = filtered;
    return { ...snapshot, tree: { ...snapshot.tree, nodes } };
  });
  const calls = {
    parent: appended(profile.calls.parent, ROOT),
    frame: appended(profile.calls.frame, profile.frames.length),
  };
  return { ...profile, snapshots, calls, frames: [...profile.frames, FILTERED] };
}

function cutAllocators(profile: Profile, patterns: readonly string[]): Profile {
  const allocators = matchingFrames(profile, patterns);
  return rewriteStacks(profile, (frames) => {
    const firstCaller = frames.findLastIndex((frame) => allocators.has(frame)) + 1;
    // An allocator with no recorded caller keeps its bytes.
    return frames.slice(Math.min(firstCaller, frames.length - 1));
  });
}

export function matchingFrames(profile: Profile, patterns: readonly string[]): Set<Frame> {
  if (patterns.length === 0) return new Set();
  const matches = (frame: Frame): boolean =>
    [
      frame.name,
      symbolName(frame),
      unqualifiedName(frame),
      functionName(frame),
      withoutScope(functionName(frame)),
    ].some((name) => patterns.some((pattern) => matchesGlob(pattern, name)));
  return new Set(profile.frames.filter((frame) => frame.kind === "code" && matches(frame)));
}

/** Path globs would read the brackets and slashes of C++ names as syntax, and a regular expression can blow up. */
export function matchesGlob(pattern: string, text: string): boolean {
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
