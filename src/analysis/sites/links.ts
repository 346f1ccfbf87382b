import { type Frame, isInlinedInto } from "../../profile/frames.ts";
import { type Profile, ROOT } from "../../profile/model.ts";

export type Call = readonly [callee: Frame, caller: Frame];

/** Each distinct pair of neighbouring frames. An inlined frame shares its address with its caller. */
export function findLinks({ calls: { parent, frame }, frames }: Profile): {
  inlinedInto: Map<Frame, Frame>;
  calls: Call[];
} {
  const inlinedInto = new Map<Frame, Frame>();
  const calls: Call[] = [];
  const seen = new Set<number>();
  for (let node = 1; node < parent.length; node++) {
    if (parent[node] === ROOT) continue;
    const caller = frames[frame[node]];
    const callee = frames[frame[parent[node]]];
    if (caller.file === null || caller.trust === "stale" || callee.trust === "stale") continue;
    const pair = frame[parent[node]] * frames.length + frame[node];
    if (seen.has(pair)) continue;
    seen.add(pair);
    if (isInlinedInto(callee, caller)) inlinedInto.set(callee, caller);
    calls.push([callee, caller]);
  }
  return { inlinedInto, calls };
}
