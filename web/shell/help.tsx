import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const KEYS = [
  ["← →", "Previous or next snapshot with a tree"],
  ["Shift ← →", "Widen the range to the previous or next tree"],
  ["p", "The peak"],
  ["1 … 6", "Sites, flame graph, call tree, callers, diff, source"],
  ["/", "Search"],
  ["↑ ↓ ← →", "Move in a table, tree or flame graph"],
  ["Enter", "Choose a row, open a branch, zoom into a box"],
  ["m", "Menu of the focused frame; also a right click"],
  ["Esc", "Clear the zoom, then the search, then the range"],
  ["o", "Open files"],
  ["t", "Light or dark"],
  ["?", "This list"],
];

export function Help({ onClose }: { readonly onClose: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement | null>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="help" aria-labelledby="help-title" closedby="any" onClose={onClose}>
      <form method="dialog" class="row spread">
        <h2 id="help-title">Keys</h2>
        <button type="submit">Close</button>
      </form>
      <dl>
        {KEYS.map(([keys, action]) => (
          <div key={keys}>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{action}</dd>
          </div>
        ))}
      </dl>
      <p class="faint">Click the chart to choose a snapshot; drag across it to see what changed in a range.</p>
    </dialog>
  );
}
