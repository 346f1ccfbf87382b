import {
  BELOW_THRESHOLD,
  ELIDED,
  FILTERED,
  type Frame,
  GAP,
  markerFrame,
  NO_STACK,
  UNNAMED,
} from "../../profile/frames.ts";

/** Some writers list only a part of the heap in their trees. */
export const UNLISTED = markerFrame("remainder", "(not in the tree)");

const OWN_MARKERS = new Map([ELIDED, FILTERED, GAP, UNLISTED].map((marker) => [marker.label, marker]));
const REMAINDER = /^in \d+\+? places?, (?:all )?below /;
const ADDRESS = /^0x([0-9A-Fa-f]+|\.+): /;
const FAILED_UNWIND = /^0x(?:0+|F{8}|F{16}): \?\?\?$/i;
/** What `--sym-offsets=yes` adds to a name. */
const SYMBOL_OFFSET = /(?<=.)\+\d{1,12}$/;
const SOURCE = /^(.+):(\d*)$/;

/** Splits the text after a size in Massif's tree, such as `0x8048404: f(int) (prog.c:4)`. */
export function parseLabel(text: string): Frame {
  const label = text.replaceAll("\u00A0", " ");
  const addressMatch = ADDRESS.exec(label);
  if (!addressMatch) {
    const marker = REMAINDER.test(label)
      ? markerFrame("remainder", BELOW_THRESHOLD.name, label)
      : OWN_MARKERS.get(label);
    if (marker) return marker;
  } else if (label.endsWith(UNNAMED) && FAILED_UNWIND.test(label)) {
    return markerFrame("no-stack", NO_STACK.name, label);
  }
  // Masked addresses are dots, and writers that have none put 0.
  const address = Number.parseInt(addressMatch?.[1] ?? "", 16) || null;
  let name = label.slice(addressMatch?.[0].length ?? 0);
  let file: string | null = null;
  let line: number | null = null;
  let object: string | null = null;

  const open = locationStart(name);
  if (open > 0) {
    const place = name.slice(open + 2, -1);
    const source = place.startsWith("in ") ? null : SOURCE.exec(place);
    if (source) {
      file = source[1];
      line = source[2] ? Number(source[2]) : null;
    } else if (/^(?:in |within |\/|\?\?\?$)/.test(place)) {
      object = place.replace(/^(?:with)?in /, "");
    }
    if (file !== null || object !== null) name = name.slice(0, open);
  }
  return {
    label,
    kind: "code",
    address,
    name: (addressMatch ? name.replace(SYMBOL_OFFSET, "") : name) || UNNAMED,
    file: file === UNNAMED ? null : file,
    line: file === UNNAMED ? null : line,
    object: object === UNNAMED ? null : object,
  };
}

/** Names and paths may both hold brackets, so the location is matched from the right-hand end. */
function locationStart(text: string): number {
  if (!text.endsWith(")")) return -1;
  for (let at = text.length - 1, depth = 0; at > 0; at--) {
    const code = text.charCodeAt(at);
    if (code === 0x29) depth++;
    else if (code === 0x28 && --depth === 0) return text[at - 1] === " " ? at - 1 : -1;
  }
  return text.lastIndexOf(" (in ");
}

/** For a last line without a line end: whether its label ends as whole labels do. */
export function looksWhole(label: string): boolean {
  const frame = parseLabel(label);
  if (frame.kind === "remainder") return label.endsWith(")");
  if (frame.kind !== "code" || frame.file !== null || frame.object !== null) return true;
  return /(?:\?\?\?\)?|, etc\.|\(below main\))$/.test(label);
}
