import type { JSX } from "preact";
import { describePeak, describeRun } from "../../src/report/headline.ts";
import { onlyInherits } from "../../src/report/processes.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { describeVerdict, severityOf } from "../../src/report/verdict.ts";
import { peakChoice } from "../state/choices.ts";
import { usePage } from "../state/page-context.ts";

export function Headline(): JSX.Element {
  const { scene, update } = usePage();
  const { profile } = scene.analysis;
  const command = safeText(profile.command) || "(command unknown)";
  const peak = describePeak(profile);
  const facts = [scene.growth && peak.detail, describeRun(profile)].filter(Boolean).join(" · ");
  return (
    <section class="headline" aria-label="Summary">
      <h1 class="clipped" title={command}>
        {command}
      </h1>
      {scene.growth && (
        <button type="button" class="peak" title="Choose the peak (p)" onClick={() => update(peakChoice(scene))}>
          {peak.title} {peak.size}
        </button>
      )}{" "}
      <p class="faint clipped" title={facts}>
        {facts}
      </p>
      <Verdict />
    </section>
  );
}

function Verdict(): JSX.Element | null {
  const { scene, update } = usePage();
  const { judged, range, analysis } = scene;
  if (!judged) return null;
  if (!range && onlyInherits(judged, scene.inheritance))
    return <p class="verdict inherited">A forked child that adds next to nothing</p>;
  const text = safeText(describeVerdict(analysis.profile, judged));
  const [leader] = judged.findings;
  const content = (
    <>
      {range && <span class="scope">In the range: </span>}
      {text}
    </>
  );
  return leader ? (
    <button
      type="button"
      class={`verdict ${severityOf(judged)}`}
      title={text}
      onClick={() => update({ view: "sites", finding: leader.key, site: "", search: "", sort: "" })}
    >
      {content}
    </button>
  ) : (
    <p class={`verdict ${severityOf(judged)}`} title={text}>
      {content}
    </p>
  );
}
