import type { StackNode } from "../analysis/stacks.ts";

import { lineKey } from "../profile/frames.ts";

/** A run goes on for as long as one callee has this much of what it began with. */
const RUN_SHARE = 0.95;
/** Fewer frames read better than a fold does. */
const SHORTEST_FOLD = 4;

/** A stretch of the graph's width, as shares of it. */
export interface Span {
  readonly start: number;
  readonly width: number;
}

export const WHOLE: Span = { start: 0, width: 1 };

/** Whether this node is where some of its stacks are charged. On other stacks the same line may only be a caller. */
export function isSiteNode({ key, stacks }: StackNode): boolean {
  return stacks.some(({ site }) => site.kind === "code" && lineKey(site) === key);
}

/** One frame, or the inside of a long unbranched run. The boxes under it are laid out when first asked for. */
export class FlameBox implements Span {
  private laidOut: FlameBox[] | undefined;

  private constructor(
    readonly parent: FlameBox | undefined,
    /** More than one in a fold. */
    readonly nodes: readonly StackNode[],
    readonly row: number,
    readonly start: number,
    readonly width: number,
    private readonly staysVisible: (node: StackNode) => boolean,
  ) {}

  /** No site is folded, and no node that `staysVisible`. */
  static root(node: StackNode, staysVisible: (node: StackNode) => boolean): FlameBox {
    return new FlameBox(undefined, [node], 0, 0, 1, staysVisible);
  }

  get node(): StackNode {
    return this.nodes[0];
  }

  get isFold(): boolean {
    return this.nodes.length > 1;
  }

  /** Largest first, and what cannot be named last. Under a fold lies all that any of its frames leads to. */
  get children(): readonly FlameBox[] {
    if (this.laidOut) return this.laidOut;
    const isMarker = ({ frame }: StackNode): number => Number(frame?.kind !== "code");
    const below = this.nodes
      .flatMap((node, index) => node.children.filter((child) => child !== this.nodes[index + 1]))
      .sort((a, b) => isMarker(a) - isMarker(b) || b.weight - a.weight);
    const fold = this.parent && !this.isFold ? this.foldBelow() : [];
    let start = this.start;
    this.laidOut = below.map((node) => {
      const width = (this.width * node.weight) / this.node.weight;
      start += width;
      return new FlameBox(
        this,
        node === fold[0] ? fold : [node],
        this.row + 1,
        start - width,
        width,
        this.staysVisible,
      );
    });
    return this.laidOut;
  }

  /** The frames between this one and the last of its run, if they are many. */
  private foldBelow(): StackNode[] {
    const run: StackNode[] = [];
    const least = this.node.weight * RUN_SHARE;
    for (
      let next = this.node.children[0];
      next?.weight >= least && !isSiteNode(next) && !this.staysVisible(next);
      next = next.children[0]
    )
      run.push(next);
    return run.length > SHORTEST_FOLD ? run.slice(0, -1) : [];
  }

  /** The same boxes from the top row down to this one. */
  path(): FlameBox[] {
    const path: FlameBox[] = [];
    for (let box: FlameBox | undefined = this; box; box = box.parent) path.push(box);
    return path.reverse();
  }
}

/** The boxes that reach into `span` and are at least `leastWidth` wide: for each row, from the left. */
export function visibleRows(root: FlameBox, span: Span, leastWidth: number, mostRows: number): FlameBox[][] {
  const isVisible = ({ start, width }: FlameBox): boolean =>
    width >= leastWidth &&
    start + width > span.start + leastWidth / 2 &&
    start < span.start + span.width - leastWidth / 2;
  const rows: FlameBox[][] = [];
  for (let row = [root]; row.length > 0; ) {
    if (rows.push(row) >= mostRows) break;
    row = row.flatMap((box) => box.children.filter(isVisible));
  }
  return rows;
}

export function keysTo(node: StackNode): string[] {
  return node.path().map(({ key }) => key);
}

/** Follows node keys down from `root` for as long as they exist, and gives the box that shows where they end. */
export function findBox(root: FlameBox, keys: readonly string[]): FlameBox {
  let box = root;
  let { node } = root;
  for (const key of keys) {
    const child = node.children.find((candidate) => candidate.key === key);
    if (!child) break;
    node = child;
    if (!box.nodes.includes(child)) box = box.children.find((candidate) => candidate.node === child) ?? box;
  }
  return box;
}

/** Beyond this, the positions of boxes run out of digits. */
const NARROWEST_SPAN = 1e-9;

/** The nearest span that lies inside the graph. */
export function clampSpan({ start, width }: Span): Span {
  const kept = Math.min(1, Math.max(NARROWEST_SPAN, width));
  return { start: Math.min(1 - kept, Math.max(0, start)), width: kept };
}

/** Magnifies by `factor`, keeping still the point that lies `anchor` of the way across. */
export function zoomSpan(span: Span, factor: number, anchor: number): Span {
  const { width } = clampSpan({ start: 0, width: span.width / factor });
  return clampSpan({ start: span.start + (span.width - width) * anchor, width });
}

/** Pans, and if need be zooms in, just enough for `box` to show at least `leastShare` of the width. */
export function revealSpan(span: Span, box: Span, leastShare: number): Span {
  const width = Math.min(span.width, box.width / leastShare);
  const shown = Math.min(box.width, width * leastShare);
  const overlap = Math.min(box.start + box.width, span.start + span.width) - Math.max(box.start, span.start);
  if (width === span.width && overlap >= shown * 0.999) return span;
  return clampSpan({ start: box.start + (Math.min(box.width, width) - width) / 2, width });
}
