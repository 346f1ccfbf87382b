import type { ComponentChildren, JSX } from "preact";

import type { Workspace } from "../state/use-workspace.ts";
import { copyText } from "./save.ts";

interface ChoiceProps {
  readonly label: string;
  readonly value: string;
  /** The text for each value. */
  readonly options: Readonly<Record<string, string>>;
  readonly onChange: (value: string) => void;
}

export function Choice({ label, value, options, onChange }: ChoiceProps): JSX.Element {
  return (
    <fieldset class="choice" aria-label={label}>
      {Object.entries(options).map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

export function Toggle({
  isOn,
  onChange,
  children,
}: {
  isOn: boolean;
  onChange: (isOn: boolean) => void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="toggle">
      <input type="checkbox" checked={isOn} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {children}
    </label>
  );
}

export function Chip({ text, onRemove }: { text: string; onRemove: () => void }): JSX.Element {
  return (
    <span class="chip">
      <span class="clipped" title={text}>
        {text}
      </span>
      <button type="button" aria-label={`Remove ${text}`} onClick={onRemove}>
        ×
      </button>
    </span>
  );
}

export function Command({ text, workspace }: { text: string; workspace: Workspace }): JSX.Element {
  return (
    <div class="command">
      <code>{text}</code>
      <button type="button" onClick={() => void copyText(text, "command", workspace)}>
        Copy
      </button>
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="empty">{children}</div>;
}
