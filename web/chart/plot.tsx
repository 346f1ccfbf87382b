import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { largestSnapshot, snapshotsWithTrees } from "../../src/profile/facts.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import { type ChartFrame, type ChartLayout, chartElements, layoutChart } from "../../src/render/svg/chart.ts";
import { type SvgElement, toXml } from "../../src/render/svg/element.ts";
import type { Timeline } from "../../src/report/bands.ts";
import { clampSpan } from "../../src/report/flame.ts";
import { followDrag, SHORTEST_DRAG } from "../controls/drag.ts";
import { Overview } from "../controls/overview.tsx";
import { useSize } from "../controls/use-size.ts";
import { earlierTree } from "../state/choices.ts";
import { type Page, usePage } from "../state/page-context.ts";
import { nearestTo, type Range } from "../state/selection.ts";
import { NO_RANGE, type ViewState } from "../state/view-state.ts";
import { Crosshair } from "./crosshair.tsx";
import { PAGE_THEME } from "./legend.tsx";

/** In pixels. A lower chart is drawn as a strip; chart.css hides its legend at the same height. */
const LOWEST_FULL_CHART = 140;
const OVERVIEW_HEIGHT = 20;
/** A click this near the peak means the peak, whether or not it has a tree. */
const PEAK_REACH = 10;

/** Marks each band and its label with its site. */
function withSites(node: SvgElement | string, timeline: Timeline): SvgElement | string {
  if (typeof node === "string") return node;
  const { attributes, children } = node;
  const site = timeline.bands[Number(attributes["data-band"] ?? attributes["data-label"])]?.site;
  return {
    ...node,
    attributes: site ? { ...attributes, "data-site": site.id } : attributes,
    children: children.map((child) => withSites(child, timeline)),
  };
}

function useDrawing(timeline: Timeline, frame: ChartFrame): [ChartLayout, shapes: JSX.Element, labels: JSX.Element] {
  const { timeUnit } = usePage().scene.analysis.profile;
  return useMemo(() => {
    const layout = layoutChart(timeline, frame);
    const elements = frame.width > 0 ? chartElements(timeline, layout, timeUnit, PAGE_THEME) : [];
    // As the export's own escaped markup, which the browser replaces far faster than it patches elements.
    const layer = (nodes: readonly SvgElement[]): JSX.Element => (
      <g dangerouslySetInnerHTML={{ __html: nodes.map((node) => toXml(withSites(node, timeline))).join("") }} />
    );
    const labels = elements.filter(({ attributes }) => attributes["pointer-events"] === "none");
    return [layout, layer(elements.filter((node) => !labels.includes(node))), layer(labels)];
  }, [timeline, frame.width, frame.height, frame.range, frame.mode, frame.other?.timeline]);
}

/** The run that Diff compares with, where one time axis fits both. */
function otherOf({ scene, otherRun }: Page): ChartFrame["other"] {
  const profile = otherRun?.analysis.profile;
  if (!otherRun?.timeline || profile?.timeUnit !== scene.analysis.profile.timeUnit) return undefined;
  return { timeline: otherRun.timeline, name: profile.name };
}

/** While two runs are compared, a range only zooms. */
function rangeChoice({ scene, otherRun }: Page, range: Range): Partial<ViewState> {
  const text = range.map((time) => Number(time.toPrecision(9))).join("..");
  return otherRun ? { range: text, single: true, snapshot: scene.snapshot?.id } : { range: text, single: false };
}

export function Plot({ timeline }: { readonly timeline: Timeline }): JSX.Element {
  const page = usePage();
  const { scene, state, otherRun, update } = page;
  const { range, snapshot, baseline } = scene;
  const { profile } = scene.analysis;
  const [box, { width, height: room }] = useSize(state.view, range);
  const height = room - (range ? OVERVIEW_HEIGHT : 0);
  const other = otherOf(page);
  const mode = room < LOWEST_FULL_CHART ? "strip" : "full";
  const [layout, drawing, labels] = useDrawing(timeline, { width, height, range, mode, other });
  const { x, left, right, top, bottom } = layout;
  const [brushed, setBrushed] = useState<readonly [number, number]>();

  const click = (at: number, choosesBefore: boolean): void => {
    const from = choosesBefore && other && otherRun ? otherRun.analysis.profile : profile;
    const trees = snapshotsWithTrees(from);
    const inSight = trees.filter(({ time }) => x(time) >= left - 1 && x(time) <= right + 1);
    const tree = nearestTo(x.invert(at), inSight.length > 0 ? inSight : trees);
    if (!tree) return;

    const peak = largestSnapshot(profile.snapshots) ?? tree;
    const isPeak = Math.abs(x(peak.time) - at) < Math.min(PEAK_REACH, Math.abs(x(tree.time) - at));
    if (choosesBefore) update(otherRun ? { beforeSnapshot: tree.id } : { before: `snapshot:${tree.id}` });
    else update({ snapshot: (isPeak ? peak : tree).id, single: range !== undefined });
  };
  const press = (event: PointerEvent): void => {
    const inside = (at: number): number => Math.min(right, Math.max(left, at));
    const pressed = inside(event.clientX - (box.current?.getBoundingClientRect().left ?? 0));
    let ends: readonly [number, number] = [pressed, pressed];
    followDrag(
      event,
      (dx) => {
        ends = dx < 0 ? [inside(pressed + dx), pressed] : [pressed, inside(pressed + dx)];
        setBrushed(ends);
      },
      (wasDragged) => {
        setBrushed(undefined);
        if (ends[1] - ends[0] >= SHORTEST_DRAG) update(rangeChoice(page, [x.invert(ends[0]), x.invert(ends[1])]));
        else if (!wasDragged) click(pressed, event.shiftKey && state.view === "diff");
      },
    );
  };
  const mark = (tree: Snapshot | undefined, name: string): JSX.Element | undefined =>
    tree && x(tree.time) >= left - 1 && x(tree.time) <= right + 1 ? (
      <g class={name}>
        {["halo", ""].map((part) => (
          <path key={part} class={part} d={`M${x(tree.time)},${top}V${bottom + 4}`} />
        ))}
      </g>
    ) : undefined;
  const before = other ? otherRun?.snapshot : state.view === "diff" && !otherRun ? earlierTree(scene, state) : baseline;
  return (
    <div class="plot" ref={box}>
      {width > 0 && (
        <>
          <svg
            width={width}
            height={height}
            role="img"
            aria-label="Memory over time, stacked by site"
            onPointerDown={press}
          >
            {drawing}
            {mark(before, "chosen before")}
            {mark(snapshot, "chosen")}
            {labels}
            {brushed && (
              <rect class="brushed" x={brushed[0]} y={top} width={brushed[1] - brushed[0]} height={bottom - top} />
            )}
          </svg>
          <Crosshair timeline={timeline} layout={layout} surface={box} other={other} />
          {range && <RunOverview timeline={timeline} width={width} range={range} />}
        </>
      )}
    </div>
  );
}

/** The whole run under a zoomed chart. */
function RunOverview({ timeline, width, range }: { timeline: Timeline; width: number; range: Range }): JSX.Element {
  const page = usePage();
  const height = OVERVIEW_HEIGHT - 3;
  const [{ x, left, right }, drawing] = useDrawing(timeline, { width, height, mode: "overview", other: otherOf(page) });
  const [first, last] = x.domain();
  const duration = last - first || 1;
  const timeAt = (share: number): number => first + share * duration;
  return (
    <div class="run-overview" style={`height:${height}px;padding-right:${width - right}px`}>
      <button type="button" class="link" style={`width:${left}px`} onClick={() => page.update(NO_RANGE)}>
        Whole run
      </button>
      <Overview
        span={clampSpan({ start: (range[0] - first) / duration, width: (range[1] - range[0]) / duration })}
        onMoved={({ start, width }) => page.update(rangeChoice(page, [timeAt(start), timeAt(start + width)]))}
      >
        <svg viewBox={`${left} 0 ${right - left} ${height}`} aria-hidden="true">
          {drawing}
        </svg>
      </Overview>
    </div>
  );
}
