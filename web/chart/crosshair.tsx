import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { ChartFrame, ChartLayout } from "../../src/render/svg/chart.ts";
import { bandColour } from "../../src/render/svg/palette.ts";
import { bandSize, type Timeline, totalSize } from "../../src/report/bands.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { formatSize } from "../../src/report/site-series.ts";
import { formatBytes, formatTime } from "../../src/units.ts";
import { Tooltip } from "../controls/tooltip.tsx";
import { pointAtSite } from "../frames/pointed-site.ts";
import { usePage } from "../state/page-context.ts";
import { BandName, PAGE_THEME } from "./legend.tsx";

interface Props {
  readonly timeline: Timeline;
  readonly layout: ChartLayout;
  readonly surface: RefObject<HTMLDivElement | null>;
  readonly other: ChartFrame["other"];
}

const NOTES = {
  measured: "",
  estimated: "No tree here: the sites are estimated from the trees on each side.",
  unknown: "No tree here or beyond: which sites hold the heap is unknown.",
};

/** The index of the value that is closest to `wanted`. */
function nearest(values: readonly number[], wanted: number): number {
  return values.reduce((best, value, i) => (Math.abs(value - wanted) <= Math.abs(values[best] - wanted) ? i : best), 0);
}

export function Crosshair({ timeline, layout, surface, other }: Props): JSX.Element | null {
  const { profile } = usePage().scene.analysis;
  const [pointed, setPointed] = useState<{ time: number; band: number; event: PointerEvent }>();
  const { x, left, right, top, bottom } = layout;
  useLayoutEffect(() => {
    const svg = surface.current?.querySelector("svg");
    if (!svg) return;
    setPointed(undefined);
    svg.onpointerleave = () => setPointed(undefined);
    svg.onpointermove = (event) => {
      const at = event.clientX - svg.getBoundingClientRect().left;
      if (at < left || at > right || event.buttons !== 0) return setPointed(undefined);
      // Labels and marks lie over the bands.
      const under = document
        .elementsFromPoint(event.clientX, event.clientY)
        .find((each) => each.hasAttribute("data-band"));
      setPointed({ time: x.invert(at), band: Number(under?.getAttribute("data-band") ?? -1), event });
      pointAtSite(under?.getAttribute("data-site"));
    };
  }, [layout]);
  if (!pointed) return null;

  const point = nearest(timeline.times, pointed.time);
  const at = Math.min(right, Math.max(left, x(timeline.times[point])));
  const timeOf = (time: number): string => formatTime(time, profile.timeUnit);
  const rows = timeline.bands.flatMap((band, index) => {
    const size = bandSize(timeline, band, point);
    if (band.kind === "unknown" ? size.bytes === 0 : size.certainty === "unknown" && !size.belowBytes) return [];
    return (
      <div key={index} class={index === pointed.band ? "pointed" : ""}>
        <span class="swatch" style={{ background: bandColour(band, index, PAGE_THEME) }} />
        <BandName band={band} />
        <span class="amount">{formatSize(size)}</span>
      </div>
    );
  });
  const otherPoint = other ? nearest(other.timeline.times, pointed.time) : 0;
  return (
    <>
      <div class="crosshair" style={{ left: `${at}px`, top: `${top}px`, height: `${bottom - top}px` }} />
      <Tooltip x={pointed.event.clientX} y={pointed.event.clientY}>
        <div class="band-sizes">
          <div class="pointed">
            {profile.outline ? "Read off the graph" : `Snapshot ${profile.snapshots[point].id}`} at{" "}
            {timeOf(timeline.times[point])}
            <span class="amount">{formatSize(totalSize(timeline, point))}</span>
          </div>
          {rows.reverse()}
          {other && (
            <div>
              <span class="clipped">{`${safeText(other.name)} at ${timeOf(other.timeline.times[otherPoint])}`}</span>
              <span class="amount">{formatBytes(other.timeline.totals[otherPoint])}</span>
            </div>
          )}
          {!profile.outline && <p class="faint">{NOTES[timeline.certainty[point]]}</p>}
        </div>
      </Tooltip>
    </>
  );
}
