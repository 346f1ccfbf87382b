import type { Profile } from "../profile/model.ts";

export const SCAN_FLAGS = ["--unw-stack-scan-thresh=5", "--unw-stack-scan-frames=30"];
export const MORE_TREES_FLAGS = ["--detailed-freq=1"];
export const LOWER_THRESHOLD_FLAGS = ["--threshold=0", ...MORE_TREES_FLAGS];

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
  const replaced = new Set(["--tool", ...flags.map(nameOf)]);
  const options = profile.options
    .split(/ +(?=--[a-z])/)
    .filter((option) => option.startsWith("--") && !replaced.has(nameOf(option)));
  const program = (profile.command || "./your-program").split(" ").filter(Boolean);
  const end = program[0]?.startsWith("-") ? ["--"] : [];
  return ["valgrind", "--tool=massif", ...options, ...flags, ...end, ...program].map(shellQuote).join(" ");
}
