import { useLayoutEffect, useRef } from "preact/hooks";

/** By `KeyboardEvent.key`, with `Shift+` in front of an arrow. */
export type KeyActions = Readonly<Record<string, (event: KeyboardEvent) => void>>;

/** Runs the action for a key, unless something else has taken it or it belongs to the browser. */
export function handleKeys(actions: KeyActions): (event: KeyboardEvent) => void {
  return (event) => {
    const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, key))
      return;
    event.preventDefault();
    actions[key](event);
  };
}

/** Keys that work anywhere but in a field or a dialog. */
export function useShortcuts(actions: KeyActions): void {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      const isTaken =
        event.target instanceof Element && event.target.closest("input:not([type=checkbox]), select, dialog");
      if (!isTaken) handleKeys(latest.current)(event);
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}

/** Up and down move the focus through the elements that match `selector`, inside the one that listens. */
export function listKeys(selector: string, onArrive: (item: HTMLElement) => void = () => {}): KeyActions {
  const go =
    (choose: (at: number, count: number) => number) =>
    ({ currentTarget }: KeyboardEvent): void => {
      const items = [...(currentTarget as HTMLElement).querySelectorAll<HTMLElement>(selector)];
      const item =
        items[
          choose(
            items.findIndex((candidate) => candidate.contains(document.activeElement)),
            items.length,
          )
        ];
      item?.focus();
      if (item) onArrive(item);
    };
  return {
    ArrowDown: go((at) => at + 1),
    ArrowUp: go((at) => at - 1),
    Home: go(() => 0),
    End: go((_, count) => count - 1),
  };
}
