// Installs the build tools if they are missing, and builds. With --if-needed, an existing build is kept.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const isKept = process.argv.includes("--if-needed") && existsSync("dist/cli/massif-view.cjs");
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

// Under `npm install --global`, the inner npm would otherwise install globally too.
if (!isKept && !existsSync("node_modules/vite"))
  run("npm ci --ignore-scripts --include=dev --global=false --no-audit --no-fund");
if (!isKept) run("npm run --silent build");
