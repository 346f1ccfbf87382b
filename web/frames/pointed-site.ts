/**
 * Marks every element of the site under the pointer or the focus with `data-pointed`. It works on the DOM,
 * so that moving the pointer draws no view again.
 */
export function followPointedSite(): void {
  const follow = ({ target }: Event): void =>
    pointAtSite(target instanceof Element ? target.closest("[data-site]")?.getAttribute("data-site") : null);
  document.addEventListener("pointerover", follow);
  document.addEventListener("focusin", follow);
  document.documentElement.addEventListener("pointerleave", () => pointAtSite(null));
}

export function pointAtSite(id: string | number | null | undefined): void {
  const own = `[data-site="${id ?? ""}"]`;
  for (const element of document.querySelectorAll(`[data-pointed]:not(${own})`))
    element.removeAttribute("data-pointed");
  for (const element of document.querySelectorAll(`${own}:not([data-pointed])`))
    element.setAttribute("data-pointed", "");
  // A `:has()` rule could tell this, but makes every change to the chart slow.
  const plot = document.querySelector(".plot");
  plot?.toggleAttribute("data-pointing", plot.querySelector(own) !== null);
}
