import { callDepths, DEFAULT_DEPTH, depthLimit } from "../../profile/depths.ts";
import { BELOW_THRESHOLD, type Frame, isEntryPoint, symbolName, unqualifiedName } from "../../profile/frames.ts";
import { type Profile, ROOT } from "../../profile/model.ts";
import type { Owner } from "./owners.ts";
import { writtenIn } from "./roles.ts";
import { namesAnAllocator } from "./vocabulary.ts";

/** The blame for a stack that Massif's `--depth` cut before it reached the program. */
export const TOO_DEEP = -1;

/** A caller of a higher rank is nearer to what the program's owner would fix. */
const RANKS: Readonly<Record<Owner, number>> = {
  marker: 0,
  standard: 1,
  library: 2,
  helper: 3,
  unnamed: 4,
  lambda: 5,
  own: 6,
};
/** A call from `main` that leads through more libraries than this starts a framework; it asks for no memory. */
const MOST_LIBRARIES_IN_A_CALL = 2;

/** The nodes that lie on any of these stacks, parents first. At a low threshold, most others never hold a byte. */
export function nodesOn({ calls: { parent } }: Profile, stacks: readonly number[]): Int32Array {
  const isOn = new Uint8Array(parent.length);
  const nodes: number[] = [];
  for (const stack of stacks) {
    for (let node = stack; node !== ROOT && !isOn[node]; node = parent[node]) {
      isOn[node] = 1;
      nodes.push(node);
    }
  }
  return Int32Array.from(nodes).sort();
}

/**
 * For each of `nodes`, the node of its stack that gets the blame; the root where there is no frame to blame.
 * Walks outward from the allocator, holding on to the best candidate so far until one is final.
 */
export function blameNodes(profile: Profile, owners: readonly Owner[], nodes: Int32Array): Int32Array {
  const { parent, frame: frameOf } = profile.calls;
  const frameAt = (node: number): Frame => profile.frames[frameOf[node]];
  const ownerAt = (node: number): Owner => (node === ROOT ? "marker" : owners[frameOf[node]]);
  const blamed = new Int32Array(parent.length);
  const isFinal = new Uint8Array(parent.length);
  const wasPassedOver = new Uint8Array(parent.length);
  const enteredLibraries = new Set<string | null>();
  const dispatchers = findDispatchers(profile, owners, nodes);

  const takesOver = (node: number, held: number): boolean => {
    const [caller, owner, heldOwner] = [frameAt(node), ownerAt(node), ownerAt(held)];
    if (held === ROOT) return true;
    const inner = frameAt(held);
    if (heldOwner === "lambda") return held === parent[node] && runsItsLambda(caller, inner) && owner !== "standard";
    if (RANKS[owner] <= RANKS.library) {
      const isOnlyAllocator = RANKS[heldOwner] <= RANKS.library && namesAnAllocator(inner);
      return !isEntryPoint(caller) && (RANKS[owner] > RANKS[heldOwner] || (isOnlyAllocator && owner === heldOwner));
    }
    if (heldOwner === "unnamed")
      return owner !== "unnamed" && !isEntryPoint(caller) && (caller.object === inner.object || caller.file !== null);
    if (heldOwner === "library" && isEntryPoint(caller))
      return !dispatchers.has(frameOf[node]) && librariesBetween(profile, owners, node) <= MOST_LIBRARIES_IN_A_CALL;
    // An address is no better a name than a helper has.
    return owner !== "unnamed" || heldOwner !== "helper" || namesAnAllocator(inner);
  };

  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const held = blamed[parent[node]];
    blamed[node] = held;
    isFinal[node] = isFinal[parent[node]];
    const frame = frameAt(node);
    if (isFinal[node] || frame.trust === "stale") continue;
    const heldRank = RANKS[ownerAt(held)];
    if (frame.kind === "gap") {
      // Inside a library, the program's call still lies further out.
      if (heldRank > RANKS.library) isFinal[node] = 1;
    } else if (frame.kind !== "code") {
      if (held === ROOT) blamed[node] = node;
    } else if (frame.trust === "guessed" && heldRank > RANKS.helper) {
      // A guess is blamed only where the frames before it cannot be.
      isFinal[node] = 1;
    } else if (takesOver(node, held)) {
      wasPassedOver[held] = 1;
      if (ownerAt(held) === "library" && ownerAt(node) !== "library") enteredLibraries.add(frameAt(held).object);
      blamed[node] = node;
      isFinal[node] = ownerAt(node) === "own" ? 1 : 0;
    } else if (ownerAt(node) === "own" || ownerAt(held) === "lambda") {
      isFinal[node] = 1;
    }
  }

  // A stack that is cut where its bytes are passed on belongs to callers that cannot be named.
  const passesOn = (held: number): boolean =>
    wasPassedOver[held] === 1 ||
    ownerAt(held) === "standard" ||
    ownerAt(held) === "helper" ||
    (ownerAt(held) === "library" && (enteredLibraries.has(frameAt(held).object) || namesAnAllocator(frameAt(held))));
  const deepest = depthLimit(profile);
  // Where no code has lines, the libraries are all that the profile can name.
  const hasProgram = owners.some((owner, index) => owner === "own" && profile.frames[index].line !== null);
  const depths = hasProgram && deepest >= DEFAULT_DEPTH && !profile.scan ? callDepths(profile) : undefined;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const held = blamed[node];
    if (isFinal[node] || (held === node && frameAt(node).kind !== "code")) continue;
    if (frameAt(node).kind === "remainder") {
      // Of a pasted text, the last frame shown is the best that can be named.
      if (frameAt(node).name === BELOW_THRESHOLD.name ? passesOn(held) : wasPassedOver[held]) blamed[node] = node;
    } else if (depths?.[node] === deepest && RANKS[ownerAt(held)] <= RANKS.library) {
      if (!isEntryPoint(frameAt(node))) blamed[node] = TOO_DEEP;
    }
  }
  return blamed;
}

function runsItsLambda(caller: Frame, lambda: Frame): boolean {
  const isItsFunction = [unqualifiedName(lambda), writtenIn(caller)].includes(writtenIn(lambda));
  // ms_print cuts a closure's label at its `#`, and its file with it.
  return isItsFunction && (lambda.file === null || caller.file === lambda.file) && symbolName(caller) !== "main";
}

/** The entry point's calls under which a library calls the program back: event loops. By frame index. */
function findDispatchers(
  { calls: { parent, frame }, frames }: Profile,
  owners: readonly Owner[],
  nodes: Int32Array,
): Set<number> {
  const dispatchers = new Set<number>();
  const holdsProgram = new Uint8Array(parent.length);
  const ofProgram = owners.map((owner, index) => RANKS[owner] > RANKS.helper && frames[index].trust !== "stale");
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const isProgram = ofProgram[frame[node]];
    holdsProgram[node] = isProgram ? 1 : holdsProgram[parent[node]];
    if (isProgram && holdsProgram[parent[node]] && owners[frame[parent[node]]] === "library")
      dispatchers.add(frame[node]);
  }
  return dispatchers;
}

function librariesBetween(
  { calls: { parent, frame }, frames }: Profile,
  owners: readonly Owner[],
  node: number,
): number {
  const objects = new Set<string | null>();
  for (let at = parent[node]; at !== ROOT; at = parent[at])
    if (owners[frame[at]] === "library") objects.add(frames[frame[at]].object);
  return objects.size;
}
