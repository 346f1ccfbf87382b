import { msPrint } from "../../src/render/text/ms-print.ts";
import { show } from "../output.ts";
import { readFile } from "../read-file.ts";

interface PrintFlags {
  readonly threshold: number;
  readonly x: number;
  readonly y: number;
}

export async function print(file: string, flags: PrintFlags, typedArguments: readonly string[]): Promise<void> {
  const profile = await readFile(file);
  const report = msPrint(profile, { threshold: flags.threshold, width: flags.x, height: flags.y, typedArguments });
  // ms_print passes bytes through, whatever their encoding.
  show(report, profile.verbatim?.latin1 ? "latin1" : "utf8");
}
