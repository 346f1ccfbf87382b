import type { Excerpt, Profile } from "../../profile/model.ts";
import { formatBytes } from "../../units.ts";
import type { Line } from "../line.ts";
import { BRANCH, isElision, ROOT_LABEL, TABLE_TITLE } from "../shapes.ts";
import type { Draft } from "./draft.ts";
import { looksWhole } from "./label.ts";
import { GraphReader } from "./ms-print-graph.ts";
import { parseNumber, parseRow, type Row, resemblesRow } from "./ms-print-row.ts";
import { type TreeLine, TreeLines } from "./ms-print-tree.ts";

const RULE = /-{40}\s*$/;
const HEADING = /(?:^|\s)(Command|Massif arguments|ms_print arguments|Number of snapshots|Detailed snapshots):(.*)$/s;
/** Code fences, and what is left of a rule, a title or a graph. */
const DECORATION = /^\s*(?:```|~~~)|^[-=|:@#.,\s]*(?:[KMGT]?B|stacks\(B\))?\s*$/;

/** Reads one ms_print report, or any part of it, out of whatever text surrounds it. */
export class MsPrintReader {
  private readonly graph = new GraphReader();
  private command = "";
  private options = "";
  private timeUnit: string | undefined;
  private declaredCount: number | undefined;
  private detailedIds: Set<number> | undefined;
  private peakId: number | undefined;
  private row: (Row & { readonly line: number }) | undefined;
  private lastRow: Row | undefined;
  private tree: TreeLines | undefined;
  private hasData = false;
  private firstHoleLine: number | undefined;
  /** Text since the last line of the report. It is worth a warning only if the report goes on. */
  private proseLine: number | undefined;
  /** Nothing but rows and trees has come since the last row. */
  private isInStep = false;
  private warnedOfMask = false;

  /** `isForeign` says that the text is another tool's, so that numbers alone prove nothing. */
  constructor(
    private readonly draft: Draft,
    private readonly isForeign: boolean,
  ) {}

  get recognised(): boolean {
    return this.hasData || this.timeUnit !== undefined || this.graph.topBytes !== undefined;
  }

  /** A report's parts come in one order and its snapshots count up, so a step back starts another run. */
  endsAt(text: string): boolean {
    const hasTable = this.hasData || this.lastRow !== undefined;
    const hasCount = hasTable || this.declaredCount !== undefined;
    const hasGraph = hasCount || this.graph.topBytes !== undefined;
    const branch = text.includes("% ") ? BRANCH.exec(text) : null;
    if (branch)
      return (
        !branch[1] && !this.lastRow && this.hasData && ROOT_LABEL.test(text.slice(branch.index + branch[0].length))
      );
    const heading = HEADING.exec(text)?.[1];
    if (heading === "Command" || heading === "Massif arguments") return hasGraph;
    if (heading) return heading === "Number of snapshots" && hasCount;
    if (this.graph.startsAt(text)) return hasGraph;
    if (TABLE_TITLE.test(text)) return this.lastRow !== undefined && !this.recognised;
    const row = this.lastRow && !this.isInStep ? parseRow(text, this.timeUnit !== undefined) : undefined;
    return row !== undefined && this.stepsBack(row) && !this.repeatsRow(row);
  }

  readLine(line: Line): void {
    const { text, isUnterminated = false } = line;
    const branch = text.includes("% ") ? BRANCH.exec(text) : null;
    if (this.graph.readLine(text) || (branch && this.readTreeLine(line, branch))) this.reportGoesOn();
    else if (!/[^|\s]/.test(text)) {
      if (!isUnterminated) this.tree?.addSpacer(text);
    } else if (isElision(text)) {
      this.tree?.elide(true);
      this.isInStep = false;
    } else if (RULE.test(text.slice(-200))) {
      this.closeSnapshot(true);
      this.isInStep = false;
    } else if (this.readHeading(text) || this.readRow(text, isUnterminated)) this.reportGoesOn();
    else this.readProse(text);
  }

  finish(): Profile {
    const { draft, declaredCount, graph } = this;
    this.closeSnapshot(false);
    const count = draft.snapshots.length;
    const startsAtZero = draft.snapshots.every((snapshot, index) => snapshot.id === index);
    const hasEveryRow = declaredCount !== undefined && count >= declaredCount;
    const lacksTree = draft.snapshots.some(({ id, tree }) => this.detailedIds?.has(id) && !tree);
    if (!hasEveryRow) {
      if (graph.topBytes !== undefined && !graph.outline) {
        const peak = `only its peak, ${formatBytes(graph.topBytes)}, can be read`;
        draft.warn("excerpt", `the graph is not drawn, because ${graph.fault}; ${peak}`, undefined);
      }
      const held = declaredCount === undefined ? `${count} of an unknown number of` : `${count} of ${declaredCount}`;
      const graphNote = graph.outline ? "; the rest of the run is read off the graph and is approximate" : "";
      draft.warn("excerpt", `the text holds ${held} snapshots${graphNote}`, startsAtZero ? draft.line : undefined);
    }
    if (this.firstHoleLine !== undefined || (hasEveryRow && lacksTree)) {
      draft.warn("excerpt", "part of a tree is missing from the text", this.firstHoleLine);
    }
    const excerpt: Excerpt = {
      snapshotCount: declaredCount,
      peakId: this.peakId,
      treeCount: this.detailedIds?.size,
      drawnPeakBytes: graph.topBytes === undefined ? undefined : Math.round(graph.topBytes),
    };
    return draft.build({
      format: "ms_print",
      command: this.command,
      options: this.options,
      timeUnit: this.timeUnit ?? graph.timeUnit ?? "",
      ...((!hasEveryRow || lacksTree) && { excerpt }),
      ...(!hasEveryRow && graph.outline && { outline: graph.outline }),
    });
  }

  private readHeading(text: string): boolean {
    const timeUnit = TABLE_TITLE.exec(text.slice(0, 400))?.[1];
    if (timeUnit) {
      this.closeSnapshot(true);
      this.timeUnit = timeUnit;
      this.isInStep = false;
      return true;
    }
    const heading = HEADING.exec(text);
    const value = heading?.[2].trim() ?? "";
    if (heading?.[1] === "Command") this.command = value;
    else if (heading?.[1] === "Massif arguments") this.options = value;
    else if (heading?.[1] === "ms_print arguments")
      this.graph.statedRows = Number(/--y=(\d+)/.exec(value)?.[1]) || undefined;
    else if (heading?.[1] === "Number of snapshots")
      this.declaredCount = Number(/^\d{1,9}\b/.exec(value)?.[0]) || undefined;
    else if (heading) {
      const list = value.split("]")[0];
      this.detailedIds = new Set(list.match(/\d+/g)?.map(Number));
      const peak = /\b(\d{1,15}) \(peak\)/.exec(list);
      this.peakId = peak ? Number(peak[1]) : undefined;
    }
    return heading !== null;
  }

  private readProse(text: string): void {
    // Prose inside a tree usually stands where lines were taken out.
    this.tree?.elide();
    this.isInStep = false;
    if (/-> ?[\d.,]+ ?%|^[\d,\s]*\d,\d{3}[\d,\s]*$/.test(text.slice(0, 1000))) {
      this.draft.warn("ignored-text", "ignored a line that looks like a broken part of the report", this.draft.line);
    } else if (this.hasData && !DECORATION.test(text.slice(0, 1000))) this.proseLine ??= this.draft.line;
  }

  private reportGoesOn(): void {
    if (this.proseLine !== undefined)
      this.draft.warn("ignored-text", "ignored text that is not part of the report", this.proseLine);
    this.proseLine = undefined;
  }

  private stepsBack({ id }: Row): boolean {
    return this.lastRow !== undefined && id <= this.lastRow.id;
  }

  /** People quote the whole table, and then one row again above its tree. */
  private repeatsRow({ id, time, heapBytes }: Row): boolean {
    const known = this.row?.id === id ? this.row : this.draft.snapshots.findLast((snapshot) => snapshot.id === id);
    return id > 0 && known?.time === time && known.heapBytes === heapBytes;
  }

  private readRow(text: string, isUnterminated: boolean): boolean {
    const { draft } = this;
    const inTable = this.timeUnit !== undefined;
    const row = this.isForeign && !inTable ? undefined : parseRow(text, inTable);
    if (!row) {
      if (!(inTable || this.isInStep) || !this.recognised || !resemblesRow(text)) return false;
      this.closeSnapshot(false);
      if (isUnterminated) draft.warn("truncated", "the text ends inside a table row, which is left out", draft.line);
      else draft.warn("damaged", "a table row does not add up and is left out", draft.line);
      return true;
    }
    if (row.isMasked && !this.warnedOfMask) {
      this.warnedOfMask = true;
      draft.warn("approximate", "digits masked with X are read as 0", draft.line);
    }
    this.closeSnapshot(false);
    const isRepeat = this.stepsBack(row) && this.repeatsRow(row);
    if (this.stepsBack(row) && !isRepeat)
      draft.warn("damaged", `snapshot ${row.id} follows snapshot ${this.lastRow?.id}`, draft.line);
    if (!isRepeat) this.lastRow = row;
    this.row = { ...row, line: draft.line };
    this.hasData ||= inTable || row.isUnmistakable;
    this.isInStep = true;
    return true;
  }

  private readTreeLine({ text, isRunOn = false, isUnterminated }: Line, match: RegExpExecArray): boolean {
    const { draft } = this;
    const bytes = parseNumber(match[3]);
    const label = text.slice(match.index + match[0].length).trim();
    const isRoot = match[1] === undefined && ROOT_LABEL.test(label);
    // Prose can quote a size, and DHAT's old text has the same shape.
    if (!Number.isSafeInteger(bytes) || (!match[1] && !isRoot && !label.startsWith("0x"))) return false;
    if (isUnterminated && !isRoot && !looksWhole(label)) {
      draft.warn("truncated", "the text ends inside a tree line, which is left out", draft.line);
      return true;
    }
    const prefix = text.slice(0, match.index + (match[0].startsWith(" ") ? 1 : 0));
    const treeLine: TreeLine = { prefix, percent: Number(match[2]), bytes, label, isRunOn };
    draft.unreadLines = 0;
    if (isRoot || !this.tree) {
      // A tree whose size is not the last row's belongs to a row that was cut out.
      if (this.tree || !this.isOfRow(treeLine, isRoot)) this.closeSnapshot(false);
      this.tree = new TreeLines(draft, draft.line, isRoot ? treeLine : undefined);
    }
    if (!isRoot) this.tree.add(treeLine);
    this.hasData = true;
    return true;
  }

  private isOfRow({ bytes, percent }: TreeLine, isRoot: boolean): boolean {
    if (!this.row || isRoot) return this.row?.heapBytes === bytes;
    const { heapBytes, extraBytes, stackBytes } = this.row;
    return !(Math.abs((100 * bytes) / (heapBytes + extraBytes + stackBytes) - percent) > 0.011);
  }

  /** `treeIsWhole` says that the report itself went on, so nothing is missing at the end of the tree. */
  private closeSnapshot(treeIsWhole: boolean): void {
    const { draft, row, tree: lines } = this;
    this.row = undefined;
    this.tree = undefined;
    const reportEndsHere = row !== undefined && row.id + 1 === this.declaredCount && lines?.spacer !== undefined;
    if (!treeIsWhole && !(reportEndsHere && (lines.isClosed || this.holesAreUsual()))) lines?.elide();
    const read = lines?.read(row?.heapBytes);
    if (read?.hasHoles) this.firstHoleLine ??= lines?.line;
    if (row) {
      const { id, time, heapBytes, extraBytes, stackBytes, line } = row;
      const tree = read?.tree ?? null;
      const snapshot = { id, time, heapBytes, extraBytes, stackBytes, markedPeak: id === this.peakId, tree };
      if (!draft.completeSnapshot(snapshot)) draft.addSnapshot(snapshot, line);
    } else if (lines && read?.tree) {
      draft.addLoneTree(read.tree, read.heapBytes, read.heapIs, lines.line);
    }
  }

  /** In pages mode callers often add up to less than their frame, so a shortfall is no sign of a cut. */
  private holesAreUsual(): boolean {
    return this.options.includes("--pages-as-heap=yes");
  }
}
