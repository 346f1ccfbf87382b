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
