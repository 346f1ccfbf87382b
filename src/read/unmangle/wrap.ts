import { largest } from "../../collections.ts";
import { columnsOf, type Line } from "../line.ts";
import { looksWhole } from "../parse/label.ts";
import { parseRow } from "../parse/ms-print-row.ts";
import { isElision, labelOf, PERCENT, startsRecord } from "../shapes.ts";
import { stripNote } from "./notes.ts";

const NARROWEST = 30;
const RULE_LENGTH = 80;
const MOST_PIECES = 200;
const TREE_LINE = new RegExp(String.raw`^[|\s]*(?:-> ?)?${PERCENT}|^\s*n\d+:`);
const NUMBERS = /^\s*\d[\d,\s]*$/;
const BARS = /^[|\s]*$/;
const LOCATION = /^\s*\((?:in(?: |$)|[^\s()]+:\d+\))/;
const ENDS_BEFORE_LOCATION = /(?:\?\?\?|main\))\s*$/;
const BEFORE_PERCENT = /^[|\s]*(?:-|->[\d.]*)?$/;
const GRAPH_ROW = /^(?: {5}\|(?![| ]*->)| {3}0 \+| {5}0 |[\d.]{5}\^)/;
const OPEN_HEADING = /^\s*(?:desc|Command|Massif arguments|ms_print arguments):/;

/** How the text was broken: anywhere at a column, as by a terminal, or between words, as by a mailer. */
interface Wrapping {
  readonly width: number;
  readonly isHard: boolean;
  /** So many lines break at the same column that it is no accident. */
  readonly isSurelyHard: boolean;
  /** The width at which a word too long for a line was cut. */
  readonly wordCut: number | undefined;
}

/** Rejoins the lines that a mailer or a terminal broke. A line takes the next only if it is unfinished without it. */
export function unwrap(lines: readonly Line[]): readonly Line[] {
  const wrapping = wrappingOf(lines);
  if (!wrapping) return lines;
  const joined: Line[] = [];
  let isDeep = false;
  for (let at = 0; at < lines.length; ) {
    const { text, count } = rejoin(lines, at, wrapping);
    const { isUnterminated } = lines[at + count - 1];
    const line = { ...lines[at], text, isUnterminated };
    joined.push(isDeep ? withLostBars(line, joined.at(-1)) : line);
    isDeep ||= TREE_LINE.test(text) && (line.margin ?? 0) + text.indexOf("%") + 4 > wrapping.width;
    at += count;
  }
  return joined;
}

function widthOf({ text, margin = 0 }: Line): number {
  return margin + columnsOf(text);
}

/** Whether a line that starts as a record does still lacks its end. */
function isUnfinished(text: string): boolean {
  if (TREE_LINE.test(text)) return !looksWhole(labelOf(stripNote({ number: 0, text }).text) ?? "");
  if (NUMBERS.test(text)) return text.trim().split(/\s+/).length < 6;
  if (/^\s*n +time\(/.test(text)) return !text.includes("stacks(B)");
  return /^\s*Detailed snapshots:[^\]]*$/.test(text);
}

function mayContinue(text: string, next: Line | undefined): next is Line {
  if (!next || startsRecord(next.text) || /^\s*(?:```|~~~)/.test(next.text)) return false;
  if (NUMBERS.test(text)) return isRowRest(`${text} `, next.text);
  return (
    !BEFORE_PERCENT.test(next.text) && !isElision(next.text) && !(NUMBERS.test(next.text) && !isUnfinished(next.text))
  );
}

function isBroken(text: string, next: Line | undefined): boolean {
  if (!mayContinue(text, next)) return false;
  return isUnfinished(text) || (LOCATION.test(next.text) && ENDS_BEFORE_LOCATION.test(text) && TREE_LINE.test(text));
}

function wrappingOf(lines: readonly Line[]): Wrapping | undefined {
  const breaks = lines.flatMap(({ text }, at) => (isBroken(text, lines[at + 1]) ? [at] : []));
  if (breaks.length === 0) return undefined;
  const broken = breaks.map((at) => lines[at]);
  const treeLines = lines.filter(({ text }) => TREE_LINE.test(text));
  const width = largest([...treeLines, ...broken].map(widthOf));
  const brokenTreeLines = broken.filter(({ text }) => TREE_LINE.test(text));
  // A terminal's copy loses the spaces at the end of a line.
  const full = brokenTreeLines.filter((line) => widthOf(line) >= width - 1);
  const isHard =
    width >= NARROWEST &&
    full.length >= 0.9 * brokenTreeLines.length &&
    broken.some((line) => widthOf(line) === width) &&
    !lines.some((line) => widthOf(line) > width && startsRecord(line.text));
  const widths = breaks.map((at) => widthOf(lines[at + 1]));
  const widest = Math.max(width, largest(widths));
  const cutsWords = widest === width || widths.filter((each) => each === widest).length > 1;
  return { width, isHard, isSurelyHard: isHard && full.length > 4, wordCut: cutsWords ? widest : undefined };
}

function rejoin(lines: readonly Line[], start: number, wrapping: Wrapping): { text: string; count: number } {
  const isTreeLine = TREE_LINE.test(lines[start].text);
  const isHeading = OPEN_HEADING.test(lines[start].text);
  let { text } = lines[start];
  let sure = { text, count: 1 };
  for (let count = 1; count < MOST_PIECES && start + count < lines.length; count++) {
    const [last, next] = [lines[start + count - 1], lines[start + count]];
    const isCut = wrapping.isHard && widthOf(last) === wrapping.width && followsCut(text, next);
    const isFull = widthOf(last) + next.text.trimStart().search(/\s|$/) >= wrapping.width - 1;
    if (!isCut && !isBroken(text, next) && !(isHeading && isFull && mayContinue(text, next))) break;
    text = glue(text, last, next, wrapping);
    // ms_print cuts a name at its first #, so some labels never look whole.
    const isForced = isFull && wrapping.width >= NARROWEST && sure.count === count;
    if (isCut || !isUnfinished(text) || (isTreeLine && isForced)) sure = { text, count: count + 1 };
  }
  return sure;
}

/** A whole line can happen to be as long as the terminal is wide. */
function followsCut(text: string, { text: next }: Line): boolean {
  if (next === "") return false;
  if (GRAPH_ROW.test(text)) return !GRAPH_ROW.test(next) && !startsRecord(next);
  if (/^\s*-+$/.test(text)) return /^-+$/.test(next) && text.length < RULE_LENGTH;
  if (BEFORE_PERCENT.test(text)) return true;
  if (startsRecord(next)) return false;
  if (NUMBERS.test(text)) return isRowRest(text, next);
  if (!TREE_LINE.test(text)) return OPEN_HEADING.test(text) || /^\s*(?:cmd:|n +time|Detailed snapshots)/.test(text);
  if (next.length > 2 && BEFORE_PERCENT.test(next)) return false;
  return isUnfinished(text) || (ENDS_BEFORE_LOCATION.test(text) && /^ ?\(/.test(next));
}

function isRowRest(text: string, next: string): boolean {
  if (/^[\d,\s]+$/.test(next)) return (text + next).trim().split(/\s+/).length <= 6;
  return (
    /^[\d,\s]/.test(next) && !parseRow(text, true) && !parseRow(next, true) && parseRow(text + next, true) !== undefined
  );
}

function glue(text: string, last: Line, next: Line, { width, isHard, isSurelyHard, wordCut }: Wrapping): string {
  if (text.endsWith(" ")) return text + next.text;
  if (isHard && widthOf(last) === width && (isSurelyHard || next.text[0] === " " || !needsSpace(text, next.text)))
    return text + next.text;
  const rest = next.text.trimStart();
  if (rest !== next.text) return `${text} ${rest}`;
  const wordLength = last.text.length - last.text.lastIndexOf(" ") - 1 + rest.search(/\s|$/);
  const isCutWord = widthOf(last) === wordCut && wordLength + (last.margin ?? 0) > wordCut && !needsSpace(text, rest);
  return isCutWord || (/[a-z]-$/i.test(text) && /^[a-z]/i.test(rest)) ? text + rest : `${text} ${rest}`;
}

/** Where the grammar of a label puts a space, a break that fell there took it. */
function needsSpace(left: string, right: string): boolean {
  return (
    LOCATION.test(right) ||
    /(?:\D,|\b(?:0x\w+|n\d+):|\d%|\dB\)|\(in|\bunsigned)$/.test(left.slice(-40)) ||
    (left.endsWith(">") && right.startsWith(">"))
  );
}

/** A deep line is broken before its arrow. Its bars stay on the line above, where they look like a spacer. */
function withLostBars(line: Line, above: Line | undefined): Line {
  if (!/^[| ]*->/.test(line.text)) return line;
  return { ...line, text: above && BARS.test(above.text) ? `${above.text} ${line.text}` : line.text, isRunOn: true };
}
