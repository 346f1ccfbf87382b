import { type Growth, judgeGrowth } from "../../src/analysis/growth/growth.ts";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { type Stack, weighStacks } from "../../src/analysis/stacks.ts";
import { peakTreeSnapshot } from "../../src/profile/facts.ts";
import { type Frame, lineKey } from "../../src/profile/frames.ts";
import type { Snapshot } from "../../src/profile/model.ts";
import { SITE_COLOURS } from "../../src/render/svg/palette.ts";
import { amountFormatter } from "../../src/report/headline.ts";
import type { Analysed } from "../worker/protocol.ts";

/** An analysis seen through the chosen snapshot or range. */
export interface Scene extends Analysed {
  readonly range: readonly [number, number] | undefined;
  /** Growth within the range, or over the whole run. */
  readonly judged: Growth | undefined;
  /** The tree that the views show, if the profile has any. */
  readonly snapshot: Snapshot | undefined;
  /** With a range, the tree at its start. */
  readonly baseline: Snapshot | undefined;
  readonly stacks: () => readonly Stack[];
  readonly siteAt: (frame: Frame) => Site | undefined;
  /** The site with this key, or else the first in the growth ranking. */
  readonly chosenOrLeading: (key: string) => Site | undefined;
  /** Only the sites with a band in the chart have one. */
  readonly colourOf: (site: Site | undefined) => string | undefined;
  readonly formatAmount: (amount: number) => string;
}

/** The first and last tree of a range. One that holds fewer than two reaches out to the trees around it. */
function treesAround(trees: readonly Snapshot[], [from, to]: readonly [number, number]): (Snapshot | undefined)[] {
  const inside = trees.filter(({ time }) => time >= from && time <= to);
  if (inside.length >= 2) return [inside[0], inside.at(-1)];
  return [trees.findLast(({ time }) => time <= from) ?? trees[0], trees.find(({ time }) => time >= to) ?? trees.at(-1)];
}

export function buildScene(analysed: Analysed, snapshotId: number, asked: Scene["range"]): Scene {
  const { analysis, growth, timeline } = analysed;
  const { profile, table } = analysis;
  const { trees } = table.series;
  const range = growth && asked;
  const [baseline, snapshot] = range
    ? treesAround(trees, range)
    : [undefined, trees.find(({ id }) => id === snapshotId) ?? peakTreeSnapshot(profile)];
  const sites = new Map(table.sites.map((site) => [site.key, site]));
  const colours = new Map(
    timeline?.bands.flatMap(({ site }, index) => (site?.frame.kind === "code" ? [[site, SITE_COLOURS[index]]] : [])),
  );
  const judged = range ? judgeGrowth(profile, table, { from: range[0], to: range[1] }) : growth;
  let stacks: Stack[] | undefined;
  return {
    ...analysed,
    range,
    judged,
    snapshot,
    baseline,
    stacks: () => (stacks ??= weighStacks(analysis, snapshot, baseline)),
    siteAt: (frame) => sites.get(lineKey(frame)),
    chosenOrLeading: (key) => sites.get(key) ?? judged?.sites[0]?.site,
    colourOf: (site) => site && colours.get(site),
    formatAmount: amountFormatter(profile, snapshot),
  };
}
