import { sumOf } from "../collections.ts";
import type { Snapshot } from "../profile/model.ts";

export type HeapPoint = Pick<Snapshot, "time" | "heapBytes" | "tree">;

export interface MeasuredBand {
  readonly comesAndGoes: boolean;
  /** One for each tree. */
  readonly bytes: Float64Array;
}

/** A band from one tree to the next. A steady one keeps the pace that it has between the neighbouring trees. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly motion: "restless" | "stepping" | "steady";
}

/** Paces within this factor of each other count as one. */
const PACE_TOLERANCE = 2;

/**
 * For each snapshot, the size of each band and then the remainder, adding up to the measured heap.
 * Nothing is known before the first tree or after the last.
 */
export function estimateBands(
  snapshots: readonly HeapPoint[],
  bands: readonly MeasuredBand[],
): (number[] | undefined)[] {
  const points = snapshots.flatMap(({ tree }, point) => (tree ? point : []));
  const measured = points.map((point, tree) =>
    withRemainder(
      bands.map(({ bytes }) => bytes[tree]),
      snapshots[point].heapBytes,
    ),
  );
  const paceAfter = (tree: number, band: number): number =>
    measured[tree] && measured[tree + 1]
      ? (measured[tree + 1][band] - measured[tree][band]) /
        (snapshots[points[tree + 1]].time - snapshots[points[tree]].time)
      : Number.NaN;
  const motionAfter = (tree: number, band: number): Span["motion"] => {
    if (bands[band]?.comesAndGoes) return "restless";
    const ratios = [tree - 1, tree + 1].map((neighbour) => paceAfter(tree, band) / paceAfter(neighbour, band));
    return ratios.some((ratio) => ratio <= PACE_TOLERANCE && ratio >= 1 / PACE_TOLERANCE) ? "steady" : "stepping";
  };
  const rows = new Array<number[] | undefined>(snapshots.length).fill(undefined);
  points.forEach((point, tree) => {
    rows[point] = measured[tree];
    if (!(points[tree + 1] > point + 1)) return;
    const spans = measured[tree].map((from, band) => ({
      from,
      to: measured[tree + 1][band],
      motion: motionAfter(tree, band),
    }));
    estimateBetween(snapshots.slice(point, points[tree + 1] + 1), spans).forEach((row, i) => {
      rows[point + 1 + i] = row;
    });
  });
  return rows;
}

function withRemainder(sizes: readonly number[], heapBytes: number): number[] {
  return [...sizes, Math.max(0, heapBytes - total(sizes))];
}

const total = (sizes: readonly number[]): number => sumOf(sizes, (bytes) => bytes);

/**
 * The rows between the two trees at the ends of `snapshots`. Each band starts on the straight line between its two
 * sizes, and is then moved until the sum is the measured heap: the restless bands first, since trees lean toward
 * record highs, and the steady ones last. What no band can explain goes to the remainder, which is the last span.
 */
function estimateBetween(snapshots: readonly HeapPoint[], spans: readonly Span[]): number[][] {
  const [start, end] = [snapshots[0].time, snapshots[snapshots.length - 1].time];
  const inner = snapshots.slice(1, -1);
  const lows = spans.map(({ from, to, motion }) => (motion === "restless" ? 0 : Math.min(from, to)));
  const empty = spans.map(() => 0);
  // Memory that only one tree holds lasts no further from it than the heap has room for it.
  const room = inner.map(({ heapBytes }) => Math.max(0, heapBytes - total(lows)));
  const [roomSince, roomUntil] = [runningLeast(room), runningLeast(room.toReversed()).reverse()];
  return inner.map(({ time, heapBytes }, i) => {
    const part = end > start ? Math.min(1, Math.max(0, (time - start) / (end - start))) : 0;
    const highs = spans.map(({ from, to, motion }, band) => {
      const isFree = motion === "steady" || (motion === "restless" && from > 0 && to > 0);
      return Math.min(Math.max(from, to), isFree ? Infinity : lows[band] + (to > from ? roomUntil[i] : roomSince[i]));
    });
    const sizes = spans.map(({ from, to }, band) => Math.min(highs[band], from + part * (to - from)));
    const move = (bounds: readonly number[], motion?: Span["motion"]): void =>
      moveToward(
        sizes,
        bounds.map((bound, band) => (!motion || spans[band].motion === motion ? bound : sizes[band])),
        heapBytes,
      );
    if (total(sizes) < heapBytes) {
      // A steady band keeps its pace: lifting it under a spike would draw a leak that falls back afterwards.
      move(highs, "restless");
      move(highs, "stepping");
    } else {
      move(lows, "restless");
      move(lows, "stepping");
      // A dip to less than the bands ever hold says nothing about the steady ones: something else was freed.
      if (heapBytes >= total(lows)) move(lows, "steady");
      move(sizes.with(-1, 0));
      move(empty, "stepping");
      move(empty);
    }
    return withRemainder(sizes.slice(0, -1), heapBytes);
  });
}

/** Moves every size the same part of the way to its bound, until they add up to `wanted` or arrive. */
function moveToward(sizes: number[], bounds: readonly number[], wanted: number): void {
  const reach = total(bounds) - total(sizes);
  const part = reach === 0 ? 0 : Math.min(1, Math.max(0, (wanted - total(sizes)) / reach));
  for (let i = 0; i < sizes.length; i++) sizes[i] += part * (bounds[i] - sizes[i]);
}

function runningLeast(values: readonly number[]): number[] {
  let least = Infinity;
  return values.map((value) => {
    least = Math.min(least, value);
    return least;
  });
}
