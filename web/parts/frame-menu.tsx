import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { functionName } from "../../src/profile/frames.ts";
import { markedFrame } from "../../src/render/frame-label.ts";
import { clip, safeText } from "../../src/render/safe-text.ts";
import { type MenuTarget, usePage } from "../state/page-context.ts";
import { copyText } from "./save.ts";
import { handleKeys, listKeys } from "./use-shortcuts.ts";

export interface OpenMenu extends MenuTarget {
  readonly x: number;
  readonly y: number;
}

const LONGEST_TITLE = 300;

/** At the pointer, or under the element when a key opened it. */
export function placeMenu(event: Event, target: MenuTarget): OpenMenu {
  event.preventDefault();
  event.stopPropagation();
  if (event instanceof MouseEvent && event.clientX + event.clientY > 0)
    return { ...target, x: event.clientX, y: event.clientY };
  const { left, bottom } = (event.target as Element).getBoundingClientRect();
  return { ...target, x: left + 24, y: bottom };
}

export function FrameMenu({ menu, onClose }: { readonly menu: OpenMenu; readonly onClose: () => void }): JSX.Element {
  const { state, update, workspace } = usePage();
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
  const addFilter = (field: "allocFn" | "focus" | "ignoreFn"): void =>
    update({ [field]: [...new Set([...state[field], name])], zoom: [] });
  const stackText = (): string =>
    menu
      .stack()
      .map((each) => safeText(markedFrame(each, state.fullNames)))
      .join("\n");
  const isCode = frame.kind === "code";
  const items: [title: string, isOffered: boolean, action: () => void][] = [
    ["Treat as allocator", isCode, () => addFilter("allocFn")],
    ["Focus", isCode, () => addFilter("focus")],
    ["Ignore", isCode, () => addFilter("ignoreFn")],
    ["Show callers and callees", isCode, () => update({ view: "callers", function: name })],
    [
      "Show source",
      frame.line !== null,
      () => update({ view: "source", file: frame.file ?? "", line: frame.line ?? 0 }),
    ],
    ["Copy stack", true, () => void copyText(stackText(), "stack", workspace)],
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
        {items
          .filter(([, isOffered]) => isOffered)
          .map(([title, , action]) => (
            <button
              key={title}
              type="button"
              role="menuitem"
              onClick={() => {
                close();
                action();
              }}
            >
              {title}
            </button>
          ))}
      </div>
    </dialog>
  );
}
