import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { describeFrame, perFrame } from "../../src/profile/frames.ts";
import { Chart } from "../chart/chart.tsx";
import { FrameMenu, type OpenMenu, placeMenu } from "../frames/frame-menu.tsx";
import { type Page, PageContext } from "../state/page-context.ts";
import { buildScene } from "../state/scene.ts";
import { parseRange } from "../state/view-state.ts";
import type { Analysed } from "../worker/protocol.ts";
import { Headline } from "./headline.tsx";
import { Notices } from "./notices.tsx";
import { SelectionBar } from "./selection-bar.tsx";
import { ViewTabs } from "./view-tabs.tsx";

type Props = Pick<Page, "state" | "update" | "workspace"> & { readonly analysed: Analysed };

export function ProfilePage({ analysed, state, update, workspace }: Props): JSX.Element {
  const scene = useMemo(
    () => buildScene(analysed, state.snapshot, parseRange(state.range)),
    [analysed, state.snapshot, state.range],
  );
  const matches = useMemo(() => {
    const wanted = state.search.trim().toLowerCase();
    return wanted
      ? perFrame((frame) => describeFrame(frame, state.fullNames).toLowerCase().includes(wanted))
      : undefined;
  }, [state.search, state.fullNames]);
  const [menu, setMenu] = useState<OpenMenu>();
  const { name } = analysed.analysis.profile;
  useEffect(() => {
    document.title = `${name} · massif-view`;
  }, [name]);
  const page = useMemo<Page>(
    () => ({
      state,
      update,
      workspace,
      scene,
      matches,
      openMenu: (event, target) => setMenu(placeMenu(event, target)),
    }),
    [state, workspace.profiles, workspace.sources, scene, matches],
  );
  // Opening a menu or showing a message draws none of the views again.
  const content = useMemo(
    () => (
      <>
        <Headline />
        <Notices />
        <Chart />
        <ViewTabs>
          <SelectionBar />
        </ViewTabs>
      </>
    ),
    [],
  );
  return (
    <PageContext.Provider value={page}>
      {content}
      {menu && <FrameMenu menu={menu} onClose={() => setMenu(undefined)} />}
    </PageContext.Provider>
  );
}
