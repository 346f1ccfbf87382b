import type { Line } from "../line.ts";
import { FIELD_NAME } from "../shapes.ts";

const SIGN = new RegExp(
  String.raw`^Content-Transfer-Encoding: *quoted-printable|\b${FIELD_NAME}=3D|(?:desc:|Massif arguments:) +--[\w-]+=3D|^[|>\s]*=20$|=C2=A0`,
  "i",
);
const ESCAPES = /(?:=[0-9A-F]{2})+/g;
/** Encoders break at 76 columns, and a little earlier where an escape would be split. */
const SOFT_BREAK = /^.{69,75}(?<!=)=$/;

export function isQuotedPrintable(lines: readonly Line[]): boolean {
  const isSoftBreak = (text: string): boolean => SOFT_BREAK.test(text) && /--------|% \(|\d,\d{3} |n\d+: \d/.test(text);
  return lines.some(({ text }) => (text.includes("=") && isSoftBreak(text)) || SIGN.test(text));
}

/** Undoes a mail's transfer encoding (RFC 2045). `decode` makes text of the escaped bytes. */
export function decodeQuotedPrintable(lines: readonly Line[], decode: (bytes: Uint8Array) => string): Line[] {
  const bytesOf = (escapes: string): Uint8Array =>
    Uint8Array.from(escapes.slice(1).split("="), (hex) => Number.parseInt(hex, 16));
  const decoded: Line[] = [];
  for (let at = 0; at < lines.length; at++) {
    const { number } = lines[at];
    let text = "";
    while (lines[at].text.endsWith("=") && at + 1 < lines.length) text += lines[at++].text.slice(0, -1);
    text = (text + lines[at].text).replace(ESCAPES, (escapes) => decode(bytesOf(escapes)));
    decoded.push({ ...lines[at], number, text });
  }
  return decoded;
}
