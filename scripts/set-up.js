// Installs the build tools if they are missing, and builds. With --if-needed, an existing build is kept.
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const isKept = process.argv.includes("--if-needed") && existsSync("dist/cli/massif-view.cjs");
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

// Under `npm install --global`, the inner npm would otherwise install globally too.
if (!isKept && !existsSync("node_modules/vite"))
  run("npm ci --ignore-scripts --include=dev --global=false --no-audit --no-fund");
if (!isKept) run("npm run --silent build");

// For `npm install --global GIT_URL`, npm first links this package to its temporary clone, then unpacks the build
// through that link and deletes the clone. A real folder in place of the link lets the install survive.
const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
if (prefix && !isInnerInstall && /_cacache.tmp.git-clone/.test(process.cwd())) {
  const installed = join(prefix, "lib/node_modules/massif-view");
  if (existsSync(installed) && realpathSync(installed) === process.cwd()) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
