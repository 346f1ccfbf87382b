import type { Analysis } from "../../src/analysis/analyze.ts";
import { type Diff, diffRuns, diffSnapshots } from "../../src/analysis/diff.ts";
import { InputError } from "../../src/input-error.ts";
import { chooseSnapshot } from "../../src/profile/facts.ts";
import type { Profile } from "../../src/profile/model.ts";
import { diffText } from "../../src/render/text/diff.ts";
import { describeMismatch } from "../../src/report/changes.ts";
import { diffReport } from "../../src/report/json/diff.ts";
import { analyzeEach } from "../analyze.ts";
import { onlyAnalysis, warnOfStacks } from "../load.ts";
import type { ReportFlags } from "../options.ts";
import { show, showJson, tell } from "../output.ts";
import { profilesAt, readFile } from "../read-file.ts";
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
  const misuse = new InputError("diff takes two profiles, or one with --snapshots FROM..TO (such as first..last)");
  if (files.length > 2 || flags.join) throw misuse;
  const profiles: Profile[] = [];
  // One argument may hold both, as a paste or an archive does.
  if (files.length === 2) for (const file of files) profiles.push(await readFile(file));
  else for await (const profile of profilesAt(files[0])) if (profiles.push(profile) > 2) break;
  if (profiles.length !== 2) throw misuse;
  const runs: Analysis[] = [];
  for await (const run of analyzeEach(profiles, flags)) runs.push(run);
  const [before, after] = runs;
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
