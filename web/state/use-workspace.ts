import { useRef, useState } from "preact/hooks";
import { layeredSources, type SourceFolder } from "../input/sources.ts";
import { analyseInWorker, areDumpsInWorker, forgetInWorker, readInWorker } from "../worker/client.ts";
import type { AnalysisRequest, OpenedFile } from "../worker/protocol.ts";
import type { Update } from "./use-view-state.ts";
import { DEFAULT_STATE, NO_SELECTION, type ViewState } from "./view-state.ts";

export interface Input {
  readonly name: string;
  readonly load: () => Blob | Promise<Blob>;
}

export interface OpenProfile extends OpenedFile {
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
  readonly sources: SourceFolder | undefined;
  readonly progress: { readonly name: string; readonly share: number } | undefined;
  readonly messages: readonly Message[];
  /** Adds profiles and binaries, and shows them with these options, dumps of one process joined. */
  readonly open: (inputs: readonly Input[], view?: StartingView) => Promise<void>;
  readonly close: (profile: OpenProfile) => void;
  readonly addSources: (sources: SourceFolder) => void;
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

export function useWorkspace(state: ViewState, update: Update): Workspace {
  const [profiles, setProfiles] = useState<readonly OpenProfile[]>([]);
  const [sources, setSources] = useState<SourceFolder>();
  const [progress, setProgress] = useState<Workspace["progress"]>();
  const [messages, setMessages] = useState<readonly Message[]>([]);
  // Opening takes a while, and must then build on what is there by that time.
  const latest = useRef({ profiles, state });
  latest.current = { profiles, state };
  const queue = useRef(Promise.resolve());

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
    const outcome = analysis.source.scan
      ? "The stacks are now checked against it."
      : "The stacks are sound as they are.";
    say({ tone: "info", text: `${names} ${binaries.length > 1 ? "match" : "matches"} the profile. ${outcome}` });
  };
  /** Together first, since a stripped file and its debug file check each other; then each that fits. */
  const attachAll = (binaries: readonly OpenedFile[], targets: readonly OpenProfile[]): Promise<void> =>
    attach(binaries, targets).catch(async (error) => {
      if (binaries.length === 1) return report(error);
      for (const binary of binaries) await attach([binary], targets).catch(report);
    });

  const openNow = async (inputs: readonly Input[], start: StartingView): Promise<void> => {
    setMessages([]);
    const opened: OpenedFile[] = [];
    for (const { name, load } of inputs) {
      setProgress({ name, share: 0 });
      try {
        opened.push(...(await readInWorker(name, await load(), (share) => setProgress({ name, share }))));
      } catch (error) {
        report(error as Error);
      }
    }
    const added = opened.filter(({ kind }) => kind === "profile").map((file) => ({ ...file, binaries: [] }));
    const all = [...latest.current.profiles, ...added];
    const join = added.length > 0 && start !== "linked" && (await areDumpsInWorker(all.map(({ id }) => id)));
    const targets = join ? all : added.length > 0 ? added.slice(0, 1) : shownProfiles(all, latest.current.state);
    if (added.length > 0 && start !== "linked") {
      const { sample, view } = latest.current.state;
      const profile = all.length - added.length;
      update({ ...DEFAULT_STATE, sample, view, join, profile, ...start }, profile > 0 ? "push" : "replace");
    }
    commit(all);
    const binaries = opened.filter(({ kind }) => kind === "binary");
    if (binaries.length > 0) await attachAll(binaries, targets);
    setProgress(undefined);
  };

  return {
    profiles,
    sources,
    progress,
    messages,
    addSources: (added) => setSources((known) => (known ? layeredSources(added, known) : added)),
    say,
    dismiss,
    open(inputs, start = {}) {
      queue.current = queue.current.then(() => openNow(inputs, start));
      return queue.current;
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
