/** Writes C programs whose allocation sites have known behaviour, to score growth analysis against. */

import { pickerFor, seededRandom } from "../random.ts";

interface Shape {
  readonly growing: boolean;
  /** The body of a function called once per tick `t` of `T`, which should hold about `size` bytes at most. */
  readonly body: (size: number, between: (low: number, high: number) => number) => string;
}

const TICKS = 3000;
const block = (size: number, count: number): number => Math.max(8, Math.round(size / count));
const tick = (share: number): number => Math.round(share * TICKS);

// PUSH and POP work on the site's own list of blocks, of length n; LEAK forgets a block.
const SHAPES: Readonly<Record<string, Shape>> = {
  "steady-leak": { growing: true, body: (size) => `LEAK(${block(size, TICKS)});` },
  "random-leak": {
    growing: true,
    body: (size) => `if (rand() % 20 == 0) LEAK(1 + rand() % ${block(size, TICKS / 40)});`,
  },
  "late-leak": {
    growing: true,
    body: (size, between) => `if (t > ${tick(between(0.4, 0.75))}) LEAK(${block(size, TICKS / 2)});`,
  },
  "burst-leak": {
    growing: true,
    body: (size, between) =>
      `if (t % ${tick(between(0.08, 0.2))} == 99) for (int i = 0; i < 20; i++) LEAK(${block(size, 150)});`,
  },
  "slowing-leak": { growing: true, body: (size) => `if (n * n < t * 100) PUSH(${block(size, 550)});` },
  "quickening-leak": { growing: true, body: (size) => `LEAK(1 + t * ${block(size, TICKS / 2)} / T);` },
  "leak-over-load": { growing: true, body: (size) => `if (t == 0) LEAK(${size}); LEAK(${block(size / 3, TICKS)});` },
  "leak-under-churn": {
    growing: true,
    body: (size, between) =>
      `PUSH(${block(size * between(0.1, 0.5), 170)}); if (n == 170) while (n) POP(); LEAK(${block(size, TICKS)});`,
  },
  "leak-with-spikes": {
    growing: true,
    body: (size) => `if (t % 900 == 500) PUSH(${size}); if (t % 900 == 520) POP(); LEAK(${block(size, TICKS)});`,
  },
  "doubling-buffer": {
    growing: true,
    body: (size) =>
      `static size_t cap = 64; if (t * ${block(size / 2, TICKS)}UL > cap) held[0] = realloc(held[0], cap *= 2);`,
  },
  "freed-at-exit": { growing: true, body: (size) => `if (t < T) PUSH(${block(size, TICKS)}); else while (n) POP();` },
  flat: { growing: false, body: (size) => `if (t == 0) LEAK(${size});` },
  "one-step": { growing: false, body: (size, between) => `if (t == ${tick(between(0.1, 0.9))}) LEAK(${size});` },
  "two-steps": {
    growing: false,
    body: (size, between) =>
      `if (t == ${tick(between(0.1, 0.3))} || t == ${tick(between(0.4, 0.7))}) LEAK(${block(size, 2)});`,
  },
  "gradual-load": {
    growing: false,
    body: (size, between) => `if (t >= ${tick(between(0.1, 0.85))} && n < 120) PUSH(${block(size, 120)});`,
  },
  cache: {
    growing: false,
    body: (size, between) => `REPLACE(t % ${tick(between(0.1, 0.65))}, ${block(size, TICKS / 2)});`,
  },
  "random-cache": {
    growing: false,
    body: (size, between) => `REPLACE(rand() % ${tick(between(0.05, 0.15))}, 1 + rand() % ${block(size, 150)});`,
  },
  sawtooth: {
    growing: false,
    body: (size, between) => `if (n == ${tick(between(0.03, 0.4))}) while (n) POP(); PUSH(${block(size, TICKS / 4)});`,
  },
  spike: {
    growing: false,
    body: (size, between) => `if (n) POP(); if (t == ${tick(between(0.1, 0.98))}) PUSH(${size * 2});`,
  },
  noise: { growing: false, body: (size) => `REPLACE(rand() % 12, 1 + rand() % ${block(size, 6)});` },
  "bounded-walk": {
    growing: false,
    body: (size) =>
      `for (int i = 0; i < 4; i++) if (n < 10 || (n < 40 && rand() % 2)) PUSH(${block(size, 40)}); else POP();`,
  },
  phase: {
    growing: false,
    body: (size, between) =>
      `if (t > ${tick(between(0.55, 0.85))}) while (n) POP(); else if (t > ${tick(between(0, 0.4))}) PUSH(${block(size, TICKS / 2)});`,
  },
  draining: {
    growing: false,
    body: (size) => `if (t == 0) while (n < 1000) PUSH(${block(size, 1000)}); else if (t % 3 == 0 && n) POP();`,
  },
};

export const MASSIF_SETTINGS: readonly (readonly string[])[] = [
  [],
  [],
  ["--time-unit=B"],
  ["--detailed-freq=1"],
  ["--detailed-freq=4", "--threshold=0.2"],
];

export type Truth = Record<string, { shape: string; growing: boolean }>;

/** No name hints at anything: two thirds of the sites allocate through the wrappers `w1` and `w2`. */
export function generateProgram(seed: number): { source: string; truth: Truth } {
  const random = seededRandom(seed);
  const between = (low: number, high: number): number => low + random() * (high - low);
  const pick = pickerFor(random);
  const truth: Truth = {};
  const functions = Array.from({ length: 12 }, (_, index) => {
    const growing = random() < 0.25;
    const [shape, { body }] = pick(Object.entries(SHAPES).filter(([, candidate]) => candidate.growing === growing));
    const allocate = pick(["malloc", "w1", "w2"]);
    truth[`s${index}`] = { shape, growing };
    const code = body(Math.round(between(150_000, 900_000)), between).replace(
      /(LEAK|PUSH|REPLACE)\(/g,
      `$1(${allocate}, `,
    );
    return `static void s${index}(int t) { static void *held[T + 1]; static int n; ${code} }`;
  });
  const names = Object.keys(truth);
  const calls = (some: readonly string[]): string => some.map((name) => `  ${name}(t);`).join("\n");
  const source = `#include <stdlib.h>
#define T ${TICKS}
#define LEAK(with, size) (sink = with(size))
#define PUSH(with, size) (held[n++] = with(size))
#define POP() free(held[--n])
#define REPLACE(with, at, size) do { int slot = at; free(held[slot]); held[slot] = with(size); } while (0)
static void *volatile sink;
static void *w1(size_t size) { return malloc(size); }
static void *w2(size_t size) { return w1(size); }
${functions.join("\n")}
static void first_half(int t) {
${calls(names.slice(0, 6))}
}
static void second_half(int t) {
${calls(names.slice(6))}
}
int main(void) {
  srand(${seed});
  for (int t = 0; t <= T; t++) {
    first_half(t);
    second_half(t);
  }
}
`;
  return { source, truth };
}
