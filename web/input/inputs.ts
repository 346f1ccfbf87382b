import { baseName } from "../../src/profile/frames.ts";
import { type EmbeddedReport, REPORT_ID } from "../../src/report/embedded-report.ts";
import type { Input } from "../state/use-workspace.ts";
import { decodeBase64 } from "./base64.ts";
import { folderSources } from "./sources.ts";

export function fileInputs(files: Iterable<readonly [name: string, load: Input["load"]]>): Input[] {
  // `dump.10` belongs after `dump.9`.
  return [...files]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([name, load]) => ({ name, load }));
}

export function base64Input(name: string, data: string): Input {
  return { name, load: () => decodeBase64(data) };
}

export function urlInput(url: string): Input {
  const load = async (): Promise<Blob> => {
    if (location.protocol === "file:" && !/^https?:/i.test(url)) {
      throw new Error(`${url}: a page opened from disk may not fetch files; drop the profile here instead`);
    }
    const response = await fetch(url).catch(() => {
      throw new Error(
        `${url}: it could not be fetched; the server must be reachable and allow this page to read it (CORS)`,
      );
    });
    if (!response.ok) throw new Error(`${url}: the server answered ${response.status} ${response.statusText}`);
    return response.blob();
  };
  return { name: baseName(url.replace(/[?#].*/s, "")) || url, load };
}

/** Undefined in a report, which carries no samples. */
export function sampleInput(name: string): Input | undefined {
  const parts = [...document.querySelectorAll<HTMLElement>("script[data-sample]")].filter(
    ({ dataset }) => dataset.sample === name,
  );
  const profile = parts.find(({ dataset }) => !dataset.source);
  const files = new Map(
    parts.flatMap(({ dataset: { source }, textContent }) =>
      source ? [[source, async () => new File([decodeBase64(textContent)], source)]] : [],
    ),
  );
  return (
    profile && {
      ...base64Input(`sample ${name}`, profile.textContent),
      sources: files.size > 0 ? folderSources(files) : undefined,
    }
  );
}

export function embeddedReport(): EmbeddedReport | undefined {
  const json = document.getElementById(REPORT_ID)?.textContent;
  return json ? JSON.parse(json) : undefined;
}
