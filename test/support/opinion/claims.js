// A kind of claim is a function of seeded dice and a speller. It gives:
//   formula, and any directives, prose and displays `before` it;
//   observe(), which draws concrete things and says whether the claim holds for them, `trials` times;
//   identity, which says whether the claim is true in general by its construction.
import { orders, sampling } from "./analysis.js";
import { compounds } from "./compounds.js";
import { Dice, range, together } from "./concrete.js";
import { notation, premises, prose } from "./readings.js";
import { members, tensors } from "./spaces.js";
import { documentOf, speller } from "./spelling.js";
import { noise, time } from "./time.js";

export const families = { compounds, time, noise, members, tensors, orders, sampling, notation, premises, prose };

const TRIALS = 3;

/** A claim as a document, with its truth: true, false, or undefined where the concrete things do not settle it. */
export function drawClaim(family, kind, seed) {
  const dice = new Dice(seed);
  const claim = families[family][kind](dice, speller(dice));
  const seen = together(range(claim.trials ?? TRIALS).map(claim.observe));
  if (claim.identity && seen === "fails") throw new Error(`"${kind}" made an identity that fails: ${claim.formula}`);
  const truth = seen === "fails" ? false : seen === "holds" && claim.identity ? true : undefined;
  return { ...documentOf(claim, dice), formula: claim.formula, truth };
}
