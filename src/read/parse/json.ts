import { InputError } from "../../input-error.ts";
import type { Frame, Trust } from "../../profile/frames.ts";
import type { Excerpt, Outline, Profile, Snapshot, SnapshotTree, Warning } from "../../profile/model.ts";
import type { ScanInfo } from "../../profile/scan.ts";
import { type ByteStream, concat } from "../byte-stream.ts";
import { enforce, type Usage } from "../limits.ts";
import { JsonCensus } from "./json-census.ts";
import { parseLabel } from "./label.ts";

export const JSON_FORMAT = "massif-view";
/** Raise it only with a migration from every earlier version, and a fixture of each. */
export const JSON_VERSION = 1;
const TRUSTS: readonly unknown[] = ["verified", "inferred", "guessed", "stale"] satisfies Trust[];

export function isJsonExport(head: string): boolean {
  return /^\s*\{/.test(head) && head.replace(/\s/g, "").includes(`"format":"${JSON_FORMAT}"`);
}

/** Reads what `export --format json` writes; docs/formats.md describes it. */
export async function readJson(input: ByteStream, name: string, usage: Usage): Promise<Profile> {
  const census = new JsonCensus(name, usage);
  const chunks: Uint8Array[] = [];
  for await (const chunk of input) {
    census.count(chunk);
    chunks.push(chunk.slice());
  }
  let parsed: unknown;
  try {
    parsed = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(concat(chunks.splice(0))));
  } catch (error) {
    throw new InputError(`the JSON export is cut short or damaged: ${(error as Error).message}`, name);
  }
  return readExport(new Value(parsed, "", name), name);
}

/** A parsed value that knows where it stands, so that a wrong one is named. */
class Value {
  constructor(
    readonly raw: unknown,
    private readonly path: string,
    private readonly file: string,
  ) {}

  get(key: string): Value {
    if (typeof this.raw !== "object" || this.raw === null) this.fail("an object");
    return new Value((this.raw as Record<string, unknown>)[key], this.path ? `${this.path}.${key}` : key, this.file);
  }

  optional<T>(read: (value: Value) => T): T | undefined {
    return this.raw === undefined || this.raw === null ? undefined : read(this);
  }

  text(): string {
    return typeof this.raw === "string" ? this.raw : this.fail("text");
  }

  number(): number {
    return typeof this.raw === "number" && this.raw >= 0 && Number.isFinite(this.raw)
      ? this.raw
      : this.fail("a number from 0 up");
  }

  size(): number {
    return Number.isSafeInteger(this.number()) ? this.number() : this.fail("a whole number of bytes");
  }

  list<T>(read: (item: Value) => T): T[] {
    if (!Array.isArray(this.raw)) this.fail("a list");
    return this.raw.map((item, index) => read(new Value(item, `${this.path}[${index}]`, this.file)));
  }

  /** Whole numbers from 0, each below its bound. Checked in place, since these lists are long. */
  integers(bound: (index: number) => number, length?: number): number[] {
    if (!Array.isArray(this.raw) || (length !== undefined && this.raw.length !== length)) {
      this.fail(length === undefined ? "a list" : `a list of ${length}`);
    }
    const bad = this.raw.findIndex((item, index) => !Number.isInteger(item) || item < 0 || item >= bound(index));
    if (bad >= 0) this.get(String(bad)).fail(`a whole number below ${bound(bad)}`);
    return this.raw;
  }

  fail(expected: string): never {
    throw new InputError(`the JSON export is damaged: ${this.path} should be ${expected}`, this.file);
  }
}

function readExport(root: Value, name: string): Profile {
  const version = root.get("version").number();
  if (version !== JSON_VERSION) {
    throw new InputError(`this export has format version ${version}; upgrade massif-view to read it`, name);
  }
  const frames = root.get("frames").list(readFrame);
  // The allocator, node 0, is not stored: entry i describes node i + 1.
  const parents = root
    .get("nodes")
    .get("parent")
    .integers((index) => index + 1);
  const frameIndexes = root
    .get("nodes")
    .get("frame")
    .integers(() => frames.length, parents.length);
  const calls = {
    parent: new Int32Array(parents.length + 1).fill(-1),
    frame: new Int32Array(parents.length + 1).fill(-1),
  };
  calls.parent.set(parents, 1);
  calls.frame.set(frameIndexes, 1);
  const depths = new Int32Array(calls.parent.length);
  for (let node = 1; node < depths.length; node++) {
    depths[node] = depths[calls.parent[node]] + 1;
    enforce("treeDepth", depths[node], name);
  }
  const warnings = root.get("warnings").list(readWarning);
  return {
    name,
    format: root.get("source").raw === "ms_print" ? "ms_print" : "massif",
    command: root.get("command").text(),
    options: root.get("options").text(),
    timeUnit: root.get("timeUnit").text(),
    frames,
    calls,
    snapshots: root.get("snapshots").list((snapshot) => readSnapshot(snapshot, depths.length)),
    warnings,
    outline: root.get("outline").optional(readOutline),
    excerpt: root.get("excerpt").optional(readExcerpt) ?? excerptToldBy(warnings),
    joinedDumps: root.get("joinedDumps").optional((count) => count.number()),
    scan: root.get("scan").optional(readScan),
  };
}

function readFrame(value: Value): Frame {
  const frame = parseLabel(value.get("label").text());
  const trust = value.get("trust");
  if (trust.raw === undefined) return frame;
  return TRUSTS.includes(trust.raw) ? { ...frame, trust: trust.raw as Trust } : trust.fail(TRUSTS.join(" or "));
}

function readSnapshot(value: Value, nodeCount: number): Snapshot {
  const heapBytes = value.get("heapBytes").size();
  const tree = value.get("tree").optional((stored) => readTree(stored, nodeCount)) ?? null;
  if (tree && tree.bytes.reduce((sum, bytes) => sum + bytes, 0) !== heapBytes)
    value.get("tree").fail(`a tree of ${heapBytes} bytes`);
  const heapIs = value.get("heapIs").raw;
  return {
    id: value.get("id").number(),
    time: value.get("time").number(),
    heapBytes,
    extraBytes: value.get("extraBytes").size(),
    stackBytes: value.get("stackBytes").size(),
    markedPeak: value.get("markedPeak").raw === true,
    tree,
    ...(value.get("timeMissing").raw === true && { timeMissing: true }),
    ...((heapIs === "implied" || heapIs === "unknown") && { heapIs }),
  };
}

function readTree(value: Value, nodeCount: number): SnapshotTree {
  const nodes = value.get("nodes").integers(() => nodeCount);
  const bytes = value.get("bytes").integers(() => 2 ** 53, nodes.length);
  return { rootLabel: value.get("rootLabel").text(), nodes: Int32Array.from(nodes), bytes: Float64Array.from(bytes) };
}

function readWarning(value: Value): Warning {
  return {
    code: value.get("code").text() as Warning["code"],
    message: value.get("message").text(),
    line: value.get("line").optional((line) => line.number()),
  };
}

function readExcerpt(value: Value): Excerpt {
  const numberAt = (key: keyof Excerpt): number | undefined => value.get(key).optional((item) => item.number());
  return {
    snapshotCount: numberAt("snapshotCount"),
    peakId: numberAt("peakId"),
    treeCount: numberAt("treeCount"),
    drawnPeakBytes: numberAt("drawnPeakBytes"),
  };
}

/** An export without the `excerpt` field says in a warning that it is one. */
function excerptToldBy(warnings: readonly Warning[]): Excerpt | undefined {
  const [held] = warnings.flatMap(({ message }) => [/^the text holds \d+ of (\d*)/.exec(message)?.[1] ?? []].flat());
  return held === undefined ? undefined : { snapshotCount: held ? Number(held) : undefined };
}

function readOutline(value: Value): Outline {
  const times = value.get("times").list((time) => time.number());
  if (times.length === 0) value.get("times").fail("a list with at least one time");
  return { times, bytes: value.get("bytes").integers(() => Infinity, times.length) };
}

function readScan(value: Value): ScanInfo {
  return {
    evidence: value.get("evidence").text(),
    share: value.get("share").number(),
    binaries: value.get("binaries").list((binary) => binary.text()),
  };
}
