import { Command, Option } from "commander";
import { version } from "../package.json";
import { inProcessOrder } from "../src/report/processes-order.ts";
import { addAnalysisOptions, addReportOptions, duration, percentUpTo, size, wholeNumber } from "./options.ts";
import { show, tell } from "./output.ts";
import { splitRecordWords } from "./record/words.ts";

const FILES = "profiles (massif.out files or ms_print text), archives or folders; - is standard input";
const FILE = "a profile, or several dumps with --join; - is standard input";
const ALL = ["--all", "of many processes, show the details of every one"] as const;
const SNAPSHOT = ["--snapshot <which>", "peak (the largest with a tree), first, last or an id", "peak"] as const;
const SOURCE = ["--source <dir>", "embed the source lines around each site"] as const;
const TOP = ["--top <count>", "how many rows to list", wholeNumber(1, 1e9), 10] as const;

/** Runs one command. Each one's code is loaded only when it runs, which keeps start-up short. */
export function run(words: readonly string[]): Promise<Command> {
  let valgrindOptions: readonly string[] = [];
  const program = new Command("massif-view")
    .description("Read Valgrind Massif heap profiles, and find the allocation sites that grow.")
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: show, writeErr: (text) => text.replace(/\n$/, "").split("\n").forEach(tell) })
    .addHelpText(
      "after",
      `
Examples:
  massif-view record -- ./server --port 8080
  massif-view massif.out.1234
  massif-view open massif.out.1234

Exit codes: 0 done; 1 check found a limit broken; 2 bad usage or input; 3 check had too little data.`,
    );
  const add = (name: string, description: string, ...examples: string[]): Command =>
    program
      .command(name, { isDefault: name === "summary" })
      .description(description)
      .addHelpText(
        "after",
        `\nExample${examples.length > 1 ? "s" : ""}:\n${examples.map((example) => `  massif-view ${example}`).join("\n")}`,
      );

  addReportOptions(
    add(
      "summary",
      "chart, true peak, largest and growing sites (the default)",
      "massif.out.1234",
      "massif.out.*",
      "summary --join dump.*",
    ).option(...ALL),
  )
    .argument("[files...]", FILES)
    .action(async (files, flags) => {
      if (files.length === 0) program.help({ error: true });
      await (await import("./commands/summary.ts")).summary(inProcessOrder(files), flags);
    });

  addReportOptions(
    add(
      "growth",
      "rank the sites that grow, with the evidence",
      "growth massif.out.1234",
      "growth massif.out.1234 --from 25%",
    )
      .option("--from <time>", "judge from here: 25%, 1.5G, 30s, in the profile's time unit")
      .option("--to <time>", "judge up to here")
      .option(...TOP),
  )
    .argument("<files...>", FILES)
    .action(async (files, flags) => (await import("./commands/growth.ts")).growth(inProcessOrder(files), flags));

  addReportOptions(
    add("tree", "show one snapshot's call tree", "tree massif.out.1234 --snapshot last --from-main")
      .option(...SNAPSHOT)
      .option("--from-main", "from main down, instead of from the allocator outward")
      .option("--threshold <percent>", "sum up branches smaller than this", percentUpTo(100), 1),
  )
    .argument("<file>", FILE)
    .allowExcessArguments()
    .action(async (_, flags, { args }) => (await import("./commands/tree.ts")).tree(args, flags));

  addReportOptions(
    add(
      "diff",
      "compare two runs, or two snapshots of one",
      "diff before.massif after.massif",
      "diff massif.out.1234 --snapshots 5..last",
    )
      .option("--snapshots <from..to>", "two snapshots of one run: ids, first, peak or last")
      .option("--snapshot <which>", "for two runs, the snapshot of each: peak, first, last or an id", "peak")
      .option(...TOP),
  )
    .argument("<before>", FILE)
    .argument("[after]", "the profile to compare it with; leave it out with --snapshots")
    .allowExcessArguments()
    .action(async (_before, _after, flags, { args }) => (await import("./commands/diff.ts")).diff(args, flags));

  addReportOptions(
    add(
      "check",
      "fail a CI job when memory passes a limit",
      "check massif.out --max-peak 50MB --max-growth 200k",
      "check massif.out --baseline main.massif --tolerance 5",
    )
      .option("--max-peak <size>", "limit on the true peak", size)
      .option("--max-growth <size>", "limit on the gain of all growing sites", size)
      .option("--baseline <file>", "a profile whose peak is the limit")
      .option(
        "--tolerance <percent>",
        "how far above the baseline the peak may be (default: 0)",
        percentUpTo(Infinity),
      ),
  )
    .argument("<files...>", FILES)
    .action(async (files, flags) => (await import("./commands/check.ts")).check(inProcessOrder(files), flags));

  addAnalysisOptions(add("open", "show profiles in the browser", "open massif.out.1234 --source src").option(...SOURCE))
    .argument("[files...]", FILES)
    .action(async (files, flags) => (await import("./commands/open.ts")).open(inProcessOrder(files), flags));

  addAnalysisOptions(
    add("html", "write the viewer and the profiles as one offline file", "html massif.out.1234 -o report.html")
      .requiredOption("-o, --output <file>", "the file to write; - is standard output")
      .option(...SOURCE),
  )
    .argument("[files...]", FILES)
    .action(async (files, flags) => (await import("./commands/html.ts")).html(inProcessOrder(files), flags));

  addAnalysisOptions(
    add(
      "export",
      "write a profile for another tool",
      "export massif.out.1234 --format svg -o heap.svg",
      "export pasted.txt --format massif",
    )
      .addOption(
        new Option("--format <format>", "what to write")
          .choices(["folded", "csv", "json", "massif", "svg"])
          .makeOptionMandatory(),
      )
      .option("--snapshot <which>", "only this snapshot: peak, first, last or an id (folded: peak by default)")
      .option("-o, --output <file>", "the file to write, instead of standard output"),
  )
    .argument("<file>", FILE)
    .allowExcessArguments()
    .action(async (_, flags, { args }) => (await import("./commands/export.ts")).exportProfile(args, flags));

  add("print", "print what ms_print prints", "print massif.out.1234 --threshold=0.5 --x=100")
    .option("--threshold <percent>", "significance threshold", percentUpTo(100), 1)
    .option("--x <columns>", "graph width", wholeNumber(4, 1000), 72)
    .option("--y <rows>", "graph height", wholeNumber(4, 1000), 20)
    .argument("<file>", "a profile; - is standard input")
    .action(async (file, flags) => (await import("./commands/print.ts")).print(file, flags, program.args.slice(1)));

  const record = addReportOptions(
    add(
      "record",
      "run a program under Massif, then show the summary",
      "record -- ./server --port 8080",
      "record --every 30s --for 10min --open -- ./daemon",
      "record --pages-as-heap=yes -- ./server",
    )
      .usage("[options] [valgrind options] [--] <program> [args...]")
      .option("--open", "end with the page instead of the summary")
      .option(...SOURCE)
      .option("--every <duration>", "take a vgdb dump this often, for a program that never exits", duration)
      .option("--for <duration>", "stop the program after this long", duration)
      .option("--exit-status", "exit with the program's status")
      .option("-o, --output-dir <dir>", "where the raw profiles are kept", ".")
      .option(...ALL),
  )
    .argument("<program>", "the program to run")
    .argument("[args...]", "its arguments, whatever they look like")
    .action(async (_name, _args, flags, { args }) =>
      (await import("./commands/record.ts")).record(valgrindOptions, args, flags),
    );

  if (words[0] !== record.name()) return program.parseAsync(words, { from: "user" });
  const split = splitRecordWords(words.slice(1), record.options);
  valgrindOptions = split.valgrindOptions;
  return program.parseAsync([record.name(), ...split.own, "--", ...split.command], { from: "user" });
}
