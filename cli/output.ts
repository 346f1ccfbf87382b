import {
  closeSync,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { InputError } from "../src/input-error.ts";
import { safeJson, safeText } from "../src/report/safe-text.ts";
import { asFileError, errorCode } from "./file-errors.ts";

export const STDOUT = 1;
export const STDERR = 2;
const BATCH_CHARACTERS = 1 << 16;

/** Asks the descriptor first: setting up `process.stdout` for a pipe costs more than a small report. */
export function isTerminal(descriptor: typeof STDOUT | typeof STDERR): boolean {
  return fstatSync(descriptor).isCharacterDevice() && (descriptor === STDOUT ? process.stdout : process.stderr).isTTY;
}

/** Runs a read or write again until a descriptor that another process made non-blocking is ready. */
export function whenReady(attempt: () => number): number {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function writeAll(descriptor: number, pieces: Iterable<string>, encoding: BufferEncoding = "utf8"): void {
  let batch = "";
  const flush = (): void => {
    const bytes = Buffer.from(batch, encoding);
    batch = "";
    for (let at = 0; at < bytes.length; ) at += whenReady(() => writeSync(descriptor, bytes, at));
  };
  for (const piece of pieces) {
    batch += piece;
    if (batch.length >= BATCH_CHARACTERS) flush();
  }
  flush();
}

/** Writes a result. When the reader has gone, as with `| head`, the rest is dropped quietly. */
export function show(text: string | Iterable<string>, encoding?: BufferEncoding): void {
  const pieces = typeof text === "string" ? [text] : text;
  try {
    if (isTerminal(STDOUT)) for (const piece of pieces) process.stdout.write(piece);
    else writeAll(STDOUT, pieces, encoding);
  } catch (error) {
    if (errorCode(error) !== "EPIPE") throw asFileError(error, "standard output", "cannot write: ");
  }
}

export function showJson(report: unknown): void {
  show(`${safeJson(report)}\n`);
}

/** One line on standard error. */
export function tell(message: string): void {
  try {
    writeAll(STDERR, [`${safeText(message)}\n`]);
  } catch {
    // There is nowhere left to report that standard error is closed.
  }
}

function statOf(file: string | number): Stats | undefined {
  try {
    return typeof file === "number" ? fstatSync(file) : file === "-" ? fstatSync(0) : statSync(file);
  } catch {
    return undefined;
  }
}

/** By identity, so that links and other spellings of the path count too. */
function isSameFile(a: Stats | undefined, b: Stats | undefined): boolean {
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

export function refuseToOverwrite(output: string | undefined, inputs: readonly string[]): void {
  const target = output === undefined || output === "-" ? undefined : statOf(output);
  if (target?.isFile() && inputs.some((input) => isSameFile(statOf(input), target))) {
    throw new InputError("this is also an input, and is not overwritten; choose another name for -o", output);
  }
}

/** Writes the whole file or leaves the old one as it was. No path, or `-`, is standard output. */
export function save(path: string | undefined, pieces: Iterable<string>): void {
  if (path === undefined || path === "-" || isSameFile(statOf(path), statOf(STDOUT))) {
    show(pieces);
    return;
  }
  const existing = statOf(path);
  // Renaming would replace a device, a named pipe or a file that the shell has opened, instead of writing to it.
  const isSpecial =
    existing !== undefined && (!existing.isFile() || /^\/(dev\/(stderr|fd\/)|proc\/self\/fd\/)/.test(path));
  const target = existing && !isSpecial ? realpathSync(path) : path;
  const scratch = isSpecial ? target : `${target}.${process.pid}.part`;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(scratch, isSpecial ? "a" : "wx", existing?.mode);
    writeAll(descriptor, pieces);
    if (!isSpecial) renameSync(scratch, target);
  } catch (error) {
    if (descriptor !== undefined && !isSpecial) rmSync(scratch, { force: true });
    throw asFileError(error, path, "cannot write: ");
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
