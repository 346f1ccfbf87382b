// Control characters other than tab, and the marks that reorder text.
const UNSAFE = /[^\P{Cc}\t]|[\u202A-\u202E\u2066-\u2069]/gu;

/** Makes text from a profile harmless in a terminal, and keeps it on one line. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, (char) => {
    const code = char.charCodeAt(0);
    if (char === "\n") return "\\n";
    return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, "0")}`;
  });
}

/** `JSON.stringify` leaves DEL and the C1 controls as they are, and terminals act on those. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
}

/** Shortens from the middle, since both the scope and the end of a name tell something. */
export function clip(text: string, width: number, ellipsis: string = "…"): string {
  if (text.length <= width) return text;
  const kept = Math.max(2, width - ellipsis.length);
  const head = Math.floor(kept / 3);
  return text.slice(0, head) + ellipsis + text.slice(text.length - (kept - head));
}
