import type { ComponentChildren, JSX } from "preact";
import { CallersView } from "../callers/callers.tsx";
import { Empty } from "../controls/controls.tsx";
import { handleKeys, listKeys, useShortcuts } from "../controls/use-shortcuts.ts";
import { DiffView } from "../diff/diff.tsx";
import { FlameView } from "../flame/flame.tsx";
import { SitesView } from "../sites/sites.tsx";
import { SourceView } from "../source/source.tsx";
import { usePage } from "../state/page-context.ts";
import { TreeView } from "../tree/tree.tsx";

const VIEWS = [
  { name: "sites", title: "Sites", View: SitesView },
  { name: "flame", title: "Flame graph", View: FlameView },
  { name: "tree", title: "Call tree", View: TreeView },
  { name: "callers", title: "Callers", View: CallersView },
  { name: "diff", title: "Diff", View: DiffView },
  { name: "source", title: "Source", View: SourceView },
];

/** The tabs, with `children` beside them, and the chosen view. */
export function ViewTabs({ children }: { readonly children: ComponentChildren }): JSX.Element {
  const { state, update, scene } = usePage();
  const chosen = VIEWS.find(({ name }) => name === state.view) ?? VIEWS[0];
  const show = (view: string): void => update({ view, zoom: [] });
  useShortcuts({
    ...Object.fromEntries(VIEWS.map(({ name }, index) => [index + 1, () => show(name)])),
    Escape: () => update(state.zoom.length > 0 ? { zoom: [] } : state.search ? { search: "" } : { range: "" }),
  });
  const { ArrowUp, ArrowDown } = listKeys("[role=tab]", (tab) => tab.click());
  return (
    <section class="views">
      <div class="view-bar">
        <div role="tablist" onKeyDown={handleKeys({ ArrowLeft: ArrowUp, ArrowRight: ArrowDown })}>
          {VIEWS.map(({ name, title }) => (
            <button
              key={name}
              type="button"
              role="tab"
              aria-selected={name === chosen.name}
              tabIndex={name === chosen.name ? 0 : -1}
              onClick={() => show(name)}
            >
              {title}
            </button>
          ))}
        </div>
        {children}
      </div>
      <div role="tabpanel" aria-label={chosen.title}>
        {scene.snapshot ? <chosen.View /> : <Empty>No snapshot has a tree, so only the totals are known.</Empty>}
      </div>
    </section>
  );
}
