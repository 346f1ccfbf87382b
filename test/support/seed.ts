import fc from "fast-check";

// A long run by hand: FUZZ_RUNS=20000 FUZZ_SEED=7 npm test -- fuzz properties
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
