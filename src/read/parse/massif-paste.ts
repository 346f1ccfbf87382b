import type { SnapshotTree } from "../../profile/model.ts";
import { depthsByCounts } from "../unmangle/nesting.ts";
import type { Draft } from "./draft.ts";
import { PastedTree } from "./pasted-tree.ts";

/** A tree line of massif.out text that may have been edited. */
export interface NodeLine {
  readonly number: number;
  readonly indent: number;
  readonly callers: number;
  readonly bytes: number;
  readonly label: string;
  readonly followsElision: boolean;
}

/** The depth of each line below the first. Counts that fit prove it; otherwise the indentation tells, if any is left. */
export function depthsOf(lines: readonly NodeLine[]): { depths: number[]; isWhole: boolean; isIndented: boolean } {
  const { depths, isWhole } = depthsByCounts(lines);
  const indents = lines.map(({ indent }) => indent - lines[0].indent);
  const isIndented =
    indents.some((indent) => Math.abs(indent) > 1) || depths.every((depth, at) => depth === indents[at]);
  return { depths: isWhole || !isIndented ? depths : indents, isWhole, isIndented };
}

/** A tree that someone shortened, or a branch without its root, when `rootBytes` is the heap's size if known. */
export function readPiece(
  draft: Draft,
  lines: readonly NodeLine[],
  hasRoot: boolean,
  rootBytes: number | undefined,
): { tree: SnapshotTree | null; heapBytes: number; hasHoles: boolean } {
  const { depths, isIndented } = depthsOf(lines);
  const pasted = new PastedTree(draft, rootBytes, hasRoot ? 1 : depths.reduce((a, b) => Math.min(a, b)));
  if (!isIndented && lines.some(({ followsElision }) => followsElision)) {
    draft.warn(
      "approximate",
      "this tree has lost its indentation, so a caller may be under the wrong frame",
      lines[0].number,
    );
  }
  // Lines are also deleted without a mark, so any bytes that no caller takes count as left out.
  pasted.elide(false);
  lines.forEach(({ bytes, label, callers }, at) => {
    if (hasRoot && at === 0) return;
    pasted.add(depths[at], bytes, label);
    pasted.elide(callers === 0);
  });
  const tree = pasted.finish(hasRoot ? lines[0].label : undefined);
  if (pasted.overflowed)
    draft.warn("damaged", "the callers hold more bytes than the heap; this tree is left out", lines[0].number);
  return {
    tree: pasted.overflowed ? null : tree,
    heapBytes: rootBytes ?? pasted.shownBytes,
    hasHoles: pasted.hasHoles,
  };
}
