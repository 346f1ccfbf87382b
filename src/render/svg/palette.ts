import type { Band } from "../../report/bands.ts";

/** Six of Okabe and Ito's colours for colour-blind readers, then a darker form of their yellow, and a violet. */
export const SITE_COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#e3d534",
  "#7b61c9",
] as const;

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

/** `index` is the band's place in the timeline, where the sites come first. */
export function bandColour({ kind, site }: Band, index: number, theme: ChartTheme): string {
  if (kind === "site") return site?.frame.kind === "code" ? SITE_COLOURS[index] : theme.other;
  return theme[kind === "outline" ? "other" : kind];
}
