// biome-ignore lint/suspicious/noControlCharactersInRegex: logs keep the colour codes of the terminal
const COLOUR_CODE = /\x1b\[[0-9;]*[mK]/g;
const CLOCK = String.raw`\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[-+]\d\d:?\d\d)?`;
const TIMESTAMP = String.raw`(?:\d{4}[-/]\d\d[-/]\d\d[T ])?${CLOCK}`;
const PREFIXES = [
  // GitHub's log download puts the job and step, separated by tabs, before the time.
  String.raw`(?:[^\t]{0,200}\t){0,2}\uFEFF?${TIMESTAMP}(?: \d\d[OE]\+?)?`,
  String.raw`\[${TIMESTAMP}\]`,
  String.raw`\[ *\d+\.\d+\]`,
  String.raw`[A-Z][a-z]{2} [ \d]\d ${CLOCK} \S+ \S+:`,
  " {0,8}>",
];
const MARGIN = new RegExp(`^(?:(?:${PREFIXES.join("|")}) ?){1,20}`);

/** Removes the colour codes of a log, and the no-break spaces of a web page. */
export function stripFormatting(line: string): string {
  const plain = line.includes("\x1b[") && line.search(COLOUR_CODE) < 40 ? line.replace(COLOUR_CODE, "") : line;
  return plain.replaceAll("\u00A0", " ");
}

/** Removes what mail, chat and CI logs put in front of each line. Plain indentation stays. */
export function stripMargin(line: string): string {
  return line.replace(MARGIN, "");
}
