import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Finding } from "../../src/analysis/growth/findings.ts";
import { groupBy } from "../../src/collections.ts";
import { stacksThrough } from "../../src/profile/filters.ts";
import { plural } from "../../src/units.ts";
import { Grid, type RowTraits } from "../controls/grid.tsx";
import { download } from "../controls/save.ts";
import { type Page, usePage } from "../state/page-context.ts";
import { siteColumns } from "./columns.tsx";
import { menuTargetOfSite, SiteDetail } from "./site-detail.tsx";
import { findingRow, rowsCsv, type SiteRow, siteRows, sortRows } from "./site-rows.ts";

/** A line of the table. One that has a `heading` only titles the lines after it. */
export interface Line extends RowTraits {
  readonly row: SiteRow;
}

/** A site matches the search by its own frame, or by any frame of its stacks. */
function searched(rows: readonly SiteRow[], { scene, matches }: Page): readonly SiteRow[] {
  if (!matches) return rows;
  const hasMatch = stacksThrough(scene.analysis.profile, matches);
  return rows.filter(({ site }) => matches(site.frame) || site.stacks.some((stack) => hasMatch[stack]));
}

function heading(row: SiteRow, title: string, note: string): Line {
  const text: ComponentChildren = (
    <>
      <strong>{title}</strong> <span class="clipped">{note}</span>
    </>
  );
  return { row, heading: text };
}

/** The findings, each with its sites under it if it is open, and then all the other sites. */
function findingsFirst(
  rows: readonly SiteRow[],
  findings: readonly Finding[],
  isOpen: (row: SiteRow) => boolean,
): Line[] {
  const partsOf = groupBy(rows, ({ finding }) => finding);
  const found = findings.flatMap((finding) => {
    const parts = partsOf.get(finding);
    return parts ? [findingRow(finding, parts)] : [];
  });
  const others = rows.filter(({ finding }) => !finding).map((row) => ({ row, level: 1 }));
  if (found.length === 0) return others;
  return [
    heading(found[0], plural(found.length, "finding"), "What keeps growing, by cause"),
    ...found.flatMap((row): Line[] => [
      { row, level: 1, isOpen: row.parts && isOpen(row) },
      ...(row.parts && isOpen(row) ? row.parts.map((part) => ({ row: part, level: 2 })) : []),
    ]),
    ...(others.length > 0 ? [heading(others[0].row, plural(others.length, "other site"), ""), ...others] : []),
  ];
}

export function SitesView(): JSX.Element {
  const page = usePage();
  const { scene, state, update, matches, openMenu } = page;
  const all = useMemo(() => siteRows(scene), [scene]);
  const rows = useMemo(() => searched(all, page), [all, matches]);
  const sorted = useMemo(() => sortRows(rows, state.sort), [rows, state.sort]);
  const [opened, setOpened] = useState<ReadonlyMap<string | undefined, boolean>>(new Map());
  const holder = rows.find(({ site }) => site.key === state.site)?.finding;
  const lines = useMemo<readonly Line[]>(
    () =>
      sorted?.map((row) => ({ row, level: 1 })) ??
      findingsFirst(
        rows,
        scene.judged?.findings ?? [],
        ({ finding }) => finding === holder || (opened.get(finding?.key) ?? matches !== undefined),
      ),
    [rows, sorted, opened, holder],
  );
  const isChosen = ({ row: { parts, site, finding }, heading }: Line): boolean =>
    !heading && (state.site ? !parts && site.key === state.site : finding?.key === state.finding);
  const chosen =
    lines.find(isChosen) ??
    lines.find((line) => !line.heading && line.row.site.frame.kind === "code") ??
    lines.find((line) => !line.heading);
  const choose = ({ row: { parts, site, finding } }: Line, history?: "replace"): void =>
    update(parts ? { finding: finding?.key, site: "" } : { finding: "", site: site.key }, history);
  const toggle = (line: Line): void => {
    if (line.isOpen === undefined) return;
    setOpened(new Map(opened).set(line.row.finding?.key, !line.isOpen));
    choose(line, "replace");
  };
  const saveCsv = (): void =>
    download(
      `${scene.analysis.profile.name}.csv`,
      new Blob(rowsCsv(sorted ?? rows, state.fullNames), { type: "text/csv" }),
    );
  return (
    <div class="split with-wide-detail">
      <div class="pane">
        <Grid<Line>
          label="Sites"
          class="sites"
          columns={siteColumns(
            page,
            lines.some(({ isOpen }) => isOpen !== undefined),
          )}
          rows={lines}
          traitsOf={(line) => ({ ...line, siteId: line.row.parts ? undefined : line.row.site.id })}
          chosen={chosen ? lines.indexOf(chosen) : -1}
          onChoose={(line, by) => choose(line, by === "key" ? "replace" : undefined)}
          onToggle={toggle}
          onMenu={({ row }, event) => openMenu(event, menuTargetOfSite(scene, row.site))}
          empty={matches ? "No site or caller matches the search." : "Nothing was allocated."}
        />
        <div class="table-foot faint">
          {matches ? `${rows.length} of ${plural(all.length, "site")}` : plural(all.length, "site")}
          <button type="button" class="link" onClick={saveCsv}>
            Save CSV
          </button>
        </div>
      </div>
      {chosen && <SiteDetail key={`${chosen.row.site.key} ${chosen.level}`} row={chosen.row} />}
    </div>
  );
}
