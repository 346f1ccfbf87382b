import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { largest } from "../../src/collections.ts";
import type { OverviewRow, ProcessOverview } from "../../src/report/processes.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { formatBytes } from "../../src/units.ts";
import { Empty } from "../controls/controls.tsx";
import { Bar, Grid } from "../controls/grid.tsx";
import { useAsked, usePage } from "../state/page-context.ts";
import { requestFor } from "../state/use-workspace.ts";
import { NO_SELECTION } from "../state/view-state.ts";
import { surveyInWorker } from "../worker/client.ts";

const WEIGHTS = ["leading", "ordinary", "minor"];

function clipped(text: string): JSX.Element {
  return (
    <span class="clipped" title={safeText(text)}>
      {safeText(text)}
    </span>
  );
}

/** Every open profile with its verdict, those that matter first. Choosing one shows its chart. */
export function ProcessesView(): JSX.Element {
  const { update, workspace } = usePage();
  const asked = useAsked();
  const requests = workspace.profiles.map((profile) => requestFor([profile], asked));
  const [overview, setOverview] = useState<ProcessOverview | string>("Analysing…");
  useEffect(() => {
    surveyInWorker(requests).then(setOverview, ({ message }) => setOverview(message));
  }, [JSON.stringify(requests)]);
  if (typeof overview === "string") return <Empty>{overview}</Empty>;
  const rows = overview.rows.toSorted((a, b) => WEIGHTS.indexOf(a.weight) - WEIGHTS.indexOf(b.weight));
  const top = largest(rows.map(({ peakBytes }) => peakBytes ?? 0));
  const choice = (row: OverviewRow): Partial<typeof asked> => ({
    ...NO_SELECTION,
    profile: overview.rows.indexOf(row),
    join: false,
  });
  return (
    <>
      <div class="row tools">
        <h2>{overview.title}</h2>
        <span class="faint">Enter or a double click opens one. {overview.note}</span>
      </div>
      <Grid<OverviewRow>
        label="Processes"
        class="processes"
        columns={[
          { name: "profile", title: "Process", cell: ({ name }) => clipped(name) },
          { name: "command", title: "Command", cell: ({ command }) => clipped(command) },
          { name: "size", title: "Peak", cell: ({ peakBytes }) => peakBytes !== null && formatBytes(peakBytes) },
          { name: "bar", title: "", cell: ({ peakBytes }) => <Bar share={(peakBytes ?? 0) / top} /> },
          {
            name: "verdict",
            title: "Verdict",
            cell: ({ verdict, weight }) => <span class={`trend ${weight === "minor" ? "" : verdict}`}>{verdict}</span>,
          },
          { name: "finding", title: "Leading finding", cell: ({ finding }) => clipped(finding) },
        ]}
        rows={rows}
        traitsOf={({ weight }) => ({ class: weight === "minor" ? "faint" : weight })}
        chosen={rows.indexOf(overview.rows[asked.profile])}
        onChoose={(row, by) => update(choice(row), by === "key" ? "replace" : "push")}
        onActivate={(row) => update({ ...choice(row), view: "sites" })}
      />
    </>
  );
}
