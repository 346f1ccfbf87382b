import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Frame } from "../../src/profile/frames.ts";
import { usePage } from "../state/page-context.ts";
import { FrameName } from "./frame-name.tsx";

interface Props {
  readonly frames: readonly Frame[];
  readonly stack: () => readonly Frame[];
  /** How many frames show before the rest is folded. */
  readonly shown: number;
  /** `‹` reads "is called by", `›` "calls". */
  readonly arrow?: "‹" | "›";
}

export function FramePath({ frames, stack, shown, arrow = "‹" }: Props): JSX.Element {
  const { matches } = usePage();
  const [isUnfolded, setUnfolded] = useState(false);
  const needed = Math.max(shown, matches ? frames.findIndex(matches) + 1 : 0);
  const count = isUnfolded || frames.length === needed + 1 ? frames.length : needed;
  return (
    <span class="path">
      {frames
        .slice(0, count)
        .flatMap((frame, index) => [
          index > 0 && <span class="arrow"> {arrow} </span>,
          <FrameName frame={frame} stack={stack} />,
        ])}
      {count < frames.length && (
        <button
          type="button"
          class="unfold"
          tabIndex={-1}
          onClick={(event) => {
            event.stopPropagation();
            setUnfolded(true);
          }}
        >
          {arrow} {frames.length - count} more
        </button>
      )}
    </span>
  );
}
