import { demangleName } from "../binary/demangle.ts";
import { type Frame, perFrame, unqualifiedName } from "../profile/frames.ts";
import { remembered } from "../remembered.ts";

// What can be said of code in files that were not given.

/** Functions of the C and C++ runtime that neither allocate nor call back. */
const LEAF =
  /^(?:__)?(?:(?:mem(?!align)|aeabi_(?!atexit))\w+|str(?!n?dup|error|ftime)\w+|free|_Zd[la]\w+|stack_chk_fail)$/;
/** Those that may allocate, but call nobody back. */
const NO_CALLBACK =
  /^(?:__)?(?:(?:str|isoc\d+_)\w+|v?(?:[fds]|as|sn)?printf\w*|f?put[sc]|_ZNK?St7__cxx1112basic_string\w+)$/;
const RUNTIME_OBJECT = /(?:^|\/)(?:ld-|lib(?:c|m|dl|rt|pthread|gcc_s|stdc\+\+)[-.])[^/]*$/;

export function mayAllocate(imported: string): boolean {
  return !LEAF.test(imported);
}

export function mayCallBack(imported: string): boolean {
  return mayAllocate(imported) && !NO_CALLBACK.test(imported);
}

/** `strdup`, `__strdup` and `__GI___strdup` are one function. */
function plainName(name: string): string {
  return name.replace(/^(?:__GI_|_IO_new_|_IO_|__libc_|_)+/, "");
}

const importName = remembered((imported: string) => plainName(demangleName(imported).replace(/.*::/, "")));
const frameName = perFrame((frame) => plainName(unqualifiedName(frame)));

export function isImportOf(imported: string, frame: Frame): boolean {
  return importName(imported) === frameName(frame);
}

/**
 * Programs call the runtime by name and not through pointers. With its debug information installed its frames name
 * no object, and are known by a reserved name, by being imported, or as the loader's.
 */
export function isRuntimeFrame({ object, file, name }: Frame, imported: ReadonlySet<string>): boolean {
  if (object !== null) return RUNTIME_OBJECT.test(object);
  return name.startsWith("_") || imported.has(name.replace(/@.*/, "")) || /^(?:dl-|rtld)/.test(file ?? "");
}
