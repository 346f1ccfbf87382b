import { baseName } from "../../src/profile/frames.ts";
import { isSourceFile } from "../../src/report/source-choice.ts";
import { plural } from "../../src/units.ts";
import type { Workspace } from "../state/use-workspace.ts";
import { listFolder } from "./folders.ts";
import { fileInputs } from "./inputs.ts";
import { type FileListing, folderSources } from "./sources.ts";

/** Among a program's sources, only what is named like a profile is tried as one. */
const PROFILE_NAME = /^massif\.out|\.massif(\.\w+)?$/;

/** How many of these source files the shown profile names; undefined while no profile is shown. */
async function countNamed(paths: readonly string[], workspace: Workspace): Promise<number | undefined> {
  const frames = await workspace.shownFrames();
  const names = new Set(frames.map(({ file }) => baseName(file ?? "")));
  return frames.length > 0 ? paths.filter((path) => names.has(baseName(path))).length : undefined;
}

async function takeSources(files: FileListing, from: string, workspace: Workspace): Promise<void> {
  workspace.addSources(folderSources(files));
  const named = await countNamed([...files.keys()].filter(isSourceFile), workspace);
  if (named === 0) return workspace.say({ tone: "error", text: `${from}: this profile names no such source file` });
  const outcome = named
    ? `found ${plural(named, "source file")} of this profile`
    : "kept for the profile that you open next";
  workspace.say({ tone: "info", text: `${from}: ${outcome}.` });
}

/** Source files go by their names; profiles and binaries by their content. */
export async function takeFiles(files: readonly File[], workspace: Workspace): Promise<void> {
  const listed = files.map((file) => [file.name, async () => file] as const);
  const sources = listed.filter(([name]) => isSourceFile(name));
  const others = listed.filter(([name]) => !isSourceFile(name));
  if (others.length > 0) await workspace.open(fileInputs(others));
  const from = sources.length === 1 ? sources[0][0] : plural(sources.length, "file");
  if (sources.length > 0) await takeSources(new Map(sources), from, workspace);
}

/** Opens a folder's profiles, unless it was given as the shown profile's sources, and takes its sources. */
export async function takeFolder(name: string, listing: Promise<FileListing>, workspace: Workspace): Promise<void> {
  const refuse = (cause: string): void => workspace.say({ tone: "error", text: `${name}: ${cause}` });
  const files = await listing.catch(() =>
    refuse("the browser could not read this folder; use “Choose a folder of sources…” in the Source view"),
  );
  if (!files) return;
  const sources = [...files.keys()].filter(isSourceFile);
  if (await countNamed(sources, workspace)) return takeSources(files, name, workspace);
  const candidates = [...files].filter(([path]) => sources.length === 0 || PROFILE_NAME.test(baseName(path)));
  const inputs = fileInputs(candidates.map(([path, open]) => [path.slice(path.indexOf("/") + 1), open]));
  const hadProfiles = await workspace.open(inputs.map((input) => ({ ...input, mayBeOther: true })));
  if (sources.length > 0) await takeSources(files, name, workspace);
  else if (!hadProfiles) refuse("this folder holds no Massif profile and no source files");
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
