import { sumOf } from "../collections.ts";
import type { Snapshot } from "../profile/model.ts";

export interface MeasuredBand {
  readonly comesAndGoes: boolean;
  /** One for each tree. */
  readonly bytes: Float64Array;
}

/**
 * For each snapshot, the size of each band and then the remainder, adding up to the measured heap. Between trees
 * the bands are interpolated. Trees lean toward record highs, so the bands that come and go give way first.
 */
export function estimateBands(
  snapshots: readonly Snapshot[],
  trees: readonly Snapshot[],
  bands: readonly MeasuredBand[],
): number[][] {
  if (trees.length === 0) return snapshots.map(({ heapBytes }) => [heapBytes]);
  const rest = trees.map(({ heapBytes }, tree) => Math.max(0, heapBytes - sumOf(bands, ({ bytes }) => bytes[tree])));
  let next = 0;
  const points = snapshots.map(({ time, heapBytes, tree }) => {
    const [from, to] = tree ? [next, next++] : [Math.max(0, next - 1), Math.min(next, trees.length - 1)];
    const span = trees[to].time - trees[from].time;
    const part = span > 0 ? Math.min(1, Math.max(0, (time - trees[from].time) / span)) : 0;
    const between = (bytes: ArrayLike<number>): number => bytes[from] + part * (bytes[to] - bytes[from]);
    const calm = between(rest) + sumOf(bands, ({ comesAndGoes, bytes }) => (comesAndGoes ? 0 : between(bytes)));
    return { from, to, between, calm, heapBytes, room: Math.max(0, heapBytes - calm), hasTree: tree !== null };
  });
  const leastRoomSince = leastRoom(points);
  const leastRoomUntil = leastRoom(points.toReversed()).reverse();

  return points.map(({ from, to, between, calm, heapBytes, room }, i) => {
    // Where one site is all that the trees hold, it is all that lies between them too.
    if (bands.length === 1 && between(rest) === 0) return [heapBytes, 0];
    const restless = bands.map(({ comesAndGoes, bytes }) => {
      // A spike that only one of the two trees holds ends where the heap first has no room for it.
      const most = bytes[to] === 0 ? leastRoomSince[i] : bytes[from] === 0 ? leastRoomUntil[i] : Infinity;
      return comesAndGoes ? Math.min(between(bytes), most) : 0;
    });
    const scaleTo = (limit: number, sum: number): number => (sum > limit ? limit / sum : 1);
    const restlessScale = scaleTo(
      room,
      sumOf(restless, (bytes) => bytes),
    );
    const fitted = bands.map(({ comesAndGoes, bytes }, band) =>
      comesAndGoes ? restless[band] * restlessScale : between(bytes) * scaleTo(heapBytes, calm),
    );
    return [...fitted, Math.max(0, heapBytes - sumOf(fitted, (bytes) => bytes))];
  });
}

/** At each point, the least room since the last tree. */
function leastRoom(points: readonly { readonly room: number; readonly hasTree: boolean }[]): number[] {
  let least = Infinity;
  return points.map(({ room, hasTree }) => {
    least = hasTree ? Infinity : Math.min(least, room);
    return least;
  });
}
