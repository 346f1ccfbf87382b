import { groupBy } from "../collections.ts";
import { baseName, type Frame, perFrame, symbolName, UNNAMED, unqualifiedName } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";

/** Maps the frames of one function, in any of the profiles, to one frame without address or line. */
export function identifier(profiles: readonly Profile[]): (frame: Frame) => Frame {
  const fileOf = (frame: Frame): string => baseName(frame.file ?? "");
  const code = profiles.map(({ frames }) => frames.filter((frame) => frame.kind === "code" && frame.name !== UNNAMED));
  const scoped = code.flat().filter((frame) => symbolName(frame).includes("::"));
  const scopedByFile = groupBy(scoped, (frame) => `${unqualifiedName(frame)} ${fileOf(frame)}`);
  // Static functions of one name in several files are told apart by file; all others may move between files.
  const ambiguous = new Set(
    code.flatMap((frames) =>
      [...groupBy(frames, (frame) => (frame.file && !frame.name.includes("::") ? symbolName(frame) : undefined))]
        .filter(([, namesakes]) => new Set(namesakes.map(fileOf)).size > 1)
        .map(([name]) => name),
    ),
  );
  const withScope = (frame: Frame): Frame => {
    const candidates = scopedByFile.get(`${symbolName(frame)} ${fileOf(frame)}`) ?? [];
    return new Set(candidates.map((candidate) => symbolName(candidate))).size === 1 ? candidates[0] : frame;
  };
  // Valgrind forgets the file of a library that was unloaded before the profile was written.
  const objectAt = new Map(
    profiles
      .flatMap(({ frames }) => frames.filter((frame) => frame.name === UNNAMED && frame.object !== null))
      .map((frame) => [frame.address, frame.object]),
  );
  const identities = new Map<string, Frame>();
  return perFrame((frame) => {
    const named = withScope(frame);
    const name = frame.name === UNNAMED ? UNNAMED : symbolName(named);
    const file = ambiguous.has(name) ? fileOf(frame) : null;
    const path = name === UNNAMED ? (frame.object ?? objectAt.get(frame.address)) : null;
    const object = path ? baseName(path).replace(/\.so\..*/, ".so") : null;
    const key = `${name} ${file} ${object} ${frame.trust}`;
    const identity = identities.get(key) ?? { ...named, address: null, line: null, file, object };
    identities.set(key, identity);
    return identity;
  });
}
