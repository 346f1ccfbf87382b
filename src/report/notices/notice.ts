/** Something the reader should know about a profile, and what to do about it. */
export interface Notice {
  readonly code: string;
  readonly title: string;
  readonly paragraphs: readonly string[];
  /** Ready to paste into a shell. */
  readonly command?: string;
}

/** The page has buttons where the terminal has flags. */
export type Reader = "terminal" | "page";
