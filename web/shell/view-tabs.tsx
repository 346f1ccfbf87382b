import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { CallersView } from "../callers/callers.tsx";
import { Empty } from "../controls/controls.tsx";
import { handleKeys, listKeys, useShortcuts } from "../controls/use-shortcuts.ts";
import { DiffView } from "../diff/diff.tsx";
import { FlameView } from "../flame/flame.tsx";
import { ProcessesView } from "../processes/processes.tsx";
import { SitesView } from "../sites/sites.tsx";
import { SourceView } from "../source/source.tsx";
import { usePage } from "../state/page-context.ts";
import { NO_RANGE } from "../state/view-state.ts";
import { TreeView } from "../tree/tree.tsx";
import { focusView } from "./focus.ts";
import { SelectionBar } from "./selection-bar.tsx";

const VIEWS = [
  { name: "sites", title: "Sites", View: SitesView },
  { name: "flame", title: "Flame graph", shortTitle: "Flame", View: FlameView },
  { name: "tree", title: "Call tree", shortTitle: "Tree", View: TreeView },
  { name: "callers", title: "Callers", View: CallersView },
  { name: "diff", title: "Diff", View: DiffView },
  { name: "source", title: "Source", View: SourceView },
  { name: "processes", title: "Processes", shortTitle: "All", View: ProcessesView },
];

export function ViewTabs(): JSX.Element {
  const { state, update, scene, workspace } = usePage();
  const views = VIEWS.filter(({ name }) => name !== "processes" || (workspace.profiles.length > 1 && !state.join));
  const chosen = views.find(({ name }) => name === state.view) ?? views[0];
  const show = (view: string): void => update({ view, zoom: [] });
  const takesFocus = useRef(false);
  useLayoutEffect(() => {
    if (takesFocus.current) focusView();
    takesFocus.current = false;
  }, [chosen]);
  const enter = (view: string) => (): void => {
    takesFocus.current = view !== chosen.name;
    // Removing an element that still has the focus costs a layout.
    if (takesFocus.current) (document.activeElement as HTMLElement | null)?.blur();
    else focusView();
    show(view);
  };
  useShortcuts({
    ...Object.fromEntries(views.map(({ name }, index) => [index + 1, enter(name)])),
    ArrowDown: focusView,
    Escape: () => update(state.zoom.length > 0 ? { zoom: [] } : state.search ? { search: "" } : NO_RANGE),
  });
  const { ArrowUp, ArrowDown } = listKeys("[role=tab]", (tab) => tab.click());
  return (
    <section class="views" aria-label="Views">
      <div class="view-bar">
        <div role="tablist" onKeyDown={handleKeys({ ArrowLeft: ArrowUp, ArrowRight: ArrowDown })}>
          {views.map(({ name, title, shortTitle = title }) => (
            <button
              key={name}
              type="button"
              role="tab"
              aria-label={title}
              aria-selected={name === chosen.name}
              tabIndex={name === chosen.name ? 0 : -1}
              onClick={() => show(name)}
            >
              <span class="wide-only">{title}</span>
              <span class="narrow-only">{shortTitle}</span>
            </button>
          ))}
        </div>
        <SelectionBar />
      </div>
      <div role="tabpanel" aria-label={chosen.title} tabIndex={-1}>
        {scene.remark && (
          <p class="remark" role="status">
            {scene.remark}
          </p>
        )}
        {scene.snapshot || chosen.name === "processes" ? (
          <chosen.View />
        ) : (
          <Empty>No snapshot has a tree, so only the totals are known.</Empty>
        )}
      </div>
    </section>
  );
}
