import { useRef, useState } from "preact/hooks";
import type { SourceFolder } from "../input/sources.ts";
import { analyseInWorker, forgetInWorker, readInWorker } from "../worker/client.ts";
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

/** What has been opened, and how opening is going. */
export interface Workspace {
  readonly profiles: readonly OpenProfile[];
  readonly sources: SourceFolder | undefined;
  readonly progress: { readonly name: string; readonly share: number } | undefined;
  readonly messages: readonly Message[];
  /** Adds profiles and binaries. With `keepView`, as at start-up, the URL decides what is shown. */
  readonly open: (inputs: readonly Input[], keepView?: boolean) => Promise<void>;
  readonly close: (profile: OpenProfile) => void;
  readonly setSources: (sources: SourceFolder) => void;
  readonly say: (message: Message) => void;
  readonly dismiss: (message: Message) => void;
}

const INFO_LIFETIME_MS = 4000;

export function shownProfiles(profiles: readonly OpenProfile[], state: ViewState): readonly OpenProfile[] {
  return state.join || profiles.length === 0 ? profiles : [profiles[state.profile] ?? profiles[0]];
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

  /** A binary is kept only once it has proved to match. */
  const attach = async (binary: OpenedFile, targets: readonly number[]): Promise<void> => {
    if (targets.length === 0) throw new Error(`${binary.name}: open the profile first, then its binary`);
    const isTarget = (profile: OpenProfile): boolean => targets.includes(profile.id);
    const next = latest.current.profiles.map((profile) =>
      isTarget(profile) ? { ...profile, binaries: [...profile.binaries, binary.id] } : profile,
    );
    const { analysis } = await analyseInWorker(requestFor(next.filter(isTarget), latest.current.state));
    commit(next);
    const outcome = analysis.source.scan
      ? "The stacks are now checked against it."
      : "The stacks are sound as they are.";
    say({ tone: "info", text: `${binary.name} matches the profile. ${outcome}` });
  };

  const openNow = async (inputs: readonly Input[], keepView: boolean): Promise<void> => {
    setMessages([]);
    const opened: OpenedFile[] = [];
    for (const { name, load } of inputs) {
      setProgress({ name, share: 0 });
      try {
        opened.push(await readInWorker(name, await load(), (share) => setProgress({ name, share })));
      } catch (error) {
        report(error as Error);
      }
    }
    const added = opened.filter(({ kind }) => kind === "profile").map((file) => ({ ...file, binaries: [] }));
    const targets = added.length > 0 ? added.slice(0, 1) : shownProfiles(latest.current.profiles, latest.current.state);
    if (added.length > 0 && !keepView) {
      const { sample, view } = latest.current.state;
      update({ ...DEFAULT_STATE, sample, view, profile: latest.current.profiles.length });
    }
    commit([...latest.current.profiles, ...added]);
    for (const binary of opened.filter(({ kind }) => kind === "binary")) {
      await attach(
        binary,
        targets.map((profile) => profile.id),
      ).catch(report);
    }
    setProgress(undefined);
  };

  return {
    profiles,
    sources,
    progress,
    messages,
    setSources,
    say,
    dismiss,
    open(inputs, keepView = false) {
      queue.current = queue.current.then(() => openNow(inputs, keepView));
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
