import type { Line } from "../line.ts";
import { Margins } from "./margin.ts";
import { stripMarkup } from "./markup.ts";
import { stripNote } from "./notes.ts";
import { decodeQuotedPrintable, isQuotedPrintable } from "./quoted-printable.ts";
import { splitRunOn } from "./run-on.ts";
import { unwrap } from "./wrap.ts";

/** Gives back the lines that Massif or ms_print wrote, undoing the last harm first. Other text passes through. */
export class Unmangler {
  private readonly margins = new Margins();
  private isQuotedPrintable = false;

  constructor(private readonly decode: (bytes: Uint8Array) => string) {}

  /** Takes many lines at once, because a prefix or a wrapping shows only in how lines resemble each other. */
  repair(lines: readonly Line[]): Line[] {
    this.isQuotedPrintable ||= isQuotedPrintable(lines);
    const decoded = this.isQuotedPrintable ? decodeQuotedPrintable(lines, this.decode) : lines;
    const bare = this.margins.strip(decoded.flatMap(stripMarkup));
    return unwrap(splitRunOn(bare)).map(stripNote);
  }
}
