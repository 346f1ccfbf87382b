import { demangleName } from "../binary/demangle.ts";
import { type Frame, perFrame, unqualifiedName } from "../profile/frames.ts";

// What can be said of code in files that were not given.

/** Functions of the C and C++ runtime that neither allocate nor call back. */
const LEAF =
  /^(?:__)?(?:(?:mem(?!align)|aeabi_(?!atexit))\w+|str(?!n?dup|error|ftime)\w+|free|_Zd[la]\w+|_ZSt\d+_Rb_tree_\w+|stack_chk_fail)$/;
/** Those that may allocate, but call nobody back. */
const NO_CALLBACK =
  /^(?:__)?(?:(?:str|isoc\d+_)\w+|v?(?:[fds]|as|sn)?printf\w*|f?put[sc]|_ZNK?St7__cxx1112basic_string\w+)$/;
const RUNTIME_OBJECT = /(?:^|\/)(?:ld-|lib(?:c|m|dl|rt|pthread|gcc_s|stdc\+\+)[-.])[^/]*$/;

/** These end by jumping to the allocator, and so leave no frame: `std::string`'s `_M_create`, and `reallocarray`. */
export function jumpsToAllocator(imported: string): boolean {
  return /^_ZNSt7__cxx1112basic_string\w+9_M_createE|^reallocarray$/.test(imported);
}

/** These call nothing else that allocates, so whatever a scan puts before them is stale. */
export const callsOnlyAllocator: (frame: Frame) => boolean = perFrame(
  (frame) =>
    /^(?:strn?dup|wcsdup)$/.test(frameKey(frame)) ||
    (frame.name.startsWith("std::__cxx11::basic_string<") &&
      /^(?:M_(?:mutate|construct|assign)|reserve)$/.test(frameKey(frame))),
);

export function mayAllocate(imported: string): boolean {
  return !LEAF.test(imported);
}

export function mayCallBack(imported: string): boolean {
  return mayAllocate(imported) && !NO_CALLBACK.test(imported);
}

/** `strdup`, `__strdup` and `__GI___strdup` are one function, and `vasprintf` only jumps to `__vasprintf_internal`. */
function plainName(name: string): string {
  return name.replace(/^(?:__GI_|_IO_new_|_IO_|__libc_|_)+|_(?:internal|chk)$/g, "");
}

/** What an imported symbol and the frames of its function have in common. */
export function importKey(imported: string): string {
  return plainName(demangleName(imported).replace(/.*::/, ""));
}

export const frameKey: (frame: Frame) => string = perFrame((frame) => plainName(unqualifiedName(frame)));

/** With its debug information installed, the runtime's frames name no object, but most have a reserved name. */
export function isRuntimeFrame({ object, file, name }: Frame): boolean {
  return object === null ? name.startsWith("_") || /^(?:dl-|rtld)/.test(file ?? "") : RUNTIME_OBJECT.test(object);
}
