import { baseName, type Frame, functionName, perFrame, UNNAMED, unqualifiedName } from "../../profile/frames.ts";

/**
 * What a frame is to someone looking for the line to fix:
 * - `library`: a standard library or runtime, never the line to fix;
 * - `allocator`: a wrapper that only hands memory on, such as `xmalloc`;
 * - `lambda`: better known by the function that runs it;
 * - `unnamed`: no symbol;
 * - `installed`: a named function of a system library without source;
 * - `own`: everything else;
 * - `marker`: not a function at all.
 */
export type Role = "marker" | "library" | "allocator" | "lambda" | "unnamed" | "installed" | "own";

function anyOf(words: string): string {
  return `(?:${words.trim().split(/\s+/).join("|")})`;
}

const LIBRARY_OBJECT = new RegExp(
  `^${anyOf(String.raw`ld ld64 libc libm libdl librt libpthread libresolv libnss_\w+ libgcc_s libstdc\+\+ libc\+\+ libc\+\+abi
    libuClibc libgfortran libstd libsystem_\w+ vgpreload_\w+`)}[-.]`,
);

const LIBRARY_SCOPE = new RegExp(
  `^(?:${anyOf(`std __gnu_cxx __cxxabiv1 boost absl alloc core hashbrown smallvec QtPrivate QHashPrivate
    Q(?:Array|List|Vector|Hash|Map|LinkedList)Data(?:Base|Pointer)? QTypedArrayData QVector QList QHash QMap QSet QString
    QByteArray QVarLengthArray`)}::|${anyOf("runtime heap mem array_list hash_map posix")}\\.|operator new)`,
);

const LIBRARY_FUNCTION = new RegExp(
  `^${anyOf(String.raw`_dl_\w+ _IO_\w+ _nl_\w+ _nss_\w+ _int_\w+ _M_\w+ _S_\w+ __(?!\w*_MOD_|static_init)\w+ _start \(below\smain\)
    UnknownInlinedFun start_thread clone3? call_init mmap(?:64)? mremap s?brk sysmalloc\w* v?asprintf getline getdelim
    f(?:d|re)?open(?:64)? (?:fd)?opendir scandir realpath setlocale newlocale pthread_create dlopen getaddrinfo
    regcomp qsort(?:_r)? tsearch v?[fs]?n?printf puts fputs fgets fread fwrite`)}$`,
);

/** glibc's own sources, which show when its debug information is installed. */
const LIBC_SOURCE = new RegExp(
  `^${anyOf(String.raw`dl-[\w-]+ rtld[\w-]* libc[-_]start\w* allocatestack pthread_\w+ filedoalloc wfiledoalloc genops fileops
    strops io(?:f[a-z]+|getdelim|puts) vfprintf[\w-]* vasprintf opendir gconv\w* loadlocale findlocale loadarchive
    localealias l10nflist dcigettext loadmsgcat finddomain bindtextdom tzfile tzset regex_internal regcomp regexec
    nsswitch nss_\w+ getXXbyYY\w* msort dlerror`)}\\.[ch]$`,
);

/** An inlined frame has lost its scope, so only its file tells that it belongs to a standard library. */
const LIBRARY_SOURCE = new RegExp(
  `^(?:${anyOf(String.raw`stl_\w+ (?:new_)?allocator alloc_traits allocator_traits allocated_ptr basic_string hashtable\w*
    unordered_(?:map|set) shared_ptr\w* unique_ptr std_(?:function|thread) invoke forward_list ranges_\w+ regex\w*
    uninitialized_algorithms construct_at allocate\w* q(?:vector|list|hash|map|string|bytearray|arraydata\w*)`)}\\.h|\\w+\\.tcc|${anyOf(
    String.raw`vector string map set list deque queue stack memory new functional tuple optional variant any sstream
    future thread unordered_(?:map|set) __\w+`,
  )}|${anyOf(String.raw`alloc raw_vec boxed rc sync string slice str vec vec_deque spec_\w+ iterator collect option result
    function panic panicking rt raw hack borrow once(?:_lock)? local backtrace accum`)}\\.rs)$`,
);

/** Rust's collections live in files called `mod.rs` or `map.rs`, as anyone's code may. */
const RUST_SHARED_SOURCE = /^(?:mod|map|set|node|entry|unix|macros|range|fmt)\.rs$/;
const RUST_COLLECTION_METHOD = new RegExp(
  `^${anyOf(String.raw`(?:try_)?with_capacity\w* (?:try_)?reserve\w* push(?:_back|_front|_mut)? extend\w* append_elements
    from_(?:iter|elem) resize\w* grow\w* fallible_\w+ new_uninit\w* prepare_resize find_or_find_insert\w* to_vec
    (?:try_)?fold for_each format`)}$`,
);
const RUST_LIBRARY_TYPE = /\b(?:alloc::alloc::Global|RandomState)>$/;

/** Where debug information keeps whole paths. */
const LIBRARY_FOLDER = /(?:^|\/)library\/(?:alloc|core|std)\/src\/|\/include\/c\+\+\/|\/hashbrown-\d/;

const SYSTEM_FOLDER = /^\/(?:usr\/(?:local\/)?)?lib(?:32|64)?\//;

const ALLOCATING_WORD = /^[a-z]{0,4}(?:(?:m|c|re|z)alloc(?:array|ate)?|memalign|strn?dup|memdup|wcsdup)$/;
const ALLOCATING_LAST_WORD = /^(?:[a-z]{0,2}alloc|allocate|xnew)$/;
const MEMORY_WORDS = new Set("alloc allocate new mem memory bytes".split(" "));
const NEUTRAL_WORDS = new Set(
  "get make do try safe checked raw aligned zeroed zero impl internal helper wrapper or die obj object array".split(
    " ",
  ),
);

/** Whether the name alone says "I hand out memory": `xmalloc`, `pool_alloc`, `sqlite3Malloc`, `mem_get`. */
export function namesAnAllocator(frame: Frame): boolean {
  const words = unqualifiedName(frame)
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  if (words.some((word) => ALLOCATING_WORD.test(word)) || ALLOCATING_LAST_WORD.test(words.at(-1) ?? "")) return true;
  // A lone `new` is a constructor, and `alloc_session` says what the memory is for.
  const isAllAboutMemory = words.every((word) => MEMORY_WORDS.has(word) || NEUTRAL_WORDS.has(word));
  return words.length > 1 && isAllAboutMemory && words.some((word) => MEMORY_WORDS.has(word));
}

function isLibrary(frame: Frame): boolean {
  if (frame.object !== null && LIBRARY_OBJECT.test(baseName(frame.object))) return true;
  const name = functionName(frame);
  if (LIBRARY_SCOPE.test(name) || LIBRARY_FUNCTION.test(name)) return true;
  // Without inline information, a function of the program can carry the file of a header it inlined.
  if (frame.file === null || name.includes("::") || /\)( const)?$/.test(frame.name.replace("operator()", "")))
    return false;
  if (LIBRARY_FOLDER.test(frame.file)) return true;
  const file = baseName(frame.file);
  if (RUST_SHARED_SOURCE.test(file)) return RUST_COLLECTION_METHOD.test(name) || RUST_LIBRARY_TYPE.test(frame.name);
  return name !== "main" && (LIBRARY_SOURCE.test(file) || LIBC_SOURCE.test(file));
}

/** Past the start of the program the unwinder reads `argc` and `argv` as frames: a small number, then stack addresses. */
function isUnwinderDebris({ name, object, address }: Frame): boolean {
  if (name !== UNNAMED || object !== null || address === null) return false;
  return address < 4096 || /^(?:1ff[ef]\w{6}|7f[ef]\w{6}|ff[ef]\w{6}|[bf]e\w{6})$/.test(address.toString(16));
}

function findRole(frame: Frame): Role {
  if (frame.kind !== "code") return "marker";
  if (isLibrary(frame) || isUnwinderDebris(frame)) return "library";
  if (frame.name === UNNAMED) return "unnamed";
  if (namesAnAllocator(frame)) return "allocator";
  if (/(?:^operator\(\)|\{(?:lambda|\{?closure)[^:]*|\$_\d+::operator\(\))$/.test(functionName(frame))) return "lambda";
  return frame.object !== null && SYSTEM_FOLDER.test(frame.object) ? "installed" : "own";
}

export const roleOf: (frame: Frame) => Role = perFrame(findRole);

/** The frames that the program's owner would recognise, or all of them if there are none. */
export function withoutLibraryFrames(frames: readonly Frame[]): readonly Frame[] {
  const own = frames.filter((frame) => roleOf(frame) !== "library");
  return own.some((frame) => frame.kind === "code") ? own : frames;
}
