const RUST_HASH = /::h[0-9a-f]{16}(?: \(\.llvm\.\d+\))?$/;

/** LLVM spells lambdas and clones differently from the GNU demangler, which Valgrind uses. */
export function spellAsValgrind(name: string): string {
  return name
    .replace(
      /'lambda(\d*)'(\((?:[^()]|\([^()]*\))*\))/g,
      (_, index: string, parameters: string) => `{lambda${parameters}#${index ? Number(index) + 2 : 1}}`,
    )
    .replace(/ \((\.[\w.]+)\)$/, " [clone $1]");
}

/** Valgrind gives an inlined function without its scope, return type and parameters: `push_back`, `make<int>`. */
export function inlinedName(demangled: string): string {
  const name = spellAsValgrind(demangled)
    .replace(RUST_HASH, "")
    .replace(/(?<=\))(?: (?:const|volatile|&&?|\[clone [^\]]*\]))+$/, "")
    .replaceAll(/\[abi:\w+\]/g, "");
  const end = name.endsWith(")") && name !== "operator()" ? groupStart(name, name.length, "(", ")") : name.length;
  const operator = /(?:^|::| )(operator(?:\(\)|[-+*/%^&|~!=<>,[\]]+(?: ?<.*>)?| [^()]+))$/.exec(name.slice(0, end));
  if (operator) return operator[1];
  const bare = name[end - 1] === ">" ? groupStart(name, end, "<", ">") : end;
  const own = /[^: ]+$/.exec(name.slice(Math.max(0, bare - 1000), bare))?.[0];
  return own
    ? own
        .replace(/^[*&]+/, "")
        .replaceAll("$u7b$", "{")
        .replaceAll("$u7d$", "}")
        .replace(/^_\{/, "{") + name.slice(bare, end)
    : demangled;
}

/** Where the bracket opens that closes just before `end`. */
function groupStart(name: string, end: number, open: string, close: string): number {
  for (let at = end - 1, depth = 0; at >= 0; at--) {
    if (name[at] === close) depth++;
    else if (name[at] === open && --depth === 0) return at;
  }
  return end;
}
