import { closeSync, existsSync, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError, located } from "../src/input-error.ts";
import type { Profile } from "../src/profile/model.ts";
import { NotAProfile } from "../src/read/foreign.ts";
import { readProfiles } from "../src/read/read-profile.ts";
import { asFileError } from "./file-errors.ts";
import { tell, whenReady } from "./output.ts";
import { readingProgress } from "./terminal.ts";

/** Small enough to stay in the processor's cache between the read and the scan. */
const CHUNK_BYTES = 1 << 18;

/** Every profile in a file, a folder or, for `-`, standard input. Each one's warnings are printed as it comes. */
export async function* profilesAt(path: string): AsyncGenerator<Profile> {
  for await (const profile of isFolder(path) ? profilesInFolder(path) : await profilesNamed(path)) {
    for (const { message, line } of profile.warnings) tell(`warning: ${located(message, profile.name, line)}`);
    yield profile;
  }
}

/** For the commands that take one profile. Of several runs in one text it gives the first, and says so. */
export async function readFile(path: string): Promise<Profile> {
  const profiles = profilesAt(path);
  const first: Profile = (await profiles.next()).value;
  const { value: second } = await profiles.next();
  if (!second) return first;
  if (first.name !== `${nameOf(path)}#1`) {
    throw new InputError(
      `this holds several profiles; name one, such as ${first.name} or ${second.name}`,
      nameOf(path),
    );
  }
  const message = `only the first of several runs is used${path === "-" ? "" : `; the next is ${second.name}`}`;
  tell(`warning: ${located(message, nameOf(path), undefined)}`);
  return { ...first, warnings: [...first.warnings, { code: "mixed", message }] };
}

function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

function isFolder(path: string): boolean {
  return path !== "-" && existsSync(path) && statSync(path).isDirectory();
}

/** A profile inside a file is asked for by the name that reports give it: `runs.zip/massif.out.7` or `mail.txt#2`. */
async function profilesNamed(path: string): Promise<Profile[]> {
  const outerPaths = existsSync(path) ? [] : [...path.matchAll(/[/#]/g)].map(({ index }) => path.slice(0, index));
  const file = outerPaths.find((outer) => existsSync(outer) && !isFolder(outer));
  if (file === undefined) return profilesInFile(path);
  const profiles = await profilesInFile(file);
  const named = profiles.filter(
    ({ name }) => name === path || [`${path}/`, `${path}#`].some((start) => name.startsWith(start)),
  );
  if (named.length === 0) throw new InputError(`no such profile; the first in ${file} is ${profiles[0].name}`, path);
  return named;
}

async function* profilesInFolder(folder: string): AsyncGenerator<Profile> {
  let isEmpty = true;
  for (const path of filesIn(folder)) {
    const profiles = await profilesInFile(path).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof NotAProfile)) tell(`warning: skipped ${error.message}`);
      return [];
    });
    isEmpty &&= profiles.length === 0;
    yield* profiles;
  }
  if (isEmpty) throw new InputError("the folder holds no Massif profile", folder);
}

/** In natural order, so that dump 10 follows dump 9. Hidden folders and links to folders are not entered. */
function* filesIn(folder: string): Generator<string> {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".")) continue;
      if (entry.isDirectory()) yield* filesIn(path);
      else if (existsSync(path) && statSync(path).isFile()) yield path;
    }
  } catch (error) {
    tell(`warning: skipped ${(asFileError(error, folder) as Error).message}`);
  }
}

async function profilesInFile(path: string): Promise<Profile[]> {
  const name = nameOf(path);
  let descriptor = 0;
  let progress = readingProgress(0);
  try {
    if (path !== "-") descriptor = openSync(path, "r");
    progress = readingProgress(fstatSync(descriptor).size);
    return await readProfiles(chunksOf(descriptor), { name, onProgress: progress.update });
  } catch (error) {
    throw asFileError(error, name);
  } finally {
    progress.clear();
    if (descriptor !== 0) closeSync(descriptor);
  }
}

function* chunksOf(descriptor: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (;;) {
    const length = whenReady(() => readSync(descriptor, buffer));
    if (length === 0) return;
    yield buffer.subarray(0, length);
  }
}
