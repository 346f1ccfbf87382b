import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { ChartLayout } from "../../src/render/svg/chart.ts";
import { bandColour } from "../../src/render/svg/palette.ts";
import type { Timeline } from "../../src/report/bands.ts";
import { formatBytes, formatTime } from "../../src/units.ts";
import { shownName } from "../frames/frame-name.tsx";
import { pointAtSite } from "../frames/pointed-site.ts";
import { usePage } from "../state/page-context.ts";
import { PAGE_THEME } from "./legend.tsx";

interface Props {
  readonly timeline: Timeline;
  readonly layout: ChartLayout;
  readonly surface: RefObject<HTMLDivElement | null>;
}

const TOOLTIP_WIDTH = 280;
const TOOLTIP_GAP = 14;

/** The index of the value that is closest to `wanted`. */
export function nearest(values: readonly number[], wanted: number): number {
  return values.reduce((best, value, i) => (Math.abs(value - wanted) <= Math.abs(values[best] - wanted) ? i : best), 0);
}

export function Crosshair({ timeline, layout, surface }: Props): JSX.Element | null {
  const { profile } = usePage().scene.analysis;
  const [pointed, setPointed] = useState<{ point: number; band: number }>();
  const { x, left, right, top, bottom } = layout;
  useLayoutEffect(() => {
    const element = surface.current;
    if (!element) return;
    setPointed(undefined);
    element.onpointerleave = () => setPointed(undefined);
    element.onpointermove = ({ clientX, clientY, buttons }) => {
      const at = clientX - element.getBoundingClientRect().left;
      if (at < left || at > right || buttons !== 0) return setPointed(undefined);
      // The brush lies over the bands, and would otherwise hide them from the pointer.
      const under = document.elementsFromPoint(clientX, clientY).find((each) => each.hasAttribute("data-band"));
      setPointed({
        point: nearest(timeline.times, x.invert(at)),
        band: Number(under?.getAttribute("data-band") ?? -1),
      });
      pointAtSite(under?.getAttribute("data-site"));
    };
  }, [layout]);
  if (!pointed || pointed.point >= timeline.times.length) return null;

  const { point } = pointed;
  const at = Math.min(right, Math.max(left, x(timeline.times[point])));
  const isMeasured = timeline.hasTree[point];
  const tooltipLeft =
    at + TOOLTIP_GAP + TOOLTIP_WIDTH <= right ? at + TOOLTIP_GAP : Math.max(0, at - TOOLTIP_GAP - TOOLTIP_WIDTH);
  const title = `${profile.outline ? "Read off the graph" : `Snapshot ${profile.snapshots[point].id}`} at ${formatTime(timeline.times[point], profile.timeUnit)}`;
  const rows = timeline.bands.map((band, index) => (
    <div key={index} class={index === pointed.band ? "pointed" : ""}>
      <span class="swatch" style={{ background: bandColour(band, index, PAGE_THEME) }} />
      <span class="clipped tail">
        <bdi>{band.site ? shownName(band.site.frame, false) : band.label}</bdi>
      </span>
      <span>
        {!isMeasured && band.kind !== "overhead" && band.kind !== "stacks" && "≈ "}
        {formatBytes(band.bytes[point])}
      </span>
    </div>
  ));
  return (
    <>
      <div class="crosshair" style={{ left: `${at}px`, top: `${top}px`, height: `${bottom - top}px` }} />
      <div
        class="tooltip"
        role="tooltip"
        style={{ left: `${tooltipLeft}px`, top: `${top}px`, width: `${TOOLTIP_WIDTH}px` }}
      >
        <div class="total">
          <span class="clipped">{title}</span>
          <span>{formatBytes(timeline.totals[point])}</span>
        </div>
        {rows.reverse()}
        {!isMeasured && !profile.outline && (
          <p class="faint">No tree here: the total is measured, the sites are estimated.</p>
        )}
      </div>
    </>
  );
}
