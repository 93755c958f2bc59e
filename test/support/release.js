// What a built checkout offers to programs, as data. `scripts/store-release.mjs` stores it, and the tests compare.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

export function runCommand(checkout, args, cwd) {
  const entry = join(checkout, readJson(checkout, "package.json").bin.qderive);
  return spawnSync(process.execPath, [entry, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
}

/** Makes `project` a user's project with the release's programs, which depends on the checkout, and compiles it. */
export function compilePrograms(checkout, release, project) {
  cpSync(join(release, "programs"), project, { recursive: true });
  cpSync(join(release, "files"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  mkdirSync(join(project, "node_modules"));
  symlinkSync(checkout, join(project, "node_modules/qderive"), "junction");
  const sources = readdirSync(join(release, "programs")).map((name) => join(project, name));
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    typeRoots: [join(checkout, "node_modules/@types")],
  };
  const program = ts.createProgram(sources, options);
  program.emit();
  return program;
}

/** The compiler's complaints about the checkout's declarations, or else about the programs. */
export function faultsOf(program, { inDeclarations }) {
  const faults = program
    .getSourceFiles()
    .filter((file) => !file.fileName.includes("/node_modules/") && file.isDeclarationFile === inDeclarations)
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  return ts.formatDiagnostics(faults, ts.createCompilerHost({}));
}

/** The members of a type that the checkout declares and that a user may touch. */
function publicMembers(type) {
  const isPublic = (declaration) =>
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !declaration.getSourceFile().fileName.includes("/node_modules/");
  return type.getProperties().filter(({ declarations }) => declarations?.some(isPublic));
}

/** For each subpath, lines such as "value Matrix", "static Matrix.from", "method Matrix.plus" and "type Tree". */
export function exportsOf(checkout, program) {
  const checker = program.getTypeChecker();
  const linesOf = (exported) => {
    const { name } = exported;
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const lines = [];
    if (symbol.flags & ts.SymbolFlags.Value && !exported.declarations.some(ts.isTypeOnlyExportDeclaration)) {
      const statics = symbol.flags & ts.SymbolFlags.Class ? publicMembers(checker.getTypeOfSymbol(symbol)) : [];
      lines.push(`value ${name}`, ...statics.map((member) => `static ${name}.${member.name}`));
    }
    if (symbol.flags & ts.SymbolFlags.Type) {
      lines.push(`type ${name}`);
      for (const member of publicMembers(checker.getDeclaredTypeOfSymbol(symbol)))
        lines.push(`${member.flags & ts.SymbolFlags.Method ? "method" : "property"} ${name}.${member.name}`);
    }
    return lines;
  };
  const entries = Object.entries(readJson(checkout, "package.json").exports).filter(([, { types }]) => types);
  return Object.fromEntries(
    entries.flatMap(([subpath, { types }]) => {
      const file = program.getSourceFile(ts.sys.realpath(join(checkout, types)));
      return file
        ? [[subpath.slice(2), checker.getExportsOfModule(checker.getSymbolAtLocation(file)).flatMap(linesOf)]]
        : [];
    }),
  );
}

/** The entries under one heading of a help text, each on one line. */
function helpSection(help, heading) {
  const section = help.split("\n\n").find((paragraph) => paragraph.startsWith(`${heading}:`)) ?? "";
  return section
    .replace(/\n {3,}/g, " ")
    .trim()
    .split(/\n */)
    .slice(1);
}

export function commandsOf(checkout) {
  const names = helpSection(runCommand(checkout, ["--help"]).stdout, "Commands").map((line) => line.split(" ")[0]);
  return ["qderive", ...names.filter((name) => name !== "help").map((name) => `qderive ${name}`)];
}

/** Lines such as "-v", "--seed VALUE" and "--method rouchon". */
export function flagsOf(checkout, command) {
  const { stdout } = runCommand(checkout, [...command.split(" ").slice(1), "--help"]);
  return helpSection(stdout, "Options").flatMap((line) => {
    const [, names, value] = /^((?:-\w, )?--[\w-]+)( <)?/.exec(line);
    const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(line)?.[1].match(/[\w-]+/g) ?? [];
    return names.split(", ").flatMap((name) => (value ? ["VALUE", ...choices].map((own) => `${name} ${own}`) : name));
  });
}

const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** Every value in a JSON value, by its path, such as "equations[].verdict". */
export function valuesByPath(json) {
  const found = new Map();
  const visit = (value, path) => {
    if (!found.has(path)) found.set(path, []);
    found.get(path).push(value);
    // Which symbols a counter-example names is the judge's choice.
    const step = (key) => (/counterexample\.\w+$/.test(path) ? "*" : key);
    if (typeOf(value) === "array") for (const item of value) visit(item, `${path}[]`);
    if (typeOf(value) === "object")
      for (const [key, item] of Object.entries(value)) visit(item, `${path}.${step(key)}`);
  };
  for (const [key, value] of Object.entries(json)) visit(value, key);
  return found;
}

/** Lines such as "equations[].line: number". A key that is null has just the line "KEY", as it may later be filled. */
export function shapeOf(json) {
  const lines = [...valuesByPath(json)].flatMap(([path, values]) => [
    path,
    ...values.filter((value) => value !== null).map((value) => `${path}: ${typeOf(value)}`),
  ]);
  return [...new Set(lines)];
}

/** A table that qderive wrote: its first line, and its columns by name. */
export function readTable(file) {
  const [format, header, ...rows] = readFileSync(file, "utf8").trimEnd().split(/\r?\n/);
  const cells = rows.map((row) => row.split(",").map(Number));
  return { format, columns: new Map(header.split(",").map((name, at) => [name, cells.map((row) => row[at])])) };
}
