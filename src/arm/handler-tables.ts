import { functionAt } from "../binary/functions.ts";
import type { ArmFunction, CodeMap } from "./code-map.ts";

/** Pointers to functions that no data points to and no other file sees, and whose every user calls through them. */
export interface HandlerTable {
  readonly start: number;
  readonly end: number;
  readonly readers: ReadonlySet<ArmFunction>;
  /** A call through it reaches only the functions that the file put there. */
  readonly isFixed: boolean;
}

/** In rising order. `data` holds the words of data that may be pointers, by their place. */
export function findHandlerTables(map: CodeMap, data: ReadonlyMap<number, number | string>): HandlerTable[] {
  const objects = map.elf.objects
    .filter(({ size }) => size > 0)
    .map(({ start, size }) => ({ start, end: start + size, readers: new Set<ArmFunction>() }))
    .sort((a, b) => a.start - b.start);
  const objectAt = (address: number | string | undefined): (typeof objects)[number] | undefined =>
    typeof address === "number" ? functionAt(objects, address) : undefined;
  const exported = map.elf.objects.filter(({ exported }) => exported).map(({ start }) => start);
  const escaping = new Set([...exported, ...data.values()].map(objectAt));
  for (const home of map.functions) {
    const { branches, constants, uses } = map.bodyOf(home);
    for (const { table } of branches) objectAt(table)?.readers.add(home);
    // GCC reaches all the variables of a file from the address of the first, which need not mean that one.
    const anchors = new Set(
      uses.filter(({ base, offset }) => objectAt(base) !== objectAt(base + offset)).map(({ base }) => base),
    );
    const loaded = uses.filter(({ is }) => is === "load").map(({ base, offset }) => base + offset);
    for (const object of [...constants.filter((value) => !anchors.has(value)), ...loaded].map(objectAt))
      if (!object?.readers.has(home)) escaping.add(object);
    for (const { is, base } of uses) if (is === "hand-on") escaping.add(objectAt(base));
  }
  const [filled, withImports] = ["object", "string"].map(
    (kind) =>
      new Set([...data].flatMap(([place, value]) => (typeof map.pointee(value) === kind ? objectAt(place) : []))),
  );
  // A reader that takes the address of a function may put it in the table.
  const mayRegister = (reader: ArmFunction): boolean =>
    map.bodyOf(reader).constants.some((value) => map.pointee(value));
  return objects
    .filter((object) => object.readers.size > 0 && filled.has(object) && !escaping.has(object))
    .map((table) => ({ ...table, isFixed: !withImports.has(table) && ![...table.readers].some(mayRegister) }));
}
