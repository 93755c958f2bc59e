/** @module-tag sweep */
import { check } from "@qderive/checker";
import { judgeNumerically, judgeSymbolically, rule } from "@qderive/judge";
import { documents } from "@qderive/paper";
import { toLatex, toUnicode } from "@qderive/syntax/internal";
import { beforeAll, expect, test } from "vitest";
import { mutationsOf, pick } from "./support/mutations.js";

const trials = [];

beforeAll(() => {
  const judge = (link, read, display) => {
    const original = read(link);
    const ruling = rule(original.readings, original.relation, { seed: 1 });
    // A sign or a factor does nothing to a bare zero.
    if (toLatex(link.right) === "0") return ruling;
    if (ruling.verdict !== "proved" || !display?.labels.length || original.relation === "\\neq") return ruling;
    for (const [kind, trees] of mutationsOf(link.right).filter(([, found]) => found.length > 0)) {
      const right = pick(trees, kind + toLatex(link.right));
      let claim;
      try {
        [claim] = read({ ...link, right }).readings.usual;
      } catch (error) {
        // A change may leave shapes that do not fit, and so no claim.
        if (error.name === "MeaningError") continue;
        throw error;
      }
      const symbolic = judgeSymbolically(claim).outcome;
      const numeric = judgeNumerically(claim, 1, "confirm").outcome;
      trials.push({
        name: `(${display.labels.join()}) ${kind}: ${toUnicode(right)}`,
        label: display.labels.join(),
        symbolic,
        numeric,
      });
    }
    return ruling;
  };
  for (const { file, text } of documents) check(text, { judge, file, repairs: false });
});

test("the symbolic judge proves no changed equation that the numeric one rejects", () => {
  expect(trials.filter(({ numeric }) => numeric === "fails").length).toBeGreaterThan(250);
  expect(trials.filter(({ symbolic, numeric }) => symbolic === "proved" && numeric !== "holds")).toEqual([]);
});

test("the numeric judge rejects every change that the symbolic one finds a residual for", () => {
  expect(trials.filter(({ symbolic, numeric }) => symbolic === "differs" && numeric === "holds")).toEqual([]);
});

test("the changes that both accept are the known symmetries", () => {
  const accepted = trials
    .filter(({ symbolic, numeric }) => symbolic === "proved" && numeric === "holds")
    .map(({ name }) => name);
  expect(accepted).toEqual(symmetries.map(([name]) => name));
});

/** Each with the reason why the change leaves the value alone. */
const symmetries = [
  ["(11) order: i √κ (c(bₜⁱⁿ)† − bₜⁱⁿc†)", "the system commutes with the field"],
  ["(44) sign: −0 · p₀(t + dt) + 1 · p₁(t + dt)", "the term is zero"],
  ["(131) dagger: Aσ + σA + D", "this A is diagonal"],
  ["(134) dagger: −√2 B𝐫̄", "this B is diagonal"],
  ["(after 145 iii) dagger: s²YF_C Q⁻¹F_C Y", "Y keeps only the first entry, which both products share"],
  ["(146a') sign: −f_A", "it weakens a lower bound"],
  ["(after 146a) factor: 2(f_A)", "it weakens an upper bound"],
  [
    "(A7) order: ½ ∫ dp[((1 + kp)(Wϱ + √(κ dt) [(α* − ½ ∂_α)cWϱ − (α + ½ ∂_(α^(*))) Wc†ϱ − (α* + ½ ∂_α)Wϱc + (α − ½ ∂_(α^(*))) Wϱc†]))|(α = (x + ip)/√2)] + O(κ dt)",
    "W is a number",
  ],
  ["(A13') order: √κ ℋ[(N + 1)c − c†N]ϱ(dwₜ/√(2N + 1)) + κ(N + 1)𝒟[c]ϱ dt + κN𝒟[c†]ϱ dt", "N is a number"],
  [
    "(A14') order: √κ ℋ[(N + 1)c − c†N]ϱ(dwₜ⁽¹⁾/√(2(N + 1))) + √κ ℋ[(N + 1)(ic) − N(−ic†)]ϱ(dwₜ⁽²⁾/√(2(N + 1))) + κ(N + 1)𝒟[c]ϱ dt + κN𝒟[c†]ϱ dt",
    "N is a number",
  ],
];
