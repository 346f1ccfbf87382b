import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Frame } from "../../src/profile/frames.ts";
import type { FrameTest } from "../../src/report/search.ts";
import type { Scene } from "./scene.ts";
import type { Update } from "./use-view-state.ts";
import type { Workspace } from "./use-workspace.ts";
import { DEFAULT_STATE, type ViewState } from "./view-state.ts";

export interface MenuTarget {
  readonly frame: Frame;
  /** What "Copy stack" copies, from the allocator outward. */
  readonly stack: () => readonly Frame[];
}

/** What every view works from. */
export interface Page {
  readonly state: ViewState;
  readonly update: Update;
  readonly workspace: Workspace;
  readonly scene: Scene;
  /** The run that Diff compares this one with, once it is analysed. */
  readonly otherRun: Scene | undefined;
  readonly isDark: boolean;
  /** Whether a frame matches the search; undefined when nothing is searched for. */
  readonly matches: FrameTest | undefined;
  readonly openMenu: (event: Event, target: MenuTarget | undefined) => void;
}

export const PageContext = createContext<Page | undefined>(undefined);

/** Runs ahead of the page's `state` while the worker applies a filter. It is apart, so that no view is drawn for that. */
export const AskedContext = createContext(DEFAULT_STATE);

export function useAsked(): ViewState {
  return useContext(AskedContext);
}

export function usePage(): Page {
  const page = useContext(PageContext);
  if (!page) throw new Error("a view was drawn without a profile");
  return page;
}
