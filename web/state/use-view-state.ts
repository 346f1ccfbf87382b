import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { formatHash, parseHash, type ViewState } from "./view-state.ts";

type HistoryStep = "push" | "replace";

/** `replace` is for steps too small for Back to stop at, such as a typed letter. */
export type Update = (change: Partial<ViewState>, history?: HistoryStep) => void;

const unwritten: [HistoryStep, string][] = [];

function writeHistory(): void {
  for (const [how, hash] of unwritten.splice(0)) {
    try {
      history[how === "push" ? "pushState" : "replaceState"](null, "", hash);
    } catch {
      // Sandboxed frames forbid it, and Safari limits its rate; the page works without.
    }
  }
}

export function useViewState(): [ViewState, Update] {
  const [state, setState] = useState(() => parseHash(location.hash));
  const latest = useRef(state);
  // After the frame is painted, since the browser's work on a new URL would hold it up.
  useEffect(writeHistory, [state]);
  useEffect(() => {
    const follow = (): void => {
      unwritten.length = 0;
      latest.current = parseHash(location.hash);
      setState(latest.current);
    };
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);
  const update = useCallback<Update>((change, how = "push") => {
    const next = { ...latest.current, ...change };
    const hash = formatHash(next);
    if (hash === formatHash(latest.current)) return;
    latest.current = next;
    unwritten.push([how, hash]);
    setState(next);
  }, []);
  return [state, update];
}
