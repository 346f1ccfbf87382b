import { isEntryPoint } from "../../profile/frames.ts";
import type { SnapshotTree } from "../../profile/model.ts";
import { depthsByBars } from "../unmangle/nesting.ts";
import type { Draft } from "./draft.ts";
import { parseLabel } from "./label.ts";
import { PastedTree } from "./pasted-tree.ts";

const COLUMNS_PER_LEVEL = 2;

export interface TreeLine {
  /** What stands before the arrow. */
  readonly prefix: string;
  readonly percent: number;
  readonly bytes: number;
  readonly label: string;
  readonly isRunOn: boolean;
}

interface Branch extends TreeLine {
  /** The spacer before this line. ms_print puts one after each leaf. */
  readonly spacer: string | undefined;
  readonly followsElision: boolean;
}

export interface ReadTree {
  readonly tree: SnapshotTree | null;
  readonly heapBytes: number;
  readonly heapIs?: "implied" | "unknown";
  readonly hasHoles: boolean;
}

/** Gathers the lines of one tree of ms_print text, since only all of them tell whether their columns can be believed. */
export class TreeLines {
  spacer: string | undefined;
  private readonly branches: Branch[] = [];
  private isElided = false;

  constructor(
    private readonly draft: Draft,
    readonly line: number,
    readonly root: TreeLine | undefined,
  ) {}

  /** The last spacer has no branch left open. A paste that trims lines loses this. */
  get isClosed(): boolean {
    const last = this.branches.at(-1) ?? this.root;
    return this.spacer !== undefined && this.spacer.length > (last?.prefix.length ?? 0) && !this.spacer.includes("|");
  }

  add(branch: TreeLine): void {
    this.draft.enforce(
      "pastedTreeLines",
      this.branches.push({ ...branch, spacer: this.spacer, followsElision: this.isElided }),
    );
    this.spacer = undefined;
    this.isElided = false;
  }

  addSpacer(text: string): void {
    if (this.isElided) return;
    if (this.spacer === undefined || text.length > this.spacer.length) this.spacer = text;
  }

  /** `isMarked` says that the text itself says so, in which case a blank line before it proves nothing. */
  elide(isMarked: boolean = false): void {
    if (isMarked && this.spacer === "") this.spacer = undefined;
    this.isElided = true;
  }

  /** `rowBytes` is the heap of the table row that the tree stands under. */
  read(rowBytes: number | undefined): ReadTree {
    const { draft, root, branches } = this;
    const rootBytes = root?.bytes ?? rowBytes;
    const levels = this.levels();
    const pasted = new PastedTree(draft, rootBytes, root ? 1 : levels.reduce((a, b) => Math.min(a, b)));
    if (!root) pasted.elide(false);
    // With no spacer after its leaves and no stack that ends, these are the top lines of a tree, picked out.
    const isPicked = branches.every(
      ({ spacer, isRunOn, label }) => spacer === undefined && !isRunOn && !isEntryPoint(parseLabel(label)),
    );
    branches.forEach(({ bytes, label, spacer, followsElision }, at) => {
      if (followsElision || isPicked) pasted.elide(spacer !== undefined);
      pasted.add(levels[at], bytes, label);
    });
    if (this.isElided) pasted.elide(this.spacer !== undefined);
    const implied = rootBytes === undefined ? this.impliedBytes() : undefined;
    const heapBytes = rootBytes ?? Math.max(implied ?? 0, pasted.shownBytes);
    const tree = pasted.finish(root?.label, heapBytes);
    if (pasted.overflowed)
      draft.warn("damaged", "the callers hold more bytes than the heap; this tree is left out", this.line);
    return {
      tree: pasted.overflowed ? null : tree,
      heapBytes,
      hasHoles: pasted.hasHoles,
      ...(rootBytes === undefined && { heapIs: implied === undefined ? "unknown" : "implied" }),
    };
  }

  /** The largest line's percentage is the least rounded. */
  private impliedBytes(): number | undefined {
    const { bytes, percent } = this.branches.reduce((a, b) => (b.bytes > a.bytes ? b : a));
    const total = Math.round((bytes * 100) / percent);
    return percent > 0 && percent <= 100 && Number.isSafeInteger(total) ? total : undefined;
  }

  private levels(): number[] {
    const { branches, root } = this;
    if (!this.hasLostColumns()) {
      const margin = Math.min(root?.prefix.length ?? 0, branches[0]?.prefix.length ?? 0);
      return branches.map(({ prefix }) => 1 + (prefix.length - margin) / COLUMNS_PER_LEVEL);
    }
    const barsIn = (text: string): number => text.split("|").length - 1;
    const { depths, isGuessed } = depthsByBars(
      branches.map(({ prefix, bytes, label, spacer, isRunOn }) => {
        const frame = parseLabel(label);
        const isOutermost = frame.kind !== "code" || isEntryPoint(frame);
        return {
          bytes,
          isRunOn,
          isOutermost,
          bars: barsIn(prefix),
          spacerBars: spacer === undefined ? undefined : barsIn(spacer),
        };
      }),
      root?.bytes,
      this.isElided,
    );
    if (isGuessed || branches.some(({ followsElision }) => followsElision)) {
      this.draft.warn(
        "approximate",
        "this tree has lost its indentation, so a caller may be under the wrong frame",
        this.line,
      );
    }
    return depths;
  }

  /** With its columns, a line that follows no spacer stands to the right of the line above. */
  private hasLostColumns(): boolean {
    const { branches } = this;
    const isShifted = ({ prefix, isRunOn }: Branch, at: number): boolean =>
      prefix.includes("\t") || (isRunOn && (at > 0 || this.root !== undefined));
    if (branches.some(isShifted)) return true;
    if (branches.some(({ prefix }) => prefix.startsWith("  "))) return false;
    const keepsInnerSpaces = branches.some(({ prefix }) => prefix.includes("  "));
    const isDoubleSpaced = branches.every(({ spacer }, at) => at === 0 || spacer !== undefined);
    return branches.some(({ prefix, spacer, followsElision }, at) => {
      const isCaller = at > 0 && !followsElision && (spacer === undefined || (isDoubleSpaced && !spacer.includes("|")));
      const step = isCaller ? prefix.length - branches[at - 1].prefix.length : COLUMNS_PER_LEVEL;
      return keepsInnerSpaces ? step === 0 && prefix === "" : step < COLUMNS_PER_LEVEL;
    });
  }
}
