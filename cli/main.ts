import { CommanderError } from "commander";
import { InputError } from "../src/input-error.ts";
import { EXIT } from "./exit-codes.ts";
import { tell } from "./output.ts";
import { run } from "./program.ts";

function report(error: unknown): void {
  const isHelp = error instanceof CommanderError && error.exitCode === 0;
  process.exitCode = isHelp ? EXIT.done : EXIT.badInput;
  if (error instanceof CommanderError) return;
  tell(`massif-view: ${error instanceof InputError ? error.message : `internal error, please report it: ${error}`}`);
  if (process.env.MASSIF_VIEW_DEBUG) console.error(error);
}

run(process.argv.slice(2)).catch(report);
