import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { qderive, root } from "./support/command.js";

// docs.test.js holds this page to the command's output.
const page = readFileSync(join(root, "docs/errata.md"), "utf8");
const rowsOf = (text) => [...text.matchAll(/^\| \d+ \| (\w+) \| (.*?) \|/gm)].map(([, rank, where]) => [rank, where]);

test("the errata open with a table, ranked, with an entry for each row", () => {
  const rows = rowsOf(page.slice(0, page.indexOf("\n## ")));
  const ranks = rows.map(([rank]) => rank);
  expect(ranks.filter((rank, at) => rank !== ranks[at - 1])).toEqual(["physics", "typo", "convention"]);
  expect([...page.matchAll(/^### .*: (.*)$/gm)].map(([, where]) => where)).toEqual(rows.map(([, where]) => where));
});

test("they name the equations that are not transcribed as printed", () => {
  const places = rowsOf(page).flatMap(([, where]) => where.split(", "));
  expect(places).toEqual(expect.arrayContaining(["(2)", "(43)", "(87)", "(136)"]));
});

test("no printed line holds our encoding, and no line a symbol of the judges", () => {
  expect(page.match(/^printed: .*/gm).filter((line) => /\|\(|𝒲|F_[BC]|ℒ/u.test(line))).toEqual([]);
  expect(page).not.toMatch(/_\(\[\d|k_\(|kₜ|levels of/);
});

test("a part of the paper gets its own faults, with all their checks", () => {
  const { status, stdout } = qderive(["paper", "80", "--errata"]);
  expect([status, rowsOf(stdout)]).toEqual([0, [["physics", "(79), (80), (81)"]]]);
  expect(stdout).toContain("(79′) proved");
  expect(qderive(["paper", "3", "--errata"]).stdout).toContain("No fault is known");
});

test("the further checks of a passage go by its number", () => {
  const labels = qderive(["paper", "75", "--json"]).json.equations.map(({ labels }) => labels[0]);
  expect(labels).toEqual(["75", "after 75", "after 75'", "after 75 ii", "after 75 iii"]);
});
