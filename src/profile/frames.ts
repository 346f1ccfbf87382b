import { elideArguments, fortranName, shortenName } from "./names.ts";

/** How far a frame of an ARM stack scan can be believed. */
export type Trust = "verified" | "inferred" | "guessed" | "stale";

export interface Frame {
  /** The text after the size in Massif's tree, unchanged. */
  readonly label: string;
  /** Every kind but `code` stands for bytes or frames that cannot be named. */
  readonly kind: "code" | "remainder" | "no-stack" | "gap" | "filtered";
  /** The return address minus one, as Massif prints it. */
  readonly address: number | null;
  /** The whole function name; `???` without a symbol. */
  readonly name: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly object: string | null;
  readonly trust?: Trust;
  /** A name to show that only the stack could tell, such as the function that holds a closure. */
  readonly alias?: string;
  /** The end of `file` that tells it from the profile's other files of that name. */
  readonly shortFile?: string;
  /** Code that was gone when Massif looked its name up. */
  readonly isUnloaded?: boolean;
}

export const UNNAMED = "???";

export function markerFrame(kind: Frame["kind"], name: string, label: string = name): Frame {
  return { label, kind, address: null, name, file: null, line: null, object: null };
}

export const BELOW_THRESHOLD = markerFrame("remainder", "(below threshold)");
export const ELIDED = markerFrame("remainder", "(not in the pasted text)");
export const NO_STACK = markerFrame("no-stack", "(no stack)");
export const GAP = markerFrame("gap", "(gap)");
export const FILTERED = markerFrame("filtered", "(filtered out)");

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** Works `compute` out once for each frame. */
export function perFrame<T>(compute: (frame: Frame) => T): (frame: Frame) => T {
  const known = new WeakMap<Frame, T>();
  return (frame) => {
    let value = known.get(frame);
    if (value === undefined) {
      value = compute(frame);
      known.set(frame, value);
    }
    return value;
  };
}

const shortName = perFrame((frame) => shortenName(frame.name));

/** The short name that the label alone gives. Frames without a symbol are told apart by their address. */
export function symbolName(frame: Frame): string {
  if (frame.name === UNNAMED) return frame.address === null ? UNNAMED : `0x${frame.address.toString(16).toUpperCase()}`;
  return frame.kind === "code" ? shortName(frame) : frame.name;
}

const readableName = perFrame(
  (frame) => frame.alias ?? fortranName(symbolName(frame), frame.file) ?? symbolName(frame),
);

/** The name to show. */
export function functionName(frame: Frame, full: boolean = false): string {
  return full && frame.name !== UNNAMED ? frame.name : readableName(frame);
}

/** The symbol's own name without its scope, which is all that an inlined frame keeps. */
export function unqualifiedName(frame: Frame): string {
  const name = symbolName(frame);
  return name.slice(name.includes("::") ? name.lastIndexOf("::") + 2 : 0);
}

function placeIn(file: string | null, { line, object }: Frame): string {
  if (file !== null) return line === null ? file : `${file}:${line}`;
  return object === null ? "" : baseName(object);
}

/** `file.c:12`, the object's name, `unloaded code`, or nothing. Unless `full`, a path keeps only what it needs. */
export function locationOf(frame: Frame, full: boolean = false): string {
  const { file, shortFile, isUnloaded } = frame;
  return isUnloaded ? "unloaded code" : placeIn(full || file === null ? file : (shortFile ?? baseName(file)), frame);
}

export function describeFrame(frame: Frame, full: boolean = false): string {
  const location = locationOf(frame, full);
  return location ? `${functionName(frame, full)} (${location})` : functionName(frame, full);
}

/** Equal for frames on one source line, whatever their addresses and whether or not they were inlined. Links store it. */
export const lineKey: (frame: Frame) => string = perFrame((frame) =>
  `${frame.line === null ? symbolName(frame) : unqualifiedName(frame)} ${placeIn(frame.file, frame)}`.trim(),
);

const DOUBTS: readonly Trust[] = ["guessed", "inferred"];

/** One frame to stand for several with one `lineKey`. It is trusted no more than the least trusted of them. */
export function mergeFrames(frames: readonly Frame[]): Frame {
  const merged = mergeNames(frames);
  const trust = DOUBTS.find((doubt) => frames.some((frame) => frame.trust === doubt));
  return trust && trust !== merged.trust ? { ...merged, trust } : merged;
}

/** The name claims nothing that the frames disagree on: a template's arguments become `<…>`, and so does a scope. */
function mergeNames(frames: readonly Frame[]): Frame {
  // An inlined copy has lost its scope, so the longest name is the best one.
  const best = frames.reduce((a, b) => (b.name.length > a.name.length ? b : a));
  const others = frames.filter(({ name }) => name !== best.name);
  if (others.length === 0) return best;
  const own = unqualifiedName(best);
  const hasOtherScope = others.some((frame) => ![own, symbolName(best)].includes(symbolName(frame)));
  // An inlined copy of a plain function contradicts nothing.
  if (!best.name.includes("<") && others.every(({ name }) => name === own)) return best;
  const name = hasOtherScope ? `<…>::${own}` : elideArguments(best.name);
  const alias = others.every((frame) => frame.alias === best.alias) ? best.alias : undefined;
  return { ...best, name, alias, label: best.label.replace(best.name, () => name) };
}

/** An inlined frame repeats the address of the frame it sits in; recursion repeats the name too. */
export function isInlinedInto(inner: Frame, outer: Frame): boolean {
  return inner.address !== null && inner.address === outer.address && inner.label !== outer.label;
}

/** Where a whole stack ends: the start of the program or of a thread. */
export const isEntryPoint: (frame: Frame) => boolean = perFrame(({ name }) =>
  /^(main|\(below main\)|_start|__libc_start_\w+|start_thread|(__)?clone3?|_dl_(init|start\w*))(@.*)?$/.test(name),
);

/** Gives each distinct frame one index. */
export class FrameTable {
  readonly frames: Frame[] = [];
  private readonly indexes = new Map<string, number>();

  add(frame: Frame): number {
    const key = frame.trust ? `${frame.trust}\n${frame.label}` : frame.label;
    let index = this.indexes.get(key);
    if (index === undefined) {
      index = this.frames.push(frame) - 1;
      this.indexes.set(key, index);
    }
    return index;
  }

  find(label: string): number | undefined {
    return this.indexes.get(label);
  }
}
