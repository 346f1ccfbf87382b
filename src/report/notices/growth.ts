import type { Analysis } from "../../analysis/analyze.ts";
import type { BlindSpot, Language } from "../../analysis/growth/blind-spots.ts";
import { type Growth, leadingStack, type SiteGrowth } from "../../analysis/growth/growth.ts";
import { BEYOND_DEPTH, type Site } from "../../analysis/sites/sites.ts";
import { isCutShort } from "../../analysis/stack-quality.ts";
import { groupBy } from "../../collections.ts";
import { baseName, ELIDED, functionName, locationOf } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import { formatBytes } from "../../units.ts";
import { LOWER_THRESHOLD_FLAGS, MORE_TREES_FLAGS, SCAN_FLAGS, valgrindCommand } from "../valgrind-command.ts";
import type { Notice } from "./notice.ts";
import { SCAN_ADVICE, UNWIND_FLAGS } from "./stacks.ts";

const SCRIPT_TOOLS: Readonly<Record<Language, string>> = {
  Python: "tracemalloc or Memray",
  Perl: "Devel::MAT",
  Ruby: "ObjectSpace's allocation tracing",
  PHP: "php-memprof",
  Lua: 'collectgarbage("count") around the suspects',
  Tcl: "Tcl's memory command",
  JavaScript: "the engine's heap snapshots",
};

/** A leak's own small paths make up this much of its growth, and naming them would add nothing. */
const LEAST_UNNAMED_SHARE = 0.1;

/** Growth that cannot be pinned on a line, and verdicts that need more data. */
export function growthNotices(analysis: Analysis, growth: Growth): Notice[] {
  const { source, stacks } = analysis;
  // Then the lines are there, and another notice says how to get at them.
  const lacksTool = analysis.binaries.some(({ lacks }) => lacks === "tool");
  const blindSpots = groupBy(
    growth.findings.flatMap((finding) => finding.blindSpots).filter(({ kind }) => kind !== "no-lines" || !lacksTool),
    ({ kind }) => kind,
  );
  const unnamed = growth.sites.filter(({ share, site }) => share >= LEAST_UNNAMED_SHARE && site.frame.kind !== "code");
  const lacksData = growth.verdict === "inconclusive" && stacks.quality === "good" && !source.excerpt;
  return [
    ...[...blindSpots.values()].map(([spot]) => blindSpotNotice(source, spot)),
    ...unnamed.flatMap((entry) => unnamedGrowthNotice(analysis, growth, entry) ?? []),
    ...(lacksData ? [inconclusiveNotice(source, growth)] : []),
  ];
}

function blindSpotNotice(profile: Profile, spot: BlindSpot): Notice {
  const { frame } = spot;
  switch (spot.kind) {
    case "interpreter":
      return {
        code: "interpreter",
        title: `The growth comes through the ${spot.language} interpreter, and Massif cannot see a script's lines`,
        paragraphs: [
          `The names above only tell what kind of object piles up. To find the line, use ${SCRIPT_TOOLS[spot.language]}.`,
        ],
      };
    case "no-lines": {
      const isRust = profile.frames.some(({ name }) => /^<?(?:alloc|core)::|^std::rt::/.test(name));
      const build = isRust ? "set debug = true under [profile.release] in Cargo.toml" : "build with -g";
      return {
        code: "no-lines",
        title: `${baseName(frame.object ?? "")} has no line information, so only functions are named`,
        paragraphs: [
          `Whatever was inlined into ${functionName(frame)} is charged to it. Pass an unstripped build or its debug file as --binary, or ${build} and record again.`,
        ],
      };
    }
    case "inlined-header":
      return {
        code: "inlined-header",
        title: `${functionName(frame)} is blamed at ${locationOf(frame)}, a line of an inlined header`,
        paragraphs: [
          "The function is right, but Valgrind lost which of its lines made the call. Look there for the container that this header defines, or build with -fno-inline and record again.",
        ],
      };
    case "pool": {
      const isGSlice = frame.name.startsWith("g_slice");
      const cure = isGSlice
        ? "GLib can bypass its pool:"
        : "If the pool can be made to call malloc for each object, record that way.";
      return {
        code: "pool",
        title: `Some of the growth comes through ${functionName(frame)}, a pool that takes memory in chunks`,
        paragraphs: [
          `A chunk is charged to the caller that happened to need it, which need not be the one that keeps it. ${cure}`,
        ],
        ...(isGSlice && { command: `G_SLICE=always-malloc ${valgrindCommand(profile, [])}` }),
      };
    }
  }
}

function unnamedGrowthNotice(analysis: Analysis, growth: Growth, { site, gainBytes }: SiteGrowth): Notice | undefined {
  const { source, stacks } = analysis;
  const amount = `${formatBytes(gainBytes)} of the growth`;
  if (site.frame.name === BEYOND_DEPTH.name) {
    return {
      code: "deep-growth",
      title: `${amount} lies deeper inside a library than Massif's stacks reach`,
      paragraphs: [...whereItIsCut(analysis, growth, site), "To follow it out to your own code:"],
      command: valgrindCommand(source, ["--depth=200"]),
    };
  }
  if (site.frame.kind === "remainder" && site.frame.name !== ELIDED.name) {
    const advice =
      source.format === "ms_print"
        ? "ms_print left those callers out. Open the massif.out file itself, or record with no threshold:"
        : "It is spread over callers too small for Massif to list. To name their lines:";
    return {
      code: "hidden-growth",
      title: `${amount} is hidden below the threshold`,
      paragraphs: [...whereItIsCut(analysis, growth, site), advice],
      command: valgrindCommand(source, LOWER_THRESHOLD_FLAGS),
    };
  }
  if (site.frame.kind !== "no-stack" || isCutShort(stacks)) return undefined;
  return {
    code: "stackless-growth",
    title: `${amount} has no stack`,
    paragraphs: [`Valgrind could not unwind those allocations; ${UNWIND_FLAGS}.`, SCAN_ADVICE],
    command: valgrindCommand(source, SCAN_FLAGS),
  };
}

/** Paths that end inside a library most likely belong to the finding that calls it. */
function whereItIsCut({ profile, table }: Analysis, { window, findings }: Growth, site: Site): string[] {
  const last = leadingStack(profile, table, window, site).findLast(({ kind }) => kind === "code");
  if (!last?.object) return [];
  const callers = findings.filter(({ via }) => via?.object === last.object);
  if (callers.length !== 1) return [];
  const library = baseName(last.object);
  return [
    `Its largest path ends inside ${library}, which ${functionName(callers[0].place)} calls, so it may be part of that finding.`,
  ];
}

function inconclusiveNotice(profile: Profile, { total }: Growth): Notice {
  const climbs = total.trend === "growing";
  return {
    code: "inconclusive",
    title: climbs ? "There is too little data to name what grows" : "There is too little data to judge growth",
    paragraphs: ["Record a longer run with a tree in every snapshot:"],
    command: valgrindCommand(profile, climbs ? ["--threshold=0.1", ...MORE_TREES_FLAGS] : MORE_TREES_FLAGS),
  };
}
