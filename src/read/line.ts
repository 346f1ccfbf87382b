/** One line of text, on its way from the bytes to a parser. */
export interface Line {
  /** Where it starts in the input, from 1. */
  readonly number: number;
  readonly text: string;
  /** The length of the prefix that was taken off, which a mailer counted when it wrapped the line. */
  readonly margin?: number;
  /** The break before it was lost, and with it the meaning of its indentation. */
  readonly isRunOn?: boolean;
  /** The last line has no line end, so it may have been cut anywhere. */
  readonly isUnterminated?: boolean;
}

/** How wide a terminal shows the text. */
export function columnsOf(text: string): number {
  if (!text.includes("\t")) return text.length;
  return text.split("\t").reduce((column, piece, at) => (at > 0 ? column + 8 - (column % 8) : 0) + piece.length, 0);
}
