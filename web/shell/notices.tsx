import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { located } from "../../src/input-error.ts";
import type { Notice } from "../../src/report/notices/notice.ts";
import { allNotices } from "../../src/report/notices/notices.ts";
import { peakRemark } from "../../src/report/notices/profile.ts";
import { describeInheritance, onlyInherits } from "../../src/report/processes.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { Command, Toggle } from "../controls/controls.tsx";
import { pickFiles } from "../input/pick.ts";
import { useAsked, usePage } from "../state/page-context.ts";
import type { Analysed } from "../worker/protocol.ts";

const MOST_WARNINGS = 20;

function collectNotices({ analysis, growth, inheritance }: Analysed): Notice[] {
  const { warnings, name } = analysis.profile;
  const remarks = [
    inheritance && describeInheritance(inheritance, analysis.profile.timeUnit),
    ...warnings.slice(0, MOST_WARNINGS).map(({ message, line }) => located(message, name, line)),
    warnings.length > MOST_WARNINGS && `And ${warnings.length - MOST_WARNINGS} more warnings.`,
    growth && peakRemark(analysis.profile),
  ];
  return [
    ...allNotices(analysis, onlyInherits(growth, inheritance) ? undefined : growth, "page"),
    ...remarks.flatMap((title) => (title ? [{ code: title, title, paragraphs: [] }] : [])),
  ];
}

/** What is wrong with the profile, and what to do about it, folded to one line. */
export function Notices(): JSX.Element | null {
  const { scene, state, workspace } = usePage();
  const notices = useMemo(() => collectNotices(scene), [scene.analysis]);
  const [wasOpened, setOpened] = useState<boolean>();
  if (notices.length === 0) return null;
  // Where no site has a name, the notice is all the answer there is.
  const isTheAnswer = state.view === "sites" && scene.analysis.table.sites.every(({ frame }) => frame.kind !== "code");
  const isOpen = wasOpened ?? isTheAnswer;
  const titles = notices.map(({ title }) => safeText(title)).join(" · ");
  return (
    <section class="notices" aria-label="Notices">
      <button type="button" class="notice-line" aria-expanded={isOpen} onClick={() => setOpened(!isOpen)}>
        <span class="twisty" />
        <strong>{notices.length === 1 ? "Notice" : `${notices.length} notices`}</strong>{" "}
        {!isOpen && <span class="clipped">{titles}</span>}
      </button>
      {isOpen && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
        <div class="notice-list" tabIndex={0}>
          {notices.map(({ code, title, paragraphs, command }) => (
            <div key={code}>
              {paragraphs.length > 0 ? <h2>{safeText(title)}</h2> : <p>{safeText(title)}</p>}
              {paragraphs.map((text) => (
                <p key={text}>{safeText(text)}</p>
              ))}
              {command && <Command text={command} workspace={workspace} />}
              {code === "scanned-stacks" && <ScanControls />}
              {code === "unnamed-stacks" && (
                <p>
                  <button type="button" onClick={() => pickFiles(workspace)}>
                    Add the unstripped build…
                  </button>
                </p>
              )}
            </div>
          ))}
        </div>
      )}
    </section>
  );
}

function ScanControls(): JSX.Element {
  const { update, workspace } = usePage();
  const asked = useAsked();
  return (
    <div class="row">
      <button type="button" onClick={() => pickFiles(workspace)}>
        Check against a binary…
      </button>
      <Toggle isOn={asked.rawStacks} onChange={(rawStacks) => update({ rawStacks, zoom: [] })}>
        Raw stacks
      </Toggle>
      <span class="row">
        <span class="frame verified">verified</span>
        <span class="frame inferred">inferred~</span>
        <span class="frame guessed">guessed?</span>
        <span class="frame stale">stale!</span>
      </span>
    </div>
  );
}
