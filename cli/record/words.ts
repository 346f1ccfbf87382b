import type { Option } from "commander";

export interface RecordWords {
  readonly own: readonly string[];
  readonly valgrindOptions: readonly string[];
  /** The program and its arguments. */
  readonly command: readonly string[];
}

/** Everything after `--`, or from the program's name on, is the program's. Options that are not ours are Valgrind's. */
export function splitRecordWords(words: readonly string[], options: readonly Option[]): RecordWords {
  const own: string[] = [];
  const valgrindOptions: string[] = [];
  let at = 0;
  while (words[at]?.startsWith("-")) {
    const word = words[at++];
    if (word === "--") break;
    const name = word.startsWith("--") ? word.split("=")[0] : word.slice(0, 2);
    const option = options.find(({ short, long }) => name === short || name === long);
    (option || word === "-h" || word === "--help" ? own : valgrindOptions).push(word);
    if (option?.required && name === word) own.push(...words.slice(at, ++at));
  }
  return { own, valgrindOptions, command: words.slice(at) };
}
