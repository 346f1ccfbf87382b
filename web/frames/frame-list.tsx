import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Frame } from "../../src/profile/frames.ts";
import { plural } from "../../src/units.ts";
import { usePage } from "../state/page-context.ts";
import { FrameName } from "./frame-name.tsx";

const SHOWN_FRAMES = 12;

/** A call path, one frame a line, from the allocator outward. With `onChoose`, its frames can be chosen. */
export function FrameList({
  frames,
  chosen,
  onChoose,
}: {
  readonly frames: readonly Frame[];
  readonly chosen?: Frame;
  readonly onChoose?: (frame: Frame) => void;
}): JSX.Element {
  const { matches, openMenu } = usePage();
  const [showsAll, setShowsAll] = useState(false);
  const needed = Math.max(SHOWN_FRAMES, matches ? frames.findIndex(matches) + 1 : 0);
  const count = showsAll || frames.length === needed + 1 ? frames.length : needed;
  return (
    <ol class="frame-list">
      {frames.slice(0, count).map((frame, index) => (
        <li key={index} onContextMenu={(event) => openMenu(event, { frame, stack: () => frames })}>
          {onChoose ? (
            <button type="button" class="plain" aria-current={frame === chosen} onClick={() => onChoose(frame)}>
              <FrameName frame={frame} />
            </button>
          ) : (
            <FrameName frame={frame} />
          )}
        </li>
      ))}
      {(count < frames.length || showsAll) && (
        <li>
          <button type="button" class="link" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Show fewer" : `Show ${plural(frames.length - count, "more frame")}`}
          </button>
        </li>
      )}
    </ol>
  );
}
