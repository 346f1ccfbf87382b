/** What is known of the standard libraries of C, C++ and Rust. Other libraries are told by evidence, in owners.ts. */
import { baseName, type Frame, perFrame, symbolName, UNNAMED } from "../../profile/frames.ts";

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

/** The functions of the C library that take memory, and run none of the program's code. */
const LIBC_ALLOCATING = new RegExp(
  `^${anyOf(String.raw`v?[adfs]?n?w?printf v?[fs]?scanf puts fputs fgets fread fwrite getline getdelim setvbuf
    f(?:d|re|mem)?open(?:64)? open_w?memstream popen tmpfile(?:64)? tempnam (?:fd)?opendir scandir(?:at)?(?:64)? fts(?:64)?_\w+
    glob(?:64)? wordexp realpath canonicalize_file_name getcwd get_current_dir_name setenv putenv
    (?:set|new|dup)locale iconv_open catopen d?c?n?gettext tzset localtime(?:_r)? regcomp regexec re_compile_pattern
    getaddrinfo getifaddrs if_nameindex gethostby\w+ get(?:pw|gr)(?:nam|uid|gid|ent)(?:_r)? getgrouplist res_n?init
    pthread_(?:create|getattr_np|attr_set\w+|setspecific) timer_create sem_open posix_spawn\w* backtrace(?:_symbols)?
    hcreate(?:_r)? tsearch (?:arg|env)z_\w+ _?obstack_\w+ openlog v?syslog`)}(?:@.*)?$`,
);

const LIBRARY_FUNCTION = new RegExp(
  `^${anyOf(String.raw`_dl_\w+ _IO_\w+ _nl_\w+ _nss_\w+ _int_\w+ _M_\w+ _S_\w+ __(?!\w*_MOD_|static_init)\w+ _start \(below\smain\)
    UnknownInlinedFun start_thread clone3? call_init mmap(?:64)? mremap s?brk sysmalloc\w* dlopen qsort(?:_r)? \w+@@?GLIBC\S+`)}$`,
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

/** Valgrind loads shared libraries from this address up, and an executable below it. */
const SHARED_CODE = 0x4000000;

/** Whatever such a function calls is the C library's too. A function of that name in the executable is the program's. */
export function isLibcCall(frame: Frame): boolean {
  return (frame.address ?? SHARED_CODE) >= SHARED_CODE && LIBC_ALLOCATING.test(frame.name);
}

function isLibrary(frame: Frame): boolean {
  if (frame.object !== null && LIBRARY_OBJECT.test(baseName(frame.object))) return true;
  const name = symbolName(frame);
  if (LIBRARY_SCOPE.test(name) || LIBRARY_FUNCTION.test(name) || isLibcCall(frame)) return true;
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

/** Part of a standard library, the loader or the start-up code. */
export const isStandard: (frame: Frame) => boolean = perFrame(
  (frame) => frame.kind === "code" && (isLibrary(frame) || isUnwinderDebris(frame)),
);

/** Whether a file is one of a standard library's, whatever function is said to be in it. */
export function isStandardFile(file: string): boolean {
  return LIBRARY_FOLDER.test(file) || LIBRARY_SOURCE.test(baseName(file));
}
