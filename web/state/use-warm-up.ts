import { useEffect } from "preact/hooks";
import { isStandard } from "../../src/analysis/sites/standard-library.ts";
import { type Frame, lineKey } from "../../src/profile/frames.ts";

const SLICE_MS = 6;
const PAUSE_MS = 10;

/** Shortens and classes the frames' names in small slices once the first screen is up, so that no view waits for it. */
export function useWarmUp(frames: readonly Frame[]): void {
  useEffect(() => {
    let next = 0;
    const slice = (): void => {
      for (const end = performance.now() + SLICE_MS; next < frames.length && performance.now() < end; next++) {
        isStandard(frames[next]);
        lineKey(frames[next]);
      }
      if (next < frames.length) timer = setTimeout(slice, PAUSE_MS);
    };
    let timer = setTimeout(slice, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [frames]);
}
