import { useEffect } from "preact/hooks";
import { judgeGrowth } from "../../src/analysis/growth/growth.ts";
import { isStandard } from "../../src/analysis/sites/standard-library.ts";
import { lineKey } from "../../src/profile/frames.ts";
import type { Analysed } from "../worker/protocol.ts";

const SLICE_MS = 6;
const PAUSE_MS = 10;
const TRIAL_TREES = 8;

let hasJudged = false;

/** The first range would take twice as long, since until then only the worker has run the code that judges it. */
function judgeOnce({ analysis: { profile, table }, growth }: Analysed): void {
  const last = table.series.trees[TRIAL_TREES];
  if (hasJudged || !growth || !last) return;
  hasJudged = true;
  judgeGrowth(profile, table, { to: last.time });
}

/** Shortens and classes the frames' names in small slices once the first screen is up, so that no view waits for it. */
export function useWarmUp(analysed: Analysed): void {
  const { frames } = analysed.analysis.profile;
  useEffect(() => {
    let next = 0;
    const slice = (): void => {
      for (const end = performance.now() + SLICE_MS; next < frames.length && performance.now() < end; next++) {
        isStandard(frames[next]);
        lineKey(frames[next]);
      }
      timer = setTimeout(next < frames.length ? slice : () => judgeOnce(analysed), PAUSE_MS);
    };
    let timer = setTimeout(slice, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [frames]);
}
