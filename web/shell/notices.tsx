import type { JSX } from "preact";
import { located } from "../../src/input-error.ts";
import { allNotices } from "../../src/report/notices/notices.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { Command, Toggle } from "../controls/controls.tsx";
import { pickFiles } from "../input/pick.ts";
import { usePage } from "../state/page-context.ts";

const MOST_WARNINGS = 4;

/** What is wrong with the profile, and what to do about it. */
export function Notices(): JSX.Element {
  const { scene, workspace } = usePage();
  const { warnings, name } = scene.analysis.profile;
  return (
    <section class="notices" aria-label="Notices">
      {warnings.slice(0, MOST_WARNINGS).map(({ message, line }) => (
        <p key={message} class="notice">
          {safeText(located(message, name, line))}
        </p>
      ))}
      {warnings.length > MOST_WARNINGS && <p class="notice">And {warnings.length - MOST_WARNINGS} more warnings.</p>}
      {allNotices(scene.analysis, scene.growth, "page").map(({ code, title, paragraphs, command }) => (
        <details key={code} class="notice" open>
          <summary>{title}</summary>
          {paragraphs.map((text) => (
            <p key={text}>{safeText(text)}</p>
          ))}
          {command && <Command text={command} workspace={workspace} />}
          {code === "scanned-stacks" && <ScanControls />}
        </details>
      ))}
    </section>
  );
}

function ScanControls(): JSX.Element {
  const { state, update, workspace } = usePage();
  return (
    <div class="row">
      <button type="button" onClick={() => pickFiles(workspace)}>
        Check against a binary…
      </button>
      <Toggle isOn={state.rawStacks} onChange={(rawStacks) => update({ rawStacks, zoom: [] })}>
        Raw stacks
      </Toggle>
      <span class="trust-key">
        <span class="frame verified">verified</span>
        <span class="frame guessed">guessed?</span>
        <span class="frame stale">stale!</span>
      </span>
    </div>
  );
}
