import { eachAnalysis } from "../load.ts";
import { refuseToOverwrite, save } from "../output.ts";
import { buildPage, type PageFlags } from "../page.ts";

export async function html(files: readonly string[], flags: PageFlags & { readonly output: string }): Promise<void> {
  refuseToOverwrite(flags.output, [...files, ...(flags.binary ?? [])]);
  save(flags.output, await buildPage(eachAnalysis(files, flags), flags));
}
