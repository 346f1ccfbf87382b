import type { Analysis, AnalysisOptions } from "../../src/analysis/analyze.ts";
import type { Growth } from "../../src/analysis/growth/growth.ts";
import type { Inheritance } from "../../src/analysis/processes.ts";

/** A file that the worker has read and keeps. */
export interface OpenedFile {
  readonly id: number;
  readonly name: string;
  readonly kind: "profile" | "binary";
}

export interface Reading {
  readonly name: string;
  readonly blob: Blob;
  /** It came with a folder, and is skipped unless it holds a profile. */
  readonly mayBeOther?: boolean;
}

export interface AnalysisRequest {
  /** Several are joined. */
  readonly profiles: readonly number[];
  readonly binaries: readonly number[];
  readonly options: Omit<AnalysisOptions, "binaries">;
}

/** An xtree report has no `growth`. */
export interface Analysed {
  readonly analysis: Analysis;
  readonly growth: Growth | undefined;
  /** Set for a forked child, whose growth is judged from the fork. */
  readonly inheritance: Inheritance | undefined;
}

export type Job =
  | ({ readonly kind: "read" } & Reading)
  | { readonly kind: "analyze"; readonly request: AnalysisRequest }
  | { readonly kind: "are-dumps"; readonly profiles: readonly number[] }
  | { readonly kind: "relate"; readonly profiles: readonly number[] }
  | { readonly kind: "survey"; readonly requests: readonly AnalysisRequest[] }
  | { readonly kind: "forget"; readonly file: number };

export type Reply = { readonly id: number } & (
  | { readonly progress: number }
  | { readonly result: unknown }
  | { readonly error: string }
);
