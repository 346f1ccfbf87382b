import { FIRST_CAPACITY, grown, StackList } from "../../profile/call-tree.ts";
import { ROOT, type SnapshotTree } from "../../profile/model.ts";
import { LIMITS } from "../limits.ts";
import type { Draft } from "./draft.ts";
import { UNLISTED } from "./label.ts";
import { LabelPool } from "./label-pool.ts";

const SPACE = 0x20;
const FOUR_SPACES = 0x20202020;
const LETTER_N = 0x6e;
const COLON = 0x3a;
const ZERO = 0x30;

export interface TreeFault {
  readonly cause: string;
  readonly line: number;
}

/** Reads the `n2: 1024 label` lines of one tree after another. */
export class NodeReader {
  /** The depth of the last node read; -1 outside a tree. */
  depth = -1;
  /** The first reason why the current tree cannot be believed. */
  fault: TreeFault | undefined;
  /** Some node announced callers that never came, and bytes went missing with them. */
  lostBytes = false;
  /** Some node announced callers that never came. */
  lostCallers = false;

  private rootLabel = "";
  // The open path, by depth.
  private readonly node = new Int32Array(LIMITS.treeDepth + 2);
  private readonly bytesLeft = new Float64Array(LIMITS.treeDepth + 2);
  private readonly callersLeft = new Float64Array(LIMITS.treeDepth + 2);
  // Trees mostly repeat, so the line that followed a node last time is tried before any hashing.
  private nextNode = new Int32Array(FIRST_CAPACITY);
  private nextLabel = new Int32Array(FIRST_CAPACITY);
  private readonly stacks = new StackList();
  private readonly labels: LabelPool;

  constructor(private readonly draft: Draft) {
    this.labels = new LabelPool(draft);
  }

  startTree(rootLabel: string, callers: number, bytes: number): void {
    this.rootLabel = rootLabel;
    this.fault = undefined;
    this.lostBytes = false;
    this.lostCallers = false;
    this.depth = 0;
    this.node[0] = ROOT;
    this.bytesLeft[0] = bytes;
    this.callersLeft[0] = callers;
  }

  /** Reads well-formed node lines straight from the bytes, and returns the start of the first other line. */
  scan(bytes: Uint8Array, view: DataView, start: number, end: number): number {
    const { draft, labels } = this;
    draft.enforce("treeStacks", this.stacks.length);
    let lineStart = start;
    while (lineStart < end) {
      let at = lineStart;
      while (at + 4 < end && view.getInt32(at, true) === FOUR_SPACES) at += 4;
      while (bytes[at] === SPACE) at++;
      const depth = at - lineStart;
      if (bytes[at] !== LETTER_N || depth === 0 || depth > this.depth + 1 || depth > LIMITS.treeDepth) break;

      let callers = 0;
      const callersAt = ++at;
      for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) {
        callers = callers * 10 + digit;
      }
      if (at === callersAt || bytes[at] !== COLON || bytes[at + 1] !== SPACE) break;
      at += 2;
      let size = 0;
      const sizeAt = at;
      for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) size = size * 10 + digit;
      if (at === sizeAt || bytes[at++] !== SPACE) break;

      draft.line++;
      const previous = this.node[this.depth];
      const parent = this.node[depth - 1];
      let node = this.nextNode[previous];
      let label = this.nextLabel[previous];
      const sameLabel = label !== 0 && labels.isAt(label, view, at, end);
      if (!sameLabel || draft.calls.parent[node] !== parent) {
        if (!sameLabel) label = labels.intern(bytes, view, at);
        node = this.childOf(parent, labels.frame[label]);
        this.nextNode[previous] = node;
        this.nextLabel[previous] = label;
      }
      this.open(depth, node, callers, size);
      lineStart = at + labels.length[label];
    }
    return lineStart;
  }

  /** Takes a node line that `scan` left. A depth below 1 means the indentation was lost. */
  add(indent: number, callers: number, bytes: number, label: string): void {
    let depth = indent;
    if (depth < 1) {
      for (depth = this.depth + 1; depth > 1 && this.callersLeft[depth - 1] <= 0; ) depth--;
    }
    this.draft.enforce("treeDepth", depth);
    this.draft.enforce("treeStacks", this.stacks.length);
    if (depth > this.depth + 1) this.fail("a caller is indented deeper than the line above allows");
    else this.open(depth, this.childOf(this.node[depth - 1], this.draft.frameFor(label)), callers, bytes);
  }

  /** `unlistedBytes` of the heap are outside the root. */
  finishTree(unlistedBytes: number): SnapshotTree {
    this.closeFrom(0);
    if (unlistedBytes > 0) this.stacks.add(this.childOf(ROOT, this.draft.frameFor(UNLISTED.label)), unlistedBytes);
    this.depth = -1;
    return this.stacks.take(this.rootLabel);
  }

  private childOf(parent: number, frame: number): number {
    const node = this.draft.child(parent, frame);
    if (node >= this.nextNode.length) {
      this.nextNode = grown(this.nextNode, node + 1);
      this.nextLabel = grown(this.nextLabel, node + 1);
    }
    return node;
  }

  private open(depth: number, node: number, callers: number, bytes: number): void {
    if (depth <= this.depth) this.closeFrom(depth);
    this.bytesLeft[depth - 1] -= bytes;
    if (this.bytesLeft[depth - 1] < 0) this.fail("the callers hold more bytes than the frame they call");
    if (--this.callersLeft[depth - 1] < 0) this.fail("a frame has more callers than it announces");
    this.depth = depth;
    this.node[depth] = node;
    this.bytesLeft[depth] = bytes;
    this.callersLeft[depth] = callers;
  }

  private closeFrom(depth: number): void {
    for (let at = this.depth; at >= depth; at--) {
      const own = this.bytesLeft[at];
      if (this.callersLeft[at] > 0) {
        this.lostCallers = true;
        if (own > 0) this.lostBytes = true;
      }
      // Leaves stay even when empty, because `print` has to list them.
      if (own > 0 || at === this.depth) this.stacks.add(this.node[at], own);
    }
  }

  private fail(cause: string): void {
    this.fault ??= { cause, line: this.draft.line };
  }
}
