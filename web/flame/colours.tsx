import type { JSX } from "preact";
import type { StackNode } from "../../src/analysis/stacks.ts";
import { sumOf } from "../../src/collections.ts";
import { lineKey } from "../../src/profile/frames.ts";
import type { Scene } from "../state/scene.ts";

export type Colouring = "site" | "growth" | "change";

/** The style that tints a box. Tints stay light enough for one text colour to be read on all of them. */
function tint(colour: string | undefined, strength: number): string {
  return colour && strength > 0 ? `--tint:${colour};--strength:${Math.round(10 + strength * 48)}%` : "";
}

export function flamePainter(scene: Scene, colouring: Colouring): (node: StackNode) => string {
  if (colouring === "change") {
    return ({ bytes, before }) =>
      tint(
        bytes > before ? "var(--gain-fill)" : "var(--loss-fill)",
        Math.abs(bytes - before) / Math.max(bytes, before),
      );
  }
  if (colouring === "growth") {
    const growing = new Set(scene.judged?.sites.filter(({ trend }) => trend === "growing").map(({ site }) => site.key));
    return ({ stacks, bytes }) =>
      tint("var(--gain-fill)", sumOf(stacks, (stack) => (growing.has(lineKey(stack.site)) ? stack.bytes : 0)) / bytes);
  }
  return ({ stacks, key }) => {
    const own = stacks.find((stack) => lineKey(stack.site) === key)?.site;
    const site = own ?? (stacks.every((stack) => stack.site === stacks[0].site) ? stacks[0].site : undefined);
    return tint(scene.colourOf(site && scene.siteAt(site)), own ? 1 : 0.3);
  };
}

export function FlameKey({ colouring }: { readonly colouring: Colouring }): JSX.Element | null {
  if (colouring === "site") return null;
  return (
    <span class="flame-key faint">
      <span class="swatch" style={{ background: "var(--gain-fill)" }} />
      {colouring === "growth" ? "held by growing sites" : "gained"}
      {colouring === "change" && (
        <>
          <span class="swatch" style={{ background: "var(--loss-fill)" }} />
          lost; width is both sizes together
        </>
      )}
    </span>
  );
}
