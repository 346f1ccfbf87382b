import { channelsOf } from "../../src/render/svg/palette.ts";

/** The labels' colours. Every fill is chosen to keep at least 4.5:1 against them. */
export const FLAME_INK = { light: "#1b1f27", dark: "#f2f4f7" } as const;

/** The luminance of a fill, from the faintest tint to the strongest. */
const LUMINANCE = { light: [0.76, 0.4], dark: [0.05, 0.14] } as const;

/** As WCAG defines it, of `#rrggbb`. */
export function luminanceOf(hex: string): number {
  const [red, green, blue] = channelsOf(hex).map((channel) =>
    channel <= 10 ? channel / 3294 : ((channel / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

const known = new Map<string, string>();

/** Mixes `hex` with white, or in the dark with black, until a label reads well on it. `strength` runs from 0 to 1. */
export function tint(hex: string, strength: number, isDark: boolean): string {
  const [faintest, strongest] = LUMINANCE[isDark ? "dark" : "light"];
  const wanted = faintest + ((strongest - faintest) * Math.round(strength * 10)) / 10;
  const key = `${hex}${wanted}`;
  let mixed = known.get(key);
  for (let part = 0; mixed === undefined; part += 0.02) {
    const channels = channelsOf(hex).map((channel) => Math.round(channel + ((isDark ? 0 : 255) - channel) * part));
    const candidate = `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
    if (isDark ? luminanceOf(candidate) <= wanted : luminanceOf(candidate) >= wanted) mixed = candidate;
  }
  known.set(key, mixed);
  return mixed;
}
