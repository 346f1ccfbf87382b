import type { JSX } from "preact";
import { describePeak, describeRun } from "../../src/report/headline.ts";
import { peakRemark } from "../../src/report/notices/profile.ts";
import { clip, safeText } from "../../src/report/safe-text.ts";
import { describeVerdict, growingSites } from "../../src/report/verdict.ts";
import { usePage } from "../state/page-context.ts";

const LONGEST_VERDICT = 200;

export function Headline(): JSX.Element {
  const { scene, update } = usePage();
  const { analysis, growth } = scene;
  const { profile } = analysis;
  const command = safeText(profile.command) || "(command unknown)";
  const peak = describePeak(profile);
  const leader = growth && growingSites(growth)[0];
  const verdict = growth && clip(describeVerdict(profile, growth), LONGEST_VERDICT);
  const remark = growth && peakRemark(profile);
  return (
    <section class="headline" aria-label="Summary">
      <div class="run">
        <h1 title={command}>{command}</h1>
        <p class="faint">{describeRun(profile)}</p>
      </div>
      {growth && (
        <>
          <div class="peak">
            <strong>Peak {peak.size}</strong>
            <p class="faint">{peak.detail}</p>
          </div>
          {leader ? (
            <button
              type="button"
              class="verdict growing"
              data-site={leader.site.id}
              onClick={() => update({ view: "sites", site: leader.site.key, search: "", range: "" })}
            >
              {verdict}
            </button>
          ) : (
            <p class={`verdict ${growth.verdict}`}>{verdict}</p>
          )}
        </>
      )}
      {remark && <p class="remark faint">{remark}</p>}
    </section>
  );
}
