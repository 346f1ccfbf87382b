import { useLayoutEffect } from "preact/hooks";

/** Puts the focus on the view's table or graph. */
export function focusView(): void {
  const panel = document.querySelector<HTMLElement>("[role=tabpanel]");
  (panel?.querySelector<HTMLElement>("[data-view-focus]") ?? panel)?.focus({ preventScroll: true });
}

/** A profile opens with the keys on its view, unless the reader is typing or choosing among profiles. */
export function useFocusOnOpening(profileCount: number): void {
  useLayoutEffect(() => {
    if (!document.activeElement?.closest("input, select, dialog")) focusView();
  }, [profileCount]);
}

/** When the focused element leaves the page, the focus goes to the view rather than to nothing. */
export function useFocusRescue(): void {
  const focused = document.activeElement;
  useLayoutEffect(() =>
    // By then the views have been drawn too, which happens in commits of their own.
    queueMicrotask(() => {
      if (focused?.isConnected === false && document.activeElement === document.body) focusView();
    }),
  );
}
