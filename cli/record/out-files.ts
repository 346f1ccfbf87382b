import { accessSync, constants, mkdirSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { InputError } from "../../src/input-error.ts";
import { asFileError } from "../file-errors.ts";

export const OUT_FILE = "--massif-out-file=";
/** What Valgrind replaces in a name: the pid, a counter, a variable of the environment, and `%%`. */
const CODE = /(%(?:[pn%]|q\{[^}]*\}))/;

export interface OutFile {
  readonly pid: number;
  readonly path: string;
}

function expand(pattern: string, replace: (code: string) => string, literal = (text: string): string => text): string {
  return pattern
    .split(CODE)
    .map((part, i) => (i % 2 === 0 ? literal(part) : replace(part)))
    .join("");
}

function variableOf(code: string): string {
  const value = process.env[code.slice("%q{".length, -1)];
  if (value === undefined) throw new InputError(`--massif-out-file names ${code}, but that variable is not set`);
  return value;
}

const literalName = (text: string): string => text.replaceAll("%", "%%");

/** Where Massif writes at exit. Every name holds the pid, so that no process overwrites another's profile. */
export class OutFiles {
  readonly option: string;
  readonly folder: string;
  private readonly name: string;
  private readonly addsPid: boolean;
  private readonly matcher: RegExp;
  private readonly before: ReadonlyMap<string, bigint>;

  constructor(given: string | undefined, outputDir: string) {
    // A variable in the last part is left to Valgrind, since each MPI rank has a value of its own.
    const pattern = expand(given ?? `massif.out.${process.pid}.%p`, (code) =>
      code.startsWith("%q") && variableOf(code).includes("/") ? literalName(variableOf(code)) : code,
    );
    const folder = expand(dirname(pattern), (code) => {
      if (code === "%p" || code === "%n")
        throw new InputError(`--massif-out-file can have ${code} only in its last part`);
      return code === "%%" ? "%" : variableOf(code);
    });
    // Absolute, because the program may change its folder.
    this.folder = resolve(outputDir, folder);
    this.addsPid = !basename(pattern).split(CODE).includes("%p");
    this.name = basename(pattern) + (this.addsPid ? ".%p" : "");
    this.option = OUT_FILE + join(literalName(this.folder), this.name);
    const wildcards: Readonly<Record<string, string>> = { "%p": "(\\d+)", "%n": "\\d+", "%%": "%" };
    const escaped = (text: string): string => text.replace(/\W/g, "\\$&");
    this.matcher = new RegExp(`^${expand(this.name, (code) => wildcards[code] ?? ".*?", escaped)}$`);
    try {
      mkdirSync(this.folder, { recursive: true });
      accessSync(this.folder, constants.W_OK);
      this.before = this.listing();
    } catch (error) {
      throw asFileError(error, this.folder, "cannot write: ");
    }
    const wanted = this.wantedName(this.pathFor(0));
    if (wanted !== undefined && statSync(wanted, { throwIfNoEntry: false })?.isFile() === false)
      throw new InputError("the profile cannot be written here: this is not a plain file", wanted);
  }

  /** The name that Massif would choose, as far as that can be told from here. */
  pathFor(pid: number): string {
    const values: Readonly<Record<string, string>> = { "%p": String(pid), "%n": "1", "%%": "%" };
    return this.shown(expand(this.name, (code) => values[code] ?? variableOf(code)));
  }

  /** The files that are new or rewritten since the start. */
  written(): OutFile[] {
    return [...this.listing()]
      .filter(([name, changed]) => this.before.get(name) !== changed)
      .map(([name]) => ({ pid: Number(this.matcher.exec(name)?.[1]), path: this.shown(name) }));
  }

  /** The name that was asked for, where the pid was added to it. */
  wantedName(path: string): string | undefined {
    return this.addsPid ? path.replace(/\.\d+$/, "") : undefined;
  }

  private shown(name: string): string {
    const path = relative(".", join(this.folder, name));
    return path.startsWith("../") ? join(this.folder, name) : path;
  }

  /** The profiles under our name, and when each was last changed. */
  private listing(): Map<string, bigint> {
    const names = readdirSync(this.folder).filter(
      (name) => this.matcher.test(name) && !/\.dump\.\d+$|\.joined$/.test(name),
    );
    return new Map(
      names.flatMap((name) => {
        const stats = statSync(join(this.folder, name), { bigint: true, throwIfNoEntry: false });
        return stats?.isFile() && stats.size > 0 ? [[name, stats.mtimeNs]] : [];
      }),
    );
  }
}
