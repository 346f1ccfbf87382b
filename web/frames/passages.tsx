import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Passage } from "../../src/analysis/neighbours.ts";
import type { Frame } from "../../src/profile/frames.ts";
import { ShowMore } from "../controls/controls.tsx";
import { handleKeys, listKeys } from "../controls/use-shortcuts.ts";
import { Amount, FrameName, MenuButton, pressMenuButton, Share } from "./frame-name.tsx";

const PAGE_ROWS = 25;

interface Props {
  readonly passages: readonly Passage[];
  /** What the bars are shares of. */
  readonly wholeBytes: number;
  /** A passage's name. */
  readonly chosen?: string;
  readonly onChoose: (frame: Frame) => void;
}

/** Functions or lines, each with its bytes. */
export function Passages({ passages, wholeBytes, chosen, onChoose }: Props): JSX.Element {
  const [count, setCount] = useState(PAGE_ROWS);
  return (
    <>
      <ul class="passages" onKeyDown={handleKeys({ ...listKeys(".passage"), m: pressMenuButton })}>
        {passages.slice(0, count).map((passage, index) => {
          const { name, frame, heaviest, bytes } = passage;
          const target = { frame, stack: (): readonly Frame[] => heaviest.frames };
          return (
            <li key={name} aria-current={name === chosen}>
              <button
                type="button"
                class="passage"
                tabIndex={index === 0 ? 0 : -1}
                onClick={() => frame.kind === "code" && onChoose(frame)}
              >
                <Amount of={passage} />
                <Share share={bytes / (wholeBytes || 1)} />
                <span class="clipped">
                  <FrameName {...target} />
                </span>
              </button>
              <MenuButton {...target} />
            </li>
          );
        })}
      </ul>
      <ShowMore hidden={passages.length - count} onClick={() => setCount(count + PAGE_ROWS * 3)} />
    </>
  );
}
