import type { Workspace } from "../state/use-workspace.ts";
import { takeFiles, takeFolder } from "./take.ts";

function pick(options: { multiple?: boolean; webkitdirectory?: boolean }, onPicked: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file" }, options);
  input.onchange = () => onPicked([...(input.files ?? [])]);
  input.click();
}

/** Profiles, binaries and source files alike. */
export function pickFiles(workspace: Workspace): void {
  pick({ multiple: true }, (files) => void takeFiles(files, workspace));
}

export function pickSourceFolder(workspace: Workspace): void {
  pick({ webkitdirectory: true }, (files) => {
    const listing = new Map(files.map((file) => [file.webkitRelativePath, async () => file]));
    void takeFolder(files[0]?.webkitRelativePath.split("/")[0] ?? "The folder", Promise.resolve(listing), workspace);
  });
}
