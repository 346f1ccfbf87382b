import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_STATE, formatHash, parseHash } from "../../web/state/view-state.ts";
import { scratch } from "../support/cli.ts";
import { fixture } from "../support/profiles.ts";
import { CHOSEN, sample, snapshotOf, textOf, useBrowser, VIEWER } from "../support/viewer.ts";

const { write } = scratch();
const visit = useBrowser();

test("the hash holds the whole state, and what is malformed falls back", () => {
  const link = "#v=1&snapshot=9&range=1..2&site=f+a.c%3A1&zoom=a&zoom=b&view=flame&search=%26&allocFn=x*&rawStacks=1";
  const state = {
    ...DEFAULT_STATE,
    snapshot: 9,
    range: "1..2",
    site: "f a.c:1",
    zoom: ["a", "b"],
    view: "flame",
    search: "&",
    allocFn: ["x*"],
    rawStacks: true,
  };
  expect([parseHash(link), parseHash(formatHash(state)), parseHash("#snapshot=x&other=1")]).toEqual([
    state,
    state,
    DEFAULT_STATE,
  ]);
});

// As version 0.1.0 of the page wrote them.
test.each([
  ["site=subscribe+srv.cpp%3A18&sort=size", "shop::Server::subscribe"],
  [
    "zoom=%7Blambda%231%7D+srv.cpp%3A23&zoom=handle+srv.cpp%3A20&zoom=rememberOrder+srv.cpp%3A16&view=flame",
    "shop::Server::rememberOrder",
  ],
  [
    "zoom=clone+clone.S%3A100&zoom=start_thread+pthread_create.c%3A442&zoom=0x49294A2+libstdc%2B%2B.so.6.0.30&zoom=_M_run+std_thread.h%3A210&zoom=operator%28%29+std_thread.h%3A259&zoom=_M_invoke+std_thread.h%3A252&zoom=__invoke+invoke.h%3A96&zoom=__invoke_impl+invoke.h%3A61&zoom=%7Blambda%231%7D+srv.cpp%3A23&zoom=handle+srv.cpp%3A20&zoom=renderReport+srv.cpp%3A19&view=flame&libraries=1",
    "shop::Server::renderReport",
  ],
  ["function=shop%3A%3AServer%3A%3Ahandle&view=callers", "shop::Server::handle"],
  ["file=srv.cpp&line=17&view=source", "shop::Server::cacheReply"],
])("stored link %# opens on what was chosen", async (parameters, name) => {
  await textOf(await visit(sample("cpp-leak", parameters)), CHOSEN).toContain(name);
});

test("a stored link to a diff keeps both snapshots and its filter", async () => {
  const page = await visit(sample("cpp-leak", "snapshot=30&before=snapshot%3A8&view=diff&paths=1&ignoreFn=*subscribe"));
  await snapshotOf(page, "Snapshot before").toBe("8");
  await snapshotOf(page).toBe("30");
  await textOf(page, ".changes").toMatch(/^Path.*rememberOrder/);
  await textOf(page, ".changes").not.toContain("subscribe");
});

test("a report embedded as version 1 still opens whole", async () => {
  const stored = readFileSync(fixture("stored/embedded-report-v1.html"), "utf8");
  const page = await visit(`file://${write("old.html", readFileSync(VIEWER, "utf8") + stored)}`);
  await textOf(page, ".headline").toContain("Peak 1.92 MiB");
  await textOf(page, ".chip").toContain("Ignore: load_config");
  await textOf(page, ".detail .code").toContain("record_event");
});
