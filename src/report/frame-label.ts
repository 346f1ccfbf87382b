import { type Frame, functionName, locationOf, perFrame } from "../profile/frames.ts";
import { safeText } from "./safe-text.ts";

const TRUST_MARKS = { guessed: "?", inferred: "~", stale: "!", verified: "" } as const;

/** The function's name, with `?` for a guessed frame of an ARM scan, `~` for an inferred one and `!` for a stale one. */
export function markedName(frame: Frame, full: boolean = false): string {
  return functionName(frame, full) + TRUST_MARKS[frame.trust ?? "verified"];
}

export function markedFrame(frame: Frame, full: boolean = false): string {
  const location = locationOf(frame);
  return location ? `${markedName(frame, full)} (${location})` : markedName(frame, full);
}

/** The frame as Massif wrote it. */
export const safeLabel = perFrame((frame) => safeText(frame.label));
