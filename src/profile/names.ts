const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "<": ">", "[": "]", "{": "}" };
const OPERATOR =
  /operator(?:\(\)|\[\]|""\s?\w+|<=>|->\*?|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%^&|~!=<>]=?|,| (?:new|delete)(?:\[\])?)/y;
const QUALIFIERS = /(?: (?:const|volatile|noexcept)\b| &&?)+/y;
const COMPILER_SUFFIX = /(?:\.(?:part|isra|constprop|cold|lto_priv|llvm|localalias)(?:\.\d+)?)+$|@@?[\w.]+$/;
const RUST_HASH = /::h[0-9a-f]{16}$/;
const RUST_ESCAPES: Readonly<Record<string, string>> = {
  LT: "<",
  GT: ">",
  LP: "(",
  RP: ")",
  RF: "&",
  BP: "*",
  C: ",",
  SP: "@",
};

/**
 * Drops the return type, template arguments and parameters of a C++ or Rust name, and keeps its scope:
 * `void a::B<int>::f(int) const` becomes `a::B::f`. Names cut short, with brackets left open, are fine.
 */
export function shortenName(fullName: string): string {
  // Old versions of Valgrind leave the names of static C++ functions mangled.
  const local = /^_ZL(\d+)(\w+)/.exec(fullName);
  if (local) return local[2].slice(0, Number(local[1])) || fullName;
  if (/^[\w:]+$/.test(fullName) && !fullName.startsWith("_ZN")) return fullName.replace(RUST_HASH, "");
  if (fullName === "(below main)" || /^[-+]\[/.test(fullName)) return fullName;
  const name = demangleRust(fullName.replace(COMPILER_SUFFIX, "")).replace(RUST_HASH, "");
  const short = stripBrackets(resolveRustImpl(name))
    .replace(/:{4,}/g, "::")
    .replace(/^::|::$/g, "")
    .replace(/\bstd::__(?:cxx11|1|ndk1)::/, "std::")
    .replace(/(\{lambda[^}]*\})::operator\(\)$/, "$1");
  return short || fullName;
}

/** Like `shortenName`, but it shows where arguments were: `a::B<…>::f(…)`. */
export function elideArguments(fullName: string): string {
  const short = shortenName(fullName);
  const elided = stripBrackets(fullName, true);
  return shortenName(elided) === short ? elided : `${short}<…>`;
}

/** A closure or a call operator means nothing without the scope that it belongs to. */
export const NEEDS_ITS_SCOPE = /^(?:\{|operator\(\))/;

export function withoutScope(name: string): string {
  const segments = name.split("::");
  const own = segments.findLastIndex((segment) => !NEEDS_ITS_SCOPE.test(segment));
  return segments.slice(Math.max(0, own)).join("::");
}

const FORTRAN_FILE = /\.f(?:or|pp|\d\d)?$/i;

/** `solver::relax` for a module's procedure as GNU, LLVM and Intel Fortran spell it. */
export function fortranName(symbol: string, file: string | null): string | undefined {
  const match =
    /^__([a-z][\w.]*?)_MOD_(\w+)$/.exec(symbol) ??
    /^_QM([a-z\d_]+)P([a-z\d_]+)$/.exec(symbol) ??
    (FORTRAN_FILE.test(file ?? "") ? /^(\w+?)_mp_(\w+)_$/.exec(symbol) : null);
  return match ? `${match[1]}::${match[2]}` : undefined;
}

function stripBrackets(name: string, leavesMarks: boolean = false): string {
  let short = "";
  for (let at = 0; at < name.length; ) {
    const char = name[at];
    const operator = operatorAt(name, at);
    if (operator) {
      short += operator;
      at += operator.length;
      // A space only keeps `operator<` apart from its template arguments.
      if (name.startsWith(" <", at)) at++;
    } else if (char in CLOSERS) {
      const end = skipGroup(name, at);
      const mark = leavesMarks && char !== "[" ? `${char}${end - at > 2 ? "…" : ""}${CLOSERS[char]}` : "";
      short += keptOfGroup(name.slice(at, end), short) || mark;
      QUALIFIERS.lastIndex = end;
      at = QUALIFIERS.test(name) ? QUALIFIERS.lastIndex : end;
    } else if (char === " ") {
      const isConversion = /\boperator( |$)/.test(short.slice(-80));
      if (isConversion) short += char;
      else if (name[at + 1] !== "[") short = "";
      at++;
    } else {
      short += char;
      at++;
    }
  }
  return short;
}

function keptOfGroup(group: string, before: string): string {
  if (group.startsWith("{lambda")) return `{lambda${/#\d+(?=\}$)/.exec(group)?.[0] ?? ""}}`;
  if (group.startsWith("{")) return group.endsWith("}") ? group : `${group}}`;
  const startsSegment = before === "" || before.endsWith("::");
  if (startsSegment && /^[(<]lambda\b/.test(group)) return "{lambda}";
  // Go spells a method's receiver `pkg.(*T).name`.
  return before.endsWith(".") ? group : "";
}

function operatorAt(name: string, at: number): string | undefined {
  if (name[at] !== "o" || /\w/.test(name[at - 1] ?? "")) return undefined;
  OPERATOR.lastIndex = at;
  return OPERATOR.exec(name)?.[0];
}

/** The index after the bracket that closes the one at `start`, or the end of the name. */
function skipGroup(name: string, start: number): number {
  const open = [CLOSERS[name[start]]];
  for (let at = start + 1; at < name.length; at++) {
    const char = name[at];
    const expected = open[open.length - 1];
    const operator = operatorAt(name, at);
    if (operator) at += operator.length - 1;
    else if (char === "-" && name[at + 1] === ">") at++;
    else if (char === expected) open.pop();
    // Inside round brackets `<` may be a comparison.
    else if (char in CLOSERS && (char !== "<" || expected === ">")) open.push(CLOSERS[char]);
    if (open.length === 0) return at + 1;
  }
  return name.length;
}

/** `<Type as Trait>::f` is named after the type, or after the trait where the type is only a parameter. */
function resolveRustImpl(name: string): string {
  if (!name.startsWith("<") || name.startsWith("<lambda")) return name;
  const end = skipGroup(name, 0);
  const inside = name.slice(1, name[end - 1] === ">" ? end - 1 : end);
  let split = 0;
  while (split < inside.length && !inside.startsWith(" as ", split)) {
    split = inside[split] in CLOSERS ? skipGroup(inside, split) : split + 1;
  }
  const type = inside.slice(0, split).replace(/^(?:&|\*const |\*|mut |dyn )+/, "");
  const trait = inside.slice(split + " as ".length);
  return (/^\w+::/.test(type) || !trait ? type : trait) + name.slice(end);
}

/** Valgrind leaves a legacy Rust symbol mangled when LLVM has added a suffix to it. */
export function demangleRust(name: string): string {
  if (!/^_ZN.*17h[0-9a-f]{16}E$/.test(name)) return name;
  const segments: string[] = [];
  for (let at = "_ZN".length; at < name.length - 1; ) {
    const digits = /^\d+/.exec(name.slice(at, at + 6))?.[0];
    if (!digits) return name;
    at += digits.length;
    segments.push(name.slice(at, at + Number(digits)).replace(/^_\$/, "$"));
    at += Number(digits);
  }
  return segments
    .join("::")
    .replaceAll("..", "::")
    .replace(/\$u([0-9a-f]{2})\$/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\$([A-Z]{1,2})\$/g, (whole, code: string) => RUST_ESCAPES[code] ?? whole);
}
