import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const KEYS = {
  Anywhere: [
    ["1 … 7", "Sites, flame graph, call tree, callers, diff, source, processes"],
    ["[ ]", "Previous or next snapshot with a tree; also ← → outside a tree or graph"],
    ["Shift ← →", "Widen the range to the previous or next tree"],
    ["p", "The peak"],
    ["/", "Search by text or regular expression"],
    ["Esc", "Clear the zoom, then the search, then the range"],
    ["o", "Open files"],
    ["t", "Light or dark"],
  ],
  "In a view": [
    ["↑ ↓ ← →", "Move; in a tree, close and open"],
    ["Enter", "Open a branch or a fold, zoom to a box; also a double click"],
    ["*", "Open everything under a branch"],
    ["+ − 0", "Zoom the flame graph in, out, or to the whole; also Ctrl and the wheel"],
    ["m", "Menu of the chosen frame; also a right click"],
  ],
};

export function Help({ onClose }: { readonly onClose: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement | null>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="help" aria-labelledby="help-title" closedby="any" onClose={onClose}>
      <form method="dialog" class="row spread">
        <h2 id="help-title">Keys</h2>
        <button type="submit">Close</button>
      </form>
      {Object.entries(KEYS).map(([where, list]) => (
        <section key={where}>
          <h3>{where}</h3>
          <dl>
            {list.map(([keys, action]) => (
              <div key={keys}>
                <dt>
                  <kbd>{keys}</kbd>
                </dt>
                <dd>{action}</dd>
              </div>
            ))}
          </dl>
        </section>
      ))}
      <p class="faint">
        Click the chart to choose a snapshot; drag across it to see what changed in a range. Drag the flame graph to
        pan.
      </p>
    </dialog>
  );
}
