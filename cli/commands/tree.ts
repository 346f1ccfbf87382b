import { StackNode, weighStacks } from "../../src/analysis/stacks.ts";
import { chooseSnapshot } from "../../src/profile/facts.ts";
import { joinSections, noticeLines } from "../../src/render/text/style.ts";
import { treeLines } from "../../src/render/text/tree.ts";
import { frameReport, stacksReport } from "../../src/report/json/frames.ts";
import { excerptNotice } from "../../src/report/notices/excerpts.ts";
import { unloadedNotice } from "../../src/report/notices/profile.ts";
import { stackNotice } from "../../src/report/notices/stacks.ts";
import { treeRows } from "../../src/report/tree-rows.ts";
import { eachAnalysis } from "../load.ts";
import type { ReportFlags } from "../options.ts";
import { showReports } from "../report.ts";

interface TreeFlags extends ReportFlags {
  readonly snapshot: string;
  readonly fromMain?: boolean;
  readonly threshold: number;
}

export function tree(files: readonly string[], flags: TreeFlags): Promise<void> {
  const direction = flags.fromMain ? "from-main" : "from-allocator";
  return showReports(eachAnalysis(files, flags), flags, (analysis, style) => {
    const { profile } = analysis;
    const snapshot = chooseSnapshot(profile, flags.snapshot);
    const root = StackNode.root(weighStacks(analysis, snapshot), direction, style.fullNames);
    const rows = treeRows(root, (root.bytes * flags.threshold) / 100);
    const notices = [excerptNotice(profile), unloadedNotice(analysis, undefined), stackNotice(analysis)];
    if (!flags.json)
      return joinSections([
        treeLines(style, profile, snapshot, rows, direction),
        ...notices.map((notice) => (notice ? noticeLines(style, notice) : [])),
      ]);
    return {
      schema: 1,
      snapshotId: snapshot.id,
      direction,
      bytes: root.bytes,
      rows: rows.map(({ depth, bytes, frames }) => ({
        depth,
        bytes,
        frames: frames.map((frame) => frameReport(frame, style.fullNames)),
      })),
      stacks: stacksReport(analysis),
      warnings: profile.warnings,
    };
  });
}
