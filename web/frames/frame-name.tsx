import type { JSX } from "preact";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { type Frame, locationOf, perFrame, type Trust } from "../../src/profile/frames.ts";
import { markedName } from "../../src/report/frame-label.ts";
import { clip, safeText } from "../../src/report/safe-text.ts";
import { usePage } from "../state/page-context.ts";
import type { Scene } from "../state/scene.ts";

const LONGEST_NAME = 400;
const LONGEST_PLACE = 60;

export const TRUST_NOTES: Readonly<Record<Trust, string>> = {
  inferred: "Inferred: the scan missed this caller, and the binary leaves no other choice.",
  verified: "Verified: the binary shows this call.",
  guessed: "Guessed by the stack scan; it may be false.",
  stale: "Stale: left on the stack by a call that had finished.",
};

export const frameTitle = perFrame(
  (frame) => clip(safeText(frame.label), LONGEST_NAME * 2) + (frame.trust ? `\n${TRUST_NOTES[frame.trust]}` : ""),
);

export function shownName(frame: Frame, fullNames: boolean): string {
  return clip(safeText(markedName(frame, fullNames)), LONGEST_NAME);
}

export function shownPlace(frame: Frame): string {
  return clip(safeText(locationOf(frame)), LONGEST_PLACE);
}

export function frameClass(frame: Frame, { isLibrary }: Scene): string {
  return `${frame.trust ?? ""} ${frame.kind !== "code" ? "marker" : isLibrary(frame) ? "library" : ""}`;
}

export function Swatch({ site }: { readonly site: Site | undefined }): JSX.Element {
  return <span class="swatch" style={{ background: usePage().scene.colourOf(site) }} />;
}

interface Props {
  readonly frame: Frame;
  readonly wraps?: boolean;
  /** It stands for every line of its function, so its own line is left out. */
  readonly isFunction?: boolean;
  /** A finding has the colour of its largest site. */
  readonly colouredAs?: Site;
}

/** A function with its place. A site also gets its colour. Short of room, the place goes first, then the scope. */
export function FrameName({ frame, wraps, isFunction, colouredAs }: Props): JSX.Element {
  const { scene, state, matches } = usePage();
  const name = shownName(frame, state.fullNames);
  const site = colouredAs ?? (frame.kind === "code" && frame.trust !== "stale" ? scene.siteAt(frame) : undefined);
  return (
    <span
      class={`frame ${frameClass(frame, scene)} ${site ? "site" : ""} ${matches?.(frame) ? "match" : ""}`}
      data-site={site?.id}
      title={frameTitle(frame)}
    >
      {site && <Swatch site={site} />}
      <span class={`name clipped ${state.fullNames ? "" : "tail"}`}>
        <bdi>{wraps ? name.split(/(?<=::)/).flatMap((part) => [part, <wbr />]) : name}</bdi>
      </span>{" "}
      <span class="place clipped">{shownPlace(isFunction ? { ...frame, line: null } : frame)}</span>
    </span>
  );
}
