import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { functionName } from "../../src/profile/frames.ts";
import { markedFrame } from "../../src/report/frame-label.ts";
import { clip, safeText } from "../../src/report/safe-text.ts";
import { copyText } from "../controls/save.ts";
import { handleKeys, listKeys } from "../controls/use-shortcuts.ts";
import { type MenuTarget, usePage } from "../state/page-context.ts";
import { requestFor, shownProfiles } from "../state/use-workspace.ts";
import { analyseInWorker } from "../worker/client.ts";

export interface OpenMenu extends MenuTarget {
  readonly x: number;
  readonly y: number;
}

interface MenuItem {
  readonly title: string;
  readonly choose: () => void;
  /** Starts the work while the pointer or the focus rests on the item. */
  readonly prepare?: () => void;
}

const LONGEST_TITLE = 300;
/** On a larger profile, work that is not wanted after all would hold up the work that is. */
const MOST_PATHS_TO_PREPARE = 100_000;

/** At the pointer, or under the element when a key opened it. */
export function placeMenu(event: Event, target: MenuTarget): OpenMenu {
  event.preventDefault();
  event.stopPropagation();
  if (event instanceof MouseEvent && event.clientX + event.clientY > 0)
    return { ...target, x: event.clientX, y: event.clientY };
  const opener = event.target as Element;
  const { left, bottom } = (opener.querySelector("[aria-selected=true]") ?? opener).getBoundingClientRect();
  return { ...target, x: Math.max(0, left) + 24, y: bottom };
}

export function FrameMenu({ menu, onClose }: { readonly menu: OpenMenu; readonly onClose: () => void }): JSX.Element {
  const { state, update, workspace, scene } = usePage();
  const dialog = useRef<HTMLDialogElement | null>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    if (!element) return;
    element.showModal();
    element.style.left = `${Math.max(4, Math.min(menu.x, innerWidth - element.offsetWidth - 20))}px`;
    element.style.top = `${Math.max(4, Math.min(menu.y, innerHeight - element.offsetHeight - 4))}px`;
  }, [menu]);
  const { frame } = menu;
  const name = functionName(frame);
  const filterItem = (title: string, field: "allocFn" | "focus" | "ignoreFn"): MenuItem => {
    const change = { [field]: [...new Set([...state[field], name])], zoom: [] };
    const prepare = (): void => {
      if (scene.analysis.profile.calls.parent.length > MOST_PATHS_TO_PREPARE) return;
      // A failure is reported if the filter is really chosen.
      analyseInWorker(requestFor(shownProfiles(workspace.profiles, state), { ...state, ...change })).catch(() => {});
    };
    return { title, choose: () => update(change), prepare };
  };
  const stackText = (): string =>
    menu
      .stack()
      .map((each) => safeText(markedFrame(each, state.fullNames)))
      .join("\n");
  const ofFunction = [
    filterItem("Treat as allocator", "allocFn"),
    filterItem("Focus", "focus"),
    filterItem("Ignore", "ignoreFn"),
    { title: "Show callers and callees", choose: () => update({ view: "callers", function: name }) },
  ];
  const { file, line } = frame;
  const items: MenuItem[] = [
    { title: "Copy stack", choose: () => void copyText(stackText(), "stack", workspace) },
    ...(frame.kind === "code" ? ofFunction : []),
    ...(file && line ? [{ title: "Show source", choose: () => update({ view: "source", file, line }) }] : []),
  ];
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      class="menu"
      onClose={onClose}
      onPointerDown={({ target }) => target === dialog.current && close()}
    >
      <div role="menu" onKeyDown={handleKeys(listKeys("[role=menuitem]"))}>
        <p class="faint">{clip(markedFrame(frame, true), LONGEST_TITLE)}</p>
        {items.map(({ title, choose, prepare }) => (
          <button
            key={title}
            type="button"
            role="menuitem"
            onPointerEnter={prepare}
            onFocus={prepare}
            onClick={() => {
              close();
              choose();
            }}
          >
            {title}
          </button>
        ))}
      </div>
    </dialog>
  );
}
