export const BYTE_UNITS = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];
export const COUNT_UNITS = ["", "k", "M", "G", "T", "P"];
/** What `--time-unit=B` counts. */
const BYTE_TIME = "allocated and freed";

function threeDigits(value: number): string {
  return value.toFixed(value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2);
}

function scaled(value: number, base: number, units: readonly string[]): [text: string, unit: string] {
  let power = 0;
  while (value / base ** power >= 999.5 && power < units.length - 1) power++;
  const amount = value / base ** power;
  return [power === 0 && Number.isInteger(amount) ? String(amount) : threeDigits(amount), units[power]];
}

export function formatBytes(bytes: number): string {
  if (bytes < 0) return `-${formatBytes(-bytes)}`;
  return scaled(Math.round(bytes), 1024, BYTE_UNITS).join(" ");
}

export function formatChange(bytes: number): string {
  return bytes > 0 ? `+${formatBytes(bytes)}` : formatBytes(bytes);
}

/** Without `Intl`, which costs more to start than the rest of a small report. */
export function groupDigits(value: number): string {
  const digits = String(value);
  if (!Number.isInteger(value) || digits.includes("e")) return digits;
  let grouped = digits.slice(0, ((digits.length - 1) % 3) + 1);
  for (let at = grouped.length; at < digits.length; at += 3) grouped += `,${digits.slice(at, at + 3)}`;
  return grouped;
}

export function formatShare(share: number): string {
  const percent = share * 100;
  return percent > 0 && percent < 0.05 ? "<0.1%" : `${percent.toFixed(percent >= 9.95 || percent === 0 ? 0 : 1)}%`;
}

export function formatTime(time: number, unit: string): string {
  if (unit === "B") return formatBytes(time);
  if (unit !== "ms" && unit !== "s")
    return `${scaled(time, 1000, COUNT_UNITS).join("")} ${unit === "i" ? "instr" : unit}`.trim();
  const seconds = unit === "s" ? time : time / 1000;
  if (seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 120) return `${threeDigits(seconds)} s`;
  return seconds < 7200 ? `${threeDigits(seconds / 60)} min` : `${threeDigits(seconds / 3600)} h`;
}

/** `at 1.20 s`. Time that is counted in bytes says so, or it would read as a size. */
export function formatMoment(time: number, unit: string): string {
  return unit === "B" ? `after ${formatBytes(time)} ${BYTE_TIME}` : `at ${formatTime(time, unit)}`;
}

/** An axis label: `1.5 MiB` rather than `1.50 MiB`. */
export function dropTrailingZeros(label: string): string {
  return label.replace(/(\.\d*?)0+(?!\d)/, "$1").replace(/\.(?!\d)/, "");
}

export function timeAxisName(unit: string): string {
  if (unit === "i") return "instructions executed";
  return unit === "B" ? `bytes ${BYTE_TIME}` : "time";
}

/** Bytes per unit of time, against the smallest round span in which the gain shows. */
export function formatRate(bytesPerTime: number, unit: string): string {
  if (unit === "ms" || unit === "s") {
    const perSecond = bytesPerTime * (unit === "ms" ? 1000 : 1);
    return Math.abs(perSecond) >= 10 ? `${formatBytes(perSecond)}/s` : `${formatBytes(perSecond * 3600)}/h`;
  }
  const [base, small, large, what] =
    unit === "B"
      ? [1024, "MiB", "GiB", BYTE_TIME]
      : [1000, "million", "billion", unit === "i" ? "instructions" : "time units"];
  const perMillion = bytesPerTime * base ** 2;
  return Math.abs(perMillion) >= 10
    ? `${formatBytes(perMillion)} per ${small} ${what}`
    : `${formatBytes(perMillion * base)} per ${large} ${what}`;
}

export function plural(count: number, noun: string): string {
  return `${groupDigits(count)} ${noun}${count === 1 ? "" : "s"}`;
}

const PREFIXES = "kmgtp";

/** Reads `50MB`, `1.5GiB`, `200k` or `1,024`. `kB`, `MB` and `GB` are powers of 1000; the other spellings of 1024. */
export function parseSize(text: string): number | undefined {
  const match = /^(\d{1,3}(?:,\d{3})+|[\d_]*\.?\d+(?:e\d+)?) ?(?:([kmgtp])(i?)(b?)|b|bytes?)?$/.exec(
    text.trim().toLowerCase(),
  );
  if (!match) return undefined;
  const [, digits, prefix, binary, bytes] = match;
  const base = bytes && !binary ? 1000 : 1024;
  return Math.round(Number(digits.replace(/[,_]/g, "")) * base ** (prefix ? PREFIXES.indexOf(prefix) + 1 : 0));
}

const MILLISECONDS = new Map([
  ["ms", 1],
  ["s", 1000],
  ["m", 60_000],
  ["min", 60_000],
  ["h", 3_600_000],
]);

/** Reads `500ms`, `30s`, `5min` or `1h` as milliseconds. */
export function parseDuration(text: string): number | undefined {
  const match = /^(\d*\.?\d+) ?([a-z]+)$/.exec(text.trim());
  const scale = MILLISECONDS.get(match?.[2] ?? "");
  return match && scale ? Number(match[1]) * scale : undefined;
}

/** Reads a moment of a run that lasts from `start` to `end`: a percentage, or an amount of the profile's unit. */
export function parseTime(text: string, unit: string, start: number, end: number): number | undefined {
  const percent = /^(\d*\.?\d+) ?%$/.exec(text.trim());
  if (percent) return start + ((end - start) * Number(percent[1])) / 100;
  if (/^\d*\.?\d+(e\d+)?$/.test(text.trim())) return Number(text);
  if (unit === "B") return parseSize(text);
  if (unit === "ms" || unit === "s") {
    const milliseconds = parseDuration(text);
    return milliseconds === undefined ? undefined : milliseconds / (unit === "s" ? 1000 : 1);
  }
  // `Mi` is 2^20 instructions, as on ms_print's axis.
  const count = /^([\d.,_]+ ?(?:[kmgtp]i?)?)(?: ?instr)?$/i.exec(text.trim())?.[1];
  return count === undefined ? undefined : parseSize(/[kmgtp]$/i.test(count) ? `${count}b` : count);
}
