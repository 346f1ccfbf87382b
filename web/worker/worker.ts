import { type Analysis, analyze, reanalyze } from "../../src/analysis/analyze.ts";
import { type Inheritance, judgeOwnGrowth, ProcessFamily } from "../../src/analysis/processes.ts";
import { type Elf, isElf, readElf } from "../../src/binary/elf.ts";
import { InputError } from "../../src/input-error.ts";
import { areDumpsOfOneProcess, joinProfiles } from "../../src/profile/join.ts";
import type { Profile } from "../../src/profile/model.ts";
import { NotAProfile } from "../../src/read/foreign.ts";
import { readProfiles } from "../../src/read/read-profile.ts";
import { type ProcessOverview, processOverview, processRow } from "../../src/report/processes.ts";
import type { Analysed, AnalysisRequest, Job, OpenedFile, Reading, Reply } from "./protocol.ts";

const PROGRESS_INTERVAL_MS = 80;

const profiles = new Map<number, Profile>();
const binaries = new Map<number, Elf>();
const inheritances = new WeakMap<Profile, Inheritance | undefined>();
let nextFile = 1;
/** Joining and ARM repair are not repeated when only a filter changes. */
let lastSource: ({ key: string } & Pick<Analysis, "source" | "stacks" | "binaries">) | undefined;

function reply(message: Reply): void {
  self.postMessage(message);
}

async function read(id: number, { name, blob, mayBeOther }: Reading): Promise<OpenedFile[]> {
  if (isElf(new Uint8Array(await blob.slice(0, 4).arrayBuffer()))) {
    if (mayBeOther) return [];
    binaries.set(nextFile, readElf(new Uint8Array(await blob.arrayBuffer()), name));
    return [{ id: nextFile++, name, kind: "binary" }];
  }
  let lastReport = performance.now();
  const onProgress = (bytesRead: number): void => {
    if (performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
    lastReport = performance.now();
    reply({ id, progress: bytesRead / blob.size });
  };
  const found = await readProfiles(blob, { name, onProgress }).catch((error) => {
    if (mayBeOther && error instanceof NotAProfile) return [];
    throw error;
  });
  return found.map((profile) => {
    profiles.set(nextFile, profile);
    return { id: nextFile++, name: profile.name, kind: "profile" };
  });
}

function profilesOf(ids: readonly number[]): Profile[] {
  return ids.flatMap((id) => profiles.get(id) ?? []);
}

function analyse(request: AnalysisRequest): Analysed {
  const { options } = request;
  const key = JSON.stringify([request.profiles, request.binaries, options.stackScan]);
  const analysis =
    lastSource?.key === key
      ? reanalyze(lastSource, options)
      : analyze(joinProfiles(profilesOf(request.profiles)), {
          ...options,
          binaries: request.binaries.flatMap((id) => binaries.get(id) ?? []).map((elf) => ({ elf })),
        });
  lastSource = { key, source: analysis.source, stacks: analysis.stacks, binaries: analysis.binaries };
  const [first, second] = profilesOf(request.profiles);
  const inheritance = second ? undefined : inheritances.get(first);
  const growth = judgeOwnGrowth(analysis, inheritance);
  // The page reads only the header of `source`, so its trees need not be copied across.
  return { analysis: { ...analysis, source: analysis.profile }, growth, inheritance };
}

function relate(relatives: readonly Profile[]): void {
  const family = new ProcessFamily();
  for (const profile of relatives) inheritances.set(profile, family.add(profile));
}

function survey(requests: readonly AnalysisRequest[]): ProcessOverview {
  return processOverview(
    requests.map((request) => {
      const { analysis, growth, inheritance } = analyse(request);
      return processRow(analysis.profile, growth, inheritance);
    }),
  );
}

function run(id: number, job: Job): unknown {
  if (job.kind === "read") return read(id, job);
  if (job.kind === "analyze") return analyse(job.request);
  if (job.kind === "are-dumps") return areDumpsOfOneProcess(profilesOf(job.profiles));
  if (job.kind === "relate") return relate(profilesOf(job.profiles));
  if (job.kind === "survey") return survey(job.requests);
  lastSource = undefined;
  return profiles.delete(job.file);
}

function explain(error: unknown, job: Job): string {
  if (error instanceof InputError) return error.message;
  const cause =
    error instanceof RangeError
      ? "it needs more memory than the browser gives a page. Run `massif-view FILE` in a terminal instead"
      : String(error);
  return `${job.kind === "read" ? job.name : "The profile"} could not be opened: ${cause}`;
}

self.onmessage = async ({ data: { id, job } }: MessageEvent<{ id: number; job: Job }>): Promise<void> => {
  try {
    reply({ id, result: await run(id, job) });
  } catch (error) {
    reply({ id, error: explain(error, job) });
  }
};
