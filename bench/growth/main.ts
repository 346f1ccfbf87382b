// Usage: npm run bench:growth scores the realistic programs.
//        npm run bench:growth -- DIR scores generated ones, which npm run record:growth -- DIR makes.
import { fileURLToPath } from "node:url";
import { describeScore, scoreRuns } from "./runs.ts";
import { ratesOf, scoreGrowth } from "./score.ts";

const SETS = ["first", "second", "third", "fourth"];
const STOPPED_AT = 0.8;

const folder = process.argv[2];
if (folder) {
  const { tallies, mistakes } = await scoreGrowth(folder);
  console.log(mistakes.join("\n"));
  console.table(
    Object.entries(tallies).map(([method, tally]) => {
      const rates = Object.entries(ratesOf(tally)).map(([name, rate]) => [name, Number(rate.toFixed(3))]);
      return { method, ...tally, ...Object.fromEntries(rates) };
    }),
  );
} else {
  for (const share of [1, STOPPED_AT]) {
    for (const set of SETS) {
      const score = await scoreRuns(fileURLToPath(new URL(`realistic/${set}`, import.meta.url)), share);
      console.log(`${set}${share < 1 ? `, stopped at ${share * 100}%` : ""}: ${describeScore(score)}`);
      for (const mistake of score.mistakes) console.log(`  ${mistake}`);
    }
  }
}
