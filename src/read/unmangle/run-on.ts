import type { Line } from "../line.ts";
import { ANCHOR, FIELD_NAME, REPORT_HEADING } from "../shapes.ts";

const ANCHORS = new RegExp(String.raw`${ANCHOR.source}|(?<![-+#@])-{60,}(?![-#@>])|\btime=\d|n\d+:(?: \d+)?$`, "g");
const STARTS = new RegExp(
  [
    String.raw`desc: |cmd: |time_unit: |#-{11}(?![-#@>])|(?<!-|_B)${FIELD_NAME}=|n\d+:(?: +\d+(?: |$)|$)`,
    String.raw`${REPORT_HEADING}|(?<![-+#@])-{60,}(?![-#@>])|\bn +time\(|(?<=stacks\(B\)|[^+#@-]-{80})(?!-)`,
    String.raw`-> ?\d+\.\d\d%|(?:100|\d\d)\.\d\d%(?= +\([\d,]+B\)|$)`,
  ].join("|"),
  "g",
);
const ROW = /\s*(?:\d[\d,]*\s+){5}\d[\d,]*(?![\d,])/g;
/** A graph's unit, its top, a row, its axis and its end time. */
const GRAPH_PARTS = /(?= {3}[ KMGTP]B ?[\d.]{5}\^)|(?=[\d.]{5}\^)|(?= {5}\|)|(?= {3}0 \+-)|(?= {5}0 )/;
const COLLAPSED_GRAPH_PARTS = /(?= [KMGTP]?B [\d.]{5}\^)|(?=[\d.]{5}\^)/;

/** Puts back the line breaks that a form, a chat or an unquoted shell variable lost. */
export function splitRunOn(line: Line): Line | Line[] {
  const { text } = line;
  if (!hasInnerAnchor(text)) return line;
  const cuts = [0];
  for (const { index, 0: start } of text.matchAll(STARTS)) {
    const indentation = start.startsWith("->") ? "| " : " ";
    let cut = index;
    while (cut > cuts[cuts.length - 1] && indentation.includes(text[cut - 1])) cut--;
    if (cut > cuts[cuts.length - 1]) cuts.push(cut);
  }
  const texts = cuts.flatMap((cut, at) => splitFurther(text.slice(cut, cuts[at + 1])));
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
  return /^\s*(?:-{60,} +[^-\s]|(?:\d[\d,]* +){11}\d)/.test(text);
}

function splitFurther(piece: string): string[] {
  if (/[\d.]{5}\^/.test(piece)) return piece.split(piece.includes("     |") ? GRAPH_PARTS : COLLAPSED_GRAPH_PARTS);
  if (!/^[\d,\s]+$/.test(piece) || piece.trim().split(/\s+/).length % 6 !== 0) return [piece];
  return piece.match(ROW) ?? [piece];
}
