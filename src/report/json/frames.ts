import type { Analysis } from "../../analysis/analyze.ts";
import type { StackQuality } from "../../analysis/stack-quality.ts";
import type { Trust } from "../../profile/frames.ts";
import { type Frame, functionName } from "../../profile/frames.ts";

export interface FrameReport {
  readonly function: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly object: string | null;
  /** Only on frames of an ARM stack scan. */
  readonly trust?: Trust;
}

export interface PathReport {
  /** From the allocator outward. */
  readonly stack: readonly string[];
  /** Only for an ARM stack scan: one for each frame of `stack`; null for a first frame, which is unwound. */
  readonly stackTrust?: readonly (Trust | null)[];
}

export interface StacksReport {
  readonly quality: StackQuality;
  /** The share of the bytes that is affected, from 0 to 1. */
  readonly share: number;
  readonly evidence?: string;
  readonly binaries?: readonly string[];
}

export function frameReport(frame: Frame, fullNames: boolean): FrameReport {
  const { file, line, object, trust } = frame;
  return { function: functionName(frame, fullNames), file, line, object, ...(trust && { trust }) };
}

export function pathReport(frames: readonly Frame[], fullNames: boolean): PathReport {
  const stack = frames.map((frame) => functionName(frame, fullNames));
  return frames.some((frame) => frame.trust)
    ? { stack, stackTrust: frames.map((frame) => frame.trust ?? null) }
    : { stack };
}

export function stacksReport({ stacks, source }: Analysis): StacksReport {
  return { ...stacks, ...(source.scan && { evidence: source.scan.evidence, binaries: source.scan.binaries }) };
}
