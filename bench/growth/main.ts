// Usage: npm run bench:growth -- DIR, where DIR holds profiles and a truth.json.
import { ratesOf, scoreGrowth } from "./score.ts";

const folder = process.argv[2];
if (!folder) throw new Error("usage: npm run bench:growth -- DIR (npm run record:growth -- DIR makes one)");
const { tallies, mistakes } = await scoreGrowth(folder);
console.log(mistakes.join("\n"));
console.table(
  Object.entries(tallies).map(([method, tally]) => {
    const rates = Object.entries(ratesOf(tally)).map(([name, rate]) => [name, Number(rate.toFixed(3))]);
    return { method, ...tally, ...Object.fromEntries(rates) };
  }),
);
