import type { Profile, Snapshot } from "../../profile/model.ts";
import type { Draft } from "./draft.ts";
import { looksWhole } from "./label.ts";
import { GraphReader } from "./ms-print-graph.ts";
import { PastedTree } from "./ms-print-tree.ts";

// Valgrind's own test expectations mask digits with X.
const TREE_LINE = /(->)? ?(?<![\dX])[\dX]{1,3}\.[\dX]{2}% \((\d[\d,]{0,24}) ?B\) /;
const NUMBER = /^[\dX][\dX,]{0,24}$/;
const ELISION = /^[|\s]*(?:->)?\s*[[(<]?\s*(?:\.{3,}|…|snip+)[^%]{0,60}$/;
const RULE = /-{40}\s*$/;

type Row = Omit<Snapshot, "tree" | "markedPeak"> & { readonly line: number };

/** Reads ms_print's report, or any part of it, out of whatever text surrounds it. */
export class MsPrintReader {
  private readonly graph = new GraphReader();
  private command = "";
  private options = "";
  private timeUnit: string | undefined;
  private declaredCount: number | undefined;
  private detailedIds = new Set<number>();
  private peakId: number | undefined;
  private row: Row | undefined;
  private tree: PastedTree | undefined;
  private treeLine = 0;
  /** ms_print follows each leaf with a spacer line. */
  private afterSpacer = false;
  /** The last spacer has no branch left open. A paste that trims lines loses this. */
  private isTreeClosed = false;
  private lastColumn = 0;
  private inTable = false;
  private firstHoleLine: number | undefined;
  private warnedOfMask = false;
  private stopped = false;

  constructor(private readonly draft: Draft) {}

  get recognised(): boolean {
    return Boolean(this.draft.snapshots.length || this.row || this.tree || this.graph.outline || this.timeUnit);
  }

  readLine(line: string, unterminated: boolean): void {
    if (this.stopped) {
      this.draft.unreadLines = 0;
      return;
    }
    const treeLine = line.includes("% (") ? TREE_LINE.exec(line) : null;
    if (treeLine) this.readTreeLine(line, treeLine, unterminated);
    else if (this.tree && !/[^|\s]/.test(line)) this.readSpacer(line, unterminated);
    else if (this.tree && ELISION.test(line.slice(0, 1000).replace(/\s+/g, " "))) this.tree.elide(this.afterSpacer);
    else if (RULE.test(line.slice(-200))) this.closeSnapshot(true);
    else if (line === "" || (!this.graph.outline && this.graph.readLine(line))) return;
    else if (!this.readRow(line, unterminated)) this.readHeader(line);
  }

  finish(): Profile {
    const { draft, declaredCount } = this;
    this.closeSnapshot(false);
    const count = draft.snapshots.length;
    const startsAtZero = draft.snapshots.every((snapshot, index) => snapshot.id === index);
    const isWhole = declaredCount === undefined ? false : count >= declaredCount;
    const lacksTree = draft.snapshots.some((snapshot) => this.detailedIds.has(snapshot.id) && !snapshot.tree);
    if (!isWhole) {
      const held = declaredCount === undefined ? `${count} of an unknown number of` : `${count} of ${declaredCount}`;
      const graphNote = this.graph.outline ? "; the rest of the run is read off the graph and is approximate" : "";
      draft.warn("excerpt", `the text holds ${held} snapshots${graphNote}`, startsAtZero ? draft.line : undefined);
    }
    if (this.firstHoleLine !== undefined || (isWhole && lacksTree)) {
      draft.warn("excerpt", "part of a tree is missing from the text", this.firstHoleLine);
    }
    return draft.build({
      format: "ms_print",
      command: this.command,
      options: this.options,
      timeUnit: this.timeUnit ?? this.graph.timeUnit ?? "",
      ...(!isWhole && { excerpt: { snapshotCount: declaredCount, peakId: this.peakId } }),
      ...(!isWhole && this.graph.outline && { outline: this.graph.outline }),
    });
  }

  private readHeader(line: string): void {
    const header = /(?:^|\s)(Command|Massif arguments|Number of snapshots|Detailed snapshots):(.*)$/s.exec(line);
    const value = header?.[2].trim() ?? "";
    const timeUnit = /\sn\s+time\((\w+)\)\s+total\(B\)/.exec(` ${line.slice(0, 400)}`)?.[1];
    if (timeUnit) {
      this.closeSnapshot(true);
      this.timeUnit = timeUnit;
      this.inTable = true;
    } else if (header && (this.row || this.tree || this.draft.snapshots.length > 0)) {
      if (header[1] === "Number of snapshots" && this.declaredCount !== undefined) this.stopAtSecondReport();
    } else if (header?.[1] === "Command") {
      this.command = value;
    } else if (header?.[1] === "Massif arguments") {
      this.options = value;
    } else if (header?.[1] === "Number of snapshots" && /^\d+$/.test(value)) {
      this.declaredCount = Number(value);
    } else if (header?.[1] === "Detailed snapshots") {
      this.detailedIds = new Set(value.match(/\d+/g)?.map(Number));
      const peak = /\b(\d{1,15}) \(peak\)/.exec(value);
      this.peakId = peak ? Number(peak[1]) : undefined;
    } else if (this.tree) {
      // Prose inside a tree usually stands where lines were taken out.
      this.tree.elide(this.afterSpacer);
    }
  }

  private stopAtSecondReport(): void {
    this.closeSnapshot(true);
    this.stopped = true;
    this.draft.warn(
      "mixed",
      "a second report starts here and is not shown; save it as a file of its own",
      this.draft.line,
    );
  }

  private readRow(line: string, unterminated: boolean): boolean {
    const { draft } = this;
    const words = line.slice(-400).trim().split(/\s+/);
    const cells = words.slice(-6);
    if (cells.length < 6 || !cells.every((cell) => NUMBER.test(cell))) {
      const isBrokenRow = this.inTable && words.length >= 4 && words.filter((word) => NUMBER.test(word)).length >= 4;
      if (isBrokenRow && words.length <= 6) this.warnOfBadRow(unterminated);
      return false;
    }
    const [id, time, total, heapBytes, extraBytes, stackBytes] = cells.map(parseNumber);
    const masked = cells.some((cell) => cell.includes("X"));
    if (!Number.isSafeInteger(total) || (!masked && total !== heapBytes + extraBytes + stackBytes)) {
      if (this.inTable) this.warnOfBadRow(unterminated);
      return this.inTable;
    }
    if (masked && !this.inTable) return false;
    if (masked && !this.warnedOfMask) {
      this.warnedOfMask = true;
      draft.warn("approximate", "digits masked with X are read as 0", draft.line);
    }
    this.closeSnapshot(false);
    const previous = draft.snapshots.at(-1);
    if (previous && id <= previous.id)
      draft.warn("damaged", `snapshot ${id} follows snapshot ${previous.id}`, draft.line);
    this.row = { id, time, heapBytes, extraBytes, stackBytes, line: draft.line };
    return true;
  }

  private warnOfBadRow(unterminated: boolean): void {
    this.closeSnapshot(false);
    if (unterminated)
      this.draft.warn("truncated", "the text ends inside a table row, which is left out", this.draft.line);
    else this.draft.warn("damaged", "a table row does not add up and is left out", this.draft.line);
  }

  private readTreeLine(line: string, match: RegExpExecArray, unterminated: boolean): void {
    const { draft } = this;
    const bytes = parseNumber(match[2]);
    const label = line.slice(match.index + match[0].length).trim();
    const isRoot = match[1] === undefined;
    // Prose can quote a size, and DHAT's old text has the same shape.
    if (isRoot && !/^(?:\((?:heap|page) allocation|\w+ : )/.test(label)) return;
    if (!Number.isSafeInteger(bytes) || (unterminated && !isRoot && !looksWhole(label))) return;
    const column = match.index + (match[0].startsWith(" ") ? 1 : 0);
    draft.unreadLines = 0;
    if (isRoot || !this.tree) {
      // A tree whose size is not the last row's belongs to a row that was cut out.
      if (this.tree || (isRoot && this.row?.heapBytes !== bytes)) this.closeSnapshot(false);
      this.tree = new PastedTree(draft, isRoot ? label : undefined, isRoot ? bytes : this.row?.heapBytes, column);
      this.treeLine = draft.line;
      if (!isRoot) this.tree.elide(false);
    }
    if (!isRoot) this.tree.add(column, bytes, label);
    this.afterSpacer = false;
    this.isTreeClosed = false;
    this.lastColumn = column;
  }

  private readSpacer(line: string, unterminated: boolean): void {
    if (unterminated) return;
    this.afterSpacer = true;
    this.isTreeClosed ||= line.length > this.lastColumn && !line.includes("|");
  }

  /** `treeIsWhole` says that the report itself went on, so nothing is missing at the end of the tree. */
  private closeSnapshot(treeIsWhole: boolean): void {
    const { draft, row, tree: pasted } = this;
    this.row = undefined;
    this.tree = undefined;
    const reportEndsHere = row !== undefined && row.id + 1 === this.declaredCount && this.afterSpacer;
    if (!treeIsWhole && !(reportEndsHere && (this.isTreeClosed || this.holesAreUsual())))
      pasted?.elide(this.afterSpacer);
    let tree = pasted?.finish() ?? null;
    if (pasted?.hasHoles) this.firstHoleLine ??= this.treeLine;
    if (pasted?.overflowed) {
      draft.warn("damaged", "the callers hold more bytes than the heap; this tree is left out", this.treeLine);
      tree = null;
    }
    if (row) {
      const { line, ...totals } = row;
      draft.addSnapshot({ ...totals, markedPeak: row.id === this.peakId, tree }, line);
    } else if (pasted && tree) {
      const previous = draft.snapshots.at(-1);
      const totals = { id: (previous?.id ?? -1) + 1, time: previous?.time ?? 0, heapBytes: pasted.bytes };
      draft.warn("approximate", "this tree has no table row, so its id, time and overhead are unknown", this.treeLine);
      draft.addSnapshot(
        { ...totals, extraBytes: 0, stackBytes: 0, markedPeak: false, tree, timeMissing: true },
        this.treeLine,
      );
    }
  }

  /** In pages mode callers often add up to less than their frame, so a shortfall is no sign of a cut. */
  private holesAreUsual(): boolean {
    return this.options.includes("--pages-as-heap=yes");
  }
}

function parseNumber(text: string): number {
  return Number(text.replaceAll(",", "").replaceAll("X", "0"));
}
