import { type Command, InvalidArgumentError } from "commander";
import type { Filters } from "../src/profile/filters.ts";
import { parseDuration, parseSize } from "../src/units.ts";

/** The options that every analysis takes. */
export interface AnalysisFlags extends Filters {
  readonly join?: boolean;
  readonly fullNames?: boolean;
  readonly stackScan?: boolean;
  readonly rawStacks?: boolean;
  readonly binary?: readonly string[];
  readonly sysroot?: string;
  readonly addr2line?: string;
  /** No option: set where several profiles are read, so that a binary need match only one of them. */
  readonly sharesBinaries?: boolean;
}

export interface ReportFlags extends AnalysisFlags {
  readonly json?: boolean;
  readonly ascii?: boolean;
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addAnalysisOptions(command: Command): Command {
  return command
    .optionsGroup("Analysis options:")
    .option("--join", "make one timeline of several vgdb dumps")
    .option("--alloc-fn <pattern>", "treat as an allocator and charge its callers; * and ? match; repeatable", collect)
    .option("--ignore-fn <pattern>", "drop the bytes allocated through it; repeatable", collect)
    .option("--focus <pattern>", "keep only the bytes allocated through it; repeatable", collect)
    .option("--full-names", "do not shorten names or fold library frames")
    .optionsGroup("Stripped programs and ARM:")
    .option("--binary <file>", "name and check frames with this build or debug file; repeatable", collect)
    .option("--sysroot <dir>", "find the program, its libraries and their debug files under this folder")
    .option("--addr2line <path>", "read lines with this addr2line or llvm-symbolizer")
    .option("--stack-scan", "treat the stacks as scanned, even if the data does not show it")
    .option("--raw-stacks", "keep the stale frames of a scan");
}

export function addReportOptions(command: Command): Command {
  return addAnalysisOptions(command.option("--json", "print JSON").option("--ascii", "draw with ASCII only"));
}

function required<T>(value: T | undefined, expected: string): T {
  if (value === undefined) throw new InvalidArgumentError(`Expected ${expected}.`);
  return value;
}

export function size(text: string): number {
  return required(parseSize(text), "a size such as 50MB, 1.5GiB or 200k");
}

export function duration(text: string): number {
  return required(
    parseDuration(/\d$/.test(text) ? `${text}s` : text) || undefined,
    "a duration such as 500ms, 30s or 5min",
  );
}

export function percentUpTo(most: number): (text: string) => number {
  return (text) => {
    const percent = /^(\d+\.?\d*|\.\d+)%?$/.test(text) ? Number.parseFloat(text) : undefined;
    return required(
      (percent ?? 0) <= most ? percent : undefined,
      most === 100 ? "a percentage from 0 to 100" : "a percentage such as 5 or 2.5%",
    );
  };
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) =>
    required(
      /^\d+$/.test(text) && +text >= least && +text <= most ? +text : undefined,
      `a whole number from ${least} to ${most}`,
    );
}
