import type { ProcessOverview } from "../../src/report/processes.ts";
import { decodeBase64 } from "../input/base64.ts";
import type { Analysed, AnalysisRequest, Job, OpenedFile, Reading, Reply } from "./protocol.ts";

interface Waiting {
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: Error) => void;
  readonly onProgress?: (share: number) => void;
}

/** Enough for Back, and for removing a filter, to be instant. */
const REMEMBERED_ANALYSES = 6;

const worker = startWorker();
const waiting = new Map<number, Waiting>();
const analyses = new Map<string, Promise<Analysed>>();
let lastSurvey: { key: string; overview: Promise<ProcessOverview> } | undefined;
let nextId = 1;

/** vite.config.ts puts its code in the page, gzipped. */
async function startWorker(): Promise<Worker> {
  const packed = decodeBase64(document.getElementById("worker")?.textContent ?? "");
  const code = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).text();
  const started = new Worker(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
  return Object.assign(started, { onmessage: receive, onerror: failAll });
}

function receive({ data }: MessageEvent<Reply>): void {
  const job = waiting.get(data.id);
  if ("progress" in data) {
    job?.onProgress?.(data.progress);
    return;
  }
  waiting.delete(data.id);
  if ("error" in data) job?.reject(new Error(data.error));
  else job?.resolve(data.result);
}

function failAll(): void {
  const error = new Error("The page's worker stopped. Run `massif-view FILE` in a terminal instead.");
  for (const job of waiting.values()) job.reject(error);
  waiting.clear();
}

function send<T>(job: Job, onProgress?: Waiting["onProgress"]): Promise<T> {
  return new Promise((resolve, reject) => {
    const id = nextId++;
    waiting.set(id, { resolve: (result) => resolve(result as T), reject, onProgress });
    worker.then((started) => started.postMessage({ id, job })).catch(failAll);
  });
}

/** An archive or a paste can hold several profiles. */
export function readInWorker(reading: Reading, onProgress: (share: number) => void): Promise<OpenedFile[]> {
  return send({ kind: "read", ...reading }, onProgress);
}

export function analyseInWorker(request: AnalysisRequest): Promise<Analysed> {
  const key = JSON.stringify(request);
  const analysed = analyses.get(key) ?? send<Analysed>({ kind: "analyze", request });
  analyses.delete(key);
  analyses.set(key, analysed);
  for (const old of [...analyses.keys()].slice(0, -REMEMBERED_ANALYSES)) analyses.delete(old);
  return analysed;
}

export function areDumpsInWorker(profiles: readonly number[]): Promise<boolean> {
  return send({ kind: "are-dumps", profiles });
}

/** Finds the forked children among profiles that were opened together. */
export function relateInWorker(profiles: readonly number[]): Promise<void> {
  return send({ kind: "relate", profiles });
}

export function surveyInWorker(requests: readonly AnalysisRequest[]): Promise<ProcessOverview> {
  const key = JSON.stringify(requests);
  if (lastSurvey?.key !== key) lastSurvey = { key, overview: send({ kind: "survey", requests }) };
  return lastSurvey.overview;
}

export function forgetInWorker(file: number): void {
  analyses.clear();
  void send({ kind: "forget", file });
}
