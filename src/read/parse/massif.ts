import type { Profile, Snapshot, SnapshotTree } from "../../profile/model.ts";
import type { Line } from "../line.ts";
import { FIELD_NAME, isElision, NODE, ROOT_LABEL } from "../shapes.ts";
import type { Draft } from "./draft.ts";
import { looksWhole } from "./label.ts";
import { NodeReader } from "./massif-nodes.ts";
import { depthsOf, type NodeLine, readPiece } from "./massif-paste.ts";

const HEADER = /^\s*(desc|cmd|time_unit):(.*)$/s;
const FIELD = new RegExp(String.raw`^(${FIELD_NAME})\s*=\s*(.*)$`, "s");
const FRAME_LABEL = /^(?:0x[\da-f]+: |in \d+ places?,)/i;
const SIZE_FIELDS = ["mem_heap_B", "mem_heap_extra_B", "mem_stacks_B"] as const;
const MOST_COMMAND_LINES = 1000;

interface OpenSnapshot {
  readonly line: number;
  readonly fields: Map<string, { readonly text: string; readonly line: number }>;
  /** The lines of a tree that may have been edited, which are judged together. */
  readonly pasted: NodeLine[];
  isElided?: boolean;
  root?: { readonly indent: number; readonly bytes: number; readonly line: number };
}

/**
 * Reads Massif's own format. It has no end marker and no snapshot count, so a cut shows only when it falls
 * inside a snapshot. heaptrack may write the header last, and announces empty callers that it never writes.
 */
export class MassifReader {
  /** Whether a line has shown the input to be in this format. */
  recognised = false;
  /** Whether the last tree was whole and indented as Massif does it. */
  hasPlainTrees = false;
  readonly nodes: NodeReader;

  private descriptions: string[] = [];
  private commandLines: string[] = [];
  private timeUnit: string | undefined;
  private inCommand = false;
  private open: OpenSnapshot | undefined;
  private ruleAwaitsSnapshot = false;
  private lastIgnoredLine = -1;
  private repeatedHeaderLine: number | undefined;
  private isShortened = false;
  private lacksNamedTree = false;
  private headerBytes = 0;
  private readonly last: { id: number; time: number } = { id: -1, time: 0 };
  private renumber = false;
  private cutInLastLine = false;

  constructor(private readonly draft: Draft) {
    this.nodes = new NodeReader(draft);
  }

  /** Whether `nodes.scan` may take the next lines. */
  get inPlainTree(): boolean {
    return this.open?.root?.indent === 0;
  }

  /** Whether the line is a second header, or a snapshot that counts from the start again. */
  mayEndAt(text: string): boolean {
    if (/^[#mh]/.test(text) || (!this.open && this.draft.snapshots.length === 0)) return false;
    const id = /^\s*snapshot=(\d+)\s*$/.exec(text)?.[1];
    if (id !== undefined) return Number(id) <= this.last.id;
    const key = HEADER.exec(text)?.[1];
    // heaptrack may write its header last.
    return key !== undefined && (this.timeUnit !== undefined || /^\s*desc: (?:--|\(none\))/.test(text));
  }

  /** Whether the lines from there to their first time are more of this process: a later dump, or a damaged id. */
  goesOnWith(lines: readonly string[]): boolean {
    const after = (key: string): string | undefined =>
      lines
        .find((line) => line.trimStart().startsWith(key))
        ?.trimStart()
        .slice(key.length);
    const command = after("cmd:")?.trim();
    if (command !== undefined && command !== this.commandLines[0]?.trim()) return false;
    return !(Number(after("time=")) < this.last.time);
  }

  /** Two trees with nothing to place them may be of two runs. */
  endsAt(text: string): boolean {
    return (
      this.open?.fields.size === 0 && this.draft.snapshots.length === 0 && ROOT_LABEL.test(NODE.exec(text)?.[4] ?? "")
    );
  }

  readLine({ text: line, isUnterminated = false, isRunOn }: Line, isIntact: boolean): void {
    const text = line.trim();
    const header = HEADER.exec(line);
    const field = header ? null : FIELD.exec(text);
    if (header) this.readHeader(header[1], header[2]);
    else if (field && (this.recognised || field[1] !== "time")) this.readField(field[1], field[2], isUnterminated);
    else if (this.inCommand && !text.startsWith("#---")) this.continueCommand(line);
    else if (text === "") this.cutInLastLine = isUnterminated && this.nodes.depth >= 0 && line !== "";
    else if (text.startsWith("#"))
      this.ruleAwaitsSnapshot ||= this.recognised && /^#-*$/.test(text) && this.openIsComplete();
    else this.readNode(isRunOn ? text : line, isUnterminated, isIntact);
  }

  finish(): Profile {
    const { draft } = this;
    this.closeSnapshot(true);
    const isPiece = this.isPiece();
    if (isPiece && draft.snapshots.length > 0) {
      draft.warn("excerpt", `the text holds ${draft.snapshots.length} of an unknown number of snapshots`, undefined);
    } else if (this.ruleAwaitsSnapshot || this.repeatedHeaderLine !== undefined) {
      draft.warn("truncated", "the file ends where a snapshot should start", draft.line);
    }
    const command = this.commandLines.join("\n");
    return draft.build({
      format: "massif",
      command: command.trim(),
      options: this.descriptions.map((description) => description.trim()).join(" "),
      timeUnit: this.timeUnit ?? "",
      verbatim: { descriptions: this.descriptions, command: command.trimStart(), latin1: draft.sawLatin1 },
      ...((isPiece || draft.hasWarned("truncated")) && {
        excerpt: { peakId: draft.snapshots.find(({ markedPeak }) => markedPeak)?.id },
      }),
    });
  }

  /** Without its header, only a first snapshot and a marked peak suggest that the text is the whole run. */
  private isPiece(): boolean {
    const { snapshots } = this.draft;
    const looksComplete = snapshots[0]?.id === 0 && snapshots.some(({ markedPeak }) => markedPeak);
    const isStrippedOfTrees = this.lacksNamedTree && !snapshots.some(({ tree }) => tree);
    return this.isShortened || isStrippedOfTrees || (this.timeUnit === undefined && !looksComplete);
  }

  private readHeader(key: string, value: string): void {
    if (this.timeUnit !== undefined && (this.open || this.draft.snapshots.length > 0)) {
      this.closeSnapshot(false);
      this.repeatedHeaderLine ??= this.draft.line;
      return;
    }
    this.inCommand = key === "cmd";
    this.countHeader(value);
    if (key === "cmd") this.commandLines = [value];
    else if (key === "desc") this.descriptions = [...this.descriptions.slice(-MOST_COMMAND_LINES), value];
    else {
      this.timeUnit = value.trim();
      this.recognised = true;
    }
  }

  /** A newline in a program argument splits the `cmd` line. */
  private continueCommand(line: string): void {
    this.countHeader(line);
    this.inCommand = this.commandLines.push(line) < MOST_COMMAND_LINES;
  }

  private countHeader(text: string): void {
    this.headerBytes += text.length;
    this.draft.enforce("headerBytes", this.headerBytes);
  }

  private readField(key: string, text: string, unterminated: boolean): void {
    const name = key === "mem_heap_admin_B" ? "mem_heap_extra_B" : key;
    this.inCommand = false;
    this.recognised = true;
    // A repeated field means that the next snapshot has lost its first lines.
    if (name === "snapshot" || this.open?.fields.has(name) || this.open?.fields.size === 0) this.closeSnapshot(false);
    this.ruleAwaitsSnapshot = false;
    this.open ??= { line: this.draft.line, fields: new Map(), pasted: [] };
    if (name === "snapshot") this.last.id = Number(text);
    if (name === "time") this.last.time = Number(text);
    if (unterminated && text !== "empty") this.cutInLastLine = true;
    else this.open.fields.set(name, { text, line: this.draft.line });
  }

  private readNode(line: string, unterminated: boolean, isIntact: boolean): void {
    const { draft } = this;
    const node = NODE.exec(line);
    const label = node?.[4]?.trim() ?? "";
    const isRoot = ROOT_LABEL.test(label);
    if (!this.recognised && !isRoot && !FRAME_LABEL.test(label)) return;
    this.recognised = true;
    if (!node && isElision(line)) {
      this.isShortened = true;
      if (this.open) this.open.isElided = true;
    } else if (unterminated && !(node && looksWhole(label)) && this.mayBeCut(line)) {
      this.cutInLastLine = true;
    } else if (!node) {
      if (draft.line !== this.lastIgnoredLine + 1 && !/^\s*(```|~~~)/.test(line)) {
        draft.warn("ignored-text", "ignored text that is not part of a Massif profile", draft.line);
      }
      this.lastIgnoredLine = draft.line;
    } else {
      if (isRoot && this.open?.pasted.length) this.closeSnapshot(false);
      this.open ??= { line: draft.line, fields: new Map(), pasted: [] };
      const { open } = this;
      const [indent, callers, bytes] = [node[1].length, Number(node[2]), Number(node[3])];
      draft.unreadLines = 0;
      if (open.root) this.nodes.add(indent - open.root.indent, callers, bytes, label);
      else if (isIntact && open.pasted.length === 0 && open.fields.size > 0)
        this.startTree(open, indent, callers, bytes, label);
      else {
        const followsElision = open.isElided === true;
        draft.enforce(
          "pastedTreeLines",
          open.pasted.push({ number: draft.line, indent, callers, bytes, label, followsElision }),
        );
      }
    }
  }

  private startTree(open: OpenSnapshot, indent: number, callers: number, bytes: number, label: string): void {
    open.root = { indent, bytes, line: this.draft.line };
    this.nodes.startTree(label, callers, bytes);
  }

  /** Hands the lines of a tree that was not shortened on purpose to the reader that checks every count. */
  private replay(open: OpenSnapshot): void {
    const { draft } = this;
    const { line } = draft;
    const { depths, isWhole } = depthsOf(open.pasted);
    this.hasPlainTrees = isWhole && open.pasted.every(({ indent }, at) => indent === depths[at]);
    open.pasted.forEach(({ number, callers, bytes, label }, at) => {
      draft.line = number;
      if (at === 0) this.startTree(open, 0, callers, bytes, label);
      else this.nodes.add(depths[at], callers, bytes, label);
    });
    draft.line = line;
  }

  private mayBeCut(line: string): boolean {
    const text = line.trim();
    return /^n(\d+(:.*)?)?$/s.test(text) || !this.openIsComplete() || "snapshot".startsWith(text);
  }

  private openIsComplete(): boolean {
    return this.open?.fields.has("heap_tree") ?? true;
  }

  private closeSnapshot(atEnd: boolean): void {
    const { open, draft } = this;
    if (!open) return;
    this.open = undefined;
    const idText = open.fields.get("snapshot")?.text ?? "";
    const previous = draft.snapshots.at(-1);
    const id = /^\d{1,15}$/.test(idText) && !this.renumber ? Number(idText) : (previous?.id ?? -1) + 1;
    const hasSizes = SIZE_FIELDS.every((name) => open.fields.has(name));
    const isEdited = open.isElided || this.timeUnit === undefined || open.fields.size === 0;
    if (isEdited && !hasSizes && open.pasted.length > 0) {
      this.keepLoneTree(open);
      return;
    }
    const isPiece = isEdited && open.pasted.length > 0 && !(depthsOf(open.pasted).isWhole && hasRoot(open));
    if (!isPiece && open.pasted.length > 0) this.replay(open);
    const sizes = this.readSizes(open, id, atEnd);
    const unlistedBytes = sizes && open.root && !this.isValgrinds() ? Math.max(0, sizes[0] - open.root.bytes) : 0;
    const tree = isPiece ? this.readPiece(open, sizes?.[0]) : this.finishTree(open, id, atEnd, unlistedBytes);
    if (!sizes) return;

    const timeField = open.fields.get("time");
    const timeMissing = !/^\d{1,20}(\.\d+)?(e[-+]?\d\d?)?$/.test(timeField?.text ?? "");
    if (timeMissing) {
      const message = `snapshot ${id} has no readable time; it is drawn at the time of the one before`;
      draft.warn("damaged", message, timeField?.line ?? open.line);
    }
    const [heapBytes, extraBytes, stackBytes] = sizes;
    const snapshot: Snapshot = {
      id,
      time: timeMissing ? (previous?.time ?? 0) : Number(timeField?.text),
      heapBytes,
      extraBytes,
      stackBytes,
      markedPeak: open.fields.get("heap_tree")?.text === "peak",
      tree,
      ...(timeMissing && { timeMissing }),
    };
    if (tree && open.root && open.root.bytes + unlistedBytes !== heapBytes) {
      const message = `snapshot ${id} has a tree of ${open.root.bytes} bytes but a heap of ${heapBytes}, and keeps its totals only`;
      draft.warn("damaged", message, open.root.line);
      this.keep({ ...snapshot, tree: null }, open.line);
    } else {
      this.keep(snapshot, open.line);
    }
  }

  private readPiece(open: OpenSnapshot, heapBytes: number | undefined): SnapshotTree | null {
    const { tree, hasHoles } = readPiece(this.draft, open.pasted, hasRoot(open), heapBytes);
    if (hasHoles) this.draft.warn("excerpt", "part of a tree is missing from the text", open.pasted[0].number);
    return tree;
  }

  private keepLoneTree(open: OpenSnapshot): void {
    const stated = Number(/^\d{1,15}$/.exec(open.fields.get("mem_heap_B")?.text ?? "")?.[0]);
    const known = hasRoot(open) ? open.pasted[0].bytes : Number.isNaN(stated) ? undefined : stated;
    const { tree, heapBytes, hasHoles } = readPiece(this.draft, open.pasted, hasRoot(open), known);
    this.isShortened = true;
    if (hasHoles) this.draft.warn("excerpt", "part of a tree is missing from the text", open.pasted[0].number);
    if (tree && Number.isSafeInteger(heapBytes))
      this.draft.addLoneTree(tree, heapBytes, known === undefined ? "unknown" : undefined, open.line);
  }

  /** After a second header come more dumps of one process, each of which counts from 0. */
  private keep(snapshot: Snapshot, line: number): void {
    const { draft } = this;
    const previous = draft.snapshots.at(-1);
    this.renumber ||= this.repeatedHeaderLine !== undefined && previous !== undefined;
    this.repeatedHeaderLine = undefined;
    const id = this.renumber && previous ? previous.id + 1 : snapshot.id;
    if (previous && !previous.timeMissing && id <= previous.id)
      draft.warn("damaged", `snapshot ${id} follows snapshot ${previous.id}`, line);
    // Massif numbers its snapshots as it writes them, so a gap that no damage explains was cut out.
    this.isShortened ||= this.isValgrinds() && id > (previous?.id ?? -1) + 1 && !draft.firstFault();
    draft.addSnapshot({ ...snapshot, id }, line);
  }

  private isValgrinds(): boolean {
    return this.descriptions.every((description) => /^\s*(?:--|\(none\))/.test(description));
  }

  private readSizes(open: OpenSnapshot, id: number, atEnd: boolean): number[] | undefined {
    const sizes: number[] = [];
    for (const name of SIZE_FIELDS) {
      const field = open.fields.get(name);
      if (field && /^\d+$/.test(field.text) && Number.isSafeInteger(Number(field.text))) {
        sizes.push(Number(field.text));
      } else if (!field && open.isElided) {
        this.draft.warn("excerpt", `the text lacks the ${name} of snapshot ${id}, which is left out`, open.line);
        return undefined;
      } else if (!field && atEnd) {
        this.draft.warn("truncated", `the file ends inside snapshot ${id}, which is left out`, this.draft.line);
        return undefined;
      } else {
        this.draft.warn("damaged", `snapshot ${id} has no readable ${name} and is left out`, field?.line ?? open.line);
        return undefined;
      }
    }
    return sizes;
  }

  private finishTree(open: OpenSnapshot, id: number, atEnd: boolean, unlistedBytes: number): SnapshotTree | null {
    const { draft, nodes } = this;
    const tree = open.root ? nodes.finishTree(unlistedBytes) : null;
    if (!SIZE_FIELDS.every((name) => open.fields.has(name))) return null;
    const treeIsAbsent = !tree && open.fields.get("heap_tree")?.text !== "empty";
    const mayOmitCallers = !atEnd || this.descriptions.some((description) => description.includes("heaptrack"));
    const callersAreAbsent = tree !== null && (nodes.lostBytes || (nodes.lostCallers && !mayOmitCallers));
    if (tree && nodes.fault) {
      draft.warn("damaged", `${nodes.fault.cause}; snapshot ${id} keeps its totals but not its tree`, nodes.fault.line);
    } else if (treeIsAbsent && (open.isElided || this.timeUnit === undefined)) {
      this.isShortened = true;
    } else if (atEnd && (treeIsAbsent || callersAreAbsent || (this.cutInLastLine && !tree))) {
      draft.warn("truncated", `the file ends inside snapshot ${id}, which keeps its totals only`, draft.line);
    } else if (treeIsAbsent || callersAreAbsent) {
      this.lacksNamedTree ||= treeIsAbsent;
      draft.warn(
        "damaged",
        `snapshot ${id} lacks lines of its tree, and keeps its totals only`,
        open.root?.line ?? open.line,
      );
    } else {
      return tree;
    }
    return null;
  }
}

/** Other writers give the root any label, but only a root stands in the first column. */
function hasRoot({ pasted: [{ label, indent }] }: OpenSnapshot): boolean {
  return ROOT_LABEL.test(label) || (indent === 0 && !FRAME_LABEL.test(label));
}
