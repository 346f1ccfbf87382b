import type { Profile, Snapshot, SnapshotTree } from "../../profile/model.ts";
import type { Draft } from "./draft.ts";
import { looksWhole } from "./label.ts";
import { NodeReader } from "./massif-nodes.ts";

const HEADER = /^\s*(desc|cmd|time_unit):(.*)$/s;
const FIELD = /^(snapshot|time|mem_heap_B|mem_heap_extra_B|mem_heap_admin_B|mem_stacks_B|heap_tree)\s*=\s*(.*)$/s;
const NODE = /^(\s*)n(\d+):\s+(\d+)(?:\s+(.*))?$/s;
const SIZE_FIELDS = ["mem_heap_B", "mem_heap_extra_B", "mem_stacks_B"] as const;
const MOST_COMMAND_LINES = 1000;

interface OpenSnapshot {
  readonly line: number;
  readonly fields: Map<string, { readonly text: string; readonly line: number }>;
  root?: { readonly indent: number; readonly bytes: number; readonly line: number };
}

/**
 * Reads Massif's own format. It has no end marker and no snapshot count, so a cut shows only when it falls
 * inside a snapshot. heaptrack may write the header last, and announces empty callers that it never writes.
 */
export class MassifReader {
  /** Whether a line has shown the input to be in this format. */
  recognised = false;
  readonly nodes: NodeReader;

  private descriptions: string[] = [];
  private commandLines: string[] = [];
  private timeUnit: string | undefined;
  private inCommand = false;
  private open: OpenSnapshot | undefined;
  private ruleAwaitsSnapshot = false;
  private lastIgnoredLine = -1;
  private repeatedHeaderLine: number | undefined;
  private stopped = false;
  private renumber = false;
  private cutInLastLine = false;

  constructor(private readonly draft: Draft) {
    this.nodes = new NodeReader(draft);
  }

  /** Whether `nodes.scan` may take the next lines. */
  get inPlainTree(): boolean {
    return this.open?.root?.indent === 0;
  }

  /** `unterminated` marks a last line without a line end, which may have been cut anywhere. */
  readLine(line: string, unterminated: boolean): void {
    const text = line.trim();
    if (this.stopped) {
      this.draft.unreadLines = 0;
      return;
    }
    const header = HEADER.exec(line);
    const field = header ? null : FIELD.exec(text);
    if (header) this.readHeader(header[1], header[2]);
    else if (field && (this.recognised || field[1] === "snapshot")) this.readField(field[1], field[2], unterminated);
    else if (this.inCommand && !text.startsWith("#---")) this.continueCommand(line);
    else if (!this.recognised || text === "") this.cutInLastLine = unterminated && this.nodes.depth >= 0 && line !== "";
    else if (text.startsWith("#")) this.ruleAwaitsSnapshot ||= /^#-*$/.test(text) && this.openIsComplete();
    else this.readNode(line, unterminated);
  }

  finish(): Profile {
    this.closeSnapshot(true);
    if (this.ruleAwaitsSnapshot || this.repeatedHeaderLine !== undefined) {
      this.draft.warn("truncated", "the file ends where a snapshot should start", this.draft.line);
    }
    const command = this.commandLines.join("\n");
    return this.draft.build({
      format: "massif",
      command: command.trim(),
      options: this.descriptions.map((description) => description.trim()).join(" "),
      timeUnit: this.timeUnit ?? "",
      verbatim: { descriptions: this.descriptions, command: command.trimStart(), latin1: this.draft.sawLatin1 },
    });
  }

  private readHeader(key: string, value: string): void {
    if (this.timeUnit !== undefined && (this.open || this.draft.snapshots.length > 0)) {
      this.closeSnapshot(false);
      this.repeatedHeaderLine ??= this.draft.line;
      return;
    }
    this.inCommand = key === "cmd";
    if (key === "cmd") this.commandLines = [value];
    else if (key === "desc") this.descriptions = [...this.descriptions.slice(-MOST_COMMAND_LINES), value];
    else {
      this.timeUnit = value.trim();
      this.recognised = true;
    }
  }

  /** A newline in a program argument splits the `cmd` line. */
  private continueCommand(line: string): void {
    this.inCommand = this.commandLines.push(line) < MOST_COMMAND_LINES;
  }

  private readField(key: string, text: string, unterminated: boolean): void {
    const name = key === "mem_heap_admin_B" ? "mem_heap_extra_B" : key;
    this.inCommand = false;
    this.recognised = true;
    // A repeated field means that the next snapshot has lost its first lines.
    if (name === "snapshot" || this.open?.fields.has(name)) this.closeSnapshot(false);
    this.ruleAwaitsSnapshot = false;
    this.open ??= { line: this.draft.line, fields: new Map() };
    if (unterminated && text !== "empty") this.cutInLastLine = true;
    else this.open.fields.set(name, { text, line: this.draft.line });
  }

  private readNode(line: string, unterminated: boolean): void {
    const { open, draft } = this;
    const node = NODE.exec(line);
    const label = node?.[4]?.trim() ?? "";
    if (unterminated && !(node && looksWhole(label)) && this.mayBeCut(line)) {
      this.cutInLastLine = true;
    } else if (!node || !open) {
      if (draft.line !== this.lastIgnoredLine + 1 && !/^\s*(```|~~~)/.test(line)) {
        draft.warn("ignored-text", "ignored text that is not part of a Massif profile", draft.line);
      }
      this.lastIgnoredLine = draft.line;
    } else if (open.root) {
      draft.unreadLines = 0;
      this.nodes.add(node[1].length - open.root.indent, Number(node[2]), Number(node[3]), label);
    } else {
      open.root = { indent: node[1].length, bytes: Number(node[3]), line: draft.line };
      this.nodes.startTree(label, Number(node[2]), Number(node[3]));
    }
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
    const tree = this.finishTree(open, id, atEnd);
    const sizes = this.readSizes(open, id, atEnd);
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
    if (tree && open.root && open.root.bytes !== heapBytes) {
      const message = `snapshot ${id} has a tree of ${open.root.bytes} bytes but a heap of ${heapBytes}, and keeps its totals only`;
      draft.warn("damaged", message, open.root.line);
      this.keep({ ...snapshot, tree: null }, open.line);
    } else {
      this.keep(snapshot, open.line);
    }
  }

  /** After a second header, later times are more dumps of one process, and earlier ones are another process. */
  private keep(snapshot: Snapshot, line: number): void {
    const previous = this.draft.snapshots.at(-1);
    const headerLine = this.repeatedHeaderLine;
    this.repeatedHeaderLine = undefined;
    if (headerLine === undefined || !previous) {
      if (previous && snapshot.id <= previous.id) {
        this.draft.warn("damaged", `snapshot ${snapshot.id} follows snapshot ${previous.id}`, line);
      }
      this.draft.addSnapshot(snapshot, line);
    } else if (snapshot.time >= previous.time) {
      this.renumber = true;
      this.draft.addSnapshot({ ...snapshot, id: previous.id + 1 }, line);
    } else {
      this.stopped = true;
      const advice = `read it with: tail -n +${headerLine} FILE | massif-view -`;
      this.draft.warn("mixed", `a second profile starts here and is not shown; ${advice}`, headerLine);
    }
  }

  private readSizes(open: OpenSnapshot, id: number, atEnd: boolean): number[] | undefined {
    const sizes: number[] = [];
    for (const name of SIZE_FIELDS) {
      const field = open.fields.get(name);
      if (field && /^\d+$/.test(field.text) && Number.isSafeInteger(Number(field.text))) {
        sizes.push(Number(field.text));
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

  private finishTree(open: OpenSnapshot, id: number, atEnd: boolean): SnapshotTree | null {
    const { draft, nodes } = this;
    const tree = open.root ? nodes.finishTree() : null;
    if (!SIZE_FIELDS.every((name) => open.fields.has(name))) return null;
    const treeIsAbsent = !tree && open.fields.get("heap_tree")?.text !== "empty";
    const mayOmitCallers = !atEnd || this.descriptions.some((description) => description.includes("heaptrack"));
    const callersAreAbsent = tree !== null && (nodes.lostBytes || (nodes.lostCallers && !mayOmitCallers));
    if (tree && nodes.fault) {
      draft.warn("damaged", `${nodes.fault.cause}; snapshot ${id} keeps its totals but not its tree`, nodes.fault.line);
    } else if (atEnd && (treeIsAbsent || callersAreAbsent || (this.cutInLastLine && !tree))) {
      draft.warn("truncated", `the file ends inside snapshot ${id}, which keeps its totals only`, draft.line);
    } else if (treeIsAbsent || callersAreAbsent) {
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
