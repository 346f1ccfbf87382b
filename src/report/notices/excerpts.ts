import { snapshotsWithTrees } from "../../profile/facts.ts";
import type { Profile } from "../../profile/model.ts";
import { plural } from "../../units.ts";
import type { Notice } from "./notice.ts";

/** The run was recorded well enough, so a paste is asked for the rest of its text and never for a new recording. */
export function excerptNotice(profile: Profile): Notice | undefined {
  if (!profile.excerpt) return undefined;
  const codes = profile.warnings.map(({ code }) => code);
  if (profile.format === "massif" && codes.includes("truncated") && !codes.includes("excerpt"))
    return {
      code: "excerpt",
      title: "The file is cut short, so the end of the run is missing",
      paragraphs: [
        "If this is a copy, get the whole massif.out file. If the original ends here too, the disk filled up or Valgrind was killed while writing it.",
      ],
    };
  if (profile.format === "massif")
    return {
      code: "excerpt",
      title: "This is only a piece of a profile",
      paragraphs: ["Ask for the whole massif.out file."],
    };
  const { treeCount = 0 } = profile.excerpt;
  const pasted = snapshotsWithTrees(profile).length;
  const missing =
    treeCount > pasted ? `The run has ${plural(treeCount, "tree")}, and the text holds ${pasted || "none"}. ` : "";
  return {
    code: "excerpt",
    title: "This is only a piece of the report",
    paragraphs: [`${missing}Ask for the whole report, or better, for the massif.out file that it was printed from.`],
  };
}
