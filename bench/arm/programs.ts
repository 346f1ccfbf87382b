import { pickerFor, type Random, seededRandom } from "../random.ts";

export interface Build {
  readonly name: string;
  readonly flags: readonly string[];
  /** The lower layers go into a shared library. */
  readonly library?: boolean;
  readonly cpp?: boolean;
}

export const BUILDS: readonly Build[] = [
  { name: "c-thumb", flags: ["-mthumb", "-O2"] },
  { name: "c-arm", flags: ["-marm", "-O2"] },
  { name: "c-small-no-pie", flags: ["-mthumb", "-Os", "-no-pie", "-fno-pie"] },
  { name: "c-library", flags: ["-mthumb", "-O2"], library: true },
  { name: "cpp-thumb", flags: ["-mthumb", "-O2"], cpp: true },
  { name: "cpp-arm-no-pie", flags: ["-marm", "-O2", "-no-pie", "-fno-pie"], cpp: true },
  { name: "cpp-O0", flags: ["-mthumb", "-O0"], cpp: true },
  { name: "cpp-library", flags: ["-mthumb", "-O2"], cpp: true, library: true },
];

const LAYERS = 5;
const LIBRARY_LAYERS = 2;
/** Untouched local arrays keep the return addresses of finished calls, and the largest cross a page. */
const LOCAL_BYTES = [0, 0, 0, 0, 0, 16, 32, 64, 128, 256, 1024];

const HEAD = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define APART __attribute__((noipa))
typedef void (*handler)(int);
struct signal { int count; handler handlers[3]; };
extern void *volatile kept;
extern volatile int work;
int chance(int in);
void note(int n);
void *xmalloc(size_t size);
void emit(struct signal *signal, int n);`;

const CPP_HEAD = "#include <functional>\n#include <map>\n#include <string>\n#include <vector>";

const HELPERS = `void *volatile kept;
volatile int work;
APART int chance(int in) { static unsigned state = 1; state = state * 1103515245u + 12345u; return (state >> 16) % in; }
APART void note(int n) { char text[64]; work += snprintf(text, sizeof text, "event %d", n); }
APART void *xmalloc(size_t size) { void *block = malloc(size); if (!block) abort(); return block; }
APART void emit(struct signal *signal, int n) { for (int i = 0; i < signal->count; i++) signal->handlers[i](n); }`;

/** Writes a daemon from `main` down. Each statement has a line to itself, so that a wrong call site shows. */
class Writer {
  readonly declarations: string[] = [];
  readonly definitions: string[][] = Array.from({ length: LAYERS + 1 }, () => []);
  private readonly shared: string[][] = Array.from({ length: LAYERS }, () => []);
  private readonly pick: <T>(items: readonly T[]) => T;
  private names = 0;

  constructor(
    private readonly random: Random,
    private readonly cpp: boolean,
  ) {
    this.pick = pickerFor(random);
  }

  body(layer: number): string {
    const local = this.pick(LOCAL_BYTES);
    const lines = local ? [`volatile char local[${local}]; local[0] = 1;`] : [];
    if (this.random() < 0.3) lines.push("note(n);");
    if (layer === 0 || this.random() < 0.15) lines.push(this.allocation());
    const calls = layer === 0 ? 0 : layer === LAYERS ? 3 : this.pick([1, 2, 2]);
    for (let i = 0; i < calls; i++) {
      const call = this.call(this.random() < 0.75 ? layer - 1 : Math.floor(this.random() * layer));
      lines.push(this.random() < 0.4 ? `if (chance(2)) ${call}` : call);
    }
    // Without this the last call becomes a jump, which leaves no frame.
    if (layer === 0 || this.random() < 0.7) lines.push("work++;");
    return `{\n  ${lines.join("\n  ")}\n}`;
  }

  private allocation(): string {
    const size = 40 + Math.floor(this.random() * 300);
    const inC = [`malloc(${size})`, `calloc(1, ${size})`, `xmalloc(${size})`, `strdup("${"x".repeat(size >> 2)}")`];
    const inCpp = [
      `kept = new char[${size}];`,
      `kept = new std::string(${size}, 'x');`,
      "static auto *seen = new std::vector<long long>; seen->push_back(n);",
      "static auto *index = new std::map<int, int>; (*index)[index->size()] = n;",
    ];
    return this.cpp && this.random() < 0.7 ? this.pick(inCpp) : `kept = ${this.pick(inC)};`;
  }

  private call(layer: number): string {
    if (this.random() < 0.65) return `${this.plainFunction(layer)}(n);`;
    const name = `via${this.names++}`;
    const several = (make: () => string): string[] => Array.from({ length: this.pick([2, 2, 3]) }, make);
    const global = (declaration: string, value: string): void => {
      this.declarations.push(`extern ${declaration};`);
      this.definitions[layer].push(`${declaration} = ${value};`);
    };
    const kind = this.pick(this.cpp ? ["virtual", "virtual", "function", "table"] : ["table", "table", "signal"]);
    if (kind === "signal") {
      const handlers = several(() => this.newFunction(layer));
      global(`struct signal ${name}`, `{ ${handlers.length}, { ${handlers.join(", ")} } }`);
      return `emit(&${name}, n);`;
    }
    if (kind === "table") {
      const handlers = several(() => this.newFunction(layer));
      global(`handler ${name}[]`, `{ ${handlers.join(", ")} }`);
      return `${name}[chance(${handlers.length})](n);`;
    }
    if (kind === "function") {
      global(`std::function<void(int)> ${name}`, `[](int n) ${this.body(layer)}`);
      return `${name}(n);`;
    }
    const others = Array.from({ length: this.pick([0, 1, 2, 3]) }, (_, i) => `virtual void other${i}() { work++; }`);
    this.declarations.push(
      `struct I${name} { virtual ~I${name}() {} ${others.join(" ")} virtual void run(int) = 0; };`,
    );
    const objects = several(() => {
      const type = `C${this.names++}`;
      const method = `void on${type}(int n) ${this.body(layer)}\nvoid run(int n) override { on${type}(n); }`;
      this.definitions[layer].push(`struct ${type} : I${name} {\n${method}\n} the${type};`);
      return `&the${type}`;
    });
    global(`I${name} *${name}[]`, `{ ${objects.join(", ")} }`);
    return `${name}[chance(${objects.length})]->run(n);`;
  }

  private plainFunction(layer: number): string {
    if (this.shared[layer].length > 2 && this.random() < 0.4) return this.pick(this.shared[layer]);
    const name = this.newFunction(layer);
    this.shared[layer].push(name);
    return name;
  }

  private newFunction(layer: number): string {
    const name = `f${layer}_${this.names++}`;
    const definition = `${this.random() < 0.8 ? "APART " : ""}void ${name}(int n) ${this.body(layer)}`;
    this.declarations.push(`void ${name}(int n);`);
    this.definitions[layer].push(definition);
    return name;
  }
}

/** About a third of the calls go through a handler table, a signal, a virtual method or a `std::function`. */
export function generateProgram(seed: number, build: Build): { program: string; library: string } {
  const writer = new Writer(seededRandom(seed), build.cpp ?? false);
  const main = `APART void serve(int n) ${writer.body(LAYERS)}\nint main(void) { for (int n = 0; n < 150; n++) serve(n); return 0; }`;
  const head = [HEAD, build.cpp ? CPP_HEAD : "", ...writer.declarations];
  const lower = [HELPERS, ...writer.definitions.slice(0, LIBRARY_LAYERS).flat()];
  const upper = [...writer.definitions.slice(LIBRARY_LAYERS).flat(), main];
  return {
    program: [...head, ...(build.library ? [] : lower), ...upper, ""].join("\n"),
    library: [...head, ...lower, ""].join("\n"),
  };
}
