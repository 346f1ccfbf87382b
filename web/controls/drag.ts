/** A shorter drag is a click with an unsteady hand. */
export const SHORTEST_DRAG = 5;

/** Follows a press of the main button until it ends, with the distance from where it began. */
export function followDrag(
  press: PointerEvent,
  onMove: (dx: number, dy: number) => void,
  onEnd?: (wasDragged: boolean) => void,
): void {
  if (press.button !== 0) return;
  const listening = new AbortController();
  const { signal } = listening;
  let wasDragged = false;
  const move = ({ clientX, clientY }: PointerEvent): void => {
    const [dx, dy] = [clientX - press.clientX, clientY - press.clientY];
    wasDragged ||= Math.hypot(dx, dy) >= SHORTEST_DRAG;
    if (wasDragged) onMove(dx, dy);
  };
  const end = ({ type }: PointerEvent): void => {
    listening.abort();
    // The browser cancels a touch when it takes it over to scroll.
    onEnd?.(wasDragged || type === "pointercancel");
  };
  addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", end, { signal });
  addEventListener("pointercancel", end, { signal });
}
