import { type Frame, functionName, isEntryPoint } from "../../profile/frames.ts";
import { type Profile, ROOT } from "../../profile/model.ts";
import { namesAnAllocator, type Role, roleOf } from "./roles.ts";

/** How many frames of installed libraries are passed to reach the program's call; beyond that lies an event loop. */
const LONGEST_LIBRARY_CALL = 12;
const LONGEST_LIBRARY_CALL_FROM_MAIN = 4;

/**
 * For each node, the node of its stack that gets the blame; the root where there is no frame to blame.
 * Walks outward from the allocator, holding on to the best candidate so far until one is final.
 */
export function blameNodes(profile: Profile, isWrapper: (frame: Frame) => boolean): Int32Array {
  const { parent, frame: frameOf } = profile.calls;
  const { frames } = profile;
  const knownRoles: (Role | undefined)[] = new Array(frames.length);
  const roleAt = (node: number): Role => {
    const index = frameOf[node];
    knownRoles[index] ??= isWrapper(frames[index]) ? "allocator" : roleOf(frames[index]);
    return knownRoles[index];
  };
  const blamed = new Int32Array(parent.length);
  const isFinal = new Uint8Array(parent.length);
  const distance = new Int32Array(parent.length);
  const wasPassedOver = new Uint8Array(parent.length);
  const remainders: number[] = [];

  for (let node = 1; node < parent.length; node++) {
    const held = blamed[parent[node]];
    blamed[node] = held;
    isFinal[node] = isFinal[parent[node]];
    if (isFinal[node] || frames[frameOf[node]].trust === "stale") continue;
    distance[node] = distance[parent[node]] + 1;
    const frame = frames[frameOf[node]];
    const role = roleAt(node);
    const heldRole = held === ROOT ? undefined : roleAt(held);
    if (role === "marker") {
      if (frame.kind === "remainder") remainders.push(node);
      else if (frame.kind === "gap") isFinal[node] = heldRole && heldRole !== "library" ? 1 : 0;
      else if (held === ROOT) blamed[node] = node;
    } else if (frame.trust === "guessed" && heldRole && heldRole !== "library" && heldRole !== "allocator") {
      // A guess is blamed only where the frames before it cannot be.
      isFinal[node] = 1;
    } else if (!heldRole || takesOver(frames[frameOf[held]], heldRole, frame, role, distance[node])) {
      wasPassedOver[held] = 1;
      blamed[node] = node;
      distance[node] = 0;
      isFinal[node] = role === "own" ? 1 : 0;
    } else if (role === "own" || heldRole === "lambda") {
      isFinal[node] = 1;
    }
  }
  // Under a frame that passes its bytes on, a remainder belongs to callers that cannot be named.
  for (const node of remainders) {
    const held = blamed[node];
    if (held === ROOT || wasPassedOver[held] || roleAt(held) === "library" || roleAt(held) === "allocator") {
      blamed[node] = node;
    }
  }
  return blamed;
}

function takesOver(held: Frame, heldRole: Role, caller: Frame, role: Role, distance: number): boolean {
  if (role === "library") return heldRole === "library" && namesAnAllocator(held) && !isEntryPoint(caller);
  switch (heldRole) {
    case "lambda":
      return distance === 1 && caller.file === held.file && functionName(caller) !== "main";
    case "unnamed":
      if (role === "unnamed" || isEntryPoint(caller)) return false;
      return caller.object === held.object || (caller.file !== null && distance <= LONGEST_LIBRARY_CALL);
    case "installed":
      if (role === "installed" || role === "unnamed" || caller.object === held.object) return false;
      if (role === "allocator" && caller.file === null) return false;
      return distance <= (isEntryPoint(caller) ? LONGEST_LIBRARY_CALL_FROM_MAIN : LONGEST_LIBRARY_CALL);
    default:
      return true;
  }
}
