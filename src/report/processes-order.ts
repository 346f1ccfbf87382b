/** A shell sorts `massif.out.1000` before `massif.out.999`, but a parent has to come before its children. */
export function inProcessOrder(names: readonly string[]): readonly string[] {
  const areOneGlob = names.every((name, i) => i === 0 || (names[i - 1] <= name && stem(name) === stem(names[0])));
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  return areOneGlob ? names.toSorted((a, b) => (padded(a) < padded(b) ? -1 : 1)) : names;
}

function stem(name: string): string {
  return name.replace(/\d+/g, "");
}
