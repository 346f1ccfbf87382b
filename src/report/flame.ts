import type { StackNode } from "../analysis/stacks.ts";

/** `start` and `width` are shares of the graph's width. */
export interface FlameBox {
  readonly node: StackNode;
  readonly row: number;
  readonly start: number;
  readonly width: number;
}

export interface Flame {
  /** Row by row, each from the left. */
  readonly boxes: readonly FlameBox[];
  readonly rows: number;
  /** Whether deeper rows were left out. */
  readonly isCut: boolean;
}

/** Lays out `top` and what is under it, without boxes narrower than `leastWidth`, in whole rows up to `mostBoxes`. */
export function layoutFlame(top: StackNode, leastWidth: number, mostBoxes: number): Flame {
  const boxes: FlameBox[] = [];
  let rows = 0;
  let level: FlameBox[] = [{ node: top, row: 0, start: 0, width: 1 }];
  while (level.length > 0 && boxes.length < mostBoxes) {
    boxes.push(...level);
    rows++;
    level = level.flatMap((parent) => {
      let start = parent.start;
      return parent.node.children.flatMap((node) => {
        const width = node.weight / top.weight;
        start += width;
        return width >= leastWidth ? [{ node, row: rows, start: start - width, width }] : [];
      });
    });
  }
  return { boxes, rows, isCut: level.length > 0 };
}

/** Follows node keys down from `root` for as long as they exist. */
export function descend(root: StackNode, keys: readonly string[]): StackNode {
  let node = root;
  for (const key of keys) {
    const child = node.children.find((candidate) => candidate.key === key);
    if (!child) break;
    node = child;
  }
  return node;
}
