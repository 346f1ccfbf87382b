import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { formatHash, parseHash, type ViewState } from "./view-state.ts";

/** `replace` is for steps too small for Back to stop at, such as a typed letter. */
export type Update = (change: Partial<ViewState>, history?: "push" | "replace") => void;

export function useViewState(): [ViewState, Update] {
  const [state, setState] = useState(() => parseHash(location.hash));
  const latest = useRef(state);
  useEffect(() => {
    const follow = (): void => {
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
    setState(next);
    try {
      history[how === "push" ? "pushState" : "replaceState"](null, "", hash);
    } catch {
      // Sandboxed frames forbid it, and Safari limits its rate; the page works without.
    }
  }, []);
  return [state, update];
}
