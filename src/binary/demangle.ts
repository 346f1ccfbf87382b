import { demangleRust } from "../profile/names.ts";

function pairs(text: string): ReadonlyMap<string, string> {
  return new Map(text.split(/,\s+/).map((pair) => [pair.slice(0, 2), pair.slice(3)]));
}

const STANDARD_NAMES = pairs(`St:std, Sa:std::allocator, Sb:std::basic_string, Ss:std::string, Si:std::istream,
  So:std::ostream, Sd:std::iostream`);
const INLINE_NAMESPACE = /^__(?:cxx11|1|ndk1)$/;
const OPERATORS = pairs(`nw: new, na: new[], dl: delete, da: delete[], ps:+, ng:-, ad:&, de:*, co:~, pl:+, mi:-, ml:*,
  dv:/, rm:%, an:&, or:|, eo:^, aS:=, pL:+=, mI:-=, mL:*=, dV:/=, rM:%=, aN:&=, oR:|=, eO:^=, ls:<<, rs:>>, lS:<<=,
  rS:>>=, eq:==, ne:!=, lt:<, gt:>, le:<=, ge:>=, ss:<=>, nt:!, aa:&&, oo:||, pp:++, mm:--, pm:->*, pt:->, cl:(), ix:[]`);

/**
 * The scope and name of a C++ or Rust function, for when no tool is at hand: `_ZN3app4feedIiEEvT_` is `app::feed`.
 * Types are skipped, not spelled out. A symbol that is not understood comes back as it is.
 */
export function demangleName(symbol: string): string {
  const plain = symbol.replace(/\.(?:[a-z_]+\.?\d*)+$/, "");
  const rust = demangleRust(plain);
  if (rust !== plain) return rust.replace(/::h[0-9a-f]{16}$/, "");
  const thunk = /^_Z(?:T(?:hn?\d+_|vn?\d+_n?\d+_))?/.exec(symbol);
  if (!thunk) return symbol;
  try {
    return new NameReader(symbol, thunk[0].length)
      .name()
      .filter((part) => !INLINE_NAMESPACE.test(part))
      .join("::");
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return symbol;
    throw error;
  }
}

/** Follows the grammar of names in the Itanium C++ ABI. */
class NameReader {
  constructor(
    private readonly text: string,
    private at: number,
  ) {}

  name(): string[] {
    if (this.take(/Z/y)) {
      const outer = this.name();
      this.skipToEnd();
      return [...outer, ...this.name()];
    }
    const scope: string[] = [];
    if (this.take(/N[rVK]*[RO]?/y)) {
      while (!this.take(/E/y)) scope.push(this.part(scope));
      return scope;
    }
    if (this.take(/St/y)) scope.push("std");
    return [...scope, this.part(scope)];
  }

  private part(scope: readonly string[]): string {
    const part = this.barePart(scope.at(-1)?.replace(/.*::/, "") ?? "");
    while (this.take(/B(?=\d)/y)) this.identifier();
    if (this.take(/I/y)) this.skipToEnd();
    this.take(/M/y);
    return part;
  }

  private barePart(className: string): string {
    this.take(/L/y);
    const identifier = this.identifier();
    if (identifier) return identifier.startsWith("_GLOBAL__N") ? "(anonymous namespace)" : identifier;
    if (this.take(/C\d/y)) return className;
    if (this.take(/D\d/y)) return `~${className}`;
    if (this.take(/Ul/y)) {
      this.skipToEnd();
      const index = this.take(/\d*_/y)?.slice(0, -1);
      return `{lambda#${index ? Number(index) + 2 : 1}}`;
    }
    const code = this.take(/../y) ?? "";
    const known = STANDARD_NAMES.get(code) ?? (OPERATORS.has(code) ? `operator${OPERATORS.get(code)}` : undefined);
    if (known === undefined) throw new SyntaxError();
    return known;
  }

  private identifier(): string | undefined {
    const length = Number(this.take(/\d+/y) ?? 0);
    this.at += length;
    return length > 0 ? this.text.slice(this.at - length, this.at) : undefined;
  }

  /** Passes types and template arguments, up to the `E` that closes them. */
  private skipToEnd(): void {
    const open = ["I"];
    while (open.length > 0) {
      if (this.take(/L[a-z]n?[\da-f]*E|[ST][\dA-Z]*_|S[a-z]|A\d*_|Ut\d*_|fp\d*_|[CD]\d|D[^tT]/y)) continue;
      // The value of an enumerator, or the number after a lambda's parameters, is no length.
      if ((open.at(-1) === "L" && this.take(/n?\d+(?=E)/y)) || this.identifier()) continue;
      const opener = this.take(/[NIJXFZL]|D[tT]|Ul/y);
      if (opener) {
        // Inside a name, L only marks internal linkage.
        if (opener !== "L" || !["N", "Z"].includes(open[open.length - 1])) open.push(opener);
      } else if (this.take(/E/y)) {
        if (open.pop() === "Ul") this.take(/\d*_/y);
      } else if (!this.take(/./y)) throw new SyntaxError();
    }
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    this.at += match?.length ?? 0;
    return match;
  }
}
