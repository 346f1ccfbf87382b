import { type Diff, diffRuns, diffSnapshots } from "../../src/analysis/diff.ts";
import { InputError } from "../../src/input-error.ts";
import { chooseSnapshot } from "../../src/profile/facts.ts";
import { diffText } from "../../src/render/text/diff.ts";
import { describeMismatch } from "../../src/report/changes.ts";
import { diffReport } from "../../src/report/json/diff.ts";
import { onlyAnalysis, warnOfStacks } from "../load.ts";
import type { ReportFlags } from "../options.ts";
import { show, showJson, tell } from "../output.ts";
import { terminalStyle } from "../terminal.ts";

interface DiffFlags extends ReportFlags {
  readonly snapshots?: string;
  readonly snapshot: string;
  readonly top: number;
}

export async function diff(files: readonly string[], flags: DiffFlags): Promise<void> {
  const compared =
    flags.snapshots === undefined ? await ofRuns(files, flags) : await ofSnapshots(files, flags.snapshots, flags);
  for (const mismatch of compared.differences) tell(`warning: ${describeMismatch(mismatch)}`);
  const style = terminalStyle(flags);
  if (flags.json) showJson(diffReport(compared, style.fullNames));
  else show(diffText(style, compared, flags.top));
}

async function ofRuns(files: readonly string[], flags: DiffFlags): Promise<Diff> {
  if (files.length !== 2 || flags.join)
    throw new InputError("diff takes two profiles, or one with --snapshots FROM..TO (such as first..last)");
  const before = await onlyAnalysis([files[0]], flags);
  const after = await onlyAnalysis([files[1]], flags);
  warnOfStacks(before);
  if (after.stacks.quality !== before.stacks.quality) warnOfStacks(after);
  return diffRuns(before, after, flags.snapshot);
}

async function ofSnapshots(files: readonly string[], pair: string, flags: DiffFlags): Promise<Diff> {
  const choices = /^(\w+)\.\.(\w+)$/.exec(pair);
  if (!choices) throw new InputError(`--snapshots takes FROM..TO, such as 5..40 or first..last, not "${pair}"`);
  const analysis = await onlyAnalysis(files, flags);
  warnOfStacks(analysis);
  return diffSnapshots(
    analysis,
    chooseSnapshot(analysis.profile, choices[1]),
    chooseSnapshot(analysis.profile, choices[2]),
  );
}
