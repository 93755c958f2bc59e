// The one way from surface terms to the core terms that the judges get.
import { problem } from "../problem.js";
import { number } from "../terms/build.js";
import type { CoreOperation, CoreTerm, SurfaceOperation, Term } from "../terms/term.js";
import { partsOf } from "../terms/traverse.js";
import type { Claim, Premise } from "./claim.js";
import { layOut } from "./layout.js";

const isCore: Readonly<Record<CoreOperation["op"], true> & Record<SurfaceOperation["op"], false>> = {
  number: true,
  i: true,
  pi: true,
  infinity: true,
  variable: true,
  component: true,
  basis: true,
  sum: true,
  product: true,
  power: true,
  exp: true,
  function: true,
  adjoint: true,
  transpose: true,
  trace: true,
  move: true,
  array: true,
  entry: true,
  average: true,
  derivative: true,
  limit: true,
  integral: true,
  flow: true,
  resolvent: true,
  raised: true,
  factorial: true,
  summation: true,
  riccati: true,

  series: false,
  rate: false,
  mean: false,
  transformed: false,
  deferred: false,
  ito: false,
  binomial: false,
  "double-factorial": false,
  "spin-ket": false,
  axis: false,
  member: false,
  kronecker: false,
  before: false,
  level: false,
  applied: false,
  named: false,
  field: false,
  delta: false,
  contraction: false,
  timed: false,
  midpoint: false,
  either: false,
  endless: false,
  change: false,
  ensemble: false,
  remainder: false,
};

/** The same term, once it is known that the passes of this folder have left nothing but core operations in it. */
export function toCore(term: Term): CoreTerm {
  const left = partsOf(term).filter(({ op }) => !isCore[op]);
  if (left.some(({ op }) => op === "field" || op === "delta")) throw problem("premise-with-distribution");
  if (left.some(({ op }) => op === "ensemble")) throw problem("premise-with-ensemble");
  if (left[0]) throw problem("construct-out-of-place", { operation: left[0].op });
  return term as CoreTerm;
}

/** A claim whose terms may still be surface terms, and whose spaces are not yet known. */
export type OpenClaim = Omit<Claim, "left" | "right" | "premises" | "layout"> & {
  readonly left: Term;
  readonly right: Term;
  readonly premises: readonly Premise[];
};

/** `others` are further terms that will be evaluated in the claim's spaces. */
export function closeClaim(open: OpenClaim, others: readonly CoreTerm[] = []): Claim {
  const [left, right] = [toCore(open.left), toCore(open.right)];
  const premises = open.premises.map((own) => ({ ...own, left: toCore(own.left), right: toCore(own.right) }));
  const layout = layOut([left, right, ...others, ...premises.flatMap((own) => [own.left, own.right])]);
  return { ...open, left, right, premises, layout };
}

/** The claim that one side of another vanishes, in the same spaces. */
export function claimOfZero(claim: Claim, side: CoreTerm): Claim {
  return { ...claim, left: side, right: toCore(number(0)) };
}

/** The same claim, on no premise. */
export function withoutPremises(claim: Claim): Claim {
  return closeClaim({ ...claim, premises: [] });
}

/** The claim 0 = 0, which holds wherever the premises of another do. */
export function claimOfPremises({ premises }: Claim): Claim {
  return closeClaim({ left: number(0), right: number(0), relation: "=", premises, conventions: [] });
}
