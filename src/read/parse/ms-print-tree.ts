import { StackList } from "../../profile/call-tree.ts";
import { ELIDED, GAP, isEntryPoint } from "../../profile/frames.ts";
import { HEAP_ROOT_LABEL, ROOT, type SnapshotTree } from "../../profile/model.ts";
import type { Draft } from "./draft.ts";
import { parseLabel } from "./label.ts";

const COLUMNS_PER_LEVEL = 2;

interface OpenNode {
  readonly node: number;
  /** Where its arrow stands in the line. */
  readonly column: number;
  bytesLeft: number;
  hasCallers: boolean;
  /** Lines under it may be missing, so the bytes that no caller takes are not its own. */
  elided: boolean;
}

/** One tree of ms_print text, which may start late, end early or skip levels. */
export class PastedTree {
  /** Whether any bytes or frames turned out to be missing from the text. */
  hasHoles = false;
  /** Whether some caller held more bytes than the root had left. */
  overflowed = false;

  private readonly stacks = new StackList();
  private readonly path: OpenNode[];
  private topLevelBytes = 0;
  private lastLabel = "";

  /** Without a root line there is no `rootBytes`, and the first arrow sets the column of the top level. */
  constructor(
    private readonly draft: Draft,
    private readonly rootLabel: string = HEAP_ROOT_LABEL,
    private readonly rootBytes: number | undefined,
    topColumn: number,
  ) {
    const column = topColumn - COLUMNS_PER_LEVEL;
    this.path = [{ node: ROOT, column, bytesLeft: rootBytes ?? Infinity, hasCallers: false, elided: false }];
  }

  get bytes(): number {
    return this.rootBytes ?? this.topLevelBytes;
  }

  add(column: number, bytes: number, label: string): void {
    const { path, draft } = this;
    while (path.length > 1 && (this.top.column >= column || this.top.bytesLeft < bytes)) this.close();
    const parent = this.top;
    if (parent.bytesLeft < bytes) {
      this.overflowed = true;
      return;
    }
    if (path.length === 1) this.topLevelBytes += bytes;
    const skipsLevels = column - parent.column > COLUMNS_PER_LEVEL + 1;
    const callee = skipsLevels ? draft.child(parent.node, draft.frameFor(GAP.label)) : parent.node;
    this.hasHoles ||= skipsLevels;
    parent.bytesLeft -= bytes;
    parent.hasCallers = true;
    this.lastLabel = label;
    const node = draft.child(callee, draft.frameFor(label));
    draft.enforce("treeDepth", path.length);
    path.push({ node, column, bytesLeft: bytes, hasCallers: false, elided: false });
  }

  /** Lines are missing here. `afterLeaf` says that the last frame is known to have no callers. */
  elide(afterLeaf: boolean): void {
    const last = parseLabel(this.lastLabel);
    const isLeaf = afterLeaf || last.kind !== "code" || isEntryPoint(last);
    for (let at = this.path.length - (isLeaf ? 2 : 1); at >= 0 && !this.path[at].elided; at--)
      this.path[at].elided = true;
  }

  finish(): SnapshotTree {
    if (this.rootBytes === undefined) this.path[0].bytesLeft = 0;
    while (this.path.length > 0) this.close();
    return this.stacks.take(this.rootLabel);
  }

  private get top(): OpenNode {
    return this.path[this.path.length - 1];
  }

  private close(): void {
    const { node, bytesLeft, hasCallers, elided } = this.top;
    this.path.pop();
    if (elided && bytesLeft > 0) {
      this.hasHoles = true;
      this.stacks.add(this.draft.child(node, this.draft.frameFor(ELIDED.label)), bytesLeft);
    } else if (bytesLeft > 0 || !hasCallers) {
      this.stacks.add(node, bytesLeft);
    }
  }
}
