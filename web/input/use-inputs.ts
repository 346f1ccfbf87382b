import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Workspace } from "../state/use-workspace.ts";
import { base64Input, embeddedReport, sampleInput, urlInput } from "./inputs.ts";
import { embeddedSources } from "./sources.ts";
import { takeTransfer } from "./take.ts";

/** Opens what the page carries or its URL names. Returns whether that is still under way. */
export function useStartupInputs(workspace: Workspace, sample: string): boolean {
  const [isStarting, setStarting] = useState(true);
  useLayoutEffect(() => {
    const report = embeddedReport();
    if (report && Object.keys({ ...report.sources, ...report.ambiguousSources }).length > 0)
      workspace.addSources(embeddedSources(report));
    const isLinked = location.hash !== "";
    const inputs = [
      ...(report?.profiles.map(({ name, data }) => base64Input(name, data)) ?? []),
      ...[sampleInput(sample) ?? []].flat(),
      ...new URLSearchParams(location.search).getAll("profile").map(urlInput),
    ];
    void workspace.open(inputs, isLinked ? "linked" : (report?.view ?? {})).then(() => setStarting(false));
  }, []);
  return isStarting;
}

/** Takes drops and pastes anywhere on the page. Returns whether files are being dragged over it. */
export function useDropAndPaste(workspace: Workspace): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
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
      takeTransfer(event.dataTransfer, workspace);
    });
    on("paste", (event) => event.target instanceof HTMLInputElement || takeTransfer(event.clipboardData, workspace));
    return () => listening.abort();
  }, []);
  return isDragging;
}
