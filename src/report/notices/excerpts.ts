import type { Profile } from "../../profile/model.ts";
import type { Notice } from "./notice.ts";

/** The run was recorded well enough, so a paste is asked for the rest of its text and never for a new recording. */
export function excerptNotice({ excerpt }: Profile): Notice | undefined {
  if (!excerpt) return undefined;
  return {
    code: "excerpt",
    title: "This is only a piece of the report",
    paragraphs: ["Ask for the whole report, or better, for the massif.out file that it was printed from."],
  };
}
