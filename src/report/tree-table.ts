import type { Stack, StackNode } from "../analysis/stacks.ts";
import { sumOf } from "../collections.ts";
import { lineKey } from "../profile/frames.ts";
import type { FrameTest } from "./search.ts";

/** What the reader did to a row. `all` opens everything under it too. */
export type Opening = "open" | "closed" | "all";
export type TreeOrder = "total" | "self" | "change";

export interface TreeTableRow {
  readonly node: StackNode;
  /** Names the row across snapshots. */
  readonly id: string;
  /** Undefined for a leaf. */
  readonly isOpen: boolean | undefined;
  /** Counted from 1, among the `siblings` rows of its parent. */
  readonly position: number;
  readonly siblings: number;
}

export interface TreeTableOptions {
  readonly isFromMain: boolean;
  readonly order: TreeOrder;
  /** By row id. */
  readonly openings: ReadonlyMap<string, Opening>;
  /** With a search, the tree starts open as far as the matches. */
  readonly matches?: FrameTest;
}

/** A branch with this share of the tree starts open, as far as its sites. */
const OPEN_SHARE = 0.05;
const MOST_OPENED_ROWS = 200;

/** The bytes that this frame asked the allocator for itself. */
export function selfBytes({ stacks, depth, bytes }: StackNode, isFromMain: boolean): number {
  if (!isFromMain) return depth === 1 ? bytes : 0;
  return sumOf(stacks, (stack) => (stack.frames.length === depth ? stack.bytes : 0));
}

/** The rows that show, top down, one frame a row. Opening a row also opens the unbranched run under it. */
export function treeTableRows(root: StackNode, options: TreeTableOptions): TreeTableRow[] {
  const { isFromMain, order, openings, matches } = options;
  const sizeOf = (node: StackNode): number =>
    order === "self" ? selfBytes(node, isFromMain) : order === "change" ? Math.abs(node.bytes - node.before) : 0;
  const leadsToMatch = ({ frames }: Stack, depth: number): boolean =>
    matches !== undefined && frames.findIndex(matches) >= depth;
  // Read from the allocator, a site's own row is open too, to show who calls it.
  const leadsToSite = ({ frames, site }: Stack, depth: number): boolean =>
    frames.findIndex((frame) => lineKey(frame) === lineKey(site)) >= (isFromMain ? depth : depth - 1);
  const isWorthOpening = ({ stacks, depth, bytes, before }: StackNode): boolean => {
    const isLarge = (order === "change" ? Math.abs(bytes - before) : bytes) >= root.bytes * OPEN_SHARE;
    return stacks.some((stack) => leadsToMatch(stack, depth) || (isLarge && leadsToSite(stack, depth)));
  };

  const pending: (Omit<TreeTableRow, "isOpen"> & { readonly inherited?: Opening })[] = [];
  const pushChildren = (parent: StackNode, parentId: string, opening?: Opening): void => {
    const children = parent.children.toSorted((a, b) => sizeOf(b) - sizeOf(a) || b.bytes - a.bytes);
    const siblings = children.length;
    const inherited = opening === "all" || siblings === 1 ? opening : undefined;
    for (let at = siblings - 1; at >= 0; at--) {
      const node = children[at];
      pending.push({ node, id: `${parentId}\n${node.key}`, position: at + 1, siblings, inherited });
    }
  };
  const rows: TreeTableRow[] = [];
  // Counted apart from what the reader opened, so that opening one branch closes no other.
  let openedRows = 0;
  pushChildren(root, "");
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { inherited, ...row } = next;
    const { node, id } = row;
    if (node.stacks.every(({ frames }) => frames.length === node.depth)) {
      rows.push({ ...row, isOpen: undefined });
      continue;
    }
    const startsOpen = openedRows < MOST_OPENED_ROWS && isWorthOpening(node);
    if (startsOpen) openedRows += node.children.length;
    const opening = openings.get(id) ?? inherited;
    const isOpen = opening ? opening !== "closed" : startsOpen;
    rows.push({ ...row, isOpen });
    if (isOpen) pushChildren(node, id, opening);
  }
  return rows;
}
