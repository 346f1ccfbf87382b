import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { fixture, fixtureText } from "./profiles.ts";

export const PLAIN = fixtureText("sensord.massif");

/** `PLAIN`, as each format's own tool packs it. */
export const PACKED = {
  gzip: gzipSync(PLAIN),
  bzip2: execFileSync("bzip2", { input: PLAIN }),
  xz: readFileSync(fixture("inputs/sensord.massif.xz")),
  zstd: readFileSync(fixture("inputs/sensord.massif.zst")),
  zip: readFileSync(fixture("inputs/sensord.zip")),
  "tar.xz": readFileSync(fixture("inputs/sensord.tar.xz")),
};
