import { sumOf } from "../collections.ts";
import type { Snapshot } from "../profile/model.ts";

export interface MeasuredBand {
  readonly comesAndGoes: boolean;
  /** One for each tree. */
  readonly bytes: Float64Array;
}

/** A band from one tree to the next. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly comesAndGoes: boolean;
}

/**
 * For each snapshot, the size of each band and then the remainder, adding up to the measured heap.
 * Nothing is known before the first tree or after the last.
 */
export function estimateBands(
  snapshots: readonly Snapshot[],
  bands: readonly MeasuredBand[],
): (number[] | undefined)[] {
  const rows = new Array<number[] | undefined>(snapshots.length).fill(undefined);
  let before: { point: number; sizes: number[] } | undefined;
  let treeIndex = 0;
  snapshots.forEach(({ tree, heapBytes }, point) => {
    if (!tree) return;
    const sizes = withRemainder(
      bands.map(({ bytes }) => bytes[treeIndex]),
      heapBytes,
    );
    treeIndex++;
    rows[point] = sizes;
    if (before && point > before.point + 1) {
      const start = before.point;
      const spans = before.sizes.map((from, band) => ({
        from,
        to: sizes[band],
        comesAndGoes: bands[band]?.comesAndGoes ?? false,
      }));
      estimateBetween(snapshots.slice(start, point + 1), spans).forEach((row, i) => {
        rows[start + 1 + i] = row;
      });
    }
    before = { point, sizes };
  });
  return rows;
}

function withRemainder(sizes: readonly number[], heapBytes: number): number[] {
  return [...sizes, Math.max(0, heapBytes - sumOf(sizes, (bytes) => bytes))];
}

/**
 * The rows between the two trees at the ends of `snapshots`. Each band starts on the straight line between its two
 * sizes, and is then moved toward one of them until the sum is the measured heap. Trees lean toward record highs, so
 * the bands that come and go move first. What no band can explain goes to the remainder, which is the last span.
 */
function estimateBetween(snapshots: readonly Snapshot[], spans: readonly Span[]): number[][] {
  const [start, end] = [snapshots[0].time, snapshots[snapshots.length - 1].time];
  const inner = snapshots.slice(1, -1);
  const heaps = inner.map(({ heapBytes }) => heapBytes);
  const lows = spans.map(({ from, to, comesAndGoes }) => (comesAndGoes ? 0 : Math.min(from, to)));
  const base = sumOf(lows, (bytes) => bytes);
  // Memory that only one tree holds lasts no further from it than the heap has room for it.
  const roomSince = runningLeast(heaps.map((bytes) => Math.max(0, bytes - base)));
  const roomUntil = runningLeast(heaps.map((bytes) => Math.max(0, bytes - base)).reverse()).reverse();
  return inner.map(({ time, heapBytes }, i) => {
    const part = end > start ? Math.min(1, Math.max(0, (time - start) / (end - start))) : 0;
    const highs = spans.map(({ from, to, comesAndGoes }, band) =>
      comesAndGoes && from > 0 && to > 0
        ? Math.max(from, to)
        : Math.min(Math.max(from, to), lows[band] + (to > from ? roomUntil[i] : roomSince[i])),
    );
    const sizes = spans.map(({ from, to }, band) => Math.min(highs[band], from + part * (to - from)));
    const isShort = sumOf(sizes, (bytes) => bytes) < heapBytes;
    const bounds = isShort ? highs : lows;
    moveToward(
      sizes,
      spans.map(({ comesAndGoes }, band) => (comesAndGoes ? bounds[band] : sizes[band])),
      heapBytes,
    );
    moveToward(sizes, bounds, heapBytes);
    if (!isShort)
      moveToward(
        sizes,
        spans.map(() => 0),
        heapBytes,
      );
    return withRemainder(sizes.slice(0, -1), heapBytes);
  });
}

/** Moves every size the same part of the way to its bound, until they add up to `total` or arrive. */
function moveToward(sizes: number[], bounds: readonly number[], total: number): void {
  const sum = sumOf(sizes, (bytes) => bytes);
  const reach = sumOf(bounds, (bytes) => bytes) - sum;
  const part = reach === 0 ? 0 : Math.min(1, Math.max(0, (total - sum) / reach));
  for (let i = 0; i < sizes.length; i++) sizes[i] += part * (bounds[i] - sizes[i]);
}

function runningLeast(values: readonly number[]): number[] {
  let least = Infinity;
  return values.map((value) => {
    least = Math.min(least, value);
    return least;
  });
}
