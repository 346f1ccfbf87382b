import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { analyseInWorker } from "../worker/client.ts";
import type { Analysed, AnalysisRequest } from "../worker/protocol.ts";

/** The last good result stays on the page while the next is worked out, and if that fails. */
export function useAnalysis(
  request: AnalysisRequest,
  onError: (error: Error) => void,
): { analysed: Analysed | undefined; isBusy: boolean } {
  const key = JSON.stringify(request);
  const isWanted = request.profiles.length > 0;
  const [done, setDone] = useState<{ key: string; analysed?: Analysed }>({ key: "" });
  // Asked for before the page is drawn again, so that the two run side by side.
  const pending = useMemo(() => (isWanted ? analyseInWorker(request) : undefined), [key]);
  useLayoutEffect(() => {
    if (!pending) return setDone({ key });
    let isCurrent = true;
    pending.then(
      (analysed) => isCurrent && setDone({ key, analysed }),
      (error) => {
        if (!isCurrent) return;
        setDone((last) => ({ ...last, key }));
        onError(error);
      },
    );
    return () => {
      isCurrent = false;
    };
  }, [key]);
  return { analysed: isWanted ? done.analysed : undefined, isBusy: isWanted && done.key !== key };
}
