import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { located } from "../src/input-error.ts";
import type { Profile } from "../src/profile/model.ts";
import { readProfile } from "../src/read/read-profile.ts";
import { asFileError } from "./file-errors.ts";
import { tell, whenReady } from "./output.ts";
import { readingProgress } from "./terminal.ts";

/** Small enough to stay in the processor's cache between the read and the scan. */
const CHUNK_BYTES = 1 << 18;

function* chunksOf(descriptor: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (;;) {
    const length = whenReady(() => readSync(descriptor, buffer));
    if (length === 0) return;
    yield buffer.subarray(0, length);
  }
}

/** Reads one profile, or standard input for `-`, and prints its warnings. */
export async function readFile(path: string): Promise<Profile> {
  const name = path === "-" ? "standard input" : path;
  let descriptor = 0;
  let progress = readingProgress(0);
  let profile: Profile;
  try {
    if (path !== "-") descriptor = openSync(path, "r");
    progress = readingProgress(fstatSync(descriptor).size);
    profile = await readProfile(chunksOf(descriptor), { name, onProgress: progress.update });
  } catch (error) {
    throw asFileError(error, name);
  } finally {
    progress.clear();
    if (descriptor !== 0) closeSync(descriptor);
  }
  for (const { message, line } of profile.warnings) tell(`warning: ${located(message, name, line)}`);
  return profile;
}
