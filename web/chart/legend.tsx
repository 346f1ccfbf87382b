import type { JSX } from "preact";
import { chartDocument } from "../../src/render/svg/chart.ts";
import { bandColour, type ChartTheme } from "../../src/render/svg/palette.ts";
import type { Timeline } from "../../src/report/bands.ts";
import { download, svgToPng } from "../controls/save.ts";
import { frameTitle, shownName } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";

export const PAGE_THEME: ChartTheme = {
  background: "var(--surface)",
  ink: "var(--ink)",
  faint: "var(--faint)",
  grid: "var(--line)",
  other: "var(--other)",
  overhead: "var(--overhead)",
  stacks: "var(--stacks)",
};

/** In the order of the bands, beside or under the chart. */
export function Legend({ timeline }: { readonly timeline: Timeline }): JSX.Element {
  const { scene, update } = usePage();
  const { name, command, timeUnit } = scene.analysis.profile;
  const svg = (): string => chartDocument(timeline, command, timeUnit, scene.range);
  const entries = timeline.bands.map((band, index) => {
    const { site, label } = band;
    const swatch = <span class="swatch" style={{ background: bandColour(band, index, PAGE_THEME) }} />;
    return (
      <li key={site?.key ?? label}>
        {site ? (
          <button
            type="button"
            data-site={site.id}
            title={frameTitle(site.frame)}
            onClick={() => update({ view: "sites", site: site.key })}
          >
            {swatch}
            <span class="clipped tail">
              <bdi>{shownName(site.frame, false)}</bdi>
            </span>
            {site.frame.line !== null && <span class="faint">:{site.frame.line}</span>}
          </button>
        ) : (
          <span class="faint">
            {swatch}
            {label}
          </span>
        )}
      </li>
    );
  });
  return (
    <div class="legend">
      <ul>{entries.reverse()}</ul>
      <div class="row">
        <span class="faint">Save</span>
        <button type="button" onClick={() => download(`${name}.svg`, new Blob([svg()], { type: "image/svg+xml" }))}>
          SVG
        </button>
        <button type="button" onClick={async () => download(`${name}.png`, await svgToPng(svg()))}>
          PNG
        </button>
        {scene.range && (
          <button type="button" onClick={() => update({ range: "" })}>
            Whole run
          </button>
        )}
      </div>
    </div>
  );
}
