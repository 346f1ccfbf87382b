import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Update } from "../state/use-view-state.ts";
import type { Workspace } from "../state/use-workspace.ts";
import { base64Input, embeddedReport, fileInputs, sampleInput, urlInput } from "./inputs.ts";
import { droppedFolderSources, embeddedSources } from "./sources.ts";

/** Opens what the page carries or its URL names. Returns whether that is still under way. */
export function useStartupInputs(workspace: Workspace, sample: string, update: Update): boolean {
  const [isStarting, setStarting] = useState(true);
  useLayoutEffect(() => {
    const report = embeddedReport();
    if (report && Object.keys(report.sources).length > 0) workspace.setSources(embeddedSources(report.sources));
    if (report && location.hash === "") update(report.view, "replace");
    const inputs = [
      ...(report?.profiles.map(({ name, data }) => base64Input(name, data)) ?? []),
      ...[sampleInput(sample) ?? []].flat(),
      ...new URLSearchParams(location.search).getAll("profile").map(urlInput),
    ];
    void workspace.open(inputs, true).then(() => setStarting(false));
  }, []);
  return isStarting;
}

/** Takes drops and pastes anywhere on the page. Returns whether files are being dragged over it. */
export function useDropAndPaste(workspace: Workspace): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const take = (data: DataTransfer | null): void => {
      const items = [...(data?.items ?? [])].filter(({ kind }) => kind === "file");
      const folders = items.map((item) => item.webkitGetAsEntry()).filter((entry) => entry?.isDirectory);
      const files = items.flatMap((item) => (item.webkitGetAsEntry()?.isDirectory ? [] : (item.getAsFile() ?? [])));
      const text = data?.getData("text/plain") ?? "";
      if (files.length > 0) void workspace.open(fileInputs(files));
      if (items.length === 0 && text.includes("\n"))
        void workspace.open([{ name: "pasted text", load: () => new Blob([text]) }]);
      if (folders.length === 0) return;
      void droppedFolderSources(folders as FileSystemDirectoryEntry[]).then((sources) => {
        workspace.setSources(sources);
        workspace.say({ tone: "info", text: `Source code is now looked up in ${folders[0]?.name}.` });
      });
    };
    const on = <Type extends keyof WindowEventMap>(type: Type, listener: (event: WindowEventMap[Type]) => void): void =>
      addEventListener(type, listener, { signal: listening.signal });
    on("dragover", (event) => {
      event.preventDefault();
      setDragging(event.dataTransfer?.types.includes("Files") ?? false);
    });
    on("dragleave", (event) => event.relatedTarget === null && setDragging(false));
    on("drop", (event) => {
      event.preventDefault();
      setDragging(false);
      take(event.dataTransfer);
    });
    on("paste", (event) => event.target instanceof HTMLInputElement || take(event.clipboardData));
    return () => listening.abort();
  }, []);
  return isDragging;
}
