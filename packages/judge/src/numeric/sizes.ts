// How large the matrices must be. Small ones satisfy identities that others do not, so sizes follow the claim's degree.
import {
  holdsIncrement,
  isGeneric,
  isOscillator,
  memoised,
  partsOf,
  REAL,
  traitsOf,
  type Claim,
  type CoreTerm,
  type Variable,
} from "@qderive/meaning/core";

export interface Sizes {
  /** For each factor, the dimension of what it holds besides its systems. */
  readonly rest: ReadonlyMap<string, number>;
  /** For each system, the levels on which the sides are compared and generic operators are drawn. */
  readonly window: ReadonlyMap<Variable, number>;
  /** For each oscillator, the levels above the window at the first attempt. */
  readonly margin: ReadonlyMap<Variable, number>;
  /** Whether an oscillator occurs in something that no truncation holds exactly. */
  readonly truncated: boolean;
  /** Whether a trace runs over all its levels. */
  readonly damped: boolean;
}

function degreeIn(roots: readonly CoreTerm[], counts: (variable: Variable) => boolean, order: number): number {
  const degree = memoised<number, CoreTerm>((term, recurse) => {
    if (term.op === "variable" || term.op === "component") return Number(counts(term.variable));
    if (term.op === "basis")
      return Math.max(0, ...term.labels.map((label) => ("level" in label && counts(label.system) ? label.level : 0)));
    const inner = term.args.map(recurse);
    if (term.op === "product") return inner.reduce((a, b) => a + b);
    const most = Math.max(0, ...inner);
    if (term.op === "power")
      return most * Math.max(1, Math.abs(Number(term.exponent.numerator / term.exponent.denominator)));
    return term.op === "exp" ? most * Math.max(2, order) : most;
  });
  return Math.max(...roots.map(degree));
}

/** Whether a finite exponential, an inverse or a coherent state reaches all the levels of an oscillator. */
function spreads(parts: readonly CoreTerm[], oscillator: Variable): boolean {
  return parts.some((part) => {
    if (!part.free.has(oscillator)) return false;
    if (part.op === "basis")
      return part.labels.some((label) => ("amplitude" in label || "count" in label) && !holdsIncrement(part));
    const operator = part.shape.rows.length > 0;
    return (
      operator &&
      ((/^(exp|flow|resolvent|raised)$/.test(part.op) && !holdsIncrement(part.args[0]!)) ||
        (part.op === "power" && part.exponent.numerator < 0n))
    );
  });
}

/** The sizes for the attempt with this number. From the third on they are large enough for the degree. */
export function sizesFor({ layout, left, right, premises, order = 0 }: Claim, attempt: number): Sizes {
  const roots = [left, right, ...premises.flatMap((premise) => [premise.left, premise.right])];
  const parts = partsOf(...roots);
  const full = attempt >= 2 && attempt % 2 === 0;
  const [rest, window, margin] = [new Map<string, number>(), new Map<Variable, number>(), new Map<Variable, number>()];
  let truncated = false;
  for (const [factor, { systems, open }] of layout.factors) {
    const generic = degreeIn(roots, (variable) => isGeneric(variable) && variable.factor === factor, order);
    const noisy = parts.some(
      (part) => part.op === "variable" && part.variable.kind === "wiener" && part.variable.factor === REAL,
    );
    const cycle = [3, layout.factors.size > 1 || noisy ? 2 : 4, 4, 2, 5, 3][attempt % 6]!;
    rest.set(
      factor,
      !open
        ? 1
        : systems.length > 0
          ? full && attempt > 2
            ? 3
            : 2
          : full
            ? Math.min(Math.max(cycle, generic + 1), layout.factors.size > 1 ? 4 : 5 + attempt)
            : cycle,
    );
    for (const system of systems) {
      const degree = degreeIn(roots, (variable) => variable === system, order);
      if (!isOscillator(system)) {
        window.set(system, system.kind !== "spin" ? 2 : full ? Math.min(degree + 2 + (attempt % 4) / 2, 40) : cycle);
        continue;
      }
      const infinite = spreads(parts, system);
      const highest = Math.max(
        0,
        ...parts.flatMap((part) =>
          part.op === "basis"
            ? part.labels.map((label) => ("level" in label && label.system === system ? label.level : 0))
            : [],
        ),
      );
      // Under a trace or between kets the degree counts every factor of a long chain, far more than any one word has.
      const shallow = parts.some((part) => part.op === "exp" && part.free.has(system))
        ? Math.min(degree, 2 + order)
        : degree;
      const levels = Math.max(
        // A sum over number states shows what it leaves out only on the level after its last.
        highest + (highest > 2 ? 2 : 1),
        full && !infinite ? Math.min(shallow + 1, attempt > 4 ? 40 : 9) : systems.length > 2 ? 2 : 3,
      );
      window.set(system, levels);
      margin.set(
        system,
        infinite
          ? systems.filter(isOscillator).length > 1
            ? 8
            : 16 * (layout.damped.size > 0 ? 3 : 1)
          : Math.max(1, Math.min(Math.ceil(shallow / 2), shallow < degree ? Math.ceil(order / 2) : 40)),
      );
      truncated ||= infinite;
    }
  }
  return { rest, window, margin, truncated, damped: layout.damped.size > 0 };
}

/** The most rows that a large attempt compares. */
const LARGE_WINDOW = { withOperators: 40, systemsOnly: 400 };

/** Sizes that reach a level in every space whose size is open, and whether they had to stop short of that. */
export function largeSizes(claim: Claim, reach: number): { sizes: Sizes; complete: boolean } {
  // A spin that reaches j has 2j + 1 levels.
  const levels = claim.layout.variables.some(({ kind }) => kind === "spin") ? 2 * reach + 1 : reach;
  const sizes = sizesFor(claim, 3);
  const growing = [...sizes.window.keys()].filter((system) => traitsOf(system).levels !== 2);
  // The dimension of a generic operator shows only in a trace.
  const traced = partsOf(claim.left, claim.right).some(({ op }) => op === "trace");
  const open = [...claim.layout.factors].filter(([, own]) => traced && own.open && own.systems.length === 0);
  const most = LARGE_WINDOW[claim.layout.variables.some(isGeneric) ? "withOperators" : "systemsOnly"];
  const size = Math.min(levels, Math.floor(most ** (1 / Math.max(1, growing.length + open.length))));
  const window = growing.map((system) => [system, Math.max(size, sizes.window.get(system)!)] as const);
  const rest = open.map(([factor]) => [factor, Math.max(size, 2)] as const);
  return {
    sizes: { ...sizes, window: new Map([...sizes.window, ...window]), rest: new Map([...sizes.rest, ...rest]) },
    complete: growing.length + open.length === 0 || size === levels,
  };
}
