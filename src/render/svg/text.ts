import { element, type SvgElement } from "./element.ts";

export const FONT_SIZE = 11;
/** No font can be measured here, so this is a little more than the usual ones need. */
export const CHARACTER_WIDTH = 6.4;

export const round = (value: number): number => Math.round(value * 10) / 10;

export function textAt(
  text: string,
  x: number,
  y: number,
  fill: string,
  more: SvgElement["attributes"] = {},
): SvgElement {
  return element(
    "text",
    { x: round(x), y: round(y), "text-anchor": "middle", fill, "font-size": FONT_SIZE, ...more },
    text,
  );
}

/** An outline that keeps text readable over lines and hatching. */
export function halo(colour: string): SvgElement["attributes"] {
  return { stroke: colour, "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };
}
