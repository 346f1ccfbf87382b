import { expect, test } from "vitest";
import { EvenSample } from "../../cli/record/sample.ts";

test("a day of dumps stays a bounded, even sample with the first, the largest and the latest", () => {
  const sample = new EvenSample<number>(100);
  let most = 0;
  for (let second = 0; second < 86_400; second++) {
    sample.add(second, second === 12_345 ? 2 : 1);
    most = Math.max(most, sample.items.length);
  }
  const { items } = sample;
  expect(most).toBeLessThanOrEqual(102);
  expect([items[0], items.includes(12_345), items.at(-1)]).toEqual([0, true, 86_399]);
  expect(Math.max(...items.slice(1).map((second, i) => second - items[i]))).toBeLessThan(86_400 / 50);
});
