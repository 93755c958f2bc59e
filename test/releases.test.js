/** @module-tag sweep */
// The two promises: a program written against a release keeps working, and what was stored with it opens whole.
// A later release may add exports, flags, keys and columns, so each comparison is an inclusion.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { joinParts } from "../apps/cli/src/parallel/parts.ts";
import { fromFragment } from "../apps/web/src/links.ts";
import { qderive, root, scratchFolder } from "./support/command.js";
import {
  compilePrograms,
  exportsOf,
  faultsOf,
  flagsOf,
  readJson,
  readTable,
  shapeOf,
  valuesByPath,
} from "./support/release.js";
import { serve } from "./support/server.js";

const folder = join(import.meta.dirname, "releases");
const releases = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());

/** Leaves room for the last bits, which may differ between versions of Node. */
const ROUNDING_DIGITS = 12;

const missing = (stored, present = []) => stored.filter((line) => !present.includes(line));
const near = (values, digits = ROUNDING_DIGITS) =>
  values.map((value) => (typeof value === "number" ? expect.closeTo(value, digits) : value));

function expectValues(json, stored, digits) {
  const present = valuesByPath(json);
  for (const [path, values] of Object.entries(stored)) expect(present.get(path), path).toEqual(near(values, digits));
}

describe.each(releases.map(({ name }) => name))("release %s", (name) => {
  const release = join(folder, name);
  const stored = (file) => readJson(release, file);
  const [runs, outputs] = [stored("runs.json"), stored("outputs.json")];

  describe("the library", () => {
    const { folder: project } = scratchFolder();
    const subpaths = Object.entries(stored("exports.json"));
    let program, declared;
    beforeAll(() => {
      program = compilePrograms(root, release, project);
      declared = exportsOf(root, program);
    });

    test("the programs type-check", () => expect(faultsOf(program, { inDeclarations: false })).toBe(""));

    // A broken import in a declaration would become `any`, and let every program pass.
    test("so do the declarations", () => expect(faultsOf(program, { inDeclarations: true })).toBe(""));

    test.each(subpaths)("the program for qderive/%s runs", (subpath) => {
      const { status, stderr } = spawnSync(process.execPath, [`${subpath}.js`], { cwd: project, encoding: "utf8" });
      expect(status, stderr).toBe(0);
    });

    test.each(subpaths)("qderive/%s declares and holds each export and member", async (subpath, lines) => {
      expect(missing(lines, declared[subpath])).toEqual([]);
      const built = join(root, readJson(root, "package.json").exports[`./${subpath}`].default);
      const exported = await import(pathToFileURL(built).href);
      const isHeld = (line) => {
        const [kind, owner, member] = line.split(/[ .]/);
        if (kind === "value") return owner in exported;
        if (kind === "static") return member in exported[owner];
        // Other members exist only on instances, which the programs make.
        return kind !== "method" || !exported[owner]?.prototype || member in exported[owner].prototype;
      };
      expect(lines.filter((line) => !isHeld(line))).toEqual([]);
    });
  });

  describe("the commands", () => {
    const { folder: scratch } = scratchFolder();

    test.each(Object.entries(stored("commands.json")))("%s has each flag", (command, flags) => {
      expect(missing(flags, flagsOf(root, command))).toEqual([]);
    });

    test.each(runs.map((run, at) => [run.command, run, at]))("qderive %s", (command, { digits, tables = [] }, at) => {
      // Each run has its own copy of the stored files, so it reads what the release wrote.
      const cwd = join(scratch, String(at));
      cpSync(join(release, "files"), cwd, { recursive: true });
      for (const table of tables) rmSync(join(cwd, table));
      const { status, stderr, json } = qderive(command.split(" "), { cwd });
      const { status: storedStatus, shape, values } = outputs[command];
      expect(status, stderr).toBe(storedStatus);
      if (shape) {
        expect(missing(shape, shapeOf(json))).toEqual([]);
        expectValues(json, values, digits);
      }
      for (const table of tables) {
        const [old, present] = [join(release, "files"), cwd].map((own) => readTable(join(own, table)));
        expect(present.format).toBe(old.format);
        for (const [column, cells] of old.columns) expect(present.columns.get(column), column).toEqual(near(cells));
      }
    });

    test.each(runs.filter(({ command }) => /^merge .* --json$/.test(command)).map(({ command }) => command))(
      "a release of another version does qderive %s",
      (command) => {
        vi.stubGlobal("QDERIVE_VERSION", "999.0.0");
        const parts = command.split(" ").slice(1, -1);
        const { series } = joinParts(parts.map((part) => join(release, "files", part)));
        expectValues(series[0], outputs[command].values);
      },
    );
  });

  describe("the page", () => {
    let server;
    beforeAll(async () => void (server = await serve()));
    afterAll(() => server.stop());

    test.each(Object.entries(stored("page.json").routes))("%s is served as %s", async (route, type) => {
      const response = await globalThis.fetch(server.url + route.slice(1));
      await response.arrayBuffer();
      expect([response.status, response.headers.get("content-type")]).toEqual([200, expect.stringContaining(type)]);
    });

    test.each(stored("links.json"))("a link to the $shared.view view opens whole", async ({ fragment, shared }) => {
      expect(await fromFragment(fragment)).toMatchObject(shared);
    });
  });
});
