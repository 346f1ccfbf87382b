import type { DiffSide } from "../analysis/diff.ts";
import { formatBytes } from "../units.ts";

/** Something that is not seen may still hold up to the threshold. */
export function formatSideBytes(bytes: number, side: Pick<DiffSide, "hiddenAtMost">): string {
  return bytes === 0 && side.hiddenAtMost > 0 ? `<${formatBytes(side.hiddenAtMost)}` : formatBytes(bytes);
}
