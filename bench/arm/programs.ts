import { pickerFor, seededRandom } from "../random.ts";

/** For each function, those it really calls. One that calls none allocates. */
export type CallGraph = Record<string, string[]>;

export interface Build {
  readonly name: string;
  readonly flags: readonly string[];
  /** The lower layers go into a shared library. */
  readonly library?: boolean;
  /** The last call of a function becomes a jump, which leaves no frame. */
  readonly tailCalls?: boolean;
  readonly cpp?: boolean;
}

export const BUILDS: readonly Build[] = [
  { name: "thumb", flags: ["-mthumb", "-O1"] },
  { name: "arm", flags: ["-marm", "-O1"] },
  { name: "thumb-no-pie", flags: ["-mthumb", "-O2", "-no-pie", "-fno-pie"] },
  { name: "arm-no-pie-O0", flags: ["-marm", "-O0", "-no-pie", "-fno-pie"] },
  { name: "thumb-library", flags: ["-mthumb", "-O1"], library: true },
  { name: "arm-library", flags: ["-marm", "-O2"], library: true },
  { name: "tail-calls", flags: ["-mthumb", "-O2"], tailCalls: true },
  { name: "cpp", flags: ["-mthumb", "-O1"], cpp: true },
];

const LAYER_SIZES = [8, 6, 5, 3];
const LIBRARY_LAYERS = 2;
const FRAME_BYTES = [8, 24, 64, 120, 200];

/** Layers of functions whose untouched local arrays keep the return addresses of finished calls. */
export function generateProgram(seed: number, build: Build): { program: string; library: string; calls: CallGraph } {
  const random = seededRandom(seed);
  const pick = pickerFor(random);
  const calls: CallGraph = {};
  const layers = LAYER_SIZES.map((size, layer) => Array.from({ length: size }, (_, i) => `f${layer}_${i}`));
  const code = layers.map((names, layer) =>
    names.map((name) => {
      const callees =
        layer === 0
          ? []
          : [...new Set([pick(layers[layer - 1]), pick(layers[layer - 1]), pick(layers.slice(0, layer).flat())])];
      calls[name] = callees;
      const size = 40 + Math.floor(random() * 300);
      const allocation = `sink = ${build.cpp ? `new char[${size}]` : `malloc(${size})`};`;
      const body = layer === 0 ? allocation : callees.map((callee) => `${callee}();`).join(" work++; ");
      const isTail = build.tailCalls && layer > 0 && random() < 0.5;
      return `__attribute__((noipa)) void ${name}(void) { volatile char local[${pick(FRAME_BYTES)}]; local[0] = 1; ${body} ${isTail ? "" : "work++;"} }`;
    }),
  );
  calls.main = layers[layers.length - 1];
  const head = [
    "#include <stdlib.h>",
    "static void *volatile sink; static volatile int work;",
    ...layers.flat().map((name) => `void ${name}(void);`),
  ];
  const main = `int main(void) { for (int i = 0; i < 120; i++) { ${calls.main.map((name) => `${name}();`).join(" ")} } return 0; }`;
  const split = build.library ? LIBRARY_LAYERS : 0;
  return {
    program: [...head, ...code.slice(split).flat(), main, ""].join("\n"),
    library: [...head, ...code.slice(0, split).flat(), ""].join("\n"),
    calls,
  };
}
