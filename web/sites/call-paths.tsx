import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { sumSeries } from "../../src/analysis/sites/stack-series.ts";
import { weighSite } from "../../src/analysis/stacks.ts";
import { groupBy, largest, sumOf } from "../../src/collections.ts";
import { type Frame, lineKey, mergeFrames } from "../../src/profile/frames.ts";
import { describeSnapshot } from "../../src/report/headline.ts";
import { plural } from "../../src/units.ts";
import { Amount } from "../frames/amounts.tsx";
import { FrameList } from "../frames/frame-list.tsx";
import { FrameName } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";
import { useStacks } from "../state/use-stacks.ts";
import type { SiteRow } from "./site-rows.ts";

const MOST_PATHS = 6;

/** The frame at which a path parts from all the `others`. */
function partingFrame(frames: readonly Frame[], others: readonly (readonly Frame[])[]): Frame {
  const sharedWith = (other: readonly Frame[]): number =>
    (frames.findIndex((frame, at) => !other[at] || lineKey(other[at]) !== lineKey(frame)) + frames.length) %
    frames.length;
  return frames[largest(others.map(sharedWith))];
}

export function CallPaths({ row }: { readonly row: SiteRow }): JSX.Element {
  const { scene } = usePage();
  const { series } = scene.analysis.table;
  // A site that the chosen snapshot does not hold is shown where it is largest.
  const snapshot = useMemo(() => {
    if (scene.snapshot && (row.bytes > 0 || scene.baseline)) return scene.snapshot;
    const sizes = sumSeries(series, row.site.stacks);
    return series.trees[sizes.indexOf(largest(sizes))];
  }, [scene, row]);
  const stacks = useStacks(
    useMemo(
      () => (row.parts ?? [row]).flatMap(({ site }) => weighSite(scene.analysis, site, snapshot, scene.baseline)),
      [scene, row],
    ),
  );
  const paths = useMemo(
    () =>
      [...groupBy(stacks, ({ frames }) => frames.map(lineKey).join("\n"))]
        .map(([key, same]) => ({
          key,
          frames: same[0].frames.map((_, at) => mergeFrames(same.map(({ frames }) => frames[at]))),
          bytes: sumOf(same, (stack) => stack.bytes),
          before: sumOf(same, (stack) => stack.before),
        }))
        .sort((a, b) => Math.abs(b.bytes - b.before) - Math.abs(a.bytes - a.before)),
    [stacks],
  );
  const shown = paths.slice(0, MOST_PATHS);
  return (
    <>
      <h3>
        {plural(paths.length, "call path")}{" "}
        {scene.baseline ? "by change" : `in ${describeSnapshot(scene.analysis.profile, snapshot)}`}
      </h3>
      <div class="paths">
        {shown.length === 1 ? (
          <FrameList frames={shown[0].frames} />
        ) : (
          shown.map((path, index) => (
            <details key={path.key} open={index === 0}>
              <summary>
                <span class="faint">via</span>
                <FrameName
                  frame={partingFrame(
                    path.frames,
                    shown.filter((other) => other !== path).map(({ frames }) => frames),
                  )}
                />
                <Amount of={path} />
              </summary>
              <FrameList frames={path.frames} />
            </details>
          ))
        )}
      </div>
      {paths.length > MOST_PATHS && <p class="faint">The call tree has the smaller ones too.</p>}
    </>
  );
}
