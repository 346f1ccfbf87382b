import { type Change, changesByPath, changesBySite, type Diff, type DiffSide } from "../../analysis/diff.ts";
import { groupBy, sumOf } from "../../collections.ts";
import { describeGains, formatSideBytes, GROWTH_HEADINGS, WITHIN_THRESHOLD } from "../../report/changes.ts";
import { safeText } from "../../report/safe-text.ts";
import { formatBytes, formatChange, formatShare, plural } from "../../units.ts";
import { alignColumns, frameText, joinSections, paragraph, shortPathLines, type TextStyle } from "./style.ts";

const LONGEST_PATH = 6;

export function diffText(style: TextStyle, diff: Diff, top: number): string {
  const before = sumOf(diff.stacks, (stack) => stack.before);
  const after = sumOf(diff.stacks, (stack) => stack.bytes);
  const side = (label: string, { name, snapshot }: DiffSide, bytes: number): string =>
    safeText(`${label} ${formatBytes(bytes).padStart(8)}  ${name}, snapshot ${snapshot.id}`);
  const share =
    before > 0 && Math.abs(after - before) >= before / 1000
      ? ` (${after > before ? "+" : "-"}${formatShare(Math.abs(after - before) / before)})`
      : "";
  const head = [
    side("Before", diff.before, before),
    side("After ", diff.after, after),
    style.paint("bold", `Change ${formatChange(after - before).padStart(8)}${share}`),
  ];
  const growth = growthSections(style, diff, top);
  const sites = changesBySite(diff);
  if (sites.length === 0) return joinSections([...growth, head, ["No site changed."]]);
  const paths = changesByPath(diff);
  const sizes = ({ before, after }: Change): string[] => [
    formatSideBytes(before, diff.before),
    "->",
    formatSideBytes(after, diff.after),
  ];
  return joinSections([
    ...growth,
    head,
    changeLines(style, "By site", sites, top, sizes, ({ frames }, width) => [frameText(style, frames[0], width)]),
    changeLines(
      style,
      "By path",
      paths,
      top,
      () => [],
      ({ frames }, width) => shortPathLines(style, frames, width, LONGEST_PATH),
    ),
    [sites, paths].some((changes) => changes.slice(0, top).some((change) => change.isWithinThreshold))
      ? paragraph(style, `? ${WITHIN_THRESHOLD}.`).map((line) => style.paint("dim", line))
      : [],
  ]);
}

function growthSections(style: TextStyle, { growth }: Diff, top: number): string[][] {
  const tones = { after: "red", before: "green", both: "yellow" } as const;
  return [...groupBy(growth, ({ growsIn }) => growsIn)].map(([growsIn, changes]) => [
    style.paint("bold", style.paint(tones[growsIn], GROWTH_HEADINGS[growsIn])),
    ...changes
      .slice(0, top)
      .flatMap((change) => [
        `  ${frameText(style, change.finding.place, style.width - 2)}`,
        `    ${style.paint("dim", describeGains(change))}`,
      ]),
    ...(changes.length > top ? [style.paint("dim", `  ${changes.length - top} more`)] : []),
  ]);
}

function changeLines(
  style: TextStyle,
  title: string,
  changes: readonly Change[],
  top: number,
  sizes: (change: Change) => string[],
  describe: (change: Change, width: number) => string[],
): string[] {
  const deltaOf = ({ before, after }: Change): number => after - before;
  const shown = changes
    .slice(0, top)
    .sort((a, b) => Number(a.isWithinThreshold) - Number(b.isWithinThreshold) || deltaOf(b) - deltaOf(a));
  const cells = alignColumns(
    shown.map((change) => [(change.isWithinThreshold ? "? " : "") + formatChange(deltaOf(change)), ...sizes(change)]),
  );
  const rows = shown.flatMap((change, index) => {
    const [delta, ...rest] = cells[index];
    const figures = rest.length > 0 ? `  ${rest.join(" ")}  ` : "  ";
    const indent = 2 + delta.length + figures.length;
    const [first, ...more] = describe(change, style.width - indent);
    return [
      `  ${style.paint(change.isWithinThreshold ? "dim" : deltaOf(change) > 0 ? "red" : "blue", delta)}${figures}${first}`,
      ...more.map((line) => " ".repeat(indent) + line),
    ];
  });
  const rest = changes.slice(top);
  const restLine = `  ${plural(rest.length, "smaller change")}, ${formatChange(sumOf(rest, deltaOf))} in all`;
  return [style.paint("bold", title), ...rows, ...(rest.length > 0 ? [style.paint("dim", restLine)] : [])];
}
