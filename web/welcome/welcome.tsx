import type { JSX } from "preact";
import { Command } from "../controls/controls.tsx";
import { sampleInput } from "../input/inputs.ts";
import { pickFiles } from "../input/pick.ts";
import type { Page } from "../state/page-context.ts";
import { DEFAULT_STATE } from "../state/view-state.ts";

const SAMPLES = [
  {
    name: "bookshop",
    title: "A C++ leak",
    text: "A web shop, with its source. Two leaks hide among a cache and spikes.",
  },
  { name: "arm-empty", title: "ARM, empty stacks", text: "Massif recorded sizes and no stacks: why, and what to do." },
  { name: "arm-scan", title: "ARM, stack scan", text: "Scanned stacks, with the false frames found and dropped." },
];

export function Welcome({ workspace }: Pick<Page, "workspace">): JSX.Element {
  const samples = SAMPLES.flatMap((sample) => {
    const input = sampleInput(sample.name);
    return input ? [{ ...sample, input }] : [];
  });
  return (
    <div class="welcome">
      <h1>Find the line that keeps growing</h1>
      <button type="button" class="drop-zone" onClick={() => pickFiles(workspace)}>
        <strong>Drop, paste or choose a Massif profile</strong>
        <span>
          massif.out files or ms_print text, plain, compressed or in an archive. It is read in this page; nothing is
          uploaded.
        </span>
      </button>
      <h2>Record one</h2>
      <p>
        Build with <code>-g</code>, run this, and open the <code>massif.out.PID</code> that it leaves:
      </p>
      <Command text="valgrind --tool=massif --detailed-freq=1 --threshold=0.1 ./your-program" workspace={workspace} />
      {samples.length > 0 && <h2>Or try a sample</h2>}
      <div class="samples">
        {samples.map(({ name, title, text, input }) => (
          <button
            key={name}
            type="button"
            onClick={() => {
              void workspace.open([input], { sample: name, view: DEFAULT_STATE.view });
            }}
          >
            <strong>{title}</strong>
            <span>{text}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
