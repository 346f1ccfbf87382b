/** What a function's name says about its job. Names only ever pass blame outward, to a caller. */
import { type Frame, perFrame, symbolName, unqualifiedName } from "../../profile/frames.ts";

const ALLOCATING_WORD = /(?:(?:m|c|re|z)alloc(?:array|ate)?|memalign|strn?dup|memdup|wcsdup|asprintf)$/;
const ALLOCATING_LAST_WORD = /^(?:[a-z]{0,2}alloc|allocate|xnew|fmt|v?s?printf)$/;
const MEMORY = setOf("alloc allocate new mem memory bytes");
const FILLERS = setOf(`get make do try safe checked raw aligned zeroed zero impl internal helper wrapper or die obj
  object array`);
/** Data structures say how memory is kept, but not what for. */
const STRUCTURES = setOf(`str string strbuf buf buffer bytes blob array arr vec vector list map hash hashmap table dict
  object obj value node element attribute rope ring deque num number`);
/** Operations that only get room for what a caller wants to keep. */
const MAKING = setOf(`new create make init dup copy clone from sized grow resize reserve expand ensure rehash append
  push concat add insert put emplace capacity`);
const NAMELESS_CONSTRUCTOR = /^(?:new|default|clone|from|with_capacity)$/;
/** Longer first words name a subject, not a library. */
const LONGEST_PREFIX = 4;

function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

function splitWords(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
}

export const wordsOf: (frame: Frame) => readonly string[] = perFrame((frame) => splitWords(unqualifiedName(frame)));

/** Whether the name alone says "I hand out memory": `xmalloc`, `pool_alloc`, `sqlite3Malloc`, `mem_get`. */
export const namesAnAllocator: (frame: Frame) => boolean = perFrame((frame) => {
  const words = wordsOf(frame);
  if (words.some((word) => ALLOCATING_WORD.test(word)) || ALLOCATING_LAST_WORD.test(words.at(-1) ?? "")) return true;
  if (namesARefill(frame)) return true;
  // A lone `new` is a constructor, and `alloc_session` says what the memory is for.
  const isAllAboutMemory = words.every((word) => MEMORY.has(word) || FILLERS.has(word));
  return words.length > 1 && isAllAboutMemory && words.some((word) => MEMORY.has(word));
});

/** `add_blocks`, `allocate_page`: a pool gets more room. */
export function namesARefill(frame: Frame): boolean {
  return /^(?:add|new|alloc|allocate) (?:block|chunk|slab|page)s?$/.test(wordsOf(frame).slice(-2).join(" "));
}

/** Without a library's prefix, and with the class's name where the method's own is one word. */
function jobWords(frame: Frame): readonly string[] {
  const own = wordsOf(frame);
  const words = own.length === 1 ? [...splitWords(symbolName(frame).split("::").at(-2) ?? "").slice(-1), ...own] : own;
  const hasPrefix = words.length > 2 && words[0].length <= LONGEST_PREFIX && !STRUCTURES.has(words[0]);
  return hasPrefix ? words.slice(1) : words;
}

/** `jv_object_set`, `NewElement`, `list_insert`: an operation on a data structure, with no word of its purpose. */
export function namesAStructure(frame: Frame): boolean {
  const words = jobWords(frame);
  return words.length === 2 && (STRUCTURES.has(words[0]) || (STRUCTURES.has(words[1]) && isVerbOfMaking(words[0])));
}

function isVerbOfMaking(word: string): boolean {
  return MAKING.has(word) || word === "set";
}

/** `string_new`, `Buffer::grow`, `dup_str`: a generic constructor, whose memory is its caller's. */
export function namesAConstructor(frame: Frame): boolean {
  // Inlined, a constructor loses even the name of its type.
  return (
    NAMELESS_CONSTRUCTOR.test(symbolName(frame)) ||
    (namesAStructure(frame) && jobWords(frame).some((word) => MAKING.has(word)))
  );
}

/** `open_session` says what memory is for. `push`, `grow_table` and `operator[]` could be any container's. */
export function namesAPurpose(frame: Frame): boolean {
  return wordsOf(frame).length > 1 && !namesStorage(frame);
}

export function namesStorage(frame: Frame): boolean {
  return wordsOf(frame).some((word) => [MAKING, STRUCTURES, MEMORY].some((known) => known.has(word)));
}

/** A bare verb that puts something into any container. */
export function namesAContainerMethod(frame: Frame): boolean {
  return /^(?:add|insert|put|push|emplace|append)(?: back| front)?$/.test(wordsOf(frame).join(" "));
}
