// Installs the build tools if they are missing, then builds. Turborepo's cache makes a second call quick.
// With --no-types it leaves out the declarations, which nothing needs in order to run.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");
// A global install from git passes its settings down, and they would send the tools to the wrong place.
const inherited = /^npm_config_(global|prefix|location|omit|install_links|dry_run)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));

function npm(...args) {
  const options = { cwd: root, env: { ...env, TURBO_TELEMETRY_DISABLED: "1" }, shell: process.platform === "win32" };
  const run = spawnSync("npm", args, { ...options, encoding: "utf8" });
  if (run.status === 0) return;
  console.error(run.error?.message ?? run.stdout + run.stderr);
  process.exit(run.status ?? 1);
}

const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const needed = [...Object.keys({ ...dependencies, ...devDependencies }), "@qderive/cli", "@qderive/web"];
if (!needed.every((name) => existsSync(join(root, "node_modules", name)))) {
  console.error("Installing dependencies…");
  npm("install", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
}
if (!existsSync(join(root, "dist"))) console.error("Building…");
npm("run", process.argv.includes("--no-types") ? "build:code" : "build");
