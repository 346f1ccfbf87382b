// Usage: npm run bench [-- PROFILE...]. Runs ms_print and massif-view side by side.
import { statSync } from "node:fs";
import { basename } from "node:path";
import { MASSIF_VIEW, measureInTurn, rounded } from "./measure.ts";
import { profilesToMeasure } from "./profiles.ts";

const ORDINARY = ["fixtures/sensord.massif", "fixtures/cpp-shop.massif"];
const START_UP_ROUNDS = 41;

for (const profile of profilesToMeasure()) {
  const { size } = statSync(profile);
  const commands = {
    ms_print: ["ms_print", profile],
    summary: [...MASSIF_VIEW, profile],
    print: [...MASSIF_VIEW, "print", profile],
  };
  const costs = measureInTurn(Object.values(commands), size > 1e9 ? 1 : 15);
  console.log(`${basename(profile)}, ${Math.round(size / 1e6)} MB`);
  console.table(
    costs.map(({ seconds, megabytes }, i) => ({
      command: Object.keys(commands)[i],
      seconds: rounded(seconds, 2),
      "times as fast": rounded(costs[0].seconds / seconds, 1),
      "resident MB": Math.round(megabytes),
    })),
  );
}

const [bare, ...summaries] = measureInTurn(
  [[process.execPath, "-e", "0"], ...ORDINARY.map((profile) => [...MASSIF_VIEW, profile])],
  START_UP_ROUNDS,
);
console.log(`Ordinary profiles; node -e 0 takes ${Math.round(bare.seconds * 1000)} ms`);
console.table(
  summaries.map(({ seconds }, i) => ({
    profile: ORDINARY[i],
    "ms over node -e 0": Math.round((seconds - bare.seconds) * 1000),
    "times node -e 0": rounded(seconds / bare.seconds, 2),
  })),
);
