import type { Snapshot } from "../../profile/model.ts";

const NUMBER = /^(?:[\dX][\dX,]{0,24}|\d{1,3}(?:[.']\d{3}){1,6})$/;
const COLUMNS = 6;

export interface Row extends Omit<Snapshot, "tree" | "markedPeak"> {
  /** Valgrind's own test expectations mask digits with X. */
  readonly isMasked: boolean;
  /** Six numbers of another tool's table can add up too, but are not set out like this. */
  readonly isUnmistakable: boolean;
}

export function parseNumber(text: string): number {
  return Number(text.replace(/[,.']/g, "").replaceAll("X", "0"));
}

/** The stretches of numbers in a line, between whatever a log put before them and a reader wrote beside them. */
function numberRuns(text: string): string[][] {
  const runs: string[][] = [[]];
  for (const word of text.slice(0, 1000).split(/[\s|;*"`]+|(?=[<(#←])/)) {
    if (NUMBER.test(word)) runs[runs.length - 1].push(word);
    else if (word !== "") runs.push([]);
  }
  return runs;
}

/** The six numbers in a line of which the third is the sum of the last three. */
export function parseRow(text: string, inTable: boolean): Row | undefined {
  for (const run of numberRuns(text)) {
    if (run.length < COLUMNS || run.length > COLUMNS + (inTable ? 4 : 1)) continue;
    // A number in front is a line count or a process id, and one behind is a note.
    for (let start = run.length - COLUMNS; start >= 0; start--) {
      const cells = run.slice(start, start + COLUMNS);
      const [id, time, total, heapBytes, extraBytes, stackBytes] = cells.map(parseNumber);
      const isMasked = cells.some((cell) => cell.includes("X"));
      const addsUp = isMasked ? inTable : total === heapBytes + extraBytes + stackBytes;
      if (!addsUp || !Number.isSafeInteger(total)) continue;
      const isUnmistakable =
        cells[2].includes(",") ||
        /\d {8,}\d+ {8,}\d/.test(text) ||
        (total > 999 && extraBytes > 0 && heapBytes > extraBytes);
      return { id, time, heapBytes, extraBytes, stackBytes, isMasked, isUnmistakable };
    }
  }
  return undefined;
}

/** Whether a line that is no row was meant to be one. */
export function resemblesRow(text: string): boolean {
  const words = text.slice(0, 1000).trim().split(/\s+/);
  const count = words.filter((word) => NUMBER.test(word)).length;
  return (count >= 4 && words.length <= COLUMNS) || numberRuns(text).some((run) => run.length >= COLUMNS - 1);
}
