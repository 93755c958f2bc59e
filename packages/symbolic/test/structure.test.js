import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { URL } from "node:url";
import { expect, test } from "vitest";

/** From the bottom up. A layer may import itself and those before it, and that holds for types too. */
const LAYERS = ["errors", "scalar", "operator", "ito", "physics", "index", "internal"];

const root = new URL("../src/", import.meta.url);
const sources = readdirSync(root, { recursive: true })
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
  .map((path) => path.replaceAll(sep, "/"))
  .map((path) => ({ path, text: readFileSync(new URL(path, root), "utf8") }));
const layerOf = (path) => LAYERS.indexOf(path.split(/[/.]/)[0]);

test("every file belongs to a layer", () => {
  expect(sources.map(({ path }) => path).filter((path) => layerOf(path) < 0)).toEqual([]);
});

test("no layer imports a higher one", () => {
  const upward = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import[ (])"(\.[^"]*)"/g)]
      .map(([, target]) => posix.join(posix.dirname(path), target))
      .filter((target) => layerOf(target) > layerOf(path))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test("nothing reads a clock", () => {
  expect(sources.filter(({ text }) => /\bDate\b|\bperformance\./.test(text)).map(({ path }) => path)).toEqual([]);
});
