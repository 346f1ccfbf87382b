import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { estimateSeries, sumSeries } from "../../src/analysis/sites/stack-series.ts";
import { type Stack, weighSite } from "../../src/analysis/stacks.ts";
import { groupBy, largest, sumOf } from "../../src/collections.ts";
import { type Frame, lineKey } from "../../src/profile/frames.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import { describeSnapshot } from "../../src/report/headline.ts";
import { formatBytes, formatRate, formatShare, formatTime, plural } from "../../src/units.ts";
import { useSize } from "../controls/use-size.ts";
import { Amount, FrameName } from "../frames/frame-name.tsx";
import { FramePath } from "../frames/frame-path.tsx";
import { SourceExcerpt } from "../source/source-lines.tsx";
import { usePage } from "../state/page-context.ts";
import { useStacks } from "../state/use-stacks.ts";
import type { SiteRow } from "./site-rows.ts";

const MOST_PATHS = 6;
const SHOWN_FRAMES = 6;
const MOST_DOTS = 120;
const SERIES = { height: 104, left: 58, right: 8, top: 8, bottom: 20 };

export function SiteDetail({ row }: { readonly row: SiteRow }): JSX.Element {
  const { scene, openMenu } = usePage();
  const { site, growth, bytes } = row;
  const { series } = scene.analysis.table;
  // A site that the chosen snapshot does not hold is shown where it is largest.
  const snapshot = useMemo(() => {
    if (bytes > 0 || scene.baseline) return scene.snapshot;
    const sizes = sumSeries(series, site.stacks);
    return series.trees[sizes.indexOf(largest(sizes))];
  }, [scene, site]);
  const stacks = useMemo(
    () => weighSite(scene.analysis, site, snapshot, scene.baseline).sort((a, b) => b.bytes - a.bytes),
    [scene, site],
  );
  const target = { frame: site.frame, stack: (): readonly Frame[] => stacks[0]?.frames ?? [site.frame] };
  return (
    <aside class="detail" aria-label="Chosen site">
      <div class="row spread">
        <h2>
          <FrameName {...target} />
        </h2>
        <button type="button" onClick={(event) => openMenu(event, target)}>
          Actions
        </button>
      </div>
      {growth && (
        <p class="evidence">
          <span class={`trend ${growth.trend}`}>{growth.trend}</span> {growth.evidence}
          {growth.trend === "growing" && (
            <span class="faint">
              {" "}
              {formatBytes(growth.startBytes)} to {formatBytes(growth.endBytes)},{" "}
              {formatRate(growth.rate, scene.analysis.profile.timeUnit)}, {formatShare(growth.share)} of all growth.
            </span>
          )}
        </p>
      )}
      <SourceExcerpt frame={site.frame} />
      {growth && <Series site={site} />}
      {snapshot && site.frame.kind !== "no-stack" && <Paths stacks={stacks} snapshot={snapshot} />}
    </aside>
  );
}

/** One site's size in every tree. A hollow dot is an estimate, where the site was below the threshold. */
function Series({ site }: { readonly site: Site }): JSX.Element {
  const { analysis, range, judged, colourOf } = usePage().scene;
  const [box, { width }] = useSize();
  const { series } = analysis.table;
  const { timeUnit } = analysis.profile;
  const seen = sumSeries(series, site.stacks);
  const sizes = estimateSeries(series, site.branches);
  const [from, to] = range ?? [series.trees[0].time, series.trees[series.trees.length - 1].time];
  const points = series.trees
    .map(({ time }, i) => ({ time, bytes: sizes[i], isSeen: seen[i] > 0 }))
    .filter(({ time }) => time >= from && time <= to);
  const top = largest(points.map(({ bytes }) => bytes));
  const { height, left, right, bottom } = SERIES;
  const x = scaleLinear([from, to], [left, Math.max(left, width - right)]);
  const y = scaleLinear([0, top || 1], [height - bottom, SERIES.top]);
  const teardown = range ? null : (judged?.window.teardownTime ?? null);
  return (
    <div ref={box} class="series">
      <svg
        width={width}
        height={height}
        role="img"
        aria-label="The site's size over time"
        style={{ color: colourOf(site) }}
      >
        {teardown !== null && teardown < to && (
          <rect
            x={x(Math.max(from, teardown))}
            y={0}
            width={x(to) - x(Math.max(from, teardown))}
            height={height - bottom}
          >
            <title>The teardown, which is left out of the trend</title>
          </rect>
        )}
        <path d={`M${left},${y(0)}H${x(to)}M${left},${y(top)}H${x(to)}`} />
        <polyline points={points.map(({ time, bytes }) => `${x(time)},${y(bytes)}`).join(" ")} />
        {points.length <= MOST_DOTS &&
          points.map(({ time, bytes, isSeen }, i) => (
            <circle key={i} cx={x(time)} cy={y(bytes)} r={2.25} class={isSeen ? "" : "unseen"} />
          ))}
        {top > 0 && (
          <text x={left - 6} y={y(top) + 4} text-anchor="end">
            {formatBytes(top)}
          </text>
        )}
        <text x={left - 6} y={y(0) + 4} text-anchor="end">
          0
        </text>
        <text x={left} y={height - 3}>
          {formatTime(from, timeUnit)}
        </text>
        <text x={width - right} y={height - 3} text-anchor="end">
          {formatTime(to, timeUnit)}
        </text>
      </svg>
    </div>
  );
}

function Paths({ stacks, snapshot }: { readonly stacks: readonly Stack[]; readonly snapshot: Snapshot }): JSX.Element {
  const { scene } = usePage();
  const shown = useStacks(stacks);
  const paths = useMemo(
    () =>
      [...groupBy(shown, ({ frames }) => frames.map(lineKey).join("\n"))]
        .map(([key, same]) => ({
          key,
          frames: same[0].frames,
          bytes: sumOf(same, (stack) => stack.bytes),
          before: sumOf(same, (stack) => stack.before),
        }))
        .sort((a, b) => Math.abs(b.bytes - b.before) - Math.abs(a.bytes - a.before)),
    [shown],
  );
  return (
    <>
      <h3>
        Call paths {scene.baseline ? "by their change" : `in ${describeSnapshot(scene.analysis.profile, snapshot)}`}
      </h3>
      <ul class="paths">
        {paths.slice(0, MOST_PATHS).map((path) => (
          <li key={path.key}>
            <Amount of={path} />
            <FramePath frames={path.frames} stack={() => path.frames} shown={SHOWN_FRAMES} />
          </li>
        ))}
      </ul>
      {paths.length > MOST_PATHS && (
        <p class="faint">{plural(paths.length - MOST_PATHS, "smaller path")}; the call tree has them all.</p>
      )}
    </>
  );
}
