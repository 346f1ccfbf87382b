import type { Profile } from "../../profile/model.ts";
import { type ByteStream, concat } from "../byte-stream.ts";
import { explainText } from "../foreign.ts";
import { LIMITS, LimitError, type Usage } from "../limits.ts";
import type { Line } from "../line.ts";
import { ANCHOR } from "../shapes.ts";
import type { Unmangler } from "../unmangle/unmangle.ts";
import { Runs } from "./runs.ts";

const NEWLINE = 0x0a;
/** Lines are repaired in blocks, which end before a rule where one comes in time. */
const BLOCK_LINES = 20_000;
const BLOCK_BYTES = 1 << 22;

const INTACT_HEADER = /^(?:desc:.*\r?\n)+cmd:.*\r?\n(?:.*\r?\n){0,1000}?time_unit: \w+\r?\n/;
const INTACT_LINE = /^(?:#-*|\w+=[\w.+-]*| *n\d+: \d+ .*|)$/;
/** What can be wrong with a tree line that still starts well: a note, markup, a lost break or lost indentation. */
const HARMED_TREE =
  /(?::\d+\)|%\)|\?\?\?|, etc\.|\(in \/[^)\n]*\)) +[^\s(]|&(?:lt|gt|amp|#\w+);|<br|=3D|\) +n\d+: |^ n[1-9]\d*: [1-9].*\r?\n n/m;

const TRACE_OF_PROFILE = /-{11}|\d\.\d\d%|\d,\d{3}|snapshot|n\d+:/;

/** Every run in a text. `head` is its start, which shows whether it needs repair, and what it is if no profile. */
export async function readText(input: ByteStream, head: string, name: string, usage: Usage): Promise<Profile[]> {
  const reader = new TextReader(name, head, usage);
  for await (const chunk of input) await reader.write(chunk);
  return reader.end();
}

function startsIntact(head: string): boolean {
  const header = INTACT_HEADER.exec(head)?.[0];
  if (!header) return false;
  const body = head.slice(header.length, head.lastIndexOf("\n"));
  return !HARMED_TREE.test(body) && body.split(/\r?\n/).every((line) => INTACT_LINE.test(line));
}

/** Splits bytes into lines. Those of an intact massif.out go straight to its parser, and all others through repair. */
class TextReader {
  private readonly runs: Runs;
  private unmangler: Unmangler | undefined;
  private isIntact: boolean;
  private lineCount = 0;
  private block: Line[] = [];
  private blockBytes = 0;
  private partialLine: Uint8Array[] = [];
  private partialBytes = 0;

  constructor(
    private readonly name: string,
    private readonly head: string,
    usage: Usage,
  ) {
    this.runs = new Runs(name, head, usage);
    this.isIntact = startsIntact(head);
  }

  async write(chunk: Uint8Array): Promise<void> {
    let start = 0;
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0 && this.partialBytes > 0) {
      start = chunk.indexOf(NEWLINE) + 1;
      const line = concat([...this.partialLine, chunk.subarray(0, start)]);
      this.partialLine = [];
      this.partialBytes = 0;
      this.readLines(line, 0, line.length);
    }
    while (start < end) {
      start = this.readLines(chunk, start, end);
      if (this.isBlockFull()) await this.repairBlock();
    }
    if (end === chunk.length) return;
    this.partialLine.push(chunk.slice(end));
    this.partialBytes += chunk.length - end;
    if (this.partialBytes > LIMITS.lineBytes) this.refuseLongLine();
  }

  async end(): Promise<Profile[]> {
    if (this.partialBytes > 0) this.readLine(concat(this.partialLine), true);
    if (this.block.length > 0) await this.repairBlock();
    return this.runs.finish();
  }

  /** Returns how far it came, which is short of `end` when a block is full. */
  private readLines(bytes: Uint8Array, start: number, end: number): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    let at = start;
    while (at < end && !this.isBlockFull()) {
      const { massif, draft } = this.runs.current;
      if (this.isIntact && this.runs.isInPlainTree) {
        at = massif.nodes.scan(bytes, view, at, end);
        this.lineCount = draft.line;
        if (at === end) break;
      }
      const lineEnd = bytes.indexOf(NEWLINE, at);
      this.readLine(bytes.subarray(at, lineEnd), false);
      at = lineEnd + 1;
    }
    return at;
  }

  private readLine(bytes: Uint8Array, isUnterminated: boolean): void {
    if (bytes.length > LIMITS.lineBytes) this.refuseLongLine();
    const { massif, draft } = this.runs.current;
    let length = bytes.length;
    while (bytes[length - 1] === 0x0d) length--;
    const text = length === 0 ? "" : draft.decode(bytes.subarray(0, length));
    const line = { number: ++this.lineCount, text, isUnterminated };
    this.isIntact &&= !massif.recognised || INTACT_LINE.test(text) || /^(?:desc|cmd|time_unit):/.test(text);
    if (this.isIntact) {
      this.runs.read(line, true);
    } else {
      this.block.push(line);
      this.blockBytes += length;
    }
  }

  private isBlockFull(): boolean {
    const fill = Math.max(this.block.length / BLOCK_LINES, this.blockBytes / BLOCK_BYTES);
    return fill >= 2 || (fill >= 1 && /-{11}$/.test(this.block[this.block.length - 1].text.slice(-11)));
  }

  private async repairBlock(): Promise<void> {
    const { block, runs } = this;
    this.block = [];
    this.blockBytes = 0;
    // A build log can be long, and nothing in it is worth repairing.
    if (block.length >= BLOCK_LINES && !block.some(({ text }) => TRACE_OF_PROFILE.test(text))) return runs.skip(block);
    this.unmangler ??= new (await import("../unmangle/unmangle.ts")).Unmangler((bytes) =>
      runs.current.draft.decode(bytes),
    );
    const repaired = this.unmangler.repair(block);
    for (const line of repaired) runs.read(line, false);
    const neededNone = repaired.length === block.length && repaired.every(({ text }, at) => text === block[at].text);
    this.isIntact = neededNone && runs.current.massif.hasPlainTrees;
  }

  private refuseLongLine(): never {
    const limit = new LimitError("lineBytes", this.name, this.lineCount + 1);
    throw this.runs.hasProfile || ANCHOR.test(this.head) ? limit : explainText(this.head, this.name, limit.reason);
  }
}
