import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Toggle } from "../controls/controls.tsx";
import { useShortcuts } from "../controls/use-shortcuts.ts";
import { pickFiles } from "../input/pick.ts";
import type { Page } from "../state/page-context.ts";
import { usePreference } from "../state/use-preference.ts";
import { shownProfiles } from "../state/use-workspace.ts";
import { NO_SELECTION } from "../state/view-state.ts";

type Props = Pick<Page, "state" | "update" | "workspace">;

export function TopBar({ onHelp, ...props }: Props & { readonly onHelp: () => void }): JSX.Element {
  const { workspace } = props;
  return (
    <header class="top-bar">
      <span class="brand">
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d="M0 15l5-8 3 3 8-9v14z" fill="#e69f00" />
          <path d="M0 15l5-4 3 1 8-5v8z" fill="#0072b2" />
        </svg>
        massif-view
      </span>
      <ProfileTabs {...props} />
      {workspace.profiles.length > 0 && <Search {...props} />}
      <button type="button" onClick={() => pickFiles(workspace)}>
        Open…
      </button>
      <ThemeButton />
      <button type="button" aria-label="Keyboard shortcuts" title="Keyboard shortcuts" onClick={onHelp}>
        ?
      </button>
    </header>
  );
}

function ProfileTabs({ workspace, state, update }: Props): JSX.Element {
  const { profiles } = workspace;
  const shown = shownProfiles(profiles, state);
  const other = profiles.findIndex((profile) => profile !== shown[0]);
  return (
    <nav class="profiles" aria-label="Profiles">
      <div class="profile-list">
        {profiles.map((profile, index) => (
          <span key={profile.id} class="profile" data-shown={shown.includes(profile)}>
            <button
              type="button"
              class="clipped"
              title={profile.name}
              aria-current={shown.includes(profile)}
              onClick={() => update({ ...NO_SELECTION, profile: index, join: false })}
            >
              {profile.name}
            </button>
            <button type="button" aria-label={`Close ${profile.name}`} onClick={() => workspace.close(profile)}>
              ×
            </button>
          </span>
        ))}
      </div>
      {profiles.length > 1 && (
        <>
          <Toggle isOn={state.join} onChange={(join) => update({ ...NO_SELECTION, join })}>
            Join
          </Toggle>
          <button
            type="button"
            onClick={() =>
              update({
                ...NO_SELECTION,
                join: false,
                view: "diff",
                profile: Math.max(other, profiles.indexOf(shown[0])),
                before: "profile:0",
              })
            }
          >
            Compare
          </button>
        </>
      )}
    </nav>
  );
}

function Search({ state, update }: Props): JSX.Element {
  const field = useRef<HTMLInputElement | null>(null);
  useShortcuts({ "/": () => field.current?.select() });
  return (
    <input
      ref={field}
      class="search"
      type="search"
      placeholder="Search functions and files  /"
      aria-label="Search functions and files"
      spellcheck={false}
      value={state.search}
      onInput={({ currentTarget }) => update({ search: currentTarget.value }, state.search ? "replace" : "push")}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Escape") update({ search: "" });
        if (key === "Escape" || key === "Enter") currentTarget.blur();
      }}
    />
  );
}

function ThemeButton(): JSX.Element {
  const [theme, setTheme] = usePreference("theme", "");
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  const toggle = (): void => {
    const isDark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    setTheme(isDark ? "light" : "dark");
  };
  useShortcuts({ t: toggle });
  return (
    <button type="button" aria-label="Switch theme" title="Switch theme" onClick={toggle}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <circle cx="8" cy="8" r="6" fill="none" stroke="currentColor" stroke-width="1.5" />
        <path d="M8 2a6 6 0 0 1 0 12z" fill="currentColor" />
      </svg>
    </button>
  );
}
