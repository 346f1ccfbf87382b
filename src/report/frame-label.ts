import { groupBy } from "../collections.ts";
import { type Frame, functionName, locationOf, perFrame, UNNAMED } from "../profile/frames.ts";
import { NEEDS_ITS_SCOPE, withoutScope } from "../profile/names.ts";
import { clip, safeText } from "./safe-text.ts";

const TRUST_MARKS = { guessed: "?", inferred: "~", stale: "!", verified: "" } as const;

/** The function's name, with `?` for a guessed frame of an ARM scan, `~` for an inferred one and `!` for a stale one. */
export function markedName(frame: Frame, full: boolean = false): string {
  return functionName(frame, full) + TRUST_MARKS[frame.trust ?? "verified"];
}

export function markedFrame(frame: Frame, full: boolean = false): string {
  const location = locationOf(frame, full);
  return location ? `${markedName(frame, full)} (${location})` : markedName(frame, full);
}

/** The frame as Massif wrote it. */
export const safeLabel = perFrame((frame) => safeText(frame.label));

/** Fits a function's name in `width` characters. Scopes go first, outermost first; the function's own name last. */
export function shortenLabel(name: string, width: number, ellipsis: string = "…"): string {
  if (name.length <= width) return name;
  const own = withoutScope(name);
  if (own.length <= width) return name.slice(name.indexOf("::", name.length - width - 2) + 2);
  const [owner] = own.split("::");
  const room = Math.max(1, width - ellipsis.length);
  return owner.length <= room ? own.slice(0, room) + ellipsis : clip(owner, width, ellipsis);
}

/** A name in a legend. `place` tells it from the others, so the scopes of `name` are dropped first. */
export interface LegendName {
  readonly name: string;
  /** `:12`, ` (util.c:12)`, ` (libz.so.1)` or nothing. */
  readonly place: string;
}

/** The whole place, for a legend that has room. */
export function located(frame: Frame): string {
  const location = locationOf(frame) || (frame.name === UNNAMED ? "no library" : "");
  return location && ` (${location})`;
}

/** Names that differ, even without their scopes, and that say no more than they need to. */
export function legendNames(frames: readonly Frame[]): LegendName[] {
  const brief = (frame: Frame): string => {
    if ((frame.name === UNNAMED && !frame.alias) || NEEDS_ITS_SCOPE.test(functionName(frame))) return located(frame);
    return frame.line === null ? "" : `:${frame.line}`;
  };
  const keyOf = (frame: Frame): string => withoutScope(functionName(frame)) + brief(frame);
  const alike = groupBy(frames, keyOf);
  return frames.map((frame) => {
    const needsPlace = alike.get(keyOf(frame))?.some((other) => located(other) !== located(frame));
    return { name: markedName(frame), place: needsPlace ? located(frame) : brief(frame) };
  });
}

function fitLegendName({ name, place }: LegendName, width: number, ellipsis: string = "…"): string {
  // The place gives way to the function's own name, as far as it can and still be recognised.
  const shortPlace = clip(place, Math.max(Math.floor(width * 0.4), width - withoutScope(name).length), ellipsis);
  return shortenLabel(name, width - shortPlace.length, ellipsis) + shortPlace;
}

/** Fits every name of a legend. Those that would then read alike keep more, and at worst are numbered. */
export function fitLegend(names: readonly LegendName[], width: number, ellipsis: string = "…"): string[] {
  const isShared = (labels: readonly string[], index: number): boolean =>
    labels.indexOf(labels[index]) !== labels.lastIndexOf(labels[index]);
  const fitted = names.map((name) => fitLegendName(name, width, ellipsis));
  const scoped = names.map(({ name, place }, i) =>
    isShared(fitted, i) ? clip(name + place, width, ellipsis) : fitted[i],
  );
  return scoped.map((label, i) =>
    isShared(scoped, i) ? fitLegendName({ ...names[i], place: `${names[i].place} #${i + 1}` }, width, ellipsis) : label,
  );
}
