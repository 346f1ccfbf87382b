/** How likely each choice is, as a ratio. Steps go from -1, the allocator, to `count`, the outer end. */
export type StepOdds = (from: number, to: number) => number;

export interface Chain {
  /** The indexes of the likeliest chain, from the allocator outward. */
  readonly kept: readonly number[];
  /** For each index, the probability that it is in the true chain. */
  readonly certainty: ReadonlyMap<number, number>;
}

/** Weighs every chain through some of `candidates`, which rise, from `start` to `end`. */
export function likeliestChain(start: number, candidates: readonly number[], end: number, oddsOf: StepOdds): Chain {
  const stops = [start, ...candidates, end];
  const size = stops.length;
  const odds = new Float64Array(size * size);
  const [best, upTo, onFrom] = [0, 1, 2].map(() => new Float64Array(size));
  const previous = new Int32Array(size);
  best[0] = upTo[0] = onFrom[size - 1] = 1;
  for (let to = 1; to < size; to++) {
    for (let from = 0; from < to; from++) {
      const step = oddsOf(stops[from], stops[to]);
      odds[from * size + to] = step;
      upTo[to] += upTo[from] * step;
      if (best[from] * step <= best[to]) continue;
      best[to] = best[from] * step;
      previous[to] = from;
    }
  }
  for (let from = size - 2; from > 0; from--) {
    for (let to = from + 1; to < size; to++) onFrom[from] += odds[from * size + to] * onFrom[to];
  }
  const certainty = new Map<number, number>();
  for (let at = previous[size - 1]; at > 0; at = previous[at])
    certainty.set(stops[at], (upTo[at] * onFrom[at]) / upTo[size - 1]);
  return { kept: [...certainty.keys()].reverse(), certainty };
}
