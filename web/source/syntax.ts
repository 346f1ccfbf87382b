import { type ParsedToken, type ParseOptions, parse } from "sugar-high/core";
import * as cpp from "sugar-high/lang/cpp";
import * as go from "sugar-high/lang/go";
import * as rust from "sugar-high/lang/rust";
import * as zig from "sugar-high/lang/zig";

const LANGUAGES: readonly [RegExp, ParseOptions][] = [
  [/\.rs$/, rust],
  [/\.go$/, go],
  [/\.zig$/, zig],
  // The standard library's headers have no extension.
  [/(\.(c|cc|cpp|cxx|c\+\+|cu|h|hh|hpp|hxx|inl|ipp|tcc|m|mm)|(^|\/)\w+)$/i, cpp],
];

/** The tokens of each of these consecutive lines. They may start anywhere in a file, also inside a comment. */
export function colourLines(path: string, lines: readonly string[]): (readonly ParsedToken[])[] {
  const language = LANGUAGES.find(([names]) => names.test(path))?.[1];
  if (!language) return lines.map((value) => [{ type: "identifier", value }]);
  const text = lines.join("\n");
  const startsInComment = /\/\*|\*\//.exec(text)?.[0] === "*/";
  const parsed = parse(`${startsInComment ? "/*" : ""}\n${text}`, language).lines;
  return lines.map((_, index) => parsed[index + 1]?.tokens.filter(({ type }) => type !== "break") ?? []);
}
