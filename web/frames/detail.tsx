import type { ComponentChildren, JSX } from "preact";
import type { Site } from "../../src/analysis/sites/sites.ts";
import type { Frame } from "../../src/profile/frames.ts";
import { type MenuTarget, usePage } from "../state/page-context.ts";
import { FrameName, TRUST_NOTES } from "./frame-name.tsx";

/** The pane beside a view that tells about what is chosen in it. */
export function Detail({
  label,
  children,
}: {
  readonly label: string;
  readonly children: ComponentChildren;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section class="detail" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

export function DetailTitle({ colouredAs, ...target }: MenuTarget & { readonly colouredAs?: Site }): JSX.Element {
  const { openMenu } = usePage();
  return (
    <>
      <div class="detail-title">
        <h2>
          <FrameName frame={target.frame} colouredAs={colouredAs} wraps />
        </h2>
        <button type="button" aria-haspopup="menu" onClick={(event) => openMenu(event, target)}>
          Actions
        </button>
      </div>
      <TrustNote frame={target.frame} />
    </>
  );
}

export function TrustNote({ frame: { trust } }: { readonly frame: Frame }): JSX.Element | null {
  return trust ? <p class="faint">{TRUST_NOTES[trust]}</p> : null;
}

/** Figures side by side, each under its title. */
export function Figures({ of }: { readonly of: Readonly<Record<string, ComponentChildren>> }): JSX.Element {
  return (
    <dl class="figures">
      {Object.entries(of).map(
        ([title, value]) =>
          value && (
            <div key={title}>
              <dt>{title}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
