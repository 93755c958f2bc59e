/** @module-tag sweep */
import { checkDocument } from "@qderive/library";
import { documents } from "@qderive/paper";
import { expect, test } from "vitest";
import { fateOf, premisesOf } from "./support/premises.js";

/** A Kraus operator is normalised later, and forgets a number. A step ϱ(t + dt) must start at ϱ to have a rate. */
const OTHER_FACTORS = ["2", "\\hat c", "(1 + dt)"];

/** Zero must cost a proof, and some factor must bring a refutation, which mere damage to the syntax cannot. */
function isNoticed({ times }, lines) {
  const erased = fateOf(times("0"), lines);
  if (erased !== "open") return erased === "refuted";
  return OTHER_FACTORS.some((factor) => fateOf(times(factor), lines) === "refuted");
}

test.each(documents)("a result notices the corruption of each premise in $file", ({ file, text }) => {
  const { equations } = checkDocument(text, { file, infer: false, repairs: false });
  const proved = equations.filter(({ verdict }) => verdict === "proved").map(({ line }) => line);
  const premises = premisesOf(text);
  const definitions = equations.flatMap(({ steps }) => steps).filter(({ verdict }) => verdict === "definition");
  expect(premises.filter(({ name }) => name.endsWith(":="))).toHaveLength(definitions.length);

  const unnoticed = premises.filter((premise) => {
    const opening = equations.findLast(({ line }) => line <= premise.line)?.line ?? 0;
    const later = proved.filter((line) => line >= opening);
    return !isNoticed(premise, later);
  });
  expect(unnoticed.map(({ line, name }) => `${line}: ${name}`)).toEqual([]);
});
