// Corrupts the premises of a document, one at a time, and finds the results that notice.
import { check } from "@qderive/checker";
import { rule } from "@qderive/judge";

/** A definition's right side ends at the next relation, formula or tag outside all braces, or with its display. */
function endOfSide(text, from) {
  const marks = /\\begin|\\end|\\[{}]|[{}]|\$\$|\\tag|&?\\approx|,\s*\\q?quad|,?\s*\\\\|&?=/g;
  marks.lastIndex = from;
  for (let depth = 0; ;) {
    const { 0: mark, index } = marks.exec(text);
    if (/^(\\begin|\{)$/.test(mark)) depth++;
    else if (depth > 0 && /^(\\end|\})$/.test(mark)) depth--;
    else if (depth === 0 && !/^\\[{}]$/.test(mark)) return index;
  }
}

const endOfLine = (text, from) => text.indexOf("\n", from);
const endOfWord = (text, from) => from + text.slice(from).search(/\s/);

/** What sets a value: a definition, an assumed relation, a rate of clicks, and a clause of a field or a quadrature. */
const forms = [
  [/:=/g, endOfSide],
  [/(?<=^assume .*)=|(?<=^poisson \S+ )rate/gm, endOfLine],
  [/(?<=^(field|quadrature) .*)(number|squeezing|amplitude|centre|phase) /gm, endOfWord],
];

/** Each premise, with its line and a way to get the document in which its value is multiplied by a factor. */
export function premisesOf(text) {
  return forms.flatMap(([pattern, endOf]) =>
    [...text.matchAll(pattern)].map(({ 0: mark, index }) => {
      const from = index + mark.length;
      const to = endOf(text, from);
      const lines = text.slice(0, from).split("\n");
      return {
        line: lines.length,
        name: lines
          .at(-1)
          .replace(/.*(\\qquad|\$\$)/, "")
          .trim(),
        times: (factor) =>
          `${text.slice(0, from)} ${factor}\\cdot\\left(${text.slice(from, to)}\\right) ${text.slice(to)}`,
      };
    }),
  );
}

/** What becomes of the displays on these lines: "refuted" if one is, "proved" if all still are, and otherwise "open". */
export function fateOf(text, lines) {
  const verdicts = new Set();
  const unjudged = new Set(lines);
  const judge = (link, read, display) => {
    const line = display && text.slice(0, display.span.start).split("\n").length;
    if (!verdicts.has("refuted") && lines.includes(line)) {
      const { readings, relation } = read(link);
      verdicts.add(rule(readings, relation, { seed: 1 }).verdict);
      unjudged.delete(line);
    }
    return { verdict: "proved" };
  };
  check(text, { judge, infer: false, repairs: false });
  if (verdicts.has("refuted")) return "refuted";
  return unjudged.size === 0 && [...verdicts].every((verdict) => verdict === "proved") ? "proved" : "open";
}
