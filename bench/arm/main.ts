// Usage: npm run bench:arm -- DIR (npm run record:arm makes one)
import { sumOf } from "../../src/collections.ts";
import { scoreRepair } from "./score.ts";

const folder = process.argv[2];
if (!folder) throw new Error("usage: npm run bench:arm -- DIR");
const rows = (await scoreRepair(folder)).map(({ name, isRecognised, raw, repaired }) => ({
  name,
  shares: {
    recognised: Number(isRecognised),
    "raw possible": raw.possible,
    "raw whole": raw.whole,
    possible: repaired.possible,
    whole: repaired.whole,
  },
}));
const columns = Object.keys(rows[0].shares) as (keyof (typeof rows)[number]["shares"])[];
const percentages = (of: typeof rows): Record<string, number> =>
  Object.fromEntries(
    columns.map((column) => [column, Number(((100 * sumOf(of, (row) => row.shares[column])) / of.length).toFixed(1))]),
  );
console.table({ ...Object.fromEntries(rows.map((row) => [row.name, percentages([row])])), mean: percentages(rows) });
