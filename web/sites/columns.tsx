import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { largestSnapshot, peakTreeSnapshot } from "../../src/profile/facts.ts";
import { sparkPoints } from "../../src/report/sparkline.ts";
import { formatChange, plural } from "../../src/units.ts";
import { type Column, Twisty } from "../controls/grid.tsx";
import { atSnapshot, Change, ESTIMATE_MARK, Size, shareText, snapshotCaption } from "../frames/amounts.tsx";
import { FrameName } from "../frames/frame-name.tsx";
import { type Page, usePage } from "../state/page-context.ts";
import type { Scene } from "../state/scene.ts";
import { Course } from "./series.tsx";
import { hasTrends, type SiteRow } from "./site-rows.ts";
import type { Line } from "./sites.tsx";

const SPARK = { points: 32, width: 93, height: 18 };

/** Each title says what its figure is measured at, or over. */
export function siteColumns({ scene, state, update }: Page, isTree: boolean): (Column<Line> | false)[] {
  const { baseline, range } = scene;
  const sortable = (name: string, title: string, caption?: string): Omit<Column<Line>, "cell"> => {
    const isSorted = state.sort.replace(/^-/, "") === name;
    const isAscending = state.sort.startsWith("-") !== (name === "site");
    const sort = state.sort === name ? `-${name}` : isSorted ? "" : name;
    const sorted = isSorted ? (isAscending ? "ascending" : "descending") : undefined;
    return { name, title, caption, sorted, onSort: () => update({ sort }) };
  };
  const showsTrends = hasTrends(scene);
  return [
    {
      ...sortable("site", "Site", "the line to fix"),
      cell: ({ row, level = 1 }) => (
        <>
          {isTree && <Twisty level={level} />}
          <FrameName frame={row.site.frame} colouredAs={row.parts?.[0].site} />
          {row.parts && <span class="count">{plural(row.parts.length, "line")}</span>}
        </>
      ),
    },
    showsTrends && {
      name: "spark",
      title: "Course",
      caption: range ? "in the range" : "over the run",
      cell: ({ row }) => <Sparkline site={row.site} colour={scene.colourOf((row.parts?.[0] ?? row).site)} />,
    },
    showsTrends && { ...sortable("trend", "Trend"), cell: ({ row }) => <Trend row={row} /> },
    { ...sortable("size", "Size", atSnapshot(scene)), cell: ({ row }) => <Size bytes={row.bytes} /> },
    {
      ...sortable("share", ...shareTitle(scene)),
      cell: ({ row }) => shareText(row.peakShare),
    },
    (showsTrends || baseline !== undefined) && {
      ...sortable("gain", baseline ? "Change" : "Gain", gainCaption(scene)),
      cell: ({ row }) => <Gain row={row} />,
    },
  ];
}

function shareTitle({ judged, analysis: { profile } }: Scene): [title: string, caption?: string] {
  const tree = peakTreeSnapshot(profile);
  if (!judged || !tree) return ["Share"];
  // A piece of a report may lack the peak.
  if ((profile.excerpt || profile.outline) && !tree.markedPeak) return ["Share", snapshotCaption(profile, tree)];
  return ["Peak share", `${tree === largestSnapshot(profile.snapshots) ? "snapshot" : "largest tree:"} ${tree.id}`];
}

function gainCaption({ judged, baseline, snapshot, range, analysis }: Scene): string {
  const { trees } = analysis.table.series;
  const judgedTrees = judged?.window.treeIndexes.map((index) => trees[index]) ?? [];
  const [from, to] = baseline ? [baseline, snapshot] : [judgedTrees[0], judgedTrees.at(-1)];
  if (range) return `snapshot ${from?.id} to ${to?.id}`;
  return analysis.profile.outline ? "over the run" : `up to snapshot ${to?.id}`;
}

export function Trend({ row: { growth, finding } }: { readonly row: SiteRow }): JSX.Element {
  return <span class={`trend ${finding?.isMinor ? "minor" : growth?.trend}`}>{growth?.trend}</span>;
}

/** Only a gain that alarms is red. */
export function Gain({ row: { gain, gainCertainty, growth, finding } }: { readonly row: SiteRow }): JSX.Element {
  const { baseline } = usePage().scene;
  if (gainCertainty === "unknown" && gain === 0) return <span class="faint">unknown</span>;
  const mark = gainCertainty === "measured" ? "" : ESTIMATE_MARK;
  if (baseline || (growth?.trend === "growing" && !finding?.isMinor)) return <Change bytes={gain} mark={mark} />;
  return <span class={finding ? "" : "faint"}>{mark + (gain === 0 ? "0" : formatChange(gain))}</span>;
}

function Sparkline({ site, colour }: { readonly site: Site; readonly colour: string | undefined }): JSX.Element {
  const { analysis, judged } = usePage().scene;
  const { points, width, height } = SPARK;
  const course = useMemo(
    () =>
      (judged ? sparkPoints(analysis.table.series, judged.window, site, points) : []).map(
        ({ share, certainty }, i) => ({
          x: (i * width) / (points - 1),
          y: height - 1 - share * (height - 2),
          certainty,
        }),
      ),
    [judged, site],
  );
  return (
    <svg
      class="spark"
      viewBox={`0 0 ${width} ${height}`}
      preserveAspectRatio="none"
      style={{ color: colour }}
      aria-hidden="true"
    >
      {useMemo(
        () => (
          <Course points={course} floor={height} />
        ),
        [course],
      )}
    </svg>
  );
}
