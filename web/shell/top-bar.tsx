import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { Toggle } from "../controls/controls.tsx";
import { handleKeys, useShortcuts } from "../controls/use-shortcuts.ts";
import { pickFiles } from "../input/pick.ts";
import type { Page } from "../state/page-context.ts";
import { type OpenProfile, shownProfiles } from "../state/use-workspace.ts";
import { NO_SELECTION } from "../state/view-state.ts";
import { focusView } from "./focus.ts";

type Props = Pick<Page, "state" | "update" | "workspace">;

/** More profiles than this are chosen from a list. */
const MOST_TABS = 4;

interface TopBarProps extends Props {
  readonly onHelp: () => void;
  readonly onTheme: () => void;
}

export function TopBar({ onHelp, onTheme, ...props }: TopBarProps): JSX.Element {
  const { workspace } = props;
  return (
    <header class="top-bar">
      {workspace.profiles.length > 0 && (
        <button type="button" class="skip" onClick={focusView}>
          Skip to the view
        </button>
      )}
      <span class="brand">
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d="M0 15l5-8 3 3 8-9v14z" fill="#e69f00" />
          <path d="M0 15l5-4 3 1 8-5v8z" fill="#0072b2" />
        </svg>
        <span>massif-view</span>
      </span>
      <ProfileTabs {...props} />
      {workspace.profiles.length > 0 && <Search {...props} />}
      <button type="button" onClick={() => pickFiles(workspace)}>
        Open…
      </button>
      <button type="button" aria-label="Switch theme" title="Switch theme" onClick={onTheme}>
        <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
          <circle cx="8" cy="8" r="6" fill="none" stroke="currentColor" stroke-width="1.5" />
          <path d="M8 2a6 6 0 0 1 0 12z" fill="currentColor" />
        </svg>
      </button>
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
  const show = (profile: number): void => update({ ...NO_SELECTION, profile, join: false });
  const closeButton = (profile: OpenProfile): JSX.Element => (
    <button type="button" aria-label={`Close ${profile.name}`} onClick={() => workspace.close(profile)}>
      ×
    </button>
  );
  return (
    <nav class="profiles" aria-label="Profiles">
      <div class="profile-list">
        {profiles.length > MOST_TABS && (
          <select
            aria-label="Profile"
            value={state.join ? -1 : profiles.indexOf(shown[0])}
            onChange={({ currentTarget }) => show(Number(currentTarget.value))}
          >
            {state.join && <option value={-1}>{profiles.length} dumps, joined</option>}
            {profiles.map(({ id, name }, index) => (
              <option key={id} value={index}>
                {name}
              </option>
            ))}
          </select>
        )}
        {profiles.length > MOST_TABS
          ? !state.join && <span class="profile">{closeButton(shown[0])}</span>
          : profiles.map((profile, index) => (
              <span key={profile.id} class="profile" data-shown={shown.includes(profile)}>
                <button
                  type="button"
                  class="clipped"
                  title={profile.name}
                  aria-current={shown.includes(profile)}
                  onClick={() => show(index)}
                >
                  {profile.name}
                </button>
                {closeButton(profile)}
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
      placeholder="Search: text or regex  /"
      aria-label="Search functions and files"
      spellcheck={false}
      value={state.search}
      onInput={({ currentTarget }) => update({ search: currentTarget.value }, state.search ? "replace" : "push")}
      onKeyDown={handleKeys({
        Enter: focusView,
        ArrowDown: focusView,
        Escape: () => {
          update({ search: "" });
          focusView();
        },
      })}
    />
  );
}
