import type { Line } from "../line.ts";
import { parseRow } from "../parse/ms-print-row.ts";
import { ANCHOR, FIELD_NAME, REPORT_HEADING } from "../shapes.ts";

const ANCHORS = new RegExp(
  String.raw`${ANCHOR.source}|(?<![-+#@])-{60,}(?![-#@>])|\btime=\d|Detailed snapshots:|n\d+:(?: \d+)?$`,
  "g",
);
const STARTS = new RegExp(
  [
    String.raw`desc: |cmd: |time_unit: |#-{11}(?![-#@>])|(?<![a-z]-|--(?<!---))${FIELD_NAME}=|n\d+:(?: +\d+(?: |$)|$)`,
    String.raw`${REPORT_HEADING}|(?<![-+#@])-{60,}(?![-#@>])|\bn +time\(|(?<=stacks\(B\)|[^+#@-]-{80})(?!-)`,
    String.raw`-> ?\d+\.\d\d%|(?:100|\d\d)\.\d\d%(?= +\([\d,]+B\)|$)`,
  ].join("|"),
  "g",
);
const ROWS = /(?<![\w,.])((?:\d+(?:,\d{3})* +){5,}\d+(?:,\d{3})*)/;
/** A graph's unit, its top, a row, its axis and its end time. */
const GRAPH_PARTS = /(?= {3}[ KMGTP]B ?[\d.]{5}\^)|(?=[\d.]{5}\^)|(?= {5}\|)|(?= {3}0 \+-)|(?= {5}0 )/;
const COLLAPSED_GRAPH_PARTS = /(?= [KMGTP]?B [\d.]{5}\^)|(?=[\d.]{5}\^)/;

/** Puts back the line breaks that a form, a chat or an unquoted shell variable lost. */
export function splitRunOn(lines: readonly Line[]): Line[] {
  return regroupRows((isRefilled(lines) ? paragraphsOf(lines) : lines).flatMap(splitLine));
}

/** The lines ran together and were then wrapped afresh, so that records start anywhere and no break means anything. */
function isRefilled(lines: readonly Line[]): boolean {
  const records = lines.filter(({ text }) => ANCHOR.test(text));
  const runOn = records.filter(({ text }) => hasInnerAnchor(text));
  return runOn.length >= 2 && runOn.length >= records.length / 2;
}

function paragraphsOf(lines: readonly Line[]): Line[] {
  const paragraphs: Line[][] = [[]];
  for (const line of lines) {
    if (/^\s*(?:$|```)/.test(line.text)) paragraphs.push([line], []);
    else paragraphs[paragraphs.length - 1].push(line);
  }
  return paragraphs
    .filter(({ length }) => length > 0)
    .map((own) => ({ ...own[0], text: own.map(({ text }) => text).join(" ") }));
}

function splitLine(line: Line): Line | Line[] {
  const { text } = line;
  if (!hasInnerAnchor(text)) return line;
  const cuts = [0];
  for (const { index, 0: start } of text.matchAll(STARTS)) {
    const indentation = start.startsWith("->") ? "| " : " ";
    let cut = index;
    while (cut > cuts[cuts.length - 1] && indentation.includes(text[cut - 1])) cut--;
    if (cut > cuts[cuts.length - 1]) cuts.push(cut);
  }
  const texts = cuts.flatMap((cut, at) => splitGraphOrRows(text.slice(cut, cuts[at + 1])));
  return texts.map((piece, at) => ({
    ...line,
    text: piece,
    isRunOn: true,
    isUnterminated: line.isUnterminated && at === texts.length - 1 && !text.includes("heap_tree="),
  }));
}

function hasInnerAnchor(text: string): boolean {
  const start = text.search(/[^|\s]/);
  // A program's arguments can be anything.
  if (/^\s*(?:cmd|Command):/.test(text)) return /time_unit: \w+ *(?:#|$)|Massif arguments:/.test(text);
  for (const { index } of text.matchAll(ANCHORS)) if (index > start) return true;
  return /^\s*-{60,} +[^-\s]|stacks\(B\) +\d/.test(text) || (text.length > 100 && text.split(ROWS).length > 3);
}

function splitGraphOrRows(piece: string): string[] {
  if (!ANCHOR.test(piece)) return piece.split(ROWS).filter((part) => part.trim() !== "");
  if (!/[\d.]{5}\^/.test(piece)) return [piece];
  return piece.split(piece.includes("     |") ? GRAPH_PARTS : COLLAPSED_GRAPH_PARTS);
}

/** Deals a stretch of numbers out in sixes, where it was broken in other places and every six then add up. */
function regroupRows(lines: readonly Line[]): Line[] {
  const stretches: Line[][] = [];
  let isInNumbers = false;
  for (const line of lines) {
    const isNumbers = /^\s*\d[\d,\s]*$/.test(line.text);
    if (isNumbers && isInNumbers) stretches[stretches.length - 1].push(line);
    else stretches.push([line]);
    isInNumbers = isNumbers;
  }
  return stretches.flatMap((stretch) => {
    if (!/^[\d,\s]+$/.test(stretch[0].text)) return stretch;
    const cells = stretch.flatMap((line) =>
      line.text
        .trim()
        .split(/\s+/)
        .map((cell) => ({ line, cell })),
    );
    if (cells.length === stretch.length * 6 || cells.length % 6 !== 0) return stretch;
    const rows = Array.from({ length: cells.length / 6 }, (_, row) => ({
      number: cells[row * 6].line.number,
      text: cells
        .slice(row * 6, row * 6 + 6)
        .map(({ cell }) => cell)
        .join(" "),
    }));
    return rows.every(({ text }) => parseRow(text, true)) ? rows : stretch;
  });
}
