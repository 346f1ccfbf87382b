import { enforce, type Usage, use } from "../limits.ts";

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\,:[]{}'].map(
  (char) => char.charCodeAt(0),
);
const LONGEST_KEY = 16;

/** What stands under one key of the export. */
interface Section {
  /** The entries of the section's own list. */
  entries: number;
  /** Numbers in lists further in. */
  numbers: number;
  /** Objects, lists, keys and texts: what costs the most memory once parsed. */
  parts: number;
}

/** The most parts that a frame, a snapshot and a warning have in an export. */
const PARTS_PER_ENTRY = { frames: 8, snapshots: 18, other: 6 } as const;

/** Holds an export to the limits while its bytes go by, because `JSON.parse` cannot be stopped halfway. */
export class JsonCensus {
  private readonly sections = new Map<string, Section>(
    ["frames", "nodes", "snapshots", "other"].map((key) => [key, { entries: 0, numbers: 0, parts: 0 }]),
  );
  private readonly used: Usage = {};
  private section = this.sectionFor("other");
  private depth = 0;
  private inText = false;
  private isEscaped = false;
  /** The last bracket opened was a list's, and nothing but numbers has followed. */
  private inNumbers = false;
  private key = "";
  private bytes = 0;

  constructor(
    private readonly name: string,
    private readonly usage: Usage,
  ) {}

  count(chunk: Uint8Array): void {
    this.bytes += chunk.length;
    enforce("jsonBytes", this.bytes, this.name);
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.inText) this.readText(byte);
      else if (byte === COMMA && this.inNumbers) this.section.numbers++;
      else if (byte === QUOTE || byte >= COLON) this.readMark(byte);
    }
    this.enforceLimits();
  }

  private readText(byte: number): void {
    this.inText = this.isEscaped || byte !== QUOTE;
    this.isEscaped = !this.isEscaped && byte === BACKSLASH;
    if (this.inText && this.depth === 1 && this.key.length < LONGEST_KEY) this.key += String.fromCharCode(byte);
  }

  private readMark(byte: number): void {
    if (byte === QUOTE) {
      this.inText = true;
      this.key = "";
      this.section.parts++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++this.depth === 3 && byte === OPEN_OBJECT) this.section.entries++;
      this.section.parts++;
      this.inNumbers = byte === OPEN_LIST;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      this.depth--;
      // Numbers may go on after it, if this was inside a list; an export has at most a few such commas an entry.
      this.inNumbers = true;
    } else if (byte === COLON && this.depth === 1) {
      this.section = this.sectionFor(this.key);
    }
  }

  private sectionFor(key: string): Section {
    return (this.sections.get(key) ?? this.sections.get("other")) as Section;
  }

  private enforceLimits(): void {
    const [frames, nodes, snapshots, other] = this.sections.values();
    const stray =
      Math.max(0, frames.parts + frames.numbers - frames.entries * PARTS_PER_ENTRY.frames) +
      Math.max(0, snapshots.parts - snapshots.entries * PARTS_PER_ENTRY.snapshots) +
      nodes.parts +
      (other.parts + other.numbers) / PARTS_PER_ENTRY.other;
    enforce("jsonStrayValues", stray, this.name);
    // A node and a stack are two numbers each.
    const totals = [
      ["distinctFrames", frames.entries],
      ["snapshots", snapshots.entries],
      ["callPaths", nodes.numbers / 2],
      ["stacks", snapshots.numbers / 2],
    ] as const;
    for (const [limit, total] of totals) {
      use(this.usage, limit, total - (this.used[limit] ?? 0), this.name);
      this.used[limit] = total;
    }
  }
}
