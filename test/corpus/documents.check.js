// Real documents by other authors. They are not part of the project, and lie in a folder `shared` beside it.
import {
  parseChains,
  parseDisplay,
  readDocument,
  ReadError,
  statementToLatex,
  tokenize,
  wholeOf,
} from "@qderive/syntax/internal";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { qderive, root } from "../support/command.js";

const shared = join(root, "..", "shared");
const paper = "paper/paper.tex";
const goerz = "corpus/goerz-thesis/diss.tex";
const osborne = "corpus/osborne-noise/QuantumNoiseAndDecoherence.tex";
const exam = (year) => `corpus/chen-exams/Exam-${year}/exam-${year}-sol.tex`;
const corpus = [goerz, osborne, ...[2004, 2011, 2014, 2015].map(exam)];

const check = (file, ...flags) => qderive(["check", "--json", join(shared, file), "--no-repairs", ...flags]).json;
const beside = (name) => ["--with", join(import.meta.dirname, name)];
const declaring = (...directives) => directives.flatMap((directive) => ["--declare", directive]);
const stepsOf = ({ equations }) => equations.flatMap(({ steps }) => steps);
const faults = (result) =>
  stepsOf(result).filter(({ verdict, reason }) => verdict === "refuted" || /fault in/.test(reason));
const shapeOf = (statements) =>
  JSON.stringify(statements, (key, value) =>
    ["span", "qualifier", "row", "isPartedByGuess"].includes(key) ? undefined : value,
  );

/** For each display, whether it is parsed whole into trees that print and parse back to the same. */
function readWhole(file) {
  const path = join(shared, file);
  const openFile = (names) =>
    names
      .map((name) => join(dirname(path), name))
      .filter((own) => /\.\w+$/.test(own) && existsSync(own))
      .map((own) => ({ file: own, text: readFileSync(own, "utf8") }))[0];
  const blocks = readDocument(readFileSync(path, "utf8"), { file: path, format: "latex", openFile });
  return blocks
    .filter(({ kind, inline }) => kind === "display" && !inline)
    .map(({ tokens, span, error }) => {
      try {
        const statements = parseDisplay(tokens, span);
        const again = statements
          .map((own) => wholeOf(statementToLatex(own)))
          .flatMap((text) => parseChains(tokenize(text), text));
        const canonical = (text) =>
          JSON.stringify(
            JSON.parse(text, (_, value) => (value?.kind ? Object.fromEntries(Object.entries(value).sort()) : value)),
          );
        return !error && canonical(shapeOf(again)) === canonical(shapeOf(statements));
      } catch (trouble) {
        if (trouble instanceof ReadError) return false;
        throw trouble;
      }
    });
}

describe.skipIf(!existsSync(shared))("with no directives", () => {
  test("the paper's displays are all found, nearly all read, and none is refuted", () => {
    const [result, read] = [check(paper), readWhole(paper).filter(Boolean)];
    console.log(`paper: ${read.length} of ${result.equations.length} read`);
    expect([result.equations.length, faults(result)]).toEqual([166, []]);
    expect(read.length).toBeGreaterThanOrEqual(155);
  });

  test("each document of the corpus is mostly read, none is refuted, and a hundred steps are proved", () => {
    const proved = corpus.map((file) => {
      const [result, read] = [check(file), readWhole(file)];
      const count = stepsOf(result).filter(({ verdict }) => verdict === "proved").length;
      console.log(`${file}: ${read.filter(Boolean).length} of ${read.length} read, ${count} steps proved`);
      expect(faults(result)).toEqual([]);
      expect(read.filter(Boolean).length / read.length).toBeGreaterThanOrEqual(0.85);
      return count;
    });
    expect(proved.reduce((a, b) => a + b)).toBeGreaterThanOrEqual(100);
  });
});

describe.skipIf(!existsSync(shared))("with directives", () => {
  test("the paper's results are decided from its own text, and just its misprints are refuted", () => {
    const rows = readFileSync(join(shared, "paper/equations.tsv"), "utf8")
      .split("\n")
      .map((row) => row.split("\t"));
    const { equations } = check(paper, ...beside("paper.qderive"));
    const results = rows
      .filter((row) => row[4] === "result")
      .map(([line]) => equations.find((own) => own.line === Number(line)));
    const decided = results.filter(({ verdict }) => verdict === "proved" || verdict === "refuted");
    console.log(`paper: ${decided.length} of ${results.length} results decided`);
    expect(decided.length).toBeGreaterThanOrEqual(90);
    expect(equations.filter(({ kind }) => kind === "directive")).toEqual([]);
    const refuted = equations
      .filter(({ verdict }) => verdict === "refuted")
      .map(({ line }) => rows.find((row) => Number(row[0]) === line)[3]);
    expect(refuted.join(" ")).toBe("12 79 85 95 96 102,103 113 123 126,127 146 146a A1 A2 A8 A9 A12 A13 A14 A21b A22");
  });

  test.each([
    [goerz, beside("goerz.qderive"), { "quantum.tex:1322": "refuted", "quantum.tex:1354": "proved" }],
    [
      osborne,
      beside("osborne.qderive"),
      {
        "lec11.tex:153": "refuted",
        "lec11.tex:199": "proved",
        "lec11.tex:241": "proved",
        "lec10.tex:115": "proved",
        "lec13.tex:181": "proved",
      },
    ],
    [
      exam(2004),
      declaring("at 212: boson a", "at 212: state \\rho", "at 212: positive \\gamma, \\bar n"),
      { "sol.tex:222": "proved" },
    ],
    [
      exam(2015),
      declaring(
        "at 91: qubit \\sigma",
        "at 91: basis a, b of \\sigma",
        "at 91: state \\rho",
        "at 91: positive \\Gamma",
      ),
      { "sol.tex:107": "proved" },
    ],
  ])("the known steps of %s get their verdicts", (file, flags, truths) => {
    const { equations } = check(file, "--inline", ...flags);
    const verdictAt = (place) => {
      const [name, line] = place.split(":");
      return equations.findLast((own) => own.file.endsWith(name) && own.line <= Number(line)).verdict;
    };
    expect(Object.fromEntries(Object.keys(truths).map((place) => [place, verdictAt(place)]))).toEqual(truths);
    const refuted = equations.filter(({ verdict }) => verdict === "refuted");
    expect(refuted).toHaveLength(Object.values(truths).filter((verdict) => verdict === "refuted").length);
  });
});
