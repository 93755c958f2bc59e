/** @module-tag sweep */
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { matchers } from "../dist/vitest.js";
import { entry, qderive, scratchFolder } from "./support/command.js";

const { folder, write } = scratchFolder();
const cwd = join(folder, "work");
mkdirSync(cwd);
const run = (...args) => qderive(args, { cwd });
const verdicts = ({ json }) => json.equations.map(({ verdict }) => verdict);

write("work/own.sty", String.raw`\newcommand{\ad}{a^\dagger}`);
write("work/part.tex", "Text.\n  \\[ a\\ad = \\ad a - 1 \\label{eq:order} \\]\n");
write("work/main.tex", "\\usepackage{own}\n\\input{part}\n\\input{gone}\n\\[ [a, \\ad a] = a \\]\n");

test("a refutation is placed in the included file, with a diff of its text", () => {
  const { status, stdout } = run("check", "main.tex", "--declare", "boson a");
  expect(status).toBe(1);
  expect(stdout).toContain("part.tex:2:3: ✗ refuted (eq:order)\n");
  expect(stdout).toContain("      + \\[ a\\ad = \\ad a + 1 \\label{eq:order} \\]\n");
  expect(stdout).toContain("main.tex:3:1: warning: gone was not found");
});

test("init writes directives that check reads, and overwrites nothing", () => {
  expect(verdicts(run("check", "--json", "main.tex"))).toEqual(["undecided", "undecided"]);
  expect(run("init", "main.tex", "--out", "main.qderive").status).toBe(0);
  expect(verdicts(run("check", "--json", "main.tex", "--with", "main.qderive"))).toEqual(["undecided", "proved"]);
  write("work/declared.qderive", readFileSync(join(cwd, "main.qderive"), "utf8").replace(/^accept /gm, ""));
  expect(verdicts(run("check", "--json", "main.tex", "--with", "declared.qderive"))).toEqual(["refuted", "proved"]);
  expect(run("init", "main.tex", "--out", "main.qderive")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it exists"),
  });
});

test("a SARIF fix, applied to the file, mends it", () => {
  const { version, runs } = run("check", "--sarif", "main.tex", "--declare", "boson a").json;
  expect([version, runs[0].results.map(({ ruleId }) => ruleId)]).toEqual(["2.1.0", ["refuted", "document"]]);
  const [{ artifactLocation, replacements }] = runs[0].results[0].fixes[0].artifactChanges;
  const [{ deletedRegion, insertedContent }] = replacements;
  const line = readFileSync(join(cwd, artifactLocation.uri), "utf8").split("\n")[deletedRegion.startLine - 1];
  const input = `\\usepackage{own}${line.slice(0, deletedRegion.startColumn - 1)}${insertedContent.text}${line.slice(deletedRegion.endColumn - 1)}`;
  expect(verdicts(qderive(["check", "--json", "-", "--declare", "boson a"], { cwd, input }))).toEqual(["proved"]);
});

test("an include from outside is refused, also through a link, unless its folder is allowed", () => {
  write("outside.tex", "\\[ 1 + 1 = 2 \\]");
  symlinkSync(join(folder, "outside.tex"), join(cwd, "link.tex"));
  for (const name of ["../outside", join(folder, "outside"), "link"]) {
    write("work/far.tex", `\\input{${name}}\\[ 2 + 2 = 4 \\]`);
    expect(run("check", "far.tex")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/far.tex:1:1: warning: .* lies outside .*--allow/),
    });
    expect(verdicts(run("check", "--json", "far.tex"))).toEqual(["proved"]);
    expect(verdicts(run("check", "--json", "far.tex", "--allow", folder))).toEqual(["proved", "proved"]);
  }
});

test("a document without equations fails --strict", () => {
  write("work/empty.tex", "Only words.");
  expect([run("check", "empty.tex").status, run("check", "empty.tex", "--strict").status]).toEqual([0, 1]);
});

test("a document runs no command, and sends no control character to the terminal", () => {
  write(
    "work/odd.tex",
    "\\immediate\\write18{touch made}\\input{|touch made}\\input{\u001b[2J}\\[ \u009b x \\label{\u001b]0;} \\]",
  );
  for (const flags of [[], ["--json"], ["--sarif", "--all"]])
    expect(run("check", "odd.tex", ...flags).stdout).not.toMatch(/[^\P{Cc}\n]/u);
  expect(() => readFileSync(join(cwd, "made"))).toThrow("ENOENT");
});

test("encodings and pasted mathematics give the verdicts of the clean file", () => {
  const clean =
    "% qderive: state \\rho\n% qderive: boson a\nCafé.\n\\[ (a\\rho)^\\dagger = \\rho a^\\dagger \\]\n\\[ a\\rho - \\rho a = 0 \\]\n";
  const pasted = clean
    .replaceAll("\\rho", "ρ")
    .replaceAll("^\\dagger", "†")
    .replace(" - ", " − ")
    .replace("Café", "量子 и");
  const files = [
    clean,
    Buffer.from(`\ufeff${pasted}`, "utf16le"),
    Buffer.from(clean, "latin1"),
    `\ufeff${pasted.replaceAll("\n", "\r\n")}`,
  ];
  for (const bytes of files)
    expect(verdicts(run("check", "--json", write("work/coded.tex", bytes)))).toEqual(["proved", "refuted"]);
});

test("a long document prints what needs attention, and counts the rest", () => {
  write("work/long.tex", `${"\\[ [A, B] = AB - BA \\]\n\\[ AB = C^2 \\]\n".repeat(30)}\\[ 1 + 1 = 3 \\]`);
  const { stdout } = run("check", "long.tex");
  expect([stdout.match(/^long\.tex/gm).length, stdout]).toEqual([
    1,
    expect.stringContaining("30 proved, 1 refuted, 30 undecided"),
  ]);
  expect(run("check", "long.tex", "--all").stdout.match(/^long\.tex/gm)).toHaveLength(61);
});

test("formulas in running text are reported where they hold or fail, and never refuted", () => {
  write("work/notes.md", "```qderive\noperator A, B\n```\nSo $[A, A] = 0$ and $AB = BA$, for $A = 0$.");
  expect(run("check", "--json", "notes.md")).toMatchObject({
    status: 0,
    json: { equations: [{ kind: "inline", verdict: "proved" }, { verdict: "undecided" }] },
  });
});

test("--watch checks again when an included file changes", async () => {
  write("work/watched.tex", "\\input{inner}");
  write("work/inner.tex", "\\[ 1 + 1 = 3 \\]");
  const child = spawn(process.execPath, [entry, "check", "--watch", "watched.tex"], { cwd });
  try {
    expect(String(await once(child.stdout, "data"))).toContain("1 refuted");
    write("work/inner.tex", "\\[ 1 + 1 = 2 \\]");
    expect(String(await once(child.stdout, "data"))).toContain("1 proved");
  } finally {
    child.kill();
  }
});

test("the matcher passes a derivation that holds, and says what is wrong with one that does not", () => {
  expect.extend(matchers);
  const file = write("work/held.tex", "\\[ [a, a^\\dagger a] = a \\]");
  expect(file).toHold({ declare: ["boson a"] });
  expect(() => expect(file).toHold({ declare: ["operator a"] })).toThrow(/held.tex:1:1: ✗ refuted/);
  expect(() => expect(file).toHold({ strict: false })).toThrow(/to have 1 proved, but it has 0/);
});
