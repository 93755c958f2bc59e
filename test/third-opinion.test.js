// A third opinion on the reading. The two judges share one reader, and so do all other tests. These claims start from
// concrete matrices, paths and numbers, where plain mathjs settles them, and reach qderive only as LaTeX.
// qderive may abstain, and may never contradict.
//
// For one long run, set OPINION_CLAIMS or OPINION_SECONDS, or both to stop at the first, and perhaps OPINION_SEED.
import { checkDocument } from "@qderive/library";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { drawClaim, families } from "./support/opinion/claims.js";

const SEED = 1;
/** The least share of all the true claims that is backed, and of all the false ones that is caught. */
const LEAST_DECIDED = 0.4;
/** The same for each family, true and false together. */
const LEAST_DECIDED_IN_FAMILY = 0.15;

/** These take seconds, and are drawn only in every tenth round. */
const COSTLY = ["an assumed commutator"];

const kinds = Object.entries(families).flatMap(([family, own]) => Object.keys(own).map((kind) => ({ family, kind })));

/** What qderive says of the last display: true, false, or undefined where it abstains. */
function opinionOn({ text, file }, options) {
  const { verdict, steps } = checkDocument(text, { file, ...options }).equations.findLast(
    ({ kind }) => kind === "display",
  );
  const fault = steps.some((step) => step.fault);
  if (verdict === "proved" || verdict === "tested") return { says: true, verdict, fault };
  if (verdict === "refuted") return { says: false, verdict, fault };
  return steps.some(({ slip }) => slip) ? { says: false, verdict: "flagged", fault } : { verdict, fault };
}

class Tally {
  counts = Object.fromEntries(
    Object.keys(families).map((family) => [
      family,
      { true: 0, backed: 0, false: 0, caught: 0, unsettled: 0, wrong: 0 },
    ]),
  );
  formulas = new Set();
  /** The shortest document for each kind and wrong verdict. */
  contradictions = new Map();

  add({ family, kind }, seed) {
    const claim = drawClaim(family, kind, seed);
    const counts = this.counts[family];
    this.formulas.add(claim.formula);
    counts[claim.truth ?? "unsettled"]++;
    if (claim.truth === undefined) return;
    // A step is flagged when a repair is found for it, which is wrong only for a true claim.
    const { says, verdict, fault } = opinionOn(claim, { seed, repairs: claim.truth });
    if (says === claim.truth) counts[says ? "backed" : "caught"]++;
    const isHidden = !claim.truth && verdict === "definition";
    if (says !== !claim.truth && !fault && !isHidden) return;
    counts.wrong++;
    const key = `${family}, ${kind}: ${claim.truth}, but ${fault ? "the judges disagree" : verdict}`;
    const known = this.contradictions.get(key);
    if (!known || claim.text.length < known.text.length) this.contradictions.set(key, { seed, text: claim.text });
  }

  get report() {
    return [...this.contradictions].map(([key, { seed, text }]) => `${key} (claim ${seed})\n${text}`).join("\n\n");
  }

  expectDecided() {
    const rows = Object.values(this.counts);
    const total = (column) => rows.reduce((sum, row) => sum + row[column], 0);
    expect.soft(total("backed") / total("true")).toBeGreaterThan(LEAST_DECIDED);
    expect.soft(total("caught") / total("false")).toBeGreaterThan(LEAST_DECIDED);
    expect.soft(total("unsettled")).toBeLessThan(0.05 * (total("true") + total("false")));
    for (const [family, row] of Object.entries(this.counts)) {
      // Nothing is refuted on a kind that was inferred from prose, so there only the true claims count.
      const share = family === "prose" ? row.backed / row.true : (row.backed + row.caught) / (row.true + row.false);
      expect.soft(share, family).toBeGreaterThan(LEAST_DECIDED_IN_FAMILY);
    }
  }
}

/** One claim of each kind. A seed has no smaller neighbour, so the tally keeps the shortest failure instead. */
const rounds = fc.noShrink(fc.noBias(fc.tuple(...kinds.map(() => fc.nat()))));

/** Goes on after a contradiction, so that one run shows every kind that fails. */
function survey({ claims, seconds, seed }) {
  const tally = new Tally();
  let round = 0;
  const property = fc.property(rounds, (seeds) => {
    round++;
    for (const [at, own] of kinds.entries())
      if (round % 10 === 0 || !COSTLY.includes(own.kind)) tally.add(own, seeds[at]);
  });
  const numRuns = claims ? Math.ceil(claims / (kinds.length - COSTLY.length)) : Number.MAX_SAFE_INTEGER;
  fc.assert(property, { seed, numRuns, ...(seconds && { interruptAfterTimeLimit: 1000 * seconds }) });
  return tally;
}

function expectAgreement(tally) {
  expect.soft(tally.contradictions.size, `\n${tally.report}\n`).toBe(0);
  tally.expectDecided();
}

const [claims, seconds, seed = SEED] = ["CLAIMS", "SECONDS", "SEED"].map((name) => {
  const text = process.env[`OPINION_${name}`];
  if (text && !/^\d+$/.test(text)) throw new RangeError(`OPINION_${name} must be a whole number, but it is ${text}`);
  return text ? Number(text) : undefined;
});

describe("qderive never contradicts concrete things, and decides much", () => {
  if (claims || seconds) {
    test(`in one long run from seed ${seed}`, { timeout: 0 }, () => {
      const tally = survey({ claims, seconds, seed });
      console.table(tally.counts);
      console.log(`${tally.formulas.size} different formulas`);
      expectAgreement(tally);
    });
  } else {
    test("in a few claims of each kind", () => expectAgreement(survey({ claims: 190, seed })));
    test("in many", { tags: ["sweep"] }, () => expectAgreement(survey({ claims: 3000, seed: seed + 1 })));
  }
});
