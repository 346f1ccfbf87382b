import { groupBy, sumOf } from "../collections.ts";
import { type Frame, isEntryPoint, lineKey, mergeFrames, NO_STACK, UNNAMED } from "../profile/frames.ts";
import { framesOf, type Snapshot, type SnapshotTree } from "../profile/model.ts";
import type { Analysis } from "./analyze.ts";
import type { Site } from "./sites/sites.ts";

/** One call path with its bytes: what the tree, flame graph, diff and source views are drawn from. */
export interface Stack {
  /** From the allocator outward; never empty. */
  readonly frames: readonly Frame[];
  readonly site: Frame;
  readonly bytes: number;
  /** Its bytes in the snapshot it is compared with, or 0. */
  readonly before: number;
}

export type Direction = "from-allocator" | "from-main";

/** The stacks of a snapshot and of an earlier one to compare it with. Filtered bytes are left out. */
export function weighStacks(analysis: Analysis, snapshot: Snapshot | undefined, baseline?: Snapshot): Stack[] {
  return weigh(analysis, (site) => site.frame.kind !== "filtered", snapshot, baseline);
}

/** The same for one site. */
export function weighSite(
  analysis: Analysis,
  site: Site,
  snapshot: Snapshot | undefined,
  baseline?: Snapshot,
): Stack[] {
  return weigh(analysis, (other) => other === site, snapshot, baseline);
}

function weigh(
  { profile, table }: Analysis,
  isWanted: (site: Site) => boolean,
  snapshot?: Snapshot,
  baseline?: Snapshot,
): Stack[] {
  const byNode = new Map<number, { frames: Frame[]; site: Frame; bytes: number; before: number }>();
  const add = (field: "bytes" | "before", tree: SnapshotTree | null | undefined): void =>
    tree?.nodes.forEach((node, i) => {
      const site = table.sites[table.siteOfStack[node]];
      if (tree.bytes[i] === 0 || !isWanted(site)) return;
      let stack = byNode.get(node);
      if (!stack) {
        const frames = framesOf(profile, node);
        stack = { frames: frames.length ? frames : [NO_STACK], site: site.frame, bytes: 0, before: 0 };
        byNode.set(node, stack);
      }
      stack[field] += tree.bytes[i];
    });
  add("bytes", snapshot?.tree);
  add("before", baseline?.tree);
  return [...byNode.values()];
}

/** A node of the stacks merged by source line. Children are worked out when first asked for. */
export class StackNode {
  readonly bytes: number;
  readonly before: number;
  private merged: StackNode[] | undefined;

  private constructor(
    readonly parent: StackNode | undefined,
    readonly key: string,
    /** Undefined at the root. */
    readonly frame: Frame | undefined,
    /** With their frames in the order of the tree. */
    readonly stacks: readonly Stack[],
    readonly depth: number,
    private readonly keyOf: (frame: Frame) => string,
  ) {
    this.bytes = sumOf(stacks, (stack) => stack.bytes);
    this.before = sumOf(stacks, (stack) => stack.before);
  }

  /** With `keepsNamesApart`, frames of one line merge only if their whole names are equal. */
  static root(stacks: readonly Stack[], direction: Direction, keepsNamesApart: boolean = false): StackNode {
    const ordered =
      direction === "from-allocator" ? stacks : stacks.map((stack) => ({ ...stack, frames: fromMain(stack.frames) }));
    return new StackNode(
      undefined,
      "",
      undefined,
      ordered,
      0,
      keepsNamesApart ? (frame) => `${lineKey(frame)} ${frame.name}` : lineKey,
    );
  }

  /** In a comparison, a node that has gone still needs room, and children must fit in their parent. */
  get weight(): number {
    return this.bytes + this.before;
  }

  /** Largest first, ties by name, so that drawings are stable. */
  get children(): readonly StackNode[] {
    const { depth } = this;
    const keyOf = ({ frames }: Stack): string | undefined =>
      depth < frames.length ? this.keyOf(frames[depth]) + (frames[depth].trust === "stale" ? "!" : "") : undefined;
    this.merged ??= [...groupBy(this.stacks, keyOf)]
      .map(([key, stacks]) => {
        const frame = mergeFrames(stacks.map((stack) => stack.frames[depth]));
        return new StackNode(this, key, frame, stacks, depth + 1, this.keyOf);
      })
      .sort((a, b) => b.weight - a.weight || (a.key < b.key ? -1 : 1));
    return this.merged;
  }

  /** This node and the ones after it, for as long as all the bytes go one way. */
  chain(): StackNode[] {
    const chain: StackNode[] = [this];
    for (let node: StackNode = this; node.children[0]?.stacks.length === node.stacks.length; ) {
      node = node.children[0];
      chain.push(node);
    }
    return chain;
  }

  /** The frames of the largest stack through this node, from the allocator outward. */
  stackFromAllocator(isFromMain: boolean): readonly Frame[] {
    const { frames } = this.stacks.reduce((a, b) => (b.bytes > a.bytes ? b : a));
    return isFromMain ? frames.toReversed() : frames;
  }

  /** From the top of the tree to this node, without the root. */
  path(): StackNode[] {
    const path: StackNode[] = [];
    for (let node: StackNode = this; node.parent; node = node.parent) path.push(node);
    return path.reverse();
  }
}

/** Outermost first, without the start-up code that calls `main`. */
function fromMain(frames: readonly Frame[]): Frame[] {
  const main = frames.findLastIndex((frame) => frame.name === "main");
  const isStartUp =
    main >= 0 &&
    frames.slice(main + 1).every((frame) => frame.kind !== "code" || isEntryPoint(frame) || frame.name === UNNAMED);
  return frames.slice(0, isStartUp ? main + 1 : undefined).reverse();
}
