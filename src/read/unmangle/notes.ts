import type { Line } from "../line.ts";
import { FIELD_NAME, labelOf } from "../shapes.ts";

const FIELD_WITH_NOTE = new RegExp(String.raw`^(\s*${FIELD_NAME}=(?:[\d.]+|empty|detailed|peak))(?:\s+[^\d\s]|<).*`);
/** The ways in which a label ends. A name may hold brackets, but no location. */
const LABEL_END =
  / \([^\s()]+:\d+\)| \(in [/.](?:[^()]|\([^()]*\))*\)|--alloc-fns, etc\.|threshold \([\d.]+%?\)|^0x\w+: \?\?\?(?!\s*\()/;
const POINTER = /\s(?:<[-=]{2}|<- |<{3}|←|\/\/ |# )/;

/** Takes off a remark that someone typed after a tree line or a field. A table row is found by its numbers. */
export function stripNote(line: Line): Line {
  const text = line.text.trimEnd();
  const label = labelOf(text);
  if (label === undefined) {
    const field = FIELD_WITH_NOTE.exec(text);
    return field ? { ...line, text: field[1], isUnterminated: false } : line;
  }
  const end = LABEL_END.exec(label);
  const length = Math.min(end ? end.index + end[0].length : Infinity, POINTER.exec(label)?.index ?? Infinity);
  return length < label.length ? { ...line, text: text.slice(0, text.length - label.length + length) } : line;
}
