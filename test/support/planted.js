// Plants one-place mistakes in the proved results of the paper, and checks them as a user's document would be.
import { checkDocument } from "@qderive/library";
import { parseFormula, toLatex } from "@qderive/syntax/internal";
import { mutationsOf, pick } from "./mutations.js";

/** For each proved equality of a numbered display, one seeded change of each kind to its right side. */
function mistakesIn({ labels, steps }) {
  const results = steps.filter(
    ({ verdict, relation, right }) => verdict === "proved" && relation === "=" && right !== "0",
  );
  return (labels.length > 0 ? results : []).flatMap(({ left, right }) =>
    mutationsOf(parseFormula(right), true)
      .filter(([, trees]) => trees.length > 0)
      .map(([kind, trees]) => ({ label: labels.join(), kind, left, right, wrong: toLatex(pick(trees, kind + right)) })),
  );
}

/** Each mistake with the step that the checker made of it. It stands right after the display that it spoils. */
export function plantedMistakes({ file, text }) {
  const lines = text.split("\n");
  const planted = checkDocument(text, { file, repairs: false }).equations.flatMap((equation) => {
    const end = lines.findIndex(
      (line, at) => at >= equation.line - 1 && line.endsWith("$$") && (at >= equation.line || line !== "$$"),
    );
    return mistakesIn(equation).map((mistake) => ({ ...mistake, end }));
  });
  planted.forEach(({ left, wrong, end }, at) => (lines[end] += `\n\n$$ ${left} = ${wrong} \\label{planted ${at}} $$`));
  const { equations } = checkDocument(lines.join("\n"), { file, infer: false });
  return planted.map((mistake, at) => ({
    ...mistake,
    step: equations.find(({ labels }) => labels[0] === `planted ${at}`).steps[0],
  }));
}
