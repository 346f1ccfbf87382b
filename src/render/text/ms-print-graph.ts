import { largest } from "../../collections.ts";
import { type Profile, totalBytes } from "../../profile/model.ts";

const STRENGTH = " :@#";

/** As C's `printf` rounds: an exact tie goes to the even digit, where `toFixed` goes up. */
export function printfFixed(value: number, decimals: number): string {
  const isTie = (value * 2 ** (decimals + 1)) % 2 === 1;
  if (!isTie) return value.toFixed(decimals);
  const below = Math.floor(value * 10 ** decimals);
  return ((below + (below % 2)) / 10 ** decimals).toFixed(decimals);
}

function axisLabel(value: number, isScaled: boolean): string {
  return (isScaled ? printfFixed(value, value < 10 ? 3 : value < 100 ? 2 : 1) : String(value)).padStart(5);
}

/** A value moves to the next unit at 1000, yet is divided by 1024. */
function binaryAxis(value: number, units: readonly string[]): [label: string, unit: string] {
  let power = 0;
  while (value / 1024 ** power >= 1000 && power < units.length - 1) power++;
  return [axisLabel(value / 1024 ** power, power > 0), units[power]];
}

function byteAxis(bytes: number): [label: string, unit: string] {
  return binaryAxis(bytes, ["B", "KB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"]);
}

function timeAxis(time: number, unit: string): [label: string, unit: string] {
  if (unit === "B") return byteAxis(time);
  if (unit !== "ms" && unit !== "s") return binaryAxis(time, ["i", "ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"]);
  const milliseconds = unit === "s" ? Math.round(time * 1000) : time;
  if (milliseconds < 1000) return [axisLabel(milliseconds, false), "ms"];
  const seconds = milliseconds / 1000;
  return seconds < 3600 ? [axisLabel(seconds, true), "s"] : [axisLabel(seconds / 3600, true), "h"];
}

/** The graph of ms_print, cell for cell. */
export function msPrintGraph({ snapshots, timeUnit }: Profile, width: number, height: number): string[] {
  const top = largest(snapshots.map(totalBytes)) || 1;
  const endTime = snapshots.at(-1)?.time || 1;
  const rows = Array.from({ length: height }, () => new Array<string>(width).fill(" "));
  let previous: { column: number; filled: number; mark: string } | undefined;
  for (const snapshot of snapshots) {
    // Where time steps back, a snapshot can lie past the end, and is not drawn.
    const column = snapshot.time === endTime ? width - 1 : Math.floor((snapshot.time / endTime) * width);
    const mark = snapshot.markedPeak ? "#" : snapshot.tree ? "@" : ":";
    if (previous && previous.filled > 0) {
      for (let between = previous.column + 1; between < Math.min(column, width); between++)
        rows[previous.filled - 1][between] = previous.mark;
    }
    let filled = 0;
    for (; filled < height && totalBytes(snapshot) >= (filled + 1) * (top / height); filled++) {
      if (column < width && STRENGTH.indexOf(mark) > STRENGTH.indexOf(rows[filled][column]))
        rows[filled][column] = mark;
    }
    previous = { column, filled, mark };
  }
  const [topLabel, sizeUnit] = byteAxis(top);
  const [endLabel, endUnit] = timeAxis(endTime, timeUnit);
  return [
    sizeUnit.padStart(6),
    ...rows.reverse().map((row, index) => (index === 0 ? `${topLabel}^` : "     |") + row.join("")),
    `   0 +${"-".repeat(width - 1)}>${endUnit}`,
    `     0${" ".repeat(Math.max(0, width - 5))}${endLabel}`,
  ];
}
