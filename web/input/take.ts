import { baseName } from "../../src/profile/frames.ts";
import { isSourceFile } from "../../src/report/source-choice.ts";
import { plural } from "../../src/units.ts";
import type { Workspace } from "../state/use-workspace.ts";
import { listFolder } from "./folders.ts";
import { fileInputs } from "./inputs.ts";
import { type FileListing, folderSources } from "./sources.ts";

/** In a folder, only what is named like a profile is tried as one. */
const PROFILE_NAME = /^massif\.out|\.massif(\.\w+)?$/;

function takeSources(files: FileListing, from: string, workspace: Workspace): void {
  workspace.addSources(folderSources(files));
  workspace.say({ tone: "info", text: `Code is now looked up in ${from}.` });
}

/** Source files go by their names; profiles and binaries by their content. */
export async function takeFiles(files: readonly File[], workspace: Workspace): Promise<void> {
  const sources = files.filter(({ name }) => isSourceFile(name));
  const others = files.filter((file) => !sources.includes(file));
  if (others.length > 0) await workspace.open(fileInputs(others));
  const from = sources.length === 1 ? sources[0].name : plural(sources.length, "source file");
  if (sources.length > 0) takeSources(new Map(sources.map((file) => [file.name, async () => file])), from, workspace);
}

/** A folder of sources, or else a folder of profiles. */
export async function takeFolder(name: string, listing: Promise<FileListing>, workspace: Workspace): Promise<void> {
  const refuse = (cause: string): void => workspace.say({ tone: "error", text: `${name}: ${cause}` });
  const files = await listing.catch(() =>
    refuse("the browser could not read this folder; use “Choose a folder of sources…” in the Source view"),
  );
  if (!files) return;
  const sourceCount = [...files.keys()].filter(isSourceFile).length;
  if (sourceCount > 0) return takeSources(files, `${name} (${plural(sourceCount, "source file")})`, workspace);
  const profiles = [...files].filter(([path]) => PROFILE_NAME.test(baseName(path)));
  if (profiles.length === 0) return refuse("this folder holds no source files, and no massif.out files");
  await workspace.open(fileInputs(await Promise.all(profiles.map(([, open]) => open()))));
}

/** Whatever was dropped or pasted. What cannot be used gets a message. */
export function takeTransfer(data: DataTransfer | null, workspace: Workspace): void {
  const files: File[] = [];
  const items = [...(data?.items ?? [])].filter(({ kind }) => kind === "file");
  for (const item of items) {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) void takeFolder(entry.name, listFolder(item, entry), workspace);
    else if (file) files.push(file);
  }
  const text = data?.getData("text/plain") ?? "";
  if (items.length > 0) void takeFiles(files, workspace);
  else void workspace.open([{ name: "pasted text", load: () => new Blob([text]) }]);
}
