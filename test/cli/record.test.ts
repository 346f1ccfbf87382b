import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { massifView, reportOf } from "../support/cli.ts";
import { fixture, fixtureText } from "../support/profiles.ts";
import { growingIn, recorder, reportsIn } from "../support/record.ts";

const { daemon, path, newFolder, start, record } = recorder();

test("ends with the summary, keeps the profile with full paths, and reports the exit status", async () => {
  const { stdout, stderr, status, files, cwd } = await record(["--", daemon, "exit"]);
  expect(stdout).toMatch(/grows, .* remember/);
  expect([status, stderr]).toEqual([0, expect.stringContaining("exited with status 7")]);
  expect(files).toEqual([expect.stringMatching(/^massif\.out\./)]);
  expect(readFileSync(join(cwd, files[0]), "utf8")).toContain(`remember (${fixture("record/daemon.c")}:`);
});

test("keeps the profile of a crash", async () => {
  const { stdout, stderr } = await record(["--json", "--", daemon, "crash"]);
  expect(stderr).toContain("ended by SIGABRT");
  expect(growingIn(stdout, daemon)).toEqual([["remember"]]);
});

test.each([
  [[daemon, "exit"], 7],
  [[daemon, "crash"], 134],
  [["./absent"], 127],
])("--exit-status gives the status of a shell (%#)", async (command, status) => {
  expect((await record(["--exit-status", ...command])).status).toBe(status);
});

test("--open ends with the page", async () => {
  const { stdout } = await record(["--open", "--", daemon, "exit"], { env: { TMPDIR: path("") } });
  expect(readFileSync(stdout.trim(), "utf8")).toContain('"name":"massif.out.');
});

test("without Valgrind it says how to install it", async () => {
  expect(await record([daemon, "exit"], { env: { PATH: path("nowhere") } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("apt install valgrind"),
  });
});

describe("the program's words", () => {
  test.each([[["--stacks=yes", "--"]], [["-o", "."]]])(
    "after %j are all its own, and no shell sees them",
    async (ours) => {
      const { stdout } = await record([...ours, "/bin/echo", "-h", "--json", "--", "-V", "$HOME;"]);
      expect(stdout).toMatch(/^-h --json -- -V \$HOME;\n/);
    },
  );

  test("its input, output and other descriptors are its own", async () => {
    const wrap = (line) => ["sh", "-c", 'echo typed | "$@" 3>third', "sh", ...line];
    const { cwd, stdout } = await record(["sh", "-c", 'read line; echo "$line"; echo "$line" >&3'], { wrap });
    expect([stdout.split("\n")[0], readFileSync(join(cwd, "third"), "utf8")]).toEqual(["typed", "typed\n"]);
  });
});

describe("--massif-out-file", () => {
  test("and Massif's other options are passed on", async () => {
    const { stdout, files } = await record(["--time-unit=B", "--json", "--massif-out-file=mine", daemon, "exit"]);
    expect([JSON.parse(stdout).timeUnit, files]).toEqual(["B", ["mine"]]);
  });

  test("does not make an earlier profile this run's", async () => {
    const cwd = newFolder();
    writeFileSync(join(cwd, "mine"), fixtureText("sensord.massif"));
    expect(await record(["--massif-out-file=mine", "./absent"], { cwd })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("no profile was written"),
    });
  });

  test.each([
    ["heap.%q{JOB}", /^heap\.night$/],
    ["heap.%n", /^heap\.1$/],
    ["%q{JOB}/100%%.%p", /^night\/100%\.\d+$/],
  ])("may be %s", async (name, kept) => {
    const words = ["--json", `--massif-out-file=${name}`, daemon, "exit"];
    const { stdout, cwd } = await record(words, { env: { JOB: "night" } });
    const { file } = JSON.parse(stdout);
    expect([file, existsSync(join(cwd, file))]).toEqual([expect.stringMatching(kept), true]);
  });

  test("goes to the daemon, not to the shell that ends after it", async () => {
    const { cwd } = await record(["--massif-out-file=mine", "sh", "-c", `${daemon} exit; :`]);
    expect(reportOf([join(cwd, "mine")]).command).toBe(`${daemon} exit`);
  });

  test("is not shared with another recording", async () => {
    const cwd = newFolder();
    const first = start(["--json", "--massif-out-file=heap.%p", daemon, "serve"], { cwd });
    await first.serving();
    await record(["--massif-out-file=heap.%p", daemon, "exit"], { cwd });
    first.signalGroup("SIGINT");
    expect(reportsIn((await first.ended).stdout).map(({ command }) => command)).toEqual([`${daemon} serve`]);
  });
});

describe("--every", () => {
  test("joins the dumps, with a line for each, also where TMPDIR has a space", async () => {
    mkdirSync(path("temporary files"));
    const run = start(["--json", "--every", "100ms", daemon, "serve"], { env: { TMPDIR: path("temporary files") } });
    await run.serving();
    await run.dumps();
    await run.until(/Dumped \S+: [\d.]+ KiB at .* grows.* remember\n/);
    run.signalGroup("SIGINT");
    const { stdout, stderr, files } = await run.ended;
    expect(stderr.match(/(?<=^Dumped )\S+(?=:)/gm)).toEqual(files.filter((name) => name.includes(".dump.")));
    expect(stderr).not.toMatch(/warning|\p{Cc}\[/u);
    expect(JSON.parse(stdout).file).toMatch(/\.joined$/);
    expect(growingIn(stdout, daemon)).toEqual([["remember"]]);
  });

  test("keeps a wrapper apart from the daemon that it becomes", async () => {
    // It keeps running, since a process that waits on a socket is dumped only when it wakes.
    const wrapper = `until [ -e go ]; do :; done; exec ${daemon} serve`;
    const run = start(["--every", "100ms", "--massif-out-file=heap", "sh", "-c", wrapper]);
    await run.dumps(3);
    writeFileSync(`${run.cwd}/go`, "");
    await run.serving();
    await run.dumps();
    run.signalGroup("SIGINT");
    const { stdout, cwd, files } = await run.ended;
    expect(stdout).toMatch(/heap\.joined +daemon .* growing .* remember/);
    expect(stdout).toMatch(/before-exec1\.joined +sh /);
    for (const words of [["heap.joined"], ["--join", ...files.filter((name) => name.startsWith("heap.dump."))]])
      expect(massifView(["check", "--max-growth", "1k", ...words], { cwd }).status).toBe(1);
  });

  test("keeps apart two lives of one command", async () => {
    const run = start(["--json", "--every", "100ms", daemon, "restart"]);
    const pid = await run.serving();
    await run.dumps(2);
    process.kill(pid, "SIGUSR1");
    await run.until(/serving as[\s\S]*serving as/);
    await run.dumps(2);
    run.signalGroup("SIGINT");
    expect(reportsIn((await run.ended).stdout).map(({ file }) => file.replace(/^massif\.out[.\d]+/, ""))).toEqual([
      "before-exec1.joined",
      "joined",
    ]);
  });

  test("keeps the data of a process that is killed", async () => {
    const run = start(["--json", "--every", "100ms", daemon, "serve"]);
    const pid = await run.serving();
    await run.dumps();
    process.kill(pid, "SIGKILL");
    expect(growingIn((await run.ended).stdout, daemon)).toEqual([["remember"]]);
  });

  test.each([[[]], [["sh", "-c", '"$@"; :', "sh"]]])("is advised after SIGKILL (%#)", async (wrapper) => {
    const run = start([...wrapper, daemon, "serve"]);
    const pid = await run.serving();
    // A process is noticed within a fifth of a second.
    await new Promise((resolve) => setTimeout(resolve, 1000));
    process.kill(pid, "SIGKILL");
    expect((await run.ended).stderr).toMatch(/OOM killer.*--every 10s would have kept the data/);
  });

  test("on a terminal draws below the program's output, and gives the terminal back", async () => {
    const quoted = (line) => line.map((word) => `'${word}'`).join(" ");
    const wrap = (line) => ["script", "-qec", `stty rows 30 cols 90; exec ${quoted(line)}`, "/dev/null"];
    const run = start(["--every", "100ms", daemon, "serve"], { wrap, env: { TERM: "xterm", NO_COLOR: "1" } });
    await run.until(/dumps: [\s\S]*grows[\s\S]*remember \(daemon\.c:\d+\)[\s\S]* KiB \+/);
    await run.serving();
    run.child.stdin.write("\x03");
    const [live, after] = (await run.ended).stdout.replaceAll("\x1b", "<esc>").split("<esc>[r");
    expect(live).toContain("<esc>[1;11r");
    // All drawing lies between a save and a restore of the cursor, and on the rows that do not scroll.
    expect(live.replace(/<esc>7.*?<esc>8|(<esc>D)+<esc>\[19A|<esc>7$/g, "")).toMatch(
      /^Dumping every .*\r\nserving as \d+\r\n(\^C)?$/,
    );
    expect(Math.min(...live.match(/(?<=<esc>\[)\d+(?=;1H)/g))).toBe(12);
    expect(after).toMatch(/ended by SIGINT[\s\S]*Largest sites/);
  });
});

describe("many processes", () => {
  test("a forked child is blamed only for its own leak", async () => {
    const { stdout } = await record(["--json", daemon, "fork"]);
    expect(growingIn(stdout, daemon)).toEqual([["remember"], ["remember_in_child"]]);
  });

  test.each([[[]], [["--every", "100ms"]]])("an idle child has only inherited (%j)", async (words) => {
    const { stdout } = await record([...words, daemon, "prefork"]);
    expect(stdout).toMatch(/^2 processes: .*1 inherited\n/);
    expect(stdout.match(/^==> /gm)).toHaveLength(1);
  });

  test("--binary names the stripped one among them", async () => {
    execFileSync("strip", ["-o", path("stripped"), daemon]);
    const { stdout } = await record(["--binary", daemon, "sh", "-c", `${path("stripped")} exit; :`]);
    expect(stdout).toMatch(/stripped .* growing .* remember \(daemon\.c:/);
  });

  test("the shells of system() share a line, and get no details", async () => {
    const { stdout } = await record([daemon, "system", ":"]);
    expect(stdout).toMatch(/daemon .* growing .* remember.*\n +3 small processes +sh /);
    expect(stdout.match(/^==> /gm)).toHaveLength(1);
  });
});
