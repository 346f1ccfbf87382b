import { scaleLinear } from "d3-scale";
import { area, line } from "d3-shape";
import type { JSX } from "preact";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { largest } from "../../src/collections.ts";
import { type Certainty, formatSize, type Size, siteSizes } from "../../src/report/site-series.ts";
import { formatBytes, formatTime } from "../../src/units.ts";
import { useSize } from "../controls/use-size.ts";
import { usePage } from "../state/page-context.ts";

const MOST_DOTS = 120;
const SERIES = { height: 92, left: 58, right: 8, top: 8, bottom: 20 };

interface CoursePoint {
  readonly x: number;
  readonly y: number;
  readonly certainty: Certainty;
}

/** Solid and filled between measured points, dotted beside an estimate, and grey below the threshold. */
export function Course({
  points,
  floor,
}: {
  readonly points: readonly CoursePoint[];
  readonly floor: number;
}): JSX.Element {
  const draw = line<CoursePoint>(
    ({ x }) => x,
    ({ y }) => y,
  ).digits(1);
  const isMeasured = ({ certainty }: CoursePoint): boolean => certainty === "measured";
  const has = (wanted: Certainty): boolean => points.some(({ certainty }) => certainty === wanted);
  const fill = area<CoursePoint>(
    ({ x }) => x,
    floor,
    ({ y }) => y,
  )
    .digits(1)
    .defined(isMeasured);
  return (
    <>
      <path class="filled" d={fill(points) ?? ""} />
      {has("unknown") && <path class="unknown" d={draw(points) ?? ""} />}
      {has("estimated") && (
        <path class="estimated" d={draw.defined(({ certainty }) => certainty !== "unknown")(points) ?? ""} />
      )}
      <path class="measured" d={draw.defined(isMeasured)(points) ?? ""} />
    </>
  );
}

/** One site's size in every tree. A hollow dot is an estimate, or the threshold that the site lay below. */
export function Series({ site, colour }: { readonly site: Site; readonly colour: string | undefined }): JSX.Element {
  const { analysis, range, judged } = usePage().scene;
  const [box, { width }] = useSize();
  const { series } = analysis.table;
  const { timeUnit } = analysis.profile;
  const sizes = siteSizes(series, site);
  const [from, to] = range ?? [series.trees[0].time, series.trees[series.trees.length - 1].time];
  const points = series.trees
    .map(({ time }, i) => ({ time, bytes: sizes[i].belowBytes ?? sizes[i].bytes, certainty: sizes[i].certainty }))
    .filter(({ time }) => time >= from && time <= to);
  const top = largest(points.map(({ bytes, certainty }) => (certainty === "unknown" ? 0 : bytes)));
  const { height, left, right, bottom } = SERIES;
  const x = scaleLinear([from, to], [left, Math.max(left, width - right)]);
  const y = scaleLinear([0, top || 1], [height - bottom, SERIES.top]);
  const course = points.map(({ time, bytes, certainty }) => ({ x: x(time), y: y(Math.min(bytes, top)), certainty }));
  const teardown = range ? null : (judged?.window.teardownTime ?? null);
  return (
    <div ref={box} class="series">
      <svg width={width} height={height} role="img" aria-label="The site's size over time" style={{ color: colour }}>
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
        <path class="rule" d={`M${left},${y(0)}H${x(to)}M${left},${y(top)}H${x(to)}`} />
        <Course points={course} floor={y(0)} />
        {course.length <= MOST_DOTS &&
          course.map(({ x, y, certainty }, i) => <circle key={i} cx={x} cy={y} r={2.25} class={certainty} />)}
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
      <Doubts sizes={sizes} />
    </div>
  );
}

/** Says what the hollow dots are, and so why the table may show less than the curve. */
function Doubts({ sizes }: { readonly sizes: readonly Size[] }): JSX.Element | null {
  const { analysis, snapshot } = usePage().scene;
  if (!snapshot || sizes.every(({ certainty }) => certainty === "measured")) return null;
  const size = sizes[analysis.table.series.trees.indexOf(snapshot)];
  return (
    <p>
      Dotted: some or all of it lies below Massif's threshold.{" "}
      {size.certainty === "estimated" &&
        `Snapshot ${snapshot.id} shows ${formatBytes(size.seenBytes)} of ${formatSize(size)}.`}
    </p>
  );
}
