import { decodeXML } from "entities/decode";
import type { Line } from "../line.ts";
import { ANCHOR } from "../shapes.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: logs keep the colour codes of the terminal
const COLOUR_CODE = /(?:\x1b|\^\[|\\u001b)\[[0-9;]*[mK]/g;
const ENTITY = /&(?:amp;)*(?:lt|gt|amp|quot|apos|nbsp|#\d{1,7}|#x[\da-f]{1,6});/gi;
const TAG_NAME = "(?:pre|code|div|p|span|a|b|i|u|em|strong|mark|font|tt|li|tr|td|blockquote|html|body)";
const BREAK = /<br\s*\/?>|<\/(?:div|p|li|tr)>/i;
// A template's argument follows a name, and has neither attributes nor a closing tag.
const TAG = new RegExp(
  String.raw`</${TAG_NAME}>|<${TAG_NAME} [\w-]+=[^<>]{0,500}>|(?<![\w:])<${TAG_NAME}>|<wbr>`,
  "gi",
);
const JSON_LOG_TEXT = /^\{.*?"(?:log|message|msg|line|text|textPayload)": ?("(?:[^"\\]|\\.){0,100000}")/i;
const MARKDOWN_ESCAPE = /\\([-_*<>#[\]|~])/g;
const SHELL_TEXT = /\b(?:cmd|desc|Command|arguments): /;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "", t: "\t" };

/** Takes off what a terminal, a web page, a JSON string or a word processor adds. One line may become several. */
export function stripMarkup(line: Line): Line | Line[] {
  if (!/[^ -~]|[&<\\^]|^\{|\*\*|`/.test(line.text)) return line;
  const texts = unquoted(line.text.replace(COLOUR_CODE, ""))
    .split(/\r?\n/)
    .flatMap(withoutTags)
    .map((text) => plainCharacters(decodeEntities(withoutEscapes(text))));
  if (texts.length === 1 && texts[0] === line.text) return line;
  if (texts.length > 1 && texts.at(-1)?.trim() === "") texts.pop();
  return texts.map((text, at) => ({ ...line, text, isUnterminated: line.isUnterminated && at === texts.length - 1 }));
}

function unquoted(text: string): string {
  const logged = JSON_LOG_TEXT.exec(text)?.[1].slice(1, -1);
  if (logged === undefined && !hasEscapedBreaks(text)) return text;
  return (logged ?? text).replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code, letter) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
  );
}

/** A Windows path has \n too, but no record after it. */
function hasEscapedBreaks(text: string): boolean {
  return text
    .split("\\n")
    .slice(1)
    .some((piece) => ANCHOR.test(piece.replace(/\\u003e|&gt;/, ">")));
}

function withoutTags(text: string): string[] {
  return text.split(BREAK).map((piece) => piece.replace(TAG, ""));
}

/** A Markdown editor escapes punctuation. Only in a command line may the backslash be the user's own. */
function withoutEscapes(text: string): string {
  return SHELL_TEXT.test(text) ? text : text.replace(MARKDOWN_ESCAPE, "$1");
}

/** Text that passed through two web forms is escaped twice. */
function decodeEntities(text: string): string {
  return text.replace(ENTITY, (entity) => {
    const single = entity === "&amp;" ? entity : entity.replace(/^&(?:amp;)+(?=.)/, "&");
    return single === "&nbsp;" ? " " : decodeXML(single);
  });
}

function plainCharacters(text: string): string {
  return text
    .replace(/[\u00A0\u2002-\u200A\u202F]/g, " ")
    .replace(/[\u00AD\u200B\uFEFF]|\r$/g, "")
    .replace(/(?:[\u2010-\u2015\u2212]>|\u2192)(?= ?\d)/g, "->")
    .replace(/[\u2013\u2014][-\u2013\u2014]{3,}/g, (rule) =>
      rule.replaceAll("\u2014", "---").replaceAll("\u2013", "--"),
    )
    .replace(/\u2019(?=s threshold)/, "'")
    .replace(/(?<=: )\*\*(\w.*)\*\*$/, "$1")
    .replace(/^([|\s]*(?:->)?)(\*\*|`)([^`].*)\2/, "$1$3");
}
