// TeX itself as the oracle. pdfLaTeX sets a document, and then the displays that the reader has expanded from it, with
// none of the document's macros. Both must have the same displays with the same characters.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readDocument } from "../../packages/syntax/src/internal.js";
import { joinTokens } from "../../packages/syntax/src/tokens.js";
import { documentOf, expansions } from "../../packages/syntax/test/expansions.js";
import { scratchFolder } from "../support/command.js";

const { folder, write } = scratchFolder();

/** One long page without numbers, whose boxes are listed in the log. */
const LISTING = String.raw`\makeatletter
\AddToHook{begindocument/end}{\showoutput\global\textheight=500cm\global\vsize=500cm\global\@colht=500cm
  \global\@colroom=500cm\def\tagform@#1{\hbox to1pt{}}\def\@eqnnum{}\def\theequationdis{}}
\makeatother`;

/** Delimiters, whose size and shape the reader does not keep, in the fonts of text, of symbols and of large signs. */
const DELIMITER = /^OMX|^OT1\S* [()[\]]$|^OMS\S* [fghijk]$/;

/** The characters of each display, or the first error. Includes are looked for in `home`. */
function typeset(text, home = folder) {
  const file = write("job.tex", `${LISTING}\n${text}`);
  const flags = ["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "-draftmode"];
  const { error } = spawnSync("pdflatex", [...flags, `-output-directory=${folder}`, file], { cwd: home });
  if (error) throw error;
  const log = readFileSync(join(folder, "job.log"), "latin1");
  const fault = /^! .*/m.exec(log);
  if (fault) return { fault: fault[0] };
  const displays = [...log.matchAll(/\\glue\(\\abovedisplay(?:short)?skip\)([^]*?)\\glue\(\\belowdisplay/g)];
  const charactersOf = ([, boxes]) =>
    [...boxes.matchAll(/^\.+\\([A-Z]\w*\/\w+)\/\w+\/\w+\/[\d.]+ (\S+)/gm)]
      .map(([, font, character]) => `${font} ${character}`)
      .filter((glyph) => !DELIMITER.test(glyph));
  return { displays: displays.map(charactersOf) };
}

/** The displays as the reader has expanded them, in a document that defines only what the formula reader knows. */
function expanded(text, home = folder) {
  const openFile = (names) => {
    const file = names.map((name) => join(home, name)).find((path) => existsSync(path));
    return file && { file, text: readFileSync(file, "utf8") };
  };
  const displays = readDocument(text, { file: "job.tex", format: "latex", openFile })
    .filter(({ kind, inline }) => kind === "display" && !inline)
    .map(({ tokens }) => joinTokens(tokens).replace(/\\\\|\\begin\{multlined\}/g, "$&\\relax "))
    .map((formula) => String.raw`\[\begin{aligned}\relax ${formula}\end{aligned}\]`);
  return documentOf(String.raw`\usepackage{xcolor,cancel}\DeclareMathOperator\Tr{Tr}`, displays.join("\n"));
}

test.each(expansions)("%s", (_, preamble, body, ...displays) => {
  const text = documentOf(preamble, body);
  const original = typeset(text);
  expect(original).toEqual({ displays: displays.map(() => expect.arrayContaining([expect.any(String)])) });
  expect(typeset(expanded(text))).toEqual(original);
});

test("a wrong expansion would be seen", () => {
  expect(typeset(documentOf("", "\\[a+b\\]"))).not.toEqual(typeset(documentOf("", "\\[a-b\\]")));
});

const probes = join(import.meta.dirname, "../../../shared/probes/reading");
const names = existsSync(probes) ? readdirSync(probes).filter((name) => name.endsWith(".tex")) : [];

/** A probe without a class counts on the usual packages, and may load others in the midst of its text. */
function completed(text) {
  if (text.includes("\\documentclass")) return text;
  const loading = /\\usepackage\{[^}]*\}/g;
  const usual = "\\usepackage{environ,etoolbox,xcolor,cancel,listings,IEEEtrantools}";
  return documentOf(usual + (text.match(loading) ?? []).join(""), text.replace(loading, ""));
}

describe.skipIf(names.length === 0)("the probes beside the checkout", () => {
  test.for(names)("%s", (name, { skip }) => {
    const text = completed(readFileSync(join(probes, name), "utf8"));
    if (/[^\0-\x7f]/.test(text)) skip("the reader spells pasted letters as commands of mathematics");
    const original = typeset(text, probes);
    // Some need another engine or class.
    if (original.fault) skip(original.fault);
    expect(typeset(expanded(text, probes))).toEqual(original);
  });
});
