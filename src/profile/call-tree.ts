import { type CallTree, ROOT, type SnapshotTree } from "./model.ts";

/** Roomy, since the first growth of a column makes the engine compile the reading loop again. */
export const FIRST_CAPACITY = 2 ** 15;

/** A copy of `column` with room for at least `length` values. */
export function grown<T extends Int32Array | Float64Array | Uint8Array>(column: T, length: number): T {
  const larger = new (column.constructor as new (length: number) => T)(Math.max(length, column.length * 2));
  larger.set(column);
  return larger;
}

/** Builds a `CallTree`, giving each distinct (parent, frame) one node. */
export class CallTreeBuilder {
  parent = new Int32Array(FIRST_CAPACITY);
  frame = new Int32Array(FIRST_CAPACITY);
  size = 1;
  /** Open addressing; the root is nobody's child, so 0 marks a free slot. */
  private slots = new Int32Array(FIRST_CAPACITY * 2);

  constructor() {
    this.parent[ROOT] = -1;
    this.frame[ROOT] = -1;
  }

  child(parent: number, frame: number): number {
    const slot = this.slotFor(parent, frame);
    if (this.slots[slot] !== 0) return this.slots[slot];
    const node = this.size++;
    this.parent[node] = parent;
    this.frame[node] = frame;
    this.slots[slot] = node;
    if (this.size === this.parent.length) this.grow();
    return node;
  }

  /** The node at the end of a stack of frames given from the allocator outward. */
  path(frames: readonly number[]): number {
    let node = ROOT;
    for (const frame of frames) node = this.child(node, frame);
    return node;
  }

  build(): CallTree {
    return { parent: this.parent.slice(0, this.size), frame: this.frame.slice(0, this.size) };
  }

  private slotFor(parent: number, frame: number): number {
    const mask = this.slots.length - 1;
    const hash = Math.imul(parent, 0x9e3779b1) ^ Math.imul(frame, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const node = this.slots[slot];
      if (node === 0 || (this.parent[node] === parent && this.frame[node] === frame)) return slot;
    }
  }

  private grow(): void {
    this.parent = grown(this.parent, 0);
    this.frame = grown(this.frame, 0);
    this.slots = new Int32Array(this.parent.length * 2);
    for (let node = 1; node < this.size; node++) this.slots[this.slotFor(this.parent[node], this.frame[node])] = node;
  }
}

/** Collects the stacks of one snapshot after another. */
export class StackList {
  private nodes = new Int32Array(FIRST_CAPACITY);
  private bytes = new Float64Array(FIRST_CAPACITY);
  length = 0;

  add(node: number, bytes: number): void {
    if (this.length === this.nodes.length) {
      this.nodes = grown(this.nodes, 0);
      this.bytes = grown(this.bytes, 0);
    }
    this.nodes[this.length] = node;
    this.bytes[this.length++] = bytes;
  }

  /** Hands over what was added, and starts again. */
  take(rootLabel: string): SnapshotTree {
    const tree = { rootLabel, nodes: this.nodes.slice(0, this.length), bytes: this.bytes.slice(0, this.length) };
    this.length = 0;
    return tree;
  }
}
