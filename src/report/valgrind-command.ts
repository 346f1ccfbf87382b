import { matchesGlob } from "../profile/filters.ts";
import { baseName } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";

export const SCAN_FLAGS = ["--unw-stack-scan-thresh=5", "--unw-stack-scan-frames=30"];
export const MORE_TREES_FLAGS = ["--detailed-freq=1"];
export const LOWER_THRESHOLD_FLAGS = ["--threshold=0", ...MORE_TREES_FLAGS];

const OUT_FILE = "--massif-out-file";
const DEFAULT_OUTPUT = "massif.out.%p";

export function shellQuote(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (!/\p{Cc}/u.test(word)) return `'${word.replaceAll("'", `'\\''`)}'`;
  const toOctal = (char: string): string =>
    [...new TextEncoder().encode(char)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `$'${word.replace(/[\p{Cc}'\\]/gu, toOctal)}'`;
}

/**
 * The command that records this profile again with `flags`. Massif joins arguments with spaces, so one that
 * held a space comes back as two; an option's value keeps its spaces.
 */
export function valgrindCommand(profile: Profile, flags: readonly string[]): string {
  const nameOf = (option: string): string => option.split("=")[0];
  const recorded = profile.options.split(/ +(?=--[a-z])/).filter((option) => option.startsWith("--"));
  const replaced = new Set(["--tool", OUT_FILE, ...flags.map(nameOf)]);
  const options = recorded.filter((option) => !replaced.has(nameOf(option)));
  const wasNamed = recorded.findLast((option) => nameOf(option) === OUT_FILE)?.slice(OUT_FILE.length + 1);
  const output = safeOutput(wasNamed ?? DEFAULT_OUTPUT, profile.name);
  if (output !== DEFAULT_OUTPUT) options.push(`${OUT_FILE}=${output}`);
  const program = (profile.command || "./your-program").split(" ").filter(Boolean);
  const end = program[0]?.startsWith("-") ? ["--"] : [];
  return ["valgrind", "--tool=massif", ...options, ...flags, ...end, ...program].map(shellQuote).join(" ");
}

/** A pattern that cannot name the profile. The process id alone is not enough, since containers repeat theirs. */
function safeOutput(pattern: string, profileName: string): string {
  const output = pattern.includes("%p") ? pattern : `${pattern}.%p`;
  const glob = baseName(output).replace(/%(?:[pn]|q\{[^}]*\})/g, "*");
  return matchesGlob(glob, baseName(profileName))
    ? `${output}.${profileName.endsWith(".new") ? "again" : "new"}`
    : output;
}
