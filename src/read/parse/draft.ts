import { CallTreeBuilder } from "../../profile/call-tree.ts";
import { FrameTable } from "../../profile/frames.ts";
import type { Profile, Snapshot, SnapshotTree, Warning } from "../../profile/model.ts";
import { latin1 } from "../byte-stream.ts";
import { LIMITS, type Limit, LimitError, type Usage, use } from "../limits.ts";
import { parseLabel } from "./label.ts";

const MOST_WARNINGS_PER_CODE = 10;
const MOST_ROWS_SEARCHED = 1000;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The profile being read, and where the reader is. Shared by the readers of both text formats. */
export class Draft {
  /** The number of the line being read, from 1. */
  line = 0;
  /** Lines since the last snapshot ended that were part of no tree. */
  unreadLines = 0;
  sawLatin1 = false;
  readonly snapshots: Snapshot[] = [];
  readonly calls = new CallTreeBuilder();
  private readonly table = new FrameTable();
  private readonly warnings: Warning[] = [];
  private readonly warningCounts = new Map<Warning["code"], number>();
  private leadingTreeLine: number | undefined;

  constructor(
    readonly name: string,
    private readonly usage: Usage,
  ) {}

  /** Paths and arguments reach a profile as raw bytes, so each piece of text has its own encoding. */
  decode(bytes: Uint8Array): string {
    if (!this.sawLatin1) {
      try {
        return utf8.decode(bytes);
      } catch {
        this.sawLatin1 = true;
      }
    }
    // Failing is slow, so from here on the lenient decoder tells the two apart.
    const text = lenientUtf8.decode(bytes);
    return text.includes("\uFFFD") ? latin1(bytes) : text;
  }

  frameFor(label: string): number {
    const known = this.table.find(label);
    if (known !== undefined) return known;
    this.use("frameTextBytes", label.length);
    this.use("distinctFrames", 1);
    return this.table.add(parseLabel(label));
  }

  child(parent: number, frame: number): number {
    const { size } = this.calls;
    const node = this.calls.child(parent, frame);
    if (node === size) this.use("callPaths", 1);
    return node;
  }

  addSnapshot(snapshot: Snapshot, line: number): void {
    this.placeLeadingTree(snapshot);
    const previous = this.snapshots.at(-1);
    if (previous && snapshot.time < previous.time) {
      this.warn("time-order", `time steps back at snapshot ${snapshot.id}`, line);
    }
    this.unreadLines = 0;
    this.use("stacks", snapshot.tree?.nodes.length ?? 0);
    this.use("snapshots", 1);
    this.snapshots.push(snapshot);
  }

  /** Gives its tree to a snapshot that the text has listed before. Returns whether there is one. */
  completeSnapshot(snapshot: Snapshot): boolean {
    const { snapshots } = this;
    if (snapshot.id > (snapshots.at(-1)?.id ?? -1)) return false;
    const at = snapshots.findLastIndex(({ id }) => id === snapshot.id);
    if (at < 0 || snapshots[at].time !== snapshot.time || snapshots[at].heapBytes !== snapshot.heapBytes) return false;
    if (!snapshots[at].tree) {
      this.use("stacks", snapshot.tree?.nodes.length ?? 0);
      snapshots[at] = snapshot;
    }
    return true;
  }

  /** A tree without the lines that give its snapshot's id, time and overhead. Its size may tell which it is. */
  addLoneTree(tree: SnapshotTree, heapBytes: number, heapIs: Snapshot["heapIs"], line: number): void {
    const previous = this.snapshots.at(-1);
    const owners = this.snapshots.slice(-MOST_ROWS_SEARCHED).filter((row) => !row.tree && row.heapBytes === heapBytes);
    if (!heapIs && owners.length === 1 && this.completeSnapshot({ ...owners[0], tree })) return;
    if (previous && heapIs === "unknown") {
      this.warn("excerpt", "this branch has no root and no snapshot, and is left out", line);
      return;
    }
    this.warn(
      "approximate",
      "the text does not give this tree's snapshot, so its id, time and overhead are unknown",
      line,
    );
    const totals = { id: (previous?.id ?? -1) + 1, time: previous?.time ?? 0, heapBytes, extraBytes: 0, stackBytes: 0 };
    this.addSnapshot({ ...totals, markedPeak: false, tree, timeMissing: true, ...(heapIs && { heapIs }) }, line);
    if (!previous) this.leadingTreeLine = line;
  }

  /** Text that starts inside a tree tells where that was only later. A scrap of a tree gives way to any other. */
  private placeLeadingTree(next: Snapshot): void {
    const { snapshots, leadingTreeLine } = this;
    if (leadingTreeLine === undefined || next.timeMissing) return;
    if (next.id === 0 || (snapshots[0].heapIs && next.tree)) {
      snapshots.shift();
      this.leadingTreeLine = undefined;
      this.warn("excerpt", "this tree belongs to no snapshot of the text, and is left out", leadingTreeLine);
    } else if (snapshots.length === 1) snapshots[0] = { ...snapshots[0], id: next.id - 1, time: next.time };
  }

  hasWarned(code: Warning["code"]): boolean {
    return this.warningCounts.has(code);
  }

  warn(code: Warning["code"], message: string, line: number | undefined): void {
    const count = (this.warningCounts.get(code) ?? 0) + 1;
    this.warningCounts.set(code, count);
    if (count <= MOST_WARNINGS_PER_CODE) this.warnings.push({ code, message, line });
    else if (count === MOST_WARNINGS_PER_CODE + 1) {
      this.warnings.push({ code, message: "more faults of this kind follow, and are not listed", line });
    }
  }

  enforce(limit: Limit, value: number): void {
    if (value > LIMITS[limit]) throw new LimitError(limit, this.name, this.line || undefined);
  }

  private use(limit: Limit, amount: number): void {
    use(this.usage, limit, amount, this.name, this.line || undefined);
  }

  /** The first fault met, as the cause of a file in which nothing could be read. */
  firstFault(): Warning | undefined {
    return this.warnings.find(({ code }) => code !== "ignored-text");
  }

  build(header: Omit<Profile, "name" | "snapshots" | "frames" | "calls" | "warnings">): Profile {
    const { name, snapshots, warnings } = this;
    return { ...header, name, snapshots, warnings, frames: this.table.frames, calls: this.calls.build() };
  }
}

const lenientUtf8 = new TextDecoder("utf-8", { ignoreBOM: true });
