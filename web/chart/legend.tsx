import type { JSX } from "preact";
import { withoutScope } from "../../src/profile/names.ts";
import { chartDocument } from "../../src/render/svg/chart.ts";
import { bandColour, type ChartTheme } from "../../src/render/svg/palette.ts";
import type { Band, Timeline } from "../../src/report/bands.ts";
import { shortenLabel } from "../../src/report/frame-label.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { plural } from "../../src/units.ts";
import { download, svgToPng } from "../controls/save.ts";
import { handleKeys, listKeys } from "../controls/use-shortcuts.ts";
import { frameTitle } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";
import { MOST_BANDS } from "../state/scene.ts";

export const PAGE_THEME: ChartTheme = {
  background: "var(--surface)",
  ink: "var(--ink)",
  faint: "var(--faint)",
  grid: "var(--line)",
  other: "var(--other)",
  overhead: "var(--overhead)",
  stacks: "var(--stacks)",
};

const BAND_COUNTS = [4, 8, 12, 16, 24, MOST_BANDS];
const LEGEND_CHARACTERS = 27;

function withoutOuterScopes(name: string, room: number): string {
  return shortenLabel(name, Math.max(room, withoutScope(name).length));
}

export function BandName({
  band: { name, place },
  room = Infinity,
}: {
  readonly band: Band;
  readonly room?: number;
}): JSX.Element {
  return (
    <>
      <span class="clipped tail">
        <bdi>{safeText(withoutOuterScopes(name, room - place.length))}</bdi>
      </span>
      <span class="band-place clipped faint">{safeText(place)}</span>
    </>
  );
}

/** In the order of the bands, beside the chart. It is one stop for Tab. */
export function Legend({ timeline }: { readonly timeline: Timeline }): JSX.Element {
  const { scene, state, update } = usePage();
  const { name, command, timeUnit } = scene.analysis.profile;
  const svg = (): string => chartDocument(timeline, command, timeUnit, scene.range);
  const entries = timeline.bands.map((band, index) => {
    const { site, label } = band;
    const content = (
      <>
        <span class="swatch" style={{ background: bandColour(band, index, PAGE_THEME) }} />
        <BandName band={band} room={LEGEND_CHARACTERS} />
      </>
    );
    return (
      <li key={site?.key ?? label}>
        {site ? (
          <button
            type="button"
            class="plain"
            tabIndex={index === 0 ? 0 : -1}
            data-site={site.id}
            title={frameTitle(site.frame)}
            onClick={() => update({ view: "sites", site: site.key })}
          >
            {content}
          </button>
        ) : (
          <span class="faint">{content}</span>
        )}
      </li>
    );
  });
  return (
    <div class="legend">
      <div class="entries">
        <ul onKeyDown={handleKeys(listKeys("button"))}>{entries.reverse()}</ul>
      </div>
      <div class="row">
        <select
          aria-label="Sites with a band"
          value={state.bands}
          onChange={({ currentTarget }) => update({ bands: Number(currentTarget.value) })}
        >
          {[...new Set([...BAND_COUNTS, state.bands])].map((count) => (
            <option key={count} value={count}>
              {plural(count, "band")}
            </option>
          ))}
        </select>
        <button
          type="button"
          class="link"
          aria-label="Save SVG"
          onClick={() => download(`${name}.svg`, new Blob([svg()], { type: "image/svg+xml" }))}
        >
          SVG
        </button>
        <button
          type="button"
          class="link"
          aria-label="Save PNG"
          onClick={async () => download(`${name}.png`, await svgToPng(svg()))}
        >
          PNG
        </button>
      </div>
    </div>
  );
}
