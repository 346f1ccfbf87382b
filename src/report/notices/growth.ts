import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { isCutShort } from "../../analysis/stack-quality.ts";
import { formatBytes } from "../../units.ts";
import { LOWER_THRESHOLD_FLAGS, MORE_TREES_FLAGS, SCAN_FLAGS, valgrindCommand } from "../valgrind-command.ts";
import type { Notice } from "./notice.ts";
import { SCAN_ADVICE, UNWIND_FLAGS } from "./stacks.ts";

/** Growth that cannot be pinned on a site, and verdicts that need more data. */
export function growthNotices({ source, stacks }: Analysis, growth: Growth): Notice[] {
  const notices: Notice[] = [];
  for (const { site, trend, gainBytes } of growth.sites) {
    if (trend !== "growing") break;
    if (site.frame.kind === "remainder") {
      const title = `${formatBytes(gainBytes)} of the growth is hidden below the threshold`;
      const advice =
        source.format === "ms_print"
          ? "ms_print left those callers out. Open the massif.out file itself, or record with no threshold:"
          : "It is spread over callers too small for Massif to list. To see them:";
      notices.push({
        code: "hidden-growth",
        title,
        paragraphs: [advice],
        command: valgrindCommand(source, LOWER_THRESHOLD_FLAGS),
      });
    } else if (site.frame.kind === "no-stack" && !isCutShort(stacks)) {
      const paragraphs = [`Valgrind could not unwind those allocations; ${UNWIND_FLAGS}.`, SCAN_ADVICE];
      notices.push({
        code: "stackless-growth",
        title: `${formatBytes(gainBytes)} of the growth has no stack`,
        paragraphs,
        command: valgrindCommand(source, SCAN_FLAGS),
      });
    }
  }
  if (growth.verdict === "inconclusive" && stacks.quality === "good") {
    const advice = source.warnings.some(({ code }) => code === "excerpt")
      ? "Open the whole report or the massif.out file, or record again"
      : "Record a longer run";
    notices.push({
      code: "inconclusive",
      title: "There is too little data to judge growth",
      paragraphs: [`${advice} with a tree in every snapshot:`],
      command: valgrindCommand(source, MORE_TREES_FLAGS),
    });
  }
  return notices;
}
