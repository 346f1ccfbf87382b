import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Passage } from "../../src/analysis/neighbours.ts";
import { largest } from "../../src/collections.ts";
import type { Frame } from "../../src/profile/frames.ts";
import { Grid } from "../controls/grid.tsx";
import { usePage } from "../state/page-context.ts";
import { Amount, atSnapshot, changeBarColumn, shareColumns } from "./amounts.tsx";
import { FrameName } from "./frame-name.tsx";

interface Props {
  readonly title: string;
  readonly caption?: string;
  readonly passages: readonly Passage[];
  /** What the shares are shares of, if not of the heap. */
  readonly wholeBytes?: number;
  /** The name of the passage that the view shows. Without it, the keys move a cursor and Enter chooses. */
  readonly chosen?: string;
  readonly onChoose: (frame: Frame, history?: "replace") => void;
  readonly empty: ComponentChildren;
  readonly areLines?: boolean;
}

/** Functions or lines, each with its bytes. */
export function Passages(props: Props): JSX.Element {
  const { title, caption, passages, wholeBytes, chosen, onChoose, empty, areLines } = props;
  const { scene, openMenu } = usePage();
  const { baseline, snapshot } = scene;
  const [cursor, setCursor] = useState<string>();
  const changeOf = ({ bytes, before }: Passage): number => bytes - before;
  const choose = ({ frame }: Passage, history?: "replace"): void => {
    if (frame.kind === "code") onChoose(frame, history);
  };
  return (
    <Grid<Passage>
      label={title}
      class="passages"
      columns={[
        { name: "frame", title, caption, cell: ({ frame }) => <FrameName frame={frame} isFunction={!areLines} /> },
        {
          name: "size",
          title: baseline ? "Change" : "Total",
          caption: baseline ? `${baseline.id} to ${snapshot?.id}` : atSnapshot(scene),
          cell: (passage) => <Amount of={passage} />,
        },
        ...(baseline
          ? [changeBarColumn(changeOf, largest(passages.map((passage) => Math.abs(changeOf(passage)))))]
          : shareColumns<Passage>(
              ({ bytes }) => (wholeBytes ? bytes / wholeBytes : scene.shareOf(bytes)),
              wholeBytes ? "of it" : "of heap",
            )),
      ]}
      rows={passages}
      chosen={passages.findIndex(({ name }) => name === (chosen ?? cursor))}
      onChoose={(passage, by) => {
        if (by === "pointer") choose(passage);
        else if (chosen === undefined) setCursor(passage.name);
        else choose(passage, "replace");
      }}
      onActivate={(passage) => choose(passage)}
      onMenu={({ frame, heaviest }, event) => openMenu(event, { frame, stack: () => heaviest.frames })}
      empty={empty}
    />
  );
}
