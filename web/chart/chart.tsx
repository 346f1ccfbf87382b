import type { JSX } from "preact";
import { largest } from "../../src/collections.ts";
import { Divider } from "../controls/divider.tsx";
import { usePage } from "../state/page-context.ts";
import { usePreference } from "../state/use-preference.ts";
import { Legend } from "./legend.tsx";
import { Plot } from "./plot.tsx";

/** These views are about the run's course. The others need the room, and leave the chart a strip. */
const VIEWS_OF_THE_RUN = ["sites", "diff", "processes"];

/** The chart, and under it the divider that sets its height. Each of its two sizes is remembered. */
export function Chart(): JSX.Element | null {
  const { scene, state } = usePage();
  const sizes = { full: usePreference("chart-height", ""), strip: usePreference("strip-height", "") };
  const { timeline, growth } = scene;
  if (!timeline || !growth || (largest(timeline.totals) === 0 && !timeline.isFiltered)) return null;
  // One moment has no course.
  if (timeline.times.length < 2) return null;
  const size = VIEWS_OF_THE_RUN.includes(state.view) ? "full" : "strip";
  const [height, setHeight] = sizes[size];
  return (
    <>
      <section
        class={`chart ${size} ${state.view === "diff" ? "low" : ""} ${scene.range ? "zoomed" : ""}`}
        aria-label="Memory over time"
        style={height && `height:${Number(height)}px`}
      >
        <Plot timeline={timeline} />
        <Legend timeline={timeline} />
      </section>
      <Divider label="Height of the chart" onResize={(pixels) => setHeight(String(pixels ?? ""))} />
    </>
  );
}
