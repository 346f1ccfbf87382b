import { brushX, type D3BrushEvent } from "d3-brush";
import { pointer, select } from "d3-selection";
import { h, type JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { largest } from "../../src/collections.ts";
import { type ChartLayout, chartElements, layoutChart } from "../../src/render/svg/chart.ts";
import type { SvgElement } from "../../src/render/svg/element.ts";
import type { Timeline } from "../../src/report/bands.ts";
import { useSize } from "../controls/use-size.ts";
import { usePage } from "../state/page-context.ts";
import { Crosshair, nearest } from "./crosshair.tsx";
import { Legend, PAGE_THEME } from "./legend.tsx";

/** A shorter drag is a click with an unsteady hand. */
const SHORTEST_DRAG = 6;

export function Chart(): JSX.Element | null {
  const { timeline } = usePage().scene;
  if (!timeline || largest(timeline.totals) === 0) return null;
  return (
    <section class="chart" aria-label="Memory over time">
      <Plot timeline={timeline} />
      <Legend timeline={timeline} />
    </section>
  );
}

function toVNode(node: SvgElement | string, timeline: Timeline): JSX.Element | string {
  if (typeof node === "string") return node;
  const site = timeline.bands[Number(node.attributes["data-band"])]?.site;
  return h(
    node.tag,
    { ...node.attributes, "data-site": site?.id },
    ...node.children.map((child) => toVNode(child, timeline)),
  );
}

function Plot({ timeline }: { readonly timeline: Timeline }): JSX.Element {
  const { range, snapshot, baseline, analysis } = usePage().scene;
  const [box, { width, height }] = useSize();
  const layout = useMemo(() => layoutChart(timeline, { width, height, range }), [timeline, width, height, range]);
  const drawing = useMemo(
    () =>
      width > 0
        ? chartElements(timeline, layout, analysis.profile.timeUnit, PAGE_THEME).map((node) => toVNode(node, timeline))
        : [],
    [layout],
  );
  const chosen = [baseline, snapshot]
    .flatMap((tree) => (tree ? layout.x(tree.time) : []))
    .filter((at) => at >= layout.left - 1 && at <= layout.right + 1);
  return (
    <div class="plot" ref={box}>
      {width > 0 && (
        <>
          <svg width={width} height={height} role="img" aria-label="Memory over time, stacked by site">
            {drawing}
            <path class="chosen" d={chosen.map((at) => `M${at},${layout.top}V${layout.bottom + 6}`).join("")} />
            <Brush layout={layout} />
          </svg>
          <Crosshair timeline={timeline} layout={layout} surface={box} />
        </>
      )}
    </div>
  );
}

function Brush({ layout }: { readonly layout: ChartLayout }): JSX.Element {
  const { scene, update } = usePage();
  const group = useRef<SVGGElement | null>(null);
  const { trees } = scene.analysis.table.series;
  useLayoutEffect(() => {
    if (!group.current) return;
    const { x, left, right, top, bottom } = layout;
    const surface = select(group.current);
    const brush = brushX().extent([
      [left, top],
      [right, bottom],
    ]);
    brush.on("end", ({ selection, sourceEvent }: D3BrushEvent<unknown>) => {
      if (!sourceEvent) return;
      const [from, to] = (selection as [number, number] | null) ?? [0, 0];
      surface.call(brush.clear);
      if (to - from >= SHORTEST_DRAG) {
        update({ range: [from, to].map((at) => Number(x.invert(at).toPrecision(7))).join("..") });
      } else if (trees.length > 0) {
        const time = x.invert(pointer(sourceEvent.changedTouches?.[0] ?? sourceEvent, group.current)[0]);
        update({
          snapshot:
            trees[
              nearest(
                trees.map((tree) => tree.time),
                time,
              )
            ].id,
          range: "",
        });
      }
    });
    surface.call(brush);
  }, [layout, trees]);
  return <g class="brush" ref={group} />;
}
