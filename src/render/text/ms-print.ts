import { MassifTree } from "../../profile/massif-tree.ts";
import { type Profile, ROOT, type Snapshot, totalBytes } from "../../profile/model.ts";
import { safeLabel } from "../../report/frame-label.ts";
import { safeText } from "../../report/safe-text.ts";
import { groupDigits } from "../../units.ts";
import { msPrintGraph, printfFixed } from "./ms-print-graph.ts";

export interface MsPrintOptions {
  /** In percent of a snapshot's total. */
  readonly threshold: number;
  readonly width: number;
  readonly height: number;
  /** The options and file name as they were typed. */
  readonly typedArguments: readonly string[];
}

const RULE = "-".repeat(80);
const COLUMN_WIDTHS = [3, 14, 16, 16, 13, 12];

function tableRow(cells: readonly string[]): string {
  return `${cells.map((cell, column) => cell.padStart(COLUMN_WIDTHS[column])).join(" ")}\n`;
}

function percent(value: number): string {
  return `${printfFixed(value, 2).padStart(5, "0")}%`;
}

/** What `ms_print` prints, piece by piece, except that names keep their `#`. */
export function* msPrint(profile: Profile, options: MsPrintOptions): Generator<string> {
  const { snapshots } = profile;
  const descriptions = profile.verbatim?.descriptions ?? [` ${profile.options}`];
  const detailed = snapshots
    .filter((snapshot) => snapshot.tree)
    .map(({ id, markedPeak }) => (markedPeak ? `${id} (peak)` : id));
  yield [
    RULE,
    `Command:            ${safeText(profile.verbatim?.command ?? profile.command)}`,
    `Massif arguments:  ${descriptions.map(safeText).join("\n")}`,
    `ms_print arguments: ${safeText(options.typedArguments.join(" "))}`,
    RULE,
    "",
    "",
    ...msPrintGraph(profile, options.width, options.height),
    "",
    `Number of snapshots: ${snapshots.length}`,
    ` Detailed snapshots: [${detailed.join(", ")}]`,
    "",
    "",
  ].join("\n");

  const titles = [
    "n",
    `time(${safeText(profile.timeUnit)})`,
    "total(B)",
    "useful-heap(B)",
    "extra-heap(B)",
    "stacks(B)",
  ];
  const tree = new MassifTree(profile.calls);
  let needsTitles = true;
  for (const snapshot of snapshots) {
    if (needsTitles) yield `${RULE}\n${tableRow(titles)}${RULE}\n`;
    const sizes = [totalBytes(snapshot), snapshot.heapBytes, snapshot.extraBytes, snapshot.stackBytes].map(groupDigits);
    yield tableRow([String(snapshot.id), snapshot.timeMissing ? "" : groupDigits(snapshot.time), ...sizes]);
    needsTitles = snapshot.tree !== null;
    if (!snapshot.tree) continue;
    tree.load(snapshot.tree);
    yield* printTree(profile, snapshot, tree, options.threshold);
  }
}

function* printTree(
  { frames, calls }: Profile,
  snapshot: Snapshot,
  tree: MassifTree,
  threshold: number,
): Generator<string> {
  const total = totalBytes(snapshot);
  const { bytes, firstChild, nextSibling } = tree;
  // Down a chain of callers the size stays the same, and so does its text.
  let lastSize = -1;
  let lastSizeText = "";
  const sizeText = (size: number): string => {
    if (size !== lastSize) lastSizeText = `${percent(total === 0 ? 0 : (100 * size) / total)} (${groupDigits(size)}B) `;
    lastSize = size;
    return lastSizeText;
  };
  const isShown = (node: number): boolean =>
    threshold === 0 || (total !== 0 && (bytes[node] * 100) / total >= threshold);

  let text = "";
  /** Work still to do, last first: finished text, or a node with what stands before it and before its callers. */
  const pending: (string | { node: number; lead: string; indent: string })[] = [{ node: ROOT, lead: "", indent: "" }];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (text.length > 1 << 16) {
      yield text;
      text = "";
    }
    if (typeof item === "string") {
      text += item;
      continue;
    }
    const { node, lead, indent } = item;
    const label = node === ROOT ? safeText(snapshot.tree?.rootLabel ?? "") : safeLabel(frames[calls.frame[node]]);
    text += `${lead}${sizeText(bytes[node])}${label}\n`;
    const shown: number[] = [];
    let hiddenCount = 0;
    let hiddenBytes = 0;
    for (let child = firstChild[node]; child !== 0; child = nextSibling[child]) {
      if (isShown(child)) shown.push(child);
      else {
        hiddenCount++;
        hiddenBytes += bytes[child];
      }
    }
    if (firstChild[node] === 0) text += `${indent}\n`;
    if (hiddenCount > 0) {
      const remainder = `in ${hiddenCount}+ places, all below ms_print's threshold (${percent(threshold)})`;
      pending.push(`${indent}->${sizeText(hiddenBytes)}${remainder}\n${indent}\n`);
    }
    for (let i = shown.length - 1; i >= 0; i--) {
      const isLast = i === shown.length - 1 && hiddenCount === 0;
      pending.push({ node: shown[i], lead: `${indent}->`, indent: indent + (isLast ? "  " : "| ") });
    }
  }
  yield text;
}
