import type { JSX } from "preact";
import { roleOf } from "../../src/analysis/sites/roles.ts";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { type Frame, locationOf } from "../../src/profile/frames.ts";
import { markedName } from "../../src/report/frame-label.ts";
import { clip, safeText } from "../../src/report/safe-text.ts";
import { formatChange, formatShare } from "../../src/units.ts";
import { type MenuTarget, usePage } from "../state/page-context.ts";

const LONGEST_NAME = 400;
const TRUST_NOTES = {
  inferred: "\nInferred: the scan missed this caller, and the binary leaves no other choice.",
  verified: "\nVerified: the binary shows this call.",
  guessed: "\nGuessed by the stack scan; it may be false.",
  stale: "\nStale: left on the stack by a call that had finished.",
};

export function frameTitle(frame: Frame): string {
  return clip(safeText(frame.label), LONGEST_NAME * 2) + (frame.trust ? TRUST_NOTES[frame.trust] : "");
}

export function shownName(frame: Frame, fullNames: boolean): string {
  return clip(safeText(markedName(frame, fullNames)), LONGEST_NAME);
}

export function frameClass(frame: Frame): string {
  const role = roleOf(frame);
  return `${frame.trust ?? ""} ${role === "library" || role === "marker" ? role : ""}`;
}

export function Swatch({ site }: { readonly site: Site | undefined }): JSX.Element {
  return <span class="swatch" style={{ background: usePage().scene.colourOf(site) }} />;
}

/** A function with its place. A site also gets its colour. */
export function FrameName({ frame, stack }: MenuTarget): JSX.Element {
  const { scene, state, matches, openMenu } = usePage();
  const site = frame.kind === "code" && frame.trust !== "stale" ? scene.siteAt(frame) : undefined;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the row around it takes the keys
    <span
      class={`frame ${frameClass(frame)} ${matches?.(frame) ? "match" : ""}`}
      data-site={site?.id}
      title={frameTitle(frame)}
      onContextMenu={(event) => openMenu(event, { frame, stack })}
    >
      {site && <Swatch site={site} />}
      <span class="name">{shownName(frame, state.fullNames)}</span>{" "}
      <span class="place">{clip(safeText(locationOf(frame)), 60)}</span>
    </span>
  );
}

/** For those without a right mouse button. The `m` key presses it. */
export function MenuButton(target: MenuTarget): JSX.Element {
  const { openMenu } = usePage();
  return (
    <button
      type="button"
      class="menu-button"
      tabIndex={-1}
      aria-label="Frame actions"
      onClick={(event) => openMenu(event, target)}
    >
      ⋯
    </button>
  );
}

export function pressMenuButton({ target }: KeyboardEvent): void {
  (target as Element).closest("tr, li, [role=treeitem]")?.querySelector<HTMLElement>(".menu-button")?.click();
}

export function Change({ bytes }: { readonly bytes: number }): JSX.Element {
  return (
    <span class={bytes > 0 ? "gain" : bytes < 0 ? "loss" : "faint"}>{bytes === 0 ? "0" : formatChange(bytes)}</span>
  );
}

/** A size, or its change when a range is chosen. */
export function Amount({ of }: { readonly of: { readonly bytes: number; readonly before: number } }): JSX.Element {
  const { scene } = usePage();
  return (
    <span class="amount">
      {scene.baseline ? <Change bytes={of.bytes - of.before} /> : scene.formatAmount(of.bytes)}
    </span>
  );
}

export function Share({ share }: { readonly share: number }): JSX.Element {
  return (
    <span class="share" style={`--share:${share * 100}%`}>
      {formatShare(share)}
    </span>
  );
}
