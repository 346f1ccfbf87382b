import { roleOf } from "../analysis/sites/roles.ts";
import type { StackNode } from "../analysis/stacks.ts";
import { sumOf } from "../collections.ts";
import { type Frame, markerFrame } from "../profile/frames.ts";
import { plural } from "../units.ts";

export interface TreeRow {
  readonly depth: number;
  readonly isLastChild: boolean;
  readonly bytes: number;
  /** An unbranched chain of frames, or one frame that stands for a remainder. */
  readonly frames: readonly Frame[];
}

const SHORTEST_LIBRARY_RUN = 3;

/** The tree as rows, top down. Branches under `leastBytes` are summed, and a branch's rows add up to it. */
export function treeRows(root: StackNode, leastBytes: number): TreeRow[] {
  const rows: TreeRow[] = [];
  const pending: (TreeRow & { readonly last?: StackNode })[] = [];
  const pushChildren = (parent: StackNode, depth: number): void => {
    const small = parent.children.filter((child) => child.bytes < leastBytes);
    const shown = small.length > 1 ? parent.children.filter((child) => child.bytes >= leastBytes) : parent.children;
    const children: { bytes: number; frames: Frame[]; last?: StackNode }[] = shown.map((child) => {
      const chain = child.chain();
      return { bytes: child.bytes, frames: chain.flatMap((node) => node.frame ?? []), last: chain[chain.length - 1] };
    });
    const remainder = (bytes: number, name: string): void =>
      void children.push({ bytes, frames: [markerFrame("remainder", name)] });
    if (small.length > 1)
      remainder(
        sumOf(small, (child) => child.bytes),
        `(${small.length} smaller branches)`,
      );
    const own = parent.bytes - sumOf(parent.children, (child) => child.bytes);
    if (own > 0 && children.length > 0) remainder(own, "(stacks that end here)");
    for (let i = children.length - 1; i >= 0; i--)
      pending.push({ ...children[i], depth, isLastChild: i === children.length - 1 });
  };
  pushChildren(root, 0);
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { last, ...row } = item;
    rows.push(row);
    if (last) pushChildren(last, row.depth + 1);
  }
  return rows;
}

/** Keeps the first frame of each long run of library frames, and counts the rest. */
export function foldLibraryRuns(frames: readonly Frame[]): Frame[] {
  const folded: Frame[] = [];
  for (let at = 0; at < frames.length; ) {
    let end = at;
    while (end < frames.length && roleOf(frames[end]) === "library") end++;
    folded.push(frames[at]);
    const isLong = end - at >= SHORTEST_LIBRARY_RUN;
    if (isLong) folded.push(markerFrame("gap", `[${plural(end - at - 1, "library frame")}]`));
    at = isLong ? end : at + 1;
  }
  return folded;
}
