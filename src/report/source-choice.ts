import { baseName, type Frame, functionName } from "../profile/frames.ts";

export interface SourceCandidate {
  readonly path: string;
  readonly text: string;
}

/** `ambiguous` lists the files that fit equally well. Undefined where none fits. */
export type SourceChoice<Source> =
  | { readonly source: Source; readonly ambiguous?: undefined }
  | { readonly source?: undefined; readonly ambiguous: readonly string[] };

const SOURCE_EXTENSION =
  /\.(c|cc|cp|cpp|cxx|c\+\+|cppm|ixx|h|hh|hpp|hxx|h\+\+|inl|inc|ipp|tpp|tcc|txx|moc|cu|cuh|m|mm|rs|go|zig|d|nim|swift|vala|f|for|f77|f90|f95|f03|f08|ad[abs]|pas|pp|pyx|pxd|pxi|s|asm|[ly]|ll|yy|[ly]pp|rl|ino)$/i;

/** A profile can name any file, and a report is made for sharing, so only code is shown. */
export function isSourceFile(path: string): boolean {
  const name = baseName(path);
  return !name.startsWith(".") && SOURCE_EXTENSION.test(name);
}

/** Whether `path` is worth reading as a candidate for the file that a profile names. */
export function mayBeSourceOf(file: string, path: string): boolean {
  return baseName(path) === baseName(file) && isSourceFile(path);
}

/** Massif often gives only a base name. Then the function and the line tell files of one name apart. */
export function chooseSource<Candidate extends SourceCandidate>(
  frame: Frame,
  candidates: readonly Candidate[],
): SourceChoice<Candidate> | undefined {
  const exact = candidates.find(({ path }) => path === frame.file);
  if (exact) return { source: exact };
  const ranked = candidates
    .map((source) => ({ source, shared: sharedParts(frame.file ?? "", source.path), fit: fitOf(frame, source.text) }))
    .filter(({ fit }) => fit !== FIT.contradicts)
    .sort((a, b) => b.shared - a.shared || b.fit - a.fit || a.source.path.length - b.source.path.length);
  const [best] = ranked;
  if (!best) return undefined;
  const tied = ranked.filter(({ shared, fit }) => shared === best.shared && fit === best.fit).map((tie) => tie.source);
  const areCopies = tied.every(({ text }) => text === best.source.text);
  return areCopies ? { source: best.source } : { ambiguous: tied.map(({ path }) => path) };
}

export function describeAmbiguity(frame: Frame, paths: readonly string[]): string {
  return `${frame.file}:${frame.line} is ambiguous: it could be ${paths.join(" or ")}. Record with --fullpath-after= to keep full paths.`;
}

/** How many parts two paths share at their ends. */
function sharedParts(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => path.split(/[/\\]/).reverse());
  const differing = first.findIndex((part, i) => part !== second[i]);
  return differing < 0 ? first.length : differing;
}

const FIT = { contradicts: 0, unknown: 1, mentions: 2, defines: 3 } as const;
const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'/g;
/** Such as `TEST(Suite, Case) {`, whose function has a name that the file never spells. */
const MACRO_CALL = /\b[A-Z][A-Z\d_]{2,}\s*\(/g;

function fitOf(frame: Frame, text: string): number {
  const line = frame.line ?? 0;
  const lines = text.replace(COMMENTS_AND_STRINGS, (found) => found.replace(/.+/g, " ")).split("\n");
  if (lines.length < line) return FIT.contradicts;
  const name = nameInSource(frame);
  if (name === undefined) return FIT.unknown;
  const code = lines.slice(0, line).join("\n");
  const lineStart = code.lastIndexOf("\n") + 1;
  const opensTheBody = (pattern: RegExp): boolean =>
    [...code.matchAll(pattern)].some(({ index }) => isBodyOpenAt(code, index, lineStart));
  // Fortran and Ada ignore case.
  const mention = new RegExp(`\\b${name}_?\\b`, "gi");
  if (opensTheBody(mention)) return FIT.defines;
  if (mention.test(code)) return FIT.mentions;
  return code.includes("{") && !opensTheBody(MACRO_CALL) ? FIT.contradicts : FIT.unknown;
}

/** Undefined for operators, and for names that the compiler made up. */
function nameInSource(frame: Frame): string | undefined {
  const segments = functionName(frame).split("::");
  const name = /^~?([a-z]\w*?)_?(\.|$)/i.exec(segments.findLast((segment) => !segment.startsWith("{")) ?? "");
  return name?.[1];
}

/** Whether what starts at `start` has a body in braces that has not closed before `end`. */
function isBodyOpenAt(code: string, start: number, end: number): boolean {
  let depth = 0;
  for (let at = start; at < end; at++) {
    const char = code[at];
    if (char === "{") depth++;
    else if ((char === "}" && --depth <= 0) || (char === ";" && depth === 0)) return false;
  }
  return true;
}
