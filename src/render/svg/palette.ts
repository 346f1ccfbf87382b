import type { Band } from "../../report/bands.ts";

/**
 * Five of Okabe and Ito's colours for colour-blind readers, a violet, a darker form of their yellow and a brown.
 * The order keeps apart the pairs that deuteranopia confuses, and none turns into the grey of the remainder.
 */
const SITE_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#56b4e9", "#d55e00", "#7b61c9", "#e3d534", "#8c4a1c"] as const;

export interface ChartTheme {
  readonly background: string;
  readonly ink: string;
  readonly faint: string;
  readonly grid: string;
  readonly other: string;
  readonly overhead: string;
  readonly stacks: string;
}

export const PAPER: ChartTheme = {
  background: "#ffffff",
  ink: "#1b1f27",
  faint: "#5b6472",
  grid: "#e4e7ec",
  other: "#aab2bf",
  overhead: "#d5dae2",
  stacks: "#8b7d6b",
};

/** How much of the background shows through an estimated stretch. */
export const VEIL_OPACITY = 0.18;

/** Each further round of the palette is mixed with this much white, or if negative with black. */
const SHADES = [0, 0.25, -0.25, 0.12, -0.12];

/** The colour of the site in any band. */
export function siteColour(index: number): string {
  const shade = SHADES[Math.floor(index / SITE_COLOURS.length) % SHADES.length];
  const mixed = channelsOf(SITE_COLOURS[index % SITE_COLOURS.length]).map((channel) =>
    Math.round(channel + Math.abs(shade) * ((shade > 0 ? 255 : 0) - channel)),
  );
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

export function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

/** Black or white, whichever has more contrast with a `#rrggbb` colour. */
export function inkOn(colour: string): string {
  const [red, green, blue] = channelsOf(colour).map((channel) => ((channel / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000000" : "#ffffff";
}

/** `index` is the band's place in the timeline, where the sites come first. */
export function bandColour({ kind, site }: Band, index: number, theme: ChartTheme): string {
  if (kind === "site") return site?.frame.kind === "code" ? siteColour(index) : theme.faint;
  if (kind === "unknown") return theme.grid;
  return theme[kind === "outline" ? "other" : kind];
}
