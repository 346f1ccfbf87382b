/** What a frame's label alone tells. `findOwners` knows more, from the whole profile. */
import { baseName, type Frame, symbolName, UNNAMED, unqualifiedName } from "../../profile/frames.ts";
import { isStandard } from "./standard-library.ts";

const HEADER = /\.(?:h|hh|hpp|hxx|h\+\+|inl|ipp|tpp|tcc|inc)$/;
const LAMBDA = /(?:^operator\(\)|\{(?:lambda|\{?closure)[^:]*|\$_\d+::operator\(\))$/;

export function roleOf(frame: Frame): "marker" | "library" | "unnamed" | "lambda" | "own" {
  if (frame.kind !== "code") return "marker";
  if (isStandard(frame)) return "library";
  return frame.name === UNNAMED ? "unnamed" : isLambda(frame) ? "lambda" : "own";
}

export function isHeader({ file }: Frame): boolean {
  return file !== null && HEADER.test(file);
}

/** A header and its source file are one module. */
export function moduleOf({ file }: Frame): string | undefined {
  return file === null ? undefined : baseName(file).replace(/\.[^.]*$/, "");
}

export function isTemplate({ name }: Frame): boolean {
  return /^[^(<]*</.test(name.replace(/\(anonymous namespace\)|operator<+=?>?/g, ""));
}

export function isLambda(frame: Frame): boolean {
  return LAMBDA.test(symbolName(frame));
}

/** The function that a frame's code is written in, without its scope: a closure's is the one around it, if its name tells. */
export function writtenIn(frame: Frame): string {
  if (!isLambda(frame)) return unqualifiedName(frame);
  return scopesOf(frame).findLast((scope) => !/^[{$]|^operator\(\)/.test(scope)) ?? unqualifiedName(frame);
}

export function scopesOf(frame: Frame): string[] {
  return symbolName(frame).split("::").slice(0, -1);
}
