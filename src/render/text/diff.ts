import { type Change, changesByPath, changesBySite, type Diff, type DiffSide } from "../../analysis/diff.ts";
import { sumOf } from "../../collections.ts";
import { formatSideBytes } from "../../report/changes.ts";
import { safeText } from "../../report/safe-text.ts";
import { formatBytes, formatChange, formatShare, plural } from "../../units.ts";
import { alignColumns, frameText, joinSections, shortPathLines, type TextStyle } from "./style.ts";

const LONGEST_PATH = 6;

export function diffText(style: TextStyle, diff: Diff, top: number): string {
  const before = sumOf(diff.stacks, (stack) => stack.before);
  const after = sumOf(diff.stacks, (stack) => stack.bytes);
  const side = (label: string, { name, snapshot }: DiffSide, bytes: number): string =>
    safeText(`${label} ${formatBytes(bytes).padStart(8)}  ${name}, snapshot ${snapshot.id}`);
  const share =
    before > 0 && after !== before
      ? ` (${after > before ? "+" : "-"}${formatShare(Math.abs(after - before) / before)})`
      : "";
  const head = [
    side("Before", diff.before, before),
    side("After ", diff.after, after),
    style.paint("bold", `Change ${formatChange(after - before).padStart(8)}${share}`),
  ];
  const sites = changesBySite(diff);
  if (sites.length === 0) return joinSections([head, ["No site changed."]]);
  const sizes = ({ before, after }: Change): string[] => [
    formatSideBytes(before, diff.before),
    "->",
    formatSideBytes(after, diff.after),
  ];
  return joinSections([
    head,
    changeLines(style, "By site", sites, top, sizes, ({ frames }, width) => [frameText(style, frames[0], width)]),
    changeLines(
      style,
      "By path",
      changesByPath(diff),
      top,
      () => [],
      ({ frames }, width) => shortPathLines(style, frames, width, LONGEST_PATH),
    ),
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
  const shown = changes.slice(0, top).sort((a, b) => deltaOf(b) - deltaOf(a));
  const cells = alignColumns(shown.map((change) => [formatChange(deltaOf(change)), ...sizes(change)]));
  const rows = shown.flatMap((change, index) => {
    const [delta, ...rest] = cells[index];
    const figures = rest.length > 0 ? `  ${rest.join(" ")}  ` : "  ";
    const indent = 2 + delta.length + figures.length;
    const [first, ...more] = describe(change, style.width - indent);
    return [
      `  ${style.paint(deltaOf(change) > 0 ? "red" : "blue", delta)}${figures}${first}`,
      ...more.map((line) => " ".repeat(indent) + line),
    ];
  });
  const rest = changes.slice(top);
  const restLine = `  ${plural(rest.length, "smaller change")}, ${formatChange(sumOf(rest, deltaOf))} in all`;
  return [style.paint("bold", title), ...rows, ...(rest.length > 0 ? [style.paint("dim", restLine)] : [])];
}
