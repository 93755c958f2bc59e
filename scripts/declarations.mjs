// Writes dist/types: NAME.d.ts for each subpath, and below it, laid out as the source is, the declarations of every
// workspace that the subpaths reach. It checks no types; `npm run typecheck` does.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import { subpaths } from "./subpaths.mjs";

const outDir = resolve("dist/types");
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** Each name that a workspace is imported by, such as `@qderive/syntax/internal`, with its source file. */
function entriesOf(folder) {
  const { name, exports = {} } = readJson(join(folder, "package.json"));
  const files = typeof exports === "string" ? { ".": exports } : exports;
  return Object.entries(files).map(([entry, file]) => [name + entry.slice(1), join(folder, file)]);
}

const sources = new Map(
  ["packages", "apps"]
    .flatMap((parent) => readdirSync(parent).map((name) => join(parent, name)))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .flatMap(entriesOf),
);

/** The path by which one declaration file imports the declarations of a source file. */
function pathFrom(file, source) {
  const path = relative(dirname(file), join(outDir, source.replace(/\.ts$/, ".js"))).replaceAll(sep, "/");
  return path.startsWith(".") ? path : `./${path}`;
}

/** The workspaces are not published, so their names become relative paths. */
function write(file, text) {
  const relink = (quoted, name) => (sources.has(name) ? `"${pathFrom(file, sources.get(name))}"` : quoted);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text.replace(/"(@qderive\/[^"]+)"/g, relink));
}

const { options } = ts.convertCompilerOptionsFromJson(readJson("tsconfig.base.json").compilerOptions, ".");
const program = ts.createProgram(
  Object.values(subpaths).map((source) => resolve(source)),
  {
    ...options,
    rootDir: resolve("."),
    outDir,
    types: ["node"],
    noCheck: true,
    // The compiler emits nothing for a file that it finds through node_modules.
    paths: Object.fromEntries([...sources].map(([name, source]) => [name, [resolve(source)]])),
  },
);

rmSync(outDir, { recursive: true, force: true });
const faults = [...program.getOptionsDiagnostics(), ...program.emit(undefined, write).diagnostics];
if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, ts.createCompilerHost(options)));
for (const [name, source] of Object.entries(subpaths)) {
  const file = join(outDir, `${name}.d.ts`);
  write(file, `export * from "${pathFrom(file, source)}";\n`);
}
