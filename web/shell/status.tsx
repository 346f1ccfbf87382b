import type { JSX } from "preact";
import { safeText } from "../../src/report/safe-text.ts";
import type { Workspace } from "../state/use-workspace.ts";

export function Progress({ progress }: Pick<Workspace, "progress">): JSX.Element {
  const percent = Math.floor((progress?.share ?? 0) * 100);
  return (
    <div class="progress" role="status">
      <span class="clipped">{progress ? `Reading ${progress.name}` : "Analysing"}</span>
      {percent > 0 ? <progress max={100} value={percent} /> : <progress />}
    </div>
  );
}

export function Messages({ workspace }: { readonly workspace: Workspace }): JSX.Element {
  return (
    <div class="messages">
      {workspace.messages.map((message) => (
        <div key={message.text} class={`message ${message.tone}`} role={message.tone === "error" ? "alert" : "status"}>
          <span>{safeText(message.text)}</span>
          <button type="button" aria-label="Dismiss" onClick={() => workspace.dismiss(message)}>
            ×
          </button>
        </div>
      ))}
    </div>
  );
}
