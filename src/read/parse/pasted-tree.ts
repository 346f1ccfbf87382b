import { StackList } from "../../profile/call-tree.ts";
import { ELIDED, GAP, isEntryPoint } from "../../profile/frames.ts";
import { HEAP_ROOT_LABEL, ROOT, type SnapshotTree } from "../../profile/model.ts";
import type { Draft } from "./draft.ts";
import { parseLabel } from "./label.ts";

interface OpenNode {
  readonly node: number;
  readonly level: number;
  bytesLeft: number;
  hasCallers: boolean;
  /** Lines under it may be missing, so the bytes that no caller takes are not its own. */
  elided: boolean;
}

/** One tree of either format, which may start late, end early or skip levels. */
export class PastedTree {
  /** Whether any bytes or frames turned out to be missing from the text. */
  hasHoles = false;
  /** Whether some caller held more bytes than the root had left. */
  overflowed = false;
  /** The bytes of the lines that hang on the root. */
  shownBytes = 0;

  private readonly stacks = new StackList();
  private readonly path: OpenNode[];
  private lastLabel = "";

  /** Levels count from anywhere, and may be half a step off where a paste shifted a line. */
  constructor(
    private readonly draft: Draft,
    private readonly rootBytes: number | undefined,
    topLevel: number,
  ) {
    const bytesLeft = rootBytes ?? Infinity;
    this.path = [{ node: ROOT, level: topLevel - 1, bytesLeft, hasCallers: false, elided: false }];
  }

  add(level: number, bytes: number, label: string): void {
    const { path, draft } = this;
    while (path.length > 1 && (this.top.level >= level || this.top.bytesLeft < bytes)) this.close();
    const parent = this.top;
    if (parent.bytesLeft < bytes) {
      this.overflowed = true;
      return;
    }
    if (path.length === 1) this.shownBytes += bytes;
    const skipsLevels = level - parent.level >= 2;
    const callee = skipsLevels ? draft.child(parent.node, draft.frameFor(GAP.label)) : parent.node;
    this.hasHoles ||= skipsLevels;
    parent.bytesLeft -= bytes;
    parent.hasCallers = true;
    this.lastLabel = label;
    const node = draft.child(callee, draft.frameFor(label));
    draft.enforce("treeDepth", path.length);
    path.push({ node, level, bytesLeft: bytes, hasCallers: false, elided: false });
  }

  /** Lines are missing here. `afterLeaf` says that the last frame is known to have no callers. */
  elide(afterLeaf: boolean): void {
    const last = parseLabel(this.lastLabel);
    const isLeaf = afterLeaf || last.kind !== "code" || isEntryPoint(last);
    for (let at = this.path.length - (isLeaf ? 2 : 1); at >= 0 && !this.path[at].elided; at--)
      this.path[at].elided = true;
  }

  /** Without a root line, `heapBytes` is what else tells of the heap. */
  finish(rootLabel: string = HEAP_ROOT_LABEL, heapBytes: number = this.rootBytes ?? this.shownBytes): SnapshotTree {
    this.path[0].bytesLeft = heapBytes - this.shownBytes;
    this.path[0].elided ||= this.rootBytes === undefined;
    while (this.path.length > 0) this.close();
    return this.stacks.take(rootLabel);
  }

  private get top(): OpenNode {
    return this.path[this.path.length - 1];
  }

  /** The last frame that a cut branch shows can still be named for its bytes; only its callers are a gap. */
  private close(): void {
    const { node, bytesLeft, hasCallers, elided } = this.top;
    this.path.pop();
    if (elided && bytesLeft > 0) {
      const missing = hasCallers || node === ROOT ? ELIDED : GAP;
      this.hasHoles = true;
      this.stacks.add(this.draft.child(node, this.draft.frameFor(missing.label)), bytesLeft);
    } else if (bytesLeft > 0 || !hasCallers) {
      this.stacks.add(node, bytesLeft);
    }
  }
}
