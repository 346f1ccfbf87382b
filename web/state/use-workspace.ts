import { useMemo, useRef, useState } from "preact/hooks";
import { sumOf } from "../../src/collections.ts";
import type { Frame } from "../../src/profile/frames.ts";
import { groupDigits } from "../../src/units.ts";
import { layeredSources, type Sources } from "../input/sources.ts";
import {
  analyseInWorker,
  areDumpsInWorker,
  forgetInWorker,
  readInWorker,
  relateInWorker,
  surveyInWorker,
} from "../worker/client.ts";
import type { AnalysisRequest, OpenedFile, Reading } from "../worker/protocol.ts";
import type { Update } from "./use-view-state.ts";
import { DEFAULT_STATE, NO_SELECTION, type ViewState } from "./view-state.ts";

export interface Input extends Omit<Reading, "blob"> {
  readonly load: () => Blob | Promise<Blob>;
  /** Code that belongs to this input alone. */
  readonly sources?: Sources;
}

export interface OpenProfile extends OpenedFile, Pick<Input, "sources"> {
  readonly binaries: readonly number[];
}

export interface Message {
  readonly tone: "error" | "info";
  readonly text: string;
}

/** `linked` leaves it to the URL. */
type StartingView = Partial<ViewState> | "linked";

/** What has been opened, and how opening is going. */
export interface Workspace {
  readonly profiles: readonly OpenProfile[];
  readonly sources: Sources | undefined;
  readonly progress: { readonly name: string; readonly share: number } | undefined;
  readonly messages: readonly Message[];
  /** Adds profiles and binaries, and shows them with these options. Resolves to whether anything was read or refused. */
  readonly open: (inputs: readonly Input[], view?: StartingView) => Promise<boolean>;
  /** The frames of the profile that is shown. */
  readonly shownFrames: () => Promise<readonly Frame[]>;
  readonly close: (profile: OpenProfile) => void;
  readonly addSources: (sources: Sources) => void;
  readonly say: (message: Message) => void;
  readonly dismiss: (message: Message) => void;
}

const INFO_LIFETIME_MS = 4000;

export function shownProfiles(profiles: readonly OpenProfile[], state: ViewState): readonly OpenProfile[] {
  return state.join || profiles.length === 0 ? profiles : [profiles[state.profile] ?? profiles[0]];
}

/** The other profile that Diff is comparing the shown one with. */
export function comparedProfile(profiles: readonly OpenProfile[], state: ViewState): OpenProfile | undefined {
  const other = profiles.find((_, index) => state.before === `profile:${index}`);
  return state.view === "diff" && other && !shownProfiles(profiles, state).includes(other) ? other : undefined;
}

export function requestFor(profiles: readonly OpenProfile[], state: ViewState): AnalysisRequest {
  const { allocFn, ignoreFn, focus, stackScan, rawStacks } = state;
  return {
    profiles: profiles.map((profile) => profile.id),
    binaries: [...new Set(profiles.flatMap((profile) => profile.binaries))],
    options: { allocFn, ignoreFn, focus, stackScan, rawStacks },
  };
}

/** Dumps of one process open joined, and several processes on their table, with the one that matters most chosen. */
async function firstView(
  all: readonly OpenProfile[],
  added: readonly OpenProfile[],
  state: ViewState,
): Promise<ViewState> {
  const first = all.length - added.length;
  if (await areDumpsInWorker(all.map(({ id }) => id))) return { ...state, join: true };
  if (added.length === 1) return { ...state, profile: first };
  // A profile that cannot be analysed says so when it is shown.
  const { rows } = await surveyInWorker(all.map((profile) => requestFor([profile], state))).catch(() => ({ rows: [] }));
  const leader = rows.findIndex(({ weight }, index) => index >= first && weight === "leading");
  return { ...state, view: "processes", profile: Math.max(first, leader) };
}

export function useWorkspace(state: ViewState, update: Update): Workspace {
  const [profiles, setProfiles] = useState<readonly OpenProfile[]>([]);
  const [given, setGiven] = useState<readonly Sources[]>([]);
  const own = shownProfiles(profiles, state)[0]?.sources;
  const sources = useMemo(() => layeredSources(own ? [...given, own] : given), [given, own]);
  const [progress, setProgress] = useState<Workspace["progress"]>();
  const [messages, setMessages] = useState<readonly Message[]>([]);
  // Opening takes a while, and must then build on what is there by that time.
  const latest = useRef({ profiles, state });
  latest.current = { profiles, state };
  const queue = useRef(Promise.resolve(false));

  const dismiss = (message: Message): void => setMessages((all) => all.filter((other) => other !== message));
  const say = (message: Message): void => {
    setMessages((all) => [...all.filter(({ text }) => text !== message.text), message]);
    if (message.tone === "info") setTimeout(() => dismiss(message), INFO_LIFETIME_MS);
  };
  const report = (error: Error): void => say({ tone: "error", text: error.message });
  const commit = (next: readonly OpenProfile[]): void => {
    latest.current.profiles = next;
    setProfiles(next);
  };

  /** Binaries are kept only once they have proved to match. */
  const attach = async (binaries: readonly OpenedFile[], targets: readonly OpenProfile[]): Promise<void> => {
    const names = binaries.map(({ name }) => name).join(", ");
    if (targets.length === 0) throw new Error(`${names}: open the profile first, then its binary`);
    const isTarget = (profile: OpenProfile): boolean => targets.some(({ id }) => id === profile.id);
    const next = latest.current.profiles.map((profile) =>
      isTarget(profile) ? { ...profile, binaries: [...profile.binaries, ...binaries.map(({ id }) => id)] } : profile,
    );
    const { analysis } = await analyseInWorker(requestFor(next.filter(isTarget), latest.current.state));
    commit(next);
    const named = sumOf(analysis.binaries, (binary) => binary.named);
    const gains = [
      named > 0 && `It names ${groupDigits(named)} of the addresses.`,
      analysis.source.scan && "The stacks are now checked against it.",
    ];
    const outcome = gains.filter(Boolean).join(" ") || "The stacks are sound as they are.";
    say({ tone: "info", text: `${names} ${binaries.length > 1 ? "match" : "matches"} the profile. ${outcome}` });
  };
  /** Together first, since a stripped file and its debug file check each other; then each that fits. */
  const attachAll = (binaries: readonly OpenedFile[], targets: readonly OpenProfile[]): Promise<void> =>
    attach(binaries, targets).catch(async (error) => {
      if (binaries.length === 1) return report(error);
      for (const binary of binaries) await attach([binary], targets).catch(report);
    });

  const openNow = async (inputs: readonly Input[], start: StartingView): Promise<boolean> => {
    setMessages([]);
    let wasRefused = false;
    const opened: OpenProfile[] = [];
    for (const { name, load, sources, mayBeOther } of inputs) {
      setProgress({ name, share: 0 });
      try {
        const files = await readInWorker({ name, blob: await load(), mayBeOther }, (share) =>
          setProgress({ name, share }),
        );
        for (const file of files) opened.push({ ...file, binaries: [], sources });
      } catch (error) {
        wasRefused = true;
        report(error as Error);
      }
    }
    const added = opened.filter(({ kind }) => kind === "profile");
    const all = [...latest.current.profiles, ...added];
    await relateInWorker(added.map(({ id }) => id));
    const { sample, view } = latest.current.state;
    const next =
      added.length > 0 && start !== "linked"
        ? await firstView(all, added, { ...DEFAULT_STATE, sample, view, ...start })
        : undefined;
    if (next) update(next, all.length > added.length ? "push" : "replace");
    commit(all);
    const targets = next || added.length === 0 ? shownProfiles(all, next ?? latest.current.state) : added.slice(0, 1);
    const binaries = opened.filter(({ kind }) => kind === "binary");
    if (binaries.length > 0) await attachAll(binaries, targets);
    setProgress(undefined);
    return wasRefused || opened.length > 0;
  };

  return {
    profiles,
    sources,
    progress,
    messages,
    addSources: (added) => setGiven((known) => [added, ...known]),
    say,
    dismiss,
    open(inputs, start = {}) {
      queue.current = queue.current.then(() => openNow(inputs, start));
      return queue.current;
    },
    async shownFrames() {
      const { profiles, state } = latest.current;
      if (profiles.length === 0) return [];
      const analysed = await analyseInWorker(requestFor(shownProfiles(profiles, state), state)).catch(() => undefined);
      return analysed?.analysis.profile.frames ?? [];
    },
    close(profile) {
      const rest = profiles.filter((other) => other !== profile);
      const [shown] = shownProfiles(profiles, state);
      forgetInWorker(profile.id);
      commit(rest);
      const sample = profile === profiles[0] ? "" : state.sample;
      const selection = shown === profile || state.join ? NO_SELECTION : { before: "" };
      update(
        rest.length > 0 ? { ...selection, sample, profile: Math.max(0, rest.indexOf(shown)) } : DEFAULT_STATE,
        "replace",
      );
    },
  };
}
