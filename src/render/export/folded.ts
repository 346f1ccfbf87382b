import type { Stack } from "../../analysis/stacks.ts";
import { groupBy, sumOf } from "../../collections.ts";
import { functionName } from "../../profile/frames.ts";
import { markedName } from "../../report/frame-label.ts";
import { safeText } from "../../report/safe-text.ts";

/** One line a stack, `outermost;...;innermost BYTES`, as flame graph tools read it. */
export function foldedLines(stacks: readonly Stack[], fullNames: boolean): string[] {
  // Rust's array types hold semicolons.
  const pathOf = ({ frames }: Stack): string =>
    frames
      .map((frame) => (frame.trust === "inferred" ? markedName : functionName)(frame, fullNames).replaceAll(";", ","))
      .reverse()
      .join(";");
  return [...groupBy(stacks, pathOf)]
    .map(([path, same]) => `${safeText(path)} ${sumOf(same, (stack) => stack.bytes)}\n`)
    .sort();
}
