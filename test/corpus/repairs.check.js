import { documents } from "@qderive/paper";
import { expect, test } from "vitest";
import { plantedMistakes } from "../support/planted.js";

test("planted mistakes are refuted, and nine in ten are repaired", () => {
  const mistakes = documents.flatMap(plantedMistakes);
  const having = (verdict) => mistakes.filter(({ step }) => step.verdict === verdict);
  const refuted = having("refuted");
  // The left side is as it was, so a proved repair has the value of the right side before the mistake.
  const repaired = refuted.filter(({ step }) => step.repairs.slice(0, 3).some(({ left }) => left === step.left));
  const open = mistakes.filter(({ step }) => step.verdict !== "refuted" && step.verdict !== "proved");
  console.log(
    `${mistakes.length} planted: ${refuted.length} refuted, of which ${repaired.length} repaired; ` +
      `${having("proved").length} keep the value; ${open.length} have none or are ambiguous`,
  );
  expect(refuted.length).toBeGreaterThanOrEqual(500);
  const hasNoValue = ({ step }) => /shapes do not match|division by zero|has no inverse|diverges/.test(step.reason);
  // A change may write a call such as κ(1), put a δ at the end of an integral, or take the root of a small quantity.
  const isAmbiguous = ({ step }) =>
    /different times or arguments|nothing is known about|a function or a product|δ at the end|has no series/.test(
      step.reason,
    );
  expect(open.filter(isAmbiguous).length).toBeLessThanOrEqual(refuted.length / 100);
  expect(
    open
      .filter((mistake) => !hasNoValue(mistake) && !isAmbiguous(mistake))
      .map(({ label, wrong, step }) => [label, wrong, step.reason]),
  ).toEqual([]);
  expect(repaired.length / refuted.length).toBeGreaterThanOrEqual(0.9);
});
