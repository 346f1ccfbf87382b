import { useMemo } from "preact/hooks";
import { type Growth, judgeGrowth } from "../../src/analysis/growth/growth.ts";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { isStandard } from "../../src/analysis/sites/standard-library.ts";
import { type Stack, weighStacks } from "../../src/analysis/stacks.ts";
import { shareOfHeap } from "../../src/profile/facts.ts";
import { type Frame, lineKey } from "../../src/profile/frames.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import { bandColour, PAPER } from "../../src/render/svg/palette.ts";
import { buildTimeline, type Timeline } from "../../src/report/bands.ts";
import { amountFormatter } from "../../src/report/headline.ts";
import type { Analysed } from "../worker/protocol.ts";
import { type Range, type Selection, selectRange, selectSnapshot } from "./selection.ts";
import { parseRange, type ViewState } from "./view-state.ts";

/** What stays the same whichever snapshot or range is chosen. An xtree report has no `timeline`. */
interface Run extends Analysed {
  readonly timeline: Timeline | undefined;
  readonly siteAt: (frame: Frame) => Site | undefined;
  readonly siteByKey: (key: string) => Site | undefined;
  readonly isLibrary: (frame: Frame) => boolean;
  /** Only the sites with a band in the chart have one. */
  readonly colourOf: (site: Site | undefined) => string | undefined;
  /** The most that something not seen in this tree can hold. */
  readonly hiddenAtMost: (tree: Snapshot | undefined) => number;
}

/** An analysis seen through the chosen snapshot or range. */
export interface Scene extends Run, Selection {
  readonly range: Range | undefined;
  /** Growth within the range, or over the whole run. */
  readonly judged: Growth | undefined;
  readonly stacks: () => readonly Stack[];
  /** Of the heap in `snapshot`; undefined where a pasted piece does not tell the whole. */
  readonly shareOf: (bytes: number) => number | undefined;
  /** The site with this key, or else the first in the growth ranking. */
  readonly chosenOrLeading: (key: string) => Site | undefined;
  readonly formatAmount: (amount: number) => string;
}

export const MOST_BANDS = 32;

function prepareRun(analysed: Analysed, bands: number): Run {
  const { analysis, growth } = analysed;
  const { series, sites } = analysis.table;
  const timeline = growth && buildTimeline(analysis, growth, Math.min(bands, MOST_BANDS));
  const byKey = new Map(sites.map((site) => [site.key, site]));
  const colours = new Map(
    timeline?.bands.flatMap((band, index) =>
      band.site?.frame.kind === "code" ? [[band.site, bandColour(band, index, PAPER)]] : [],
    ),
  );
  return {
    ...analysed,
    timeline,
    siteAt: (frame) => byKey.get(lineKey(frame)),
    siteByKey: (key) => byKey.get(key),
    // A frame that stands for several is not among the table's.
    isLibrary: (frame) => analysis.table.libraryFrames.has(frame) || isStandard(frame),
    colourOf: (site) => site && colours.get(site),
    hiddenAtMost: (tree) => (tree ? series.hiddenAtMost[series.trees.indexOf(tree)] : 0),
  };
}

type Choice = Pick<ViewState, "snapshot" | "range" | "single" | "bands">;

export function useScene(analysed: Analysed, choice: Choice): Scene;
export function useScene(analysed: Analysed | undefined, choice: Choice): Scene | undefined;
export function useScene(analysed: Analysed | undefined, choice: Choice): Scene | undefined {
  const run = useMemo(() => analysed && prepareRun(analysed, choice.bands), [analysed, choice.bands]);
  const { range, judged } = useMemo(() => {
    const range = analysed?.growth && parseRange(choice.range);
    if (!analysed || !range) return { range, judged: analysed?.growth };
    const { profile, table } = analysed.analysis;
    return { range, judged: judgeGrowth(profile, table, { from: range[0], to: range[1] }) };
  }, [analysed, choice.range]);
  return useMemo(() => {
    if (!run) return undefined;
    const { analysis } = run;
    const selection =
      range && !choice.single
        ? selectRange(analysis.profile, range)
        : selectSnapshot(analysis.profile, choice.snapshot);
    let stacks: Stack[] | undefined;
    return {
      ...run,
      ...selection,
      range,
      judged,
      stacks: () => (stacks ??= weighStacks(analysis, selection.snapshot, selection.baseline)),
      shareOf: (bytes) => selection.snapshot && shareOfHeap(selection.snapshot, bytes),
      chosenOrLeading: (key) => run.siteByKey(key) ?? judged?.sites[0]?.site,
      formatAmount: amountFormatter(analysis.profile, selection.snapshot),
    };
  }, [run, judged, choice.snapshot, choice.single]);
}
