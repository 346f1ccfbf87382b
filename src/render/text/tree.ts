import type { Direction } from "../../analysis/stacks.ts";
import { sumOf } from "../../collections.ts";
import type { Profile, Snapshot } from "../../profile/model.ts";
import { amountFormatter, describeSnapshot } from "../../report/headline.ts";
import { foldLibraryRuns, type TreeRow } from "../../report/tree-rows.ts";
import { formatShare } from "../../units.ts";
import { alignColumns, paragraph, pathLines, type TextStyle } from "./style.ts";

/** Deep branches run over the edge rather than shrink to nothing. */
const NARROWEST_PATH = 40;

export function treeLines(
  style: TextStyle,
  profile: Profile,
  snapshot: Snapshot,
  rows: readonly TreeRow[],
  direction: Direction,
): string[] {
  const amount = amountFormatter(profile, snapshot);
  const shownBytes = sumOf(rows, (row) => (row.depth === 0 ? row.bytes : 0));
  const filtered =
    snapshot.heapBytes > shownBytes ? `, and ${amount(snapshot.heapBytes - shownBytes)} filtered out` : "";
  const order =
    direction === "from-main" ? "from main down (a > b: a calls b)" : "from the allocator outward (a < b: b calls a)";
  const about = snapshot.heapIs === "implied" ? "About " : "";
  const lines = [
    ...paragraph(style, `${about}${amount(shownBytes)} in ${describeSnapshot(profile, snapshot)}${filtered}`).map(
      (line) => style.paint("bold", line),
    ),
    style.paint("dim", order),
    "",
  ];
  const [branch, lastBranch, stem] = style.unicode ? ["├─", "└─", "│ "] : ["|-", "`-", "| "];
  const figures = alignColumns(
    rows.map(({ bytes }) => [amount(bytes), snapshot.heapIs === "unknown" ? "" : formatShare(bytes / shownBytes)]),
  );
  const stems: string[] = [];
  rows.forEach(({ depth, isLastChild, frames }, index) => {
    const above = stems[depth - 1] ?? "";
    stems[depth] = depth === 0 ? "" : above + (isLastChild ? "  " : stem);
    const guide = depth === 0 ? "" : above + (isLastChild ? lastBranch : branch);
    const lead = `${figures[index].join("  ")}  `;
    const width = Math.max(NARROWEST_PATH, style.width - lead.length - guide.length - 2);
    const [first, ...rest] = pathLines(
      style,
      style.fullNames ? frames : foldLibraryRuns(frames),
      width,
      direction === "from-main" ? ">" : "<",
    );
    const onward = stems[depth] + ((rows[index + 1]?.depth ?? 0) > depth ? stem : "  ");
    lines.push(lead + style.paint("dim", guide) + first);
    for (const line of rest) lines.push(" ".repeat(lead.length) + style.paint("dim", onward) + line);
  });
  return lines;
}
