import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { leadingStack } from "../../src/analysis/growth/growth.ts";
import { findRunWindow } from "../../src/analysis/growth/run-window.ts";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { stacksThrough } from "../../src/profile/filters.ts";
import type { Frame } from "../../src/profile/frames.ts";
import { formatSideBytes } from "../../src/report/changes.ts";
import { sparkline } from "../../src/report/sparkline.ts";
import { formatChange, plural } from "../../src/units.ts";
import { Empty, ShowMore } from "../controls/controls.tsx";
import { download } from "../controls/save.ts";
import { handleKeys, listKeys } from "../controls/use-shortcuts.ts";
import { Change, FrameName, MenuButton, pressMenuButton } from "../frames/frame-name.tsx";
import { type Page, usePage } from "../state/page-context.ts";
import { SiteDetail } from "./site-detail.tsx";
import { rowsCsv, type SiteRow, siteRows, sortRows } from "./site-rows.ts";

const PAGE_ROWS = 20;
const SPARK = { points: 32, width: 93, height: 18 };

/** A site matches the search by its own frame, or by any frame of its stacks. */
function searched(rows: readonly SiteRow[], { scene, matches }: Page): readonly SiteRow[] {
  if (!matches) return rows;
  const hasMatch = stacksThrough(scene.analysis.profile, matches);
  return rows.filter(({ site }) => matches(site.frame) || site.stacks.some((stack) => hasMatch[stack]));
}

export function SitesView(): JSX.Element {
  const page = usePage();
  const { scene, state, update, matches } = page;
  const [count, setCount] = useState(PAGE_ROWS);
  const all = useMemo(() => siteRows(scene), [scene]);
  const rows = useMemo(() => sortRows(searched(all, page), state.sort), [all, matches, state.sort]);
  if (rows.length === 0)
    return <Empty>{matches ? "No site or caller matches the search." : "Nothing was allocated."}</Empty>;
  const chosen = rows.find(({ site }) => site.key === state.site) ?? rows[0];
  const keys = { ...listKeys("tbody tr", (row) => update({ site: row.dataset.key }, "replace")), m: pressMenuButton };
  return (
    <div class="split">
      <div>
        <table class="sites" onKeyDown={handleKeys(keys)}>
          <thead>
            <tr>
              <Heading column="site" title="Site" />
              {scene.judged && <th class="spark-column">{scene.range ? "In the range" : "Over the run"}</th>}
              {scene.judged && <Heading column="trend" title="Trend" />}
              <Heading column="size" title="Size" />
              {scene.judged && <Heading column="gain" title={scene.range ? "Change" : "Gain"} />}
              <td class="menu-column" />
            </tr>
          </thead>
          <tbody>
            {rows
              .filter((row, index) => index < count || row === chosen)
              .map((row) => (
                <Row key={row.site.key} row={row} isChosen={row === chosen} />
              ))}
          </tbody>
        </table>
        <div class="row table-foot">
          <span class="faint">
            {matches ? `${rows.length} of ${plural(all.length, "site")}` : plural(all.length, "site")}
          </span>
          <ShowMore hidden={rows.length - count} onClick={() => setCount(count + PAGE_ROWS * 2)} />
          <button
            type="button"
            onClick={() =>
              download(
                `${scene.analysis.profile.name}.csv`,
                new Blob(rowsCsv(rows, state.fullNames), { type: "text/csv" }),
              )
            }
          >
            Save CSV
          </button>
        </div>
      </div>
      <SiteDetail row={chosen} />
    </div>
  );
}

function Heading({ column, title }: { readonly column: string; readonly title: string }): JSX.Element {
  const { state, update } = usePage();
  const isSorted = state.sort.replace(/^-/, "") === column;
  const isAscending = state.sort.startsWith("-") !== (column === "site");
  const next = state.sort === column ? `-${column}` : isSorted ? "" : column;
  return (
    <th class={`${column}-column`} aria-sort={isSorted ? (isAscending ? "ascending" : "descending") : undefined}>
      <button type="button" onClick={() => update({ sort: next })}>
        {title}
        {isSorted && (isAscending ? " ↑" : " ↓")}
      </button>
    </th>
  );
}

function Row({ row, isChosen }: { readonly row: SiteRow; readonly isChosen: boolean }): JSX.Element {
  const { scene, update } = usePage();
  const { site, growth, bytes, gain } = row;
  const { profile, table } = scene.analysis;
  const hiddenAtMost = table.series.hiddenAtMost[table.series.trees.indexOf(scene.snapshot ?? table.series.trees[0])];
  const stack = (): Frame[] => leadingStack(profile, table, scene.judged?.window ?? findRunWindow(profile), site);
  return (
    <tr
      data-site={site.id}
      data-key={site.key}
      aria-current={isChosen}
      tabIndex={isChosen ? 0 : -1}
      onClick={() => update({ site: site.key })}
    >
      <td class="clipped">
        <FrameName frame={site.frame} stack={stack} />
      </td>
      {growth && (
        <td class="spark-column">
          <Sparkline site={site} />
        </td>
      )}
      {growth && (
        <td class="trend-column">
          <span class={`trend ${growth.trend}`}>{growth.trend}</span>
        </td>
      )}
      <td class={`amount size ${bytes === 0 ? "faint" : ""}`}>
        {bytes === 0 ? formatSideBytes(0, { hiddenAtMost }) : scene.formatAmount(bytes)}
      </td>
      {growth && (
        <td class="amount">
          {scene.range || growth.trend === "growing" ? (
            <Change bytes={gain} />
          ) : (
            <span class="faint">{gain === 0 ? "0" : formatChange(gain)}</span>
          )}
        </td>
      )}
      <td>
        <MenuButton frame={site.frame} stack={stack} />
      </td>
    </tr>
  );
}

function Sparkline({ site }: { readonly site: Site }): JSX.Element {
  const { analysis, judged, colourOf } = usePage().scene;
  const { points, width, height } = SPARK;
  const line = useMemo(() => {
    const shares = judged ? sparkline(analysis.table.series, judged.window, site, points) : [];
    return shares
      .map((share, i) => `${(i * width) / (points - 1)},${(height - 1 - share * (height - 2)).toFixed(1)}`)
      .join(" ");
  }, [judged, site]);
  return (
    <svg class="spark" width={width} height={height} style={{ color: colourOf(site) }} aria-hidden="true">
      {line && <polygon points={`0,${height} ${line} ${width},${height}`} />}
      <polyline points={line} />
    </svg>
  );
}
