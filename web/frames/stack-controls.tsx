import type { JSX } from "preact";
import type { Direction } from "../../src/analysis/stacks.ts";
import { Choice, Toggle } from "../controls/controls.tsx";
import { usePage } from "../state/page-context.ts";

export function DirectionChoice({ direction }: { readonly direction: Direction }): JSX.Element {
  const { update } = usePage();
  return (
    <Choice
      label="Direction"
      value={direction.slice("from-".length)}
      options={{ main: "From main", allocator: "From the allocator" }}
      onChange={(from) => update({ from, zoom: [] })}
    />
  );
}

export function LibraryToggle(): JSX.Element | null {
  const { state, update, scene } = usePage();
  if (scene.analysis.rawStacks) return null;
  return (
    <Toggle isOn={state.libraries} onChange={(libraries) => update({ libraries, zoom: [] })}>
      Library frames
    </Toggle>
  );
}
