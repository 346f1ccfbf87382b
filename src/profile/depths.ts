import { isInlinedInto } from "./frames.ts";
import { type Profile, ROOT } from "./model.ts";

export const DEFAULT_DEPTH = 30;

/** The most calls that Massif keeps of a stack. */
export function depthLimit({ options }: Profile): number {
  return Number(/--depth=(\d+)/.exec(options)?.[1] ?? DEFAULT_DEPTH);
}

/** How many calls each node of the call tree is from the allocator. */
export function callDepths({ calls, frames }: Profile): Int32Array {
  const depths = new Int32Array(calls.parent.length);
  for (let node = 1; node < depths.length; node++) {
    const [parent, frame] = [calls.parent[node], frames[calls.frame[node]]];
    const isNew = frame.kind === "code" && (parent === ROOT || !isInlinedInto(frames[calls.frame[parent]], frame));
    depths[node] = depths[parent] + Number(isNew);
  }
  return depths;
}
