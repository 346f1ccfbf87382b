import type { Workspace } from "../state/use-workspace.ts";
import { fileInputs } from "./inputs.ts";
import { folderSources } from "./sources.ts";

function pick(options: { multiple?: boolean; webkitdirectory?: boolean }, onPicked: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file" }, options);
  input.onchange = () => onPicked([...(input.files ?? [])]);
  input.click();
}

/** Profiles and binaries alike: they are told apart by content. */
export function pickFiles(workspace: Workspace): void {
  pick({ multiple: true }, (files) => void workspace.open(fileInputs(files)));
}

export function pickSourceFolder(workspace: Workspace): void {
  pick({ webkitdirectory: true }, (files) =>
    workspace.setSources(folderSources(new Map(files.map((file) => [file.webkitRelativePath, async () => file])))),
  );
}
