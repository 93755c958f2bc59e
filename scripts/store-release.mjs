// Stores what a built release offers and writes: node scripts/store-release.mjs CHECKOUT test/releases/NAME
// test/releases/README.md says what that folder must hold beforehand.
import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  commandsOf,
  compilePrograms,
  exportsOf,
  faultsOf,
  flagsOf,
  readJson,
  runCommand,
  shapeOf,
  valuesByPath,
} from "../test/support/release.js";

if (process.argv.length !== 4) throw new Error("give a built checkout, and the release's folder");
const [checkout, release] = process.argv.slice(2).map((path) => resolve(path));
if (existsSync(join(release, "outputs.json"))) throw new Error(`${release} is stored, and must stay as it is`);
const files = join(release, "files");
const store = (name, value) => writeFileSync(join(release, name), `${JSON.stringify(value, undefined, 1)}\n`);

function outputOf({ command, pinned = [], saveAs }) {
  const { status, stdout } = runCommand(checkout, command.split(" "), files);
  if (saveAs) writeFileSync(join(files, saveAs), stdout);
  if (saveAs || !stdout.startsWith("{")) return { status };
  const json = JSON.parse(stdout);
  const shape = shapeOf(json).filter((line, at, all) => !all[at + 1]?.startsWith(`${line}: `));
  const values = [...valuesByPath(json)].filter(
    ([path, [first]]) => typeof first !== "object" && pinned.some((start) => path.startsWith(start)),
  );
  return { status, shape, values: Object.fromEntries(values) };
}

const outputs = Object.fromEntries(readJson(release, "runs.json").map((run) => [run.command, outputOf(run)]));
const project = mkdtempSync(join(tmpdir(), "qderive-"));
try {
  const program = compilePrograms(checkout, release, project);
  const faults = faultsOf(program, { inDeclarations: false });
  if (faults) throw new Error(faults);
  const exported = exportsOf(checkout, program);
  for (const name of Object.keys(exported)) execFileSync(process.execPath, [`${name}.js`], { cwd: project });
  store("exports.json", exported);

  const outfile = join(project, "links.js");
  buildSync({ entryPoints: [join(checkout, "apps/web/src/links.ts")], outfile, bundle: true, format: "esm" });
  const { toFragment } = await import(pathToFileURL(outfile));
  const link = async ({ view, file, set }) => {
    const shared = { view, text: readFileSync(join(files, file), "utf8"), set };
    return { fragment: await toFragment(shared), shared };
  };
  store("links.json", await Promise.all(readJson(release, "page.json").shares.map(link)));
} finally {
  rmSync(project, { recursive: true });
}
store("commands.json", Object.fromEntries(commandsOf(checkout).map((name) => [name, flagsOf(checkout, name)])));
store("outputs.json", outputs);
