import { type ChildProcess, spawn } from "node:child_process";
import { type Dirent, fstatSync, readdirSync, readlinkSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { isatty } from "node:tty";
import { InputError } from "../../src/input-error.ts";
import { STDERR, STDOUT } from "../output.ts";
import { findExecutable, pathFolders } from "../search-path.ts";

/** A tree in every snapshot, with small sites showing early. */
const GROWTH_SETTINGS = ["--tool=massif", "-q", "--detailed-freq=1", "--threshold=0.1", "--trace-children=yes"];
const FULL_PATHS = "--fullpath-after=";
const SKIP = "--trace-children-skip=";
const HELPER_FOLDERS = [
  "/sbin",
  "/usr/sbin",
  "/usr/libexec",
  "/usr/lib/openssh",
  "/usr/lib/dbus-1.0",
  "/usr/lib/polkit-1",
];
const SETUID_OR_SETGID = 0o6000;
/** Node keeps the descriptors below this from its children, unless they are listed. */
const WITHHELD_DESCRIPTORS = 16;
const HOW_TO_INSTALL =
  "Install it with: sudo apt install valgrind (Debian, Ubuntu), sudo dnf install valgrind (Fedora) or sudo pacman -S valgrind (Arch)";

export interface Launch {
  /** Come before the user's options, which win. */
  readonly defaults: readonly string[];
  readonly userOptions: readonly string[];
  readonly outFileOption: string;
  readonly command: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  /** Keeps the program's output out of our JSON. */
  readonly isStdoutTaken: boolean;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function requireTool(name: "valgrind" | "vgdb"): void {
  if (!findExecutable(name)) throw new InputError(`${name} is not installed, or not on the PATH. ${HOW_TO_INSTALL}`);
}

/** The last value of an option such as `--depth=`. */
export function optionValue(options: readonly string[], prefix: string): string | undefined {
  return options.findLast((option) => option.startsWith(prefix))?.slice(prefix.length);
}

export function startValgrind({
  defaults,
  userOptions,
  outFileOption,
  command,
  env,
  isStdoutTaken,
}: Launch): ChildProcess {
  const given = [...(env.VALGRIND_OPTS ?? "").split(/\s+/), ...userOptions];
  const skipped = [optionValue(given, SKIP) ?? [], setuidPatterns(command)].flat();
  const words = [
    "valgrind",
    ...GROWTH_SETTINGS,
    ...(optionValue(given, FULL_PATHS) === undefined ? [FULL_PATHS] : []),
    ...defaults,
    ...userOptions,
    ...(skipped.length > 0 ? [SKIP + skipped.join(",")] : []),
    outFileOption,
    ...(command[0].startsWith("-") ? ["--"] : []),
    ...command,
  ];
  // Node forgets at its start that `nohup` had SIGHUP ignored. But `nohup` also leaves no stream on a terminal.
  const mayBeUnderNohup = ![0, STDOUT, STDERR].some(isatty) && findExecutable("nohup") !== undefined;
  const [file, ...args] = mayBeUnderNohup ? ["nohup", ...words] : words;
  return spawn(file, args, { env, stdio: [0, isStdoutTaken ? STDERR : STDOUT, STDERR, ...inheritedDescriptors()] });
}

/** Valgrind refuses to run a setuid program, so those that the program is likely to find are left untraced. */
function setuidPatterns(command: readonly string[]): string[] {
  const near = command.flatMap((word) => word.split(" ")).map(dirname);
  const names = [...new Set([...pathFolders(), ...HELPER_FOLDERS, ".", ...near])].flatMap((folder) => {
    const isSetuid = ({ name }: Dirent): boolean => {
      const stats = attempt(() => statSync(join(folder, name)));
      return stats?.isFile() === true && (stats.mode & SETUID_OR_SETGID) !== 0;
    };
    return (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []).filter(isSetuid).map(({ name }) => name);
  });
  return [...new Set(names)].flatMap((name) => [name, `*/${name}`].map((pattern) => pattern.replaceAll(",", "?")));
}

/** What the caller opened for the program, as in `3>log`. Node's own are event queues, and pipes to itself. */
function inheritedDescriptors(): (number | "ignore")[] {
  const targets = (attempt(() => readdirSync("/proc/self/fd")) ?? []).map((descriptor) => ({
    descriptor: Number(descriptor),
    target: attempt(() => readlinkSync(`/proc/self/fd/${descriptor}`)) ?? "",
  }));
  const extra = targets.filter(({ descriptor }) => descriptor > STDERR);
  return Array.from({ length: WITHHELD_DESCRIPTORS }, (_, descriptor) => {
    const target = extra.find((entry) => entry.descriptor === descriptor)?.target;
    if (!target || target.startsWith("anon_inode:")) return "ignore";
    const ends = extra.filter((entry) => entry.target === target).length;
    return fstatSync(descriptor).isFIFO() && ends > 1 ? "ignore" : descriptor;
  }).slice(STDERR + 1);
}
