import { groupBy } from "../collections.ts";
import { baseName, type Frame, GAP, UNNAMED } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";
import { rewriteStacks } from "../profile/rewrite.ts";
import type { SourcePlace } from "./binary.ts";
import { demangleName } from "./demangle.ts";
import { functionAt } from "./functions.ts";
import type { LoadedBinary } from "./load-address.ts";

/** What one binary did for the frames that lacked a line. */
export interface BinaryUse {
  readonly name: string;
  /** The files that it was put together from, such as a stripped program and its debug file. */
  readonly files: readonly string[];
  /** How many addresses gained a name or a line. */
  readonly named: number;
  /** Why its frames have no lines, or no names. */
  readonly lacks?: "tool" | "lines" | "symbols";
  /** The addresses in it that fit no call, and so were left as they are. */
  readonly misfits: readonly number[];
  /** False if nothing but the place of its symbols shows that it is the build that ran. */
  readonly isProven: boolean;
}

/** Valgrind prints these with their folders, and other files without. */
const RUST_LIBRARY_FILE = /^\/rustc\/\w+\/(library\/.+)/;

interface Request {
  readonly binary: LoadedBinary;
  /** As loaded. Several stand for a call that is one of these. */
  readonly addresses: readonly number[];
  readonly frame: Frame;
}

/** Gives frames the labels that Valgrind would have written for the unstripped build. */
export class FrameNamer {
  private readonly requests = new Map<string, Request>();

  constructor(private readonly binaries: readonly LoadedBinary[]) {}

  /** A frame for a call at one of `addresses`, all in one function. `name` fills it in. */
  placeholder(binary: LoadedBinary, addresses: readonly number[]): Frame {
    const place = { name: UNNAMED, file: null, line: null };
    const frame = { ...frameAt(addresses[0], place, binary.object), label: addresses.join() };
    this.requests.set(frame.label, { binary, addresses, frame });
    return frame;
  }

  name(profile: Profile): { profile: Profile; uses: BinaryUse[] } {
    if (this.binaries.length === 0) return { profile, uses: [] };
    for (const frame of profile.frames) {
      const { address, label, line } = frame;
      if (address === null || line !== null || this.requests.has(label)) continue;
      const binary = this.binaries.find(({ addresses }) => addresses.has(address));
      if (binary) this.requests.set(label, { binary, addresses: [address], frame });
    }
    // The frames inlined at an address are all there or all missing.
    const withLines = new Set(profile.frames.map(({ address, line }) => (line === null ? null : address)));
    const isRecorded = ({ addresses, frame }: Request): boolean => frame.label !== addresses.join();
    const byBinary = groupBy(this.requests.values(), (request) =>
      isRecorded(request) && withLines.has(request.frame.address) ? undefined : request.binary,
    );
    const named = new Map<string, readonly Frame[]>();
    const uses = this.binaries.map((binary) => {
      const requests = byBinary.get(binary) ?? [];
      const placesAt = lookUp(binary, requests);
      for (const request of requests) {
        const frames = framesFor(request, placesAt);
        if (!isRecorded(request) || frames[0].label !== request.frame.label) named.set(request.frame.label, frames);
      }
      const recorded = requests.filter(isRecorded);
      const gained = recorded.filter(({ frame }) => named.has(frame.label)).length;
      const lacks = recorded.length > 0 ? lackOf(binary) : undefined;
      const { elf, files, misfits, isProven } = binary;
      return { name: elf.name, files, named: gained, lacks, misfits, isProven };
    });
    return { profile: named.size > 0 ? replaceFrames(profile, named) : profile, uses };
  }
}

function lackOf({ elf, lookUpLines }: LoadedBinary): BinaryUse["lacks"] {
  if (elf.hasLines) return lookUpLines ? undefined : "tool";
  return elf.stripped ? "symbols" : "lines";
}

function lookUp(binary: LoadedBinary, requests: readonly Request[]): (address: number) => readonly SourcePlace[] {
  const { elf, bias, functions, lookUpLines } = binary;
  const wanted = [...new Set(requests.flatMap(({ addresses }) => addresses))].map((address) => address - bias);
  const found = wanted.length > 0 && (elf.hasLines || !elf.stripped) ? lookUpLines?.(wanted) : undefined;
  return (address) => {
    const places = found?.get(address - bias) ?? [];
    const symbol = functionAt(functions, address - bias)?.names[0];
    // Without a line, a tool offers the nearest symbol however far away it ends.
    if (symbol === undefined) return places.some(({ line }) => line !== null) ? places : [];
    const holder = places.at(-1) ?? { name: UNNAMED, file: null, line: null };
    // binutils gives a function that is local to its file without its scope.
    const isBare =
      symbol.startsWith("_Z") && !holder.name.includes("::") && !/\w\(/.test(holder.name.replace("operator(", ""));
    const isSpelled = holder.name !== UNNAMED && !isBare && !/^_Z|::h[0-9a-f]{16}\b/.test(holder.name);
    return [...places.slice(0, -1), isSpelled ? holder : { ...holder, name: demangleName(symbol) }];
  };
}

function framesFor(
  { binary, addresses, frame }: Request,
  placesAt: (address: number) => readonly SourcePlace[],
): Frame[] {
  const address = addresses.length === 1 ? addresses[0] : null;
  const places = addresses.map(placesAt).reduce(sharedPlaces);
  if (places.length === 0) return [address === null ? GAP : frameAt(address, frame, binary.object)];
  return places.map((place, index) => {
    const keepsName = index === places.length - 1 && frame.name !== UNNAMED;
    return frameAt(address, keepsName ? { ...place, name: frame.name } : place, frame.object ?? binary.object);
  });
}

/** What two calls in one function have in common, from the outermost function inward. */
function sharedPlaces(a: readonly SourcePlace[], b: readonly SourcePlace[]): readonly SourcePlace[] {
  const shared: SourcePlace[] = [];
  for (let depth = 1; depth <= Math.min(a.length, b.length); depth++) {
    const [one, other] = [a[a.length - depth], b[b.length - depth]];
    if (one.name !== other.name) break;
    const isSameLine = one.file === other.file && one.line === other.line;
    shared.unshift(isSameLine ? one : { ...one, line: null });
    if (!isSameLine) break;
  }
  return shared;
}

function frameAt(address: number | null, { name, file: path, line }: SourcePlace, object: string): Frame {
  const file = path === null ? null : (RUST_LIBRARY_FILE.exec(path)?.[1] ?? baseName(path));
  const prefix = address === null ? "" : `0x${address.toString(16).toUpperCase()}: `;
  const label = `${prefix}${name} (${file === null ? `in ${object}` : `${file}:${line ?? ""}`})`;
  return { label, kind: "code", address, name, file, line, object: file === null ? object : null };
}

function replaceFrames(profile: Profile, named: ReadonlyMap<string, readonly Frame[]>): Profile {
  const replacements = new Map<Frame, readonly Frame[]>();
  for (const frame of profile.frames) {
    const { label, trust } = frame;
    const frames = named.get(label)?.map((each) => (trust && each !== GAP ? { ...each, trust } : each));
    if (frames) replacements.set(frame, frames);
  }
  return rewriteStacks(profile, (recorded) => {
    const frames = recorded.flatMap((frame) => replacements.get(frame) ?? frame);
    // Massif stops at `main` when it can see it.
    const main = frames.findLastIndex(({ name, trust }) => name === "main" && trust !== "stale");
    const isNew = main >= 0 && frames[main].trust !== "inferred" && !recorded.includes(frames[main]);
    return isNew ? frames.slice(0, main + 1) : frames;
  });
}
