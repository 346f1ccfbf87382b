import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { compileSearch } from "../../src/report/search.ts";
import { Chart } from "../chart/chart.tsx";
import { FrameMenu, type OpenMenu, placeMenu } from "../frames/frame-menu.tsx";
import { AskedContext, type Page, PageContext } from "../state/page-context.ts";
import { useScene } from "../state/scene.ts";
import { useAnalysis } from "../state/use-analysis.ts";
import { useWarmUp } from "../state/use-warm-up.ts";
import { comparedProfile, requestFor } from "../state/use-workspace.ts";
import { DEFAULT_STATE, type ViewState } from "../state/view-state.ts";
import type { Analysed } from "../worker/protocol.ts";
import { useFocusOnOpening, useFocusRescue } from "./focus.ts";
import { Headline } from "./headline.tsx";
import { Notices } from "./notices.tsx";
import { ViewTabs } from "./view-tabs.tsx";

type Props = Pick<Page, "state" | "update" | "workspace" | "isDark"> & {
  readonly analysed: Analysed;
  readonly asked: ViewState;
};

export function ProfilePage({ analysed, state, asked, update, workspace, isDark }: Props): JSX.Element {
  const scene = useScene(analysed, state);
  const compared = scene.baseline ? undefined : comparedProfile(workspace.profiles, state);
  const other = useAnalysis(requestFor(compared ? [compared] : [], state), ({ message }) =>
    workspace.say({ tone: "error", text: message }),
  );
  const otherRun = useScene(other.isBusy ? undefined : other.analysed, {
    ...DEFAULT_STATE,
    snapshot: state.beforeSnapshot,
  });
  const matches = useMemo(() => compileSearch(state.search, state.fullNames), [state.search, state.fullNames]);
  const [menu, setMenu] = useState<OpenMenu>();
  const { name } = analysed.analysis.profile;
  useEffect(() => {
    document.title = `${name} · massif-view`;
  }, [name]);
  useFocusOnOpening(workspace.profiles.length);
  useFocusRescue();
  useWarmUp(analysed);
  const page = useMemo<Page>(
    () => ({
      state,
      update,
      workspace,
      scene,
      otherRun,
      isDark,
      matches,
      openMenu: (event, target) => setMenu(target && placeMenu(event, target)),
    }),
    [state, workspace.profiles, workspace.sources, scene, otherRun, isDark, matches],
  );
  // Opening a menu or showing a message draws none of the views again.
  const content = useMemo(
    () => (
      <>
        <Headline />
        <Notices />
        <Chart />
        <ViewTabs />
      </>
    ),
    [],
  );
  return (
    <PageContext.Provider value={page}>
      <AskedContext.Provider value={asked}>{content}</AskedContext.Provider>
      {menu && <FrameMenu menu={menu} onClose={() => setMenu(undefined)} />}
    </PageContext.Provider>
  );
}
