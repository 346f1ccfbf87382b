import { shortenName } from "./names.ts";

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

/** The name to show. Frames without a symbol are told apart by their address. */
export function functionName(frame: Frame, full: boolean = false): string {
  if (frame.name === UNNAMED) return frame.address === null ? UNNAMED : `0x${frame.address.toString(16).toUpperCase()}`;
  return full || frame.kind !== "code" ? frame.name : shortName(frame);
}

/** The function's own name without its scope, which is all that an inlined frame keeps. */
export function unqualifiedName(frame: Frame): string {
  const name = functionName(frame);
  return name.slice(name.includes("::") ? name.lastIndexOf("::") + 2 : 0);
}

/** `file.c:12`, the object's name, or nothing. */
export function locationOf(frame: Frame): string {
  if (frame.file !== null) return frame.line === null ? frame.file : `${frame.file}:${frame.line}`;
  return frame.object === null ? "" : baseName(frame.object);
}

export function describeFrame(frame: Frame, full: boolean = false): string {
  const location = locationOf(frame);
  return location ? `${functionName(frame, full)} (${location})` : functionName(frame, full);
}

/** Equal for frames on one source line, whatever their addresses and whether or not they were inlined. */
export const lineKey: (frame: Frame) => string = perFrame((frame) =>
  `${frame.line === null ? functionName(frame) : unqualifiedName(frame)} ${locationOf(frame)}`.trim(),
);

/** An inlined frame repeats the address of the frame it sits in; recursion repeats the name too. */
export function isInlinedInto(inner: Frame, outer: Frame): boolean {
  return inner.address !== null && inner.address === outer.address && inner.label !== outer.label;
}

/** Where a whole stack ends: the start of the program or of a thread. */
export function isEntryPoint(frame: Frame): boolean {
  return /^(main|\(below main\)|_start|__libc_start_\w+|start_thread|(__)?clone3?|_dl_(init|start\w*))$/.test(
    frame.name,
  );
}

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
