import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { useShortcuts } from "./controls/use-shortcuts.ts";
import { pickFiles } from "./input/pick.ts";
import { useDropAndPaste, useStartupInputs } from "./input/use-inputs.ts";
import { Help } from "./shell/help.tsx";
import { ProfilePage } from "./shell/profile-page.tsx";
import { Messages, Progress } from "./shell/status.tsx";
import { TopBar } from "./shell/top-bar.tsx";
import { useAnalysis } from "./state/use-analysis.ts";
import { useTheme } from "./state/use-theme.ts";
import { useViewState } from "./state/use-view-state.ts";
import { requestFor, shownProfiles, useWorkspace } from "./state/use-workspace.ts";
import { Welcome } from "./welcome/welcome.tsx";

export function App(): JSX.Element {
  const [state, update] = useViewState();
  const workspace = useWorkspace(state, update);
  const [showsHelp, setShowsHelp] = useState(false);
  const isStarting = useStartupInputs(workspace, state.sample);
  const isDragging = useDropAndPaste(workspace);
  const { analysed, isBusy } = useAnalysis(requestFor(shownProfiles(workspace.profiles, state), state), (error) => {
    workspace.say({ tone: "error", text: error.message });
    update({ join: false }, "replace");
  });
  const [isDark, switchTheme] = useTheme();
  useShortcuts({ t: switchTheme, "?": () => setShowsHelp(true), o: () => pickFiles(workspace) });
  // Until the worker has answered, the views keep the state that their analysis belongs to.
  const shownState = useRef(state);
  if (!isBusy) shownState.current = state;
  const isWorking = isStarting || isBusy || workspace.progress !== undefined;
  return (
    <>
      <TopBar
        workspace={workspace}
        state={state}
        update={update}
        onTheme={switchTheme}
        onHelp={() => setShowsHelp(true)}
      />
      {isWorking && <Progress progress={workspace.progress} />}
      <main aria-busy={isWorking}>
        {analysed ? (
          <ProfilePage
            analysed={analysed}
            state={shownState.current}
            asked={state}
            isDark={isDark}
            update={update}
            workspace={workspace}
          />
        ) : (
          !isWorking && <Welcome workspace={workspace} />
        )}
      </main>
      <Messages workspace={workspace} />
      {showsHelp && <Help onClose={() => setShowsHelp(false)} />}
      {isDragging && <div class="drop-target">Drop profiles, the program's unstripped build, or its sources</div>}
    </>
  );
}
