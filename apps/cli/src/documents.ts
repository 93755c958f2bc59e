// Documents on disk: their text, the files that they may include, and the directives beside them.
import { checkDocument, type CheckOptions, type CheckResult } from "@qderive/library";
import { readLimits } from "@qderive/syntax/internal";
import { realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { UsageError } from "./exit.js";
import { causeOf, readText } from "./files.js";

export interface FileOptions extends Omit<CheckOptions, "file" | "openFile" | "directives"> {
  /** Files of directives. */
  readonly with?: readonly string[];
  readonly declare?: readonly string[];
  /** Folders that includes may come from, besides the working directory and the document's own. */
  readonly allow?: readonly string[];
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function realFolder(folder: string): string {
  try {
    return realpathSync(folder);
  } catch (error) {
    throw new UsageError(`cannot use the folder ${folder}: ${causeOf(error)}`);
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** `touched` collects every path that was looked for. */
function opener(main: string, allow: readonly string[], touched: Set<string>): CheckOptions["openFile"] {
  const home = main === "-" ? "." : dirname(main);
  const given = [home, ".", ...allow].map((folder) => resolve(folder));
  const roots = [...given, ...given.map(realFolder)];
  const admit = (path: string, name: string): void => {
    if (!roots.some((root) => isInside(root, path)))
      throw new UsageError(
        `${name} lies outside the working directory and the document's folder; allow its folder with --allow`,
      );
  };
  // One file keeps one name, however it is reached, so that a cycle is seen.
  const names = new Map(main !== "-" && isFile(main) ? [[realpathSync(main), main]] : []);
  return (candidates) => {
    for (const name of candidates) {
      // Like TeX, look in the working directory too. A path is judged before it is looked at, and again behind its links.
      const nearby = roots.some((root) => isInside(root, resolve(name))) ? [name] : [];
      for (const path of isAbsolute(name) ? [name] : [join(home, name), ...nearby]) {
        admit(resolve(path), name);
        touched.add(path);
        if (!isFile(path)) continue;
        const real = realpathSync(path);
        admit(real, name);
        if (!names.has(real)) names.set(real, path);
        return { file: names.get(real)!, text: readText(path, readLimits.file) };
      }
    }
    return undefined;
  };
}

/** Checks a file, or standard input for "-". */
export function checkFile(file: string, options: FileOptions = {}, touched = new Set<string>()): CheckResult {
  const { with: beside = [], declare = [], allow = [] } = options;
  for (const path of [file, ...beside]) touched.add(path);
  const text = readText(file, /\.ipynb$/i.test(file) ? readLimits.notebook : readLimits.file);
  const directives = [
    ...beside.map((path) => ({ file: path, text: readText(path, readLimits.file) })),
    { file: "--declare", text: declare.join("\n") },
  ];
  return checkDocument(text, {
    ...options,
    file: file === "-" ? "stdin" : file,
    openFile: opener(file, allow, touched),
    directives,
  });
}
