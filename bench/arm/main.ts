// Usage: npm run bench:arm -- DIR (npm run record:arm makes one)
import { sumOf } from "../../src/collections.ts";
import { type StackScore, scoreRepair } from "./score.ts";

function meanPercentages(scores: readonly StackScore[]): Record<string, number> {
  const columns = Object.keys(scores[0]) as (keyof StackScore)[];
  return Object.fromEntries(
    columns.map((column) => [column, Number(((100 * sumOf(scores, (row) => row[column])) / scores.length).toFixed(1))]),
  );
}

const folder = process.argv[2];
if (!folder) throw new Error("usage: npm run bench:arm -- DIR");
const scores = await scoreRepair(folder);
console.table({
  ...Object.fromEntries(scores.map(({ name, withBinary }) => [name, meanPercentages([withBinary])])),
  "mean, as recorded": meanPercentages(scores.map(({ recorded }) => recorded)),
  "mean, without the binary": meanPercentages(scores.map(({ withoutBinary }) => withoutBinary)),
  "mean, with the binary": meanPercentages(scores.map(({ withBinary }) => withBinary)),
});
const countOf = (field: "isRecognised" | "sparesExact"): number => scores.filter((score) => score[field]).length;
console.log(
  `Of ${scores.length} programs, ${countOf("isRecognised")} scans are recognised and ${countOf("sparesExact")} unwound runs are left alone.`,
);
