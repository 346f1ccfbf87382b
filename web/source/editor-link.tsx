import type { JSX } from "preact";
import { usePreference } from "../state/use-preference.ts";

const EDITORS: readonly { name: string; url: (path: string, line: number) => string }[] = [
  { name: "VS Code", url: (path, line) => `vscode://file${path}:${line}` },
  { name: "CLion", url: (path, line) => `clion://open?file=${path}&line=${line}` },
  { name: "Zed", url: (path, line) => `zed://file${path}:${line}` },
];

/** A `path` that is not absolute needs the reader to say which folder it starts in. */
export function EditorLink({
  path,
  line,
  isAbsolute,
}: {
  readonly path: string;
  readonly line: number;
  readonly isAbsolute: boolean;
}): JSX.Element {
  const [editorName, setEditor] = usePreference("editor", EDITORS[0].name);
  const [folder, setFolder] = usePreference("source-parent", "");
  const editor = EDITORS.find(({ name }) => name === editorName) ?? EDITORS[0];
  const parts = (isAbsolute ? path : `${folder}/${path}`).split(/[/\\]/).filter(Boolean);
  const encoded = parts.map((part) => `/${encodeURIComponent(part).replaceAll("%3A", ":")}`).join("");
  return (
    <span class="row">
      {!isAbsolute && (
        <input
          type="text"
          value={folder}
          aria-label={`The folder that holds ${path.split("/")[0]}`}
          title={`A browser does not tell where ${path.split("/")[0]} lies. Give the folder that holds it, to get a link to your editor.`}
          placeholder="/its/parent/folder"
          onInput={({ currentTarget }) => setFolder(currentTarget.value)}
        />
      )}
      {isAbsolute || folder ? (
        <a href={editor.url(encoded, line)}>Open line {line} in</a>
      ) : (
        <span class="faint">is needed to open it in</span>
      )}
      <select aria-label="Editor" value={editor.name} onChange={({ currentTarget }) => setEditor(currentTarget.value)}>
        {EDITORS.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </span>
  );
}
