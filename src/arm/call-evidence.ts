import { demangleName } from "../binary/demangle.ts";
import { callDepths, depthLimit } from "../profile/depths.ts";
import { type Frame, functionName, isEntryPoint, UNNAMED } from "../profile/frames.ts";
import { type Profile, ROOT } from "../profile/model.ts";
import { formatShare } from "../units.ts";
import { type CallFact, type CallGraph, reaches } from "./call-graph.ts";
import { isMain } from "./callers.ts";
import type { ArmFunction } from "./code-map.ts";
import { mayAllocate, mayCallBack } from "./foreign.ts";
import { type ScanEvidence, shareOfLargestTree } from "./scan-evidence.ts";

/** Where the decoding is less sure, or some stacks were surely unwound, a smaller share is taken for noise. */
const LEAST_DOUBTFUL_SHARE = 0.01;
const LEAST_UNWOUND_SHARE = 0.01;
const LARGE_FRAME_BYTES = 512;

export interface CallEvidence extends ScanEvidence {
  /** The stacks hold calls that no scan finds, and nothing that only a scan writes. */
  readonly isUnwound: boolean;
}

/** In an unwound stack each call leads to the frame before it. A scan both adds frames and misses them. */
export function findCallEvidence(profile: Profile, graph: CallGraph): CallEvidence {
  const { calls, frames } = profile;
  const facts = frames.map(({ address }) => graph.facts.get(address ?? -1));
  const isEntry = frames.map((frame, index) => isEntryPoint(frame) || isMain(facts[index]?.home));
  const [isBroken, wasUnwound, isPastEntry] = [0, 1, 2].map(() => new Uint8Array(calls.parent.length));
  let example: string | undefined;
  for (let node = 1; node < calls.parent.length; node++) {
    const parent = calls.parent[node];
    const [outer, inner] = [calls.frame[node], calls.frame[parent]];
    const fact = facts[outer];
    isPastEntry[node] = isPastEntry[parent] || Number(parent !== ROOT && Boolean(isEntry[inner]));
    wasUnwound[node] = wasUnwound[parent] || Number(fact?.wasUnwound ?? false);
    isBroken[node] = isBroken[parent];
    if (!fact || isPastEntry[node]) continue;
    if (fact.isPointer) {
      isBroken[node] = 1;
      example ??= `${functionName(frames[outer])}, which is a pointer to a function and follows no call`;
    }
    if (canLeadTo(fact, frames[inner], facts[inner], graph)) continue;
    if (frames[inner]?.address === frames[outer].address) continue;
    isBroken[node] = 1;
    const callee = parent === ROOT ? "the allocator" : nameOf(frames[inner], facts[inner]);
    example ??= `a call in ${nameOf(frames[outer], fact)} that does not lead to ${callee}`;
  }
  const share = shareOfLargestTree(profile, isBroken);
  const hasUnwound = shareOfLargestTree(profile, wasUnwound) >= LEAST_UNWOUND_SHARE;
  const isDoubtful = hasUnwound || [...graph.binaries.keys()].some(({ elf }) => elf.stripped);
  const isScan = isDoubtful ? share >= LEAST_DOUBTFUL_SHARE : example !== undefined;
  const cut = isScan || hasUnwound ? undefined : findCutEvidence(profile, facts);
  if (cut) return { ...cut, isUnwound: false };
  const description = `the binary rules out ${share > 0 ? `the stacks of ${formatShare(share)} of the bytes` : "some stacks"}, such as one with ${example}`;
  return { isScan, share, description, isUnwound: hasUnwound && !isScan };
}

/** Where other stacks get through the program to `main`, one that ends in a large stack frame met the end of its page. */
function findCutEvidence(profile: Profile, facts: readonly (CallFact | undefined)[]): ScanEvidence | undefined {
  const { parent, frame } = profile.calls;
  const homeAt = (node: number): ArmFunction | undefined => facts[frame[node]]?.home;
  const depths = callDepths(profile);
  const limit = depthLimit(profile);
  const isCut = new Uint8Array(parent.length);
  let reachesMain = false;
  for (let node = 1; node < parent.length; node++) {
    const [home, inner] = [homeAt(node), homeAt(parent[node])];
    if (!home) continue;
    if (isMain(home)) reachesMain ||= inner !== undefined && inner !== home;
    else isCut[node] = Number(depths[node] < limit && home.map.bodyOf(home).frameBytes >= LARGE_FRAME_BYTES);
  }
  const share = shareOfLargestTree(profile, isCut);
  if (!reachesMain || share < LEAST_DOUBTFUL_SHARE) return undefined;
  const description = `${formatShare(share)} of the bytes sit on stacks that stop in a function with a large stack frame, as a scan does at the end of a page`;
  return { isScan: true, share, description };
}

/** `inner` is undefined for the allocator. */
function canLeadTo(
  { reach }: CallFact,
  inner: Frame | undefined,
  innerFact: CallFact | undefined,
  graph: CallGraph,
): boolean {
  if (reach.isPartial || reach.sites.some(({ links }) => !links)) return true;
  if (!inner) return reach.allocates || reach.imports.some(mayAllocate);
  if (inner.address === null) return true;
  if (!innerFact) return reach.imports.length > 0 || (reach.allocates && /alloc|memalign|new/.test(inner.name));
  const { home } = innerFact;
  return !home || reaches(reach, home) || reaches(reach, graph.resolve(home)) || reach.imports.some(mayCallBack);
}

function nameOf(frame: Frame, fact: CallFact | undefined): string {
  const symbol = frame.name === UNNAMED ? fact?.home?.names[0] : undefined;
  return symbol === undefined ? functionName(frame) : demangleName(symbol);
}
