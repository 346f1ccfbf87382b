import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { growingIn, IS_ROOT, recorder } from "../support/record.ts";

const { daemon, path, start, record } = recorder();
const EVERY = ["--every", "100ms"];
const SBIN = { PATH: `${process.env.PATH}:/sbin` };

describe("a program that is left running is waited for", () => {
  test.for([
    ["sh", "-c", `${daemon} exit &`],
    ["setsid", "-f", daemon, "exit"],
    ["start-stop-daemon", "--start", "--background", "--pidfile", path("none"), "--exec", daemon, "--", "exit"],
  ])("by %s", async (command, { skip }) => {
    skip(spawnSync("sh", ["-c", `command -v ${command[0]}`], { env: SBIN }).status !== 0);
    const { stdout, left } = await record(["--json", ...command], { env: SBIN });
    expect([growingIn(stdout, daemon), left]).toEqual([[["remember"]], []]);
  });

  test("and dumped, whatever VALGRIND_OPTS says of vgdb; Ctrl-C reaches it", async () => {
    const run = start(["--json", ...EVERY, "sh", "-c", `${daemon} serve &`], { env: { VALGRIND_OPTS: "--vgdb=no" } });
    await run.serving();
    await run.dumps();
    await run.until("Waiting for what the program left running");
    run.signalGroup("SIGINT");
    const { stdout, left } = await run.ended;
    expect([growingIn(stdout, daemon), left]).toEqual([[["remember"]], []]);
  });

  test("after daemon(), and SIGTERM reaches it", async () => {
    const run = start(["--json", daemon, "detach"]);
    await run.serving();
    run.child.kill("SIGTERM");
    const { stdout, left } = await run.ended;
    expect([growingIn(stdout, daemon), left]).toEqual([[[], ["remember"]], []]);
  });
});

describe("signals", () => {
  test.each([
    ["Ctrl-C", (run) => run.signalGroup("SIGINT")],
    ["a SIGTERM for record alone", (run) => run.child.kill("SIGTERM")],
  ])("%s arrives once, so a slow shutdown ends cleanly, and does not hide the leak", async (_, send) => {
    const run = start(["--json", ...EVERY, daemon, "graceful"]);
    await run.serving();
    await run.dumps();
    send(run);
    const { stdout, stderr } = await run.ended;
    expect(stderr).toContain("clean after 1 signal(s)");
    expect(growingIn(stdout, daemon)).toEqual([["remember"]]);
  });

  test("nohup protects a recording", async () => {
    const run = start([...EVERY, daemon, "serve"], { wrap: (line) => ["nohup", ...line] });
    await run.serving();
    run.signalGroup("SIGHUP");
    await run.dumps(4);
    run.signalGroup("SIGINT");
    expect((await run.ended).stderr).toContain("ended by SIGINT");
  });

  test("--for may be a month", async () => {
    const { stderr } = await record(["--for", "720h", daemon, "exit"]);
    expect(stderr).toContain("exited with status 7");
  });

  test("--for ends a program that ignores SIGTERM, and keeps its profile", async () => {
    let run = { stdout: "", stderr: "" };
    // On a busy machine the first limit can pass before the program has started.
    for (let seconds = 2; seconds < 60 && !run.stderr.includes("serving"); seconds *= 3)
      run = await record(["--json", "--for", `${seconds}s`, daemon, "deaf"]);
    expect(run).toMatchObject({ status: 0, left: [], stderr: expect.stringContaining("SIGTERM did not stop") });
    expect(growingIn(run.stdout, daemon)).toEqual([["remember"]]);
  });

  test("a dump does not interrupt epoll_wait", async () => {
    expect((await record([...EVERY, daemon, "epoll"])).stderr).toContain("epoll_wait: timed out");
  });
});

describe("a setuid helper", () => {
  function helperIn(folder) {
    mkdirSync(path(folder));
    copyFileSync("/bin/true", path(`${folder}/helper`));
    chmodSync(path(`${folder}/helper`), 0o4755);
    return path(`${folder}/helper`);
  }

  test("on the PATH runs untraced", async () => {
    const env = { PATH: `${process.env.PATH}:${dirname(helperIn("bin"))}` };
    expect((await record(["sh", "-c", "helper; echo helper gave $?"], { env })).stdout).toContain("helper gave 0");
  });

  test("elsewhere fails with the reason", async () => {
    const { stderr } = await record(["sh", "-c", '"$HELPER"; :'], { env: { HELPER: helperIn("hidden") } });
    expect(stderr).toMatch(/Can't execute setuid.*hidden\/helper[\s\S]*--trace-children/);
  });
});

describe.skipIf(!IS_ROOT)("dropping root", () => {
  const SETPRIV = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"];

  test.each([[[]], [EVERY]])("a worker may fork and exec afterwards (%j)", async (words) => {
    const { stdout, stderr } = await record(["--json", ...words, daemon, "worker"]);
    expect(stderr.match(/child status \d+/g)).toEqual([`child status ${7 << 8}`, "child status 0"]);
    expect(growingIn(stdout, `${daemon} exit`)).toHaveLength(1);
  });

  test("setpriv works", async () => {
    expect(growingIn((await record(["--json", ...SETPRIV, daemon, "exit"])).stdout, daemon)).toEqual([["remember"]]);
  });

  test("dumps go on after setpriv", async () => {
    const run = start(["--json", ...EVERY, ...SETPRIV, daemon, "serve"]);
    await run.serving();
    await run.dumps();
    run.signalGroup("SIGINT");
    expect(growingIn((await run.ended).stdout, daemon)).toEqual([["remember"]]);
  });

  test("dumps go on after setuid, and no other user may send a command", async () => {
    const run = start([...EVERY, daemon, "drop"]);
    const pid = await run.serving();
    process.kill(pid, "SIGUSR1");
    await run.until("dropped");
    await run.dumps(3);
    const folder = /--vgdb-prefix=(.*?)\/pipe/.exec(readFileSync(`/proc/${pid}/environ`, "utf8"))[1];
    const commands = readdirSync(folder).find((name) => name.includes("from-vgdb"));
    expect(statSync(join(folder, commands)).mode & 0o022).toBe(0);
    expect(statSync(dirname(folder)).mode & 0o066).toBe(0);
    expect(readFileSync(`/proc/${pid}/cmdline`, "utf8")).not.toContain(folder);
    process.kill(pid, "SIGUSR1");
    const { stderr } = await run.ended;
    expect(stderr).toContain("exited with status 0");
    expect(stderr).not.toContain("warning");
  });
});
