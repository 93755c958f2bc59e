// Equations of motion for the means of operator products, completed until they close or cut by cumulants.
import {
  adjoint,
  generatorsOf,
  LimitError,
  Monomial,
  Operator,
  operatorToLatex,
  Polynomial,
  Scalar,
  symbolAtom,
  UNIT,
  UnsupportedError,
  type Atom,
  type Letter,
} from "@qderive/symbolic/internal";
import { mean } from "./latex.js";
import type { Effective } from "./ports.js";

/** The mean of a product in normal order. In a scalar it is the symbol `atom`. */
export interface Moment {
  readonly atom: Atom;
  readonly latex: string;
  readonly operator: Operator;
  /** Its ladder operators, quadratures and spin components. Their number is its order. */
  readonly factors: readonly Letter[];
}

/** d⟨A⟩ = drift dt + Σ noise dw + Σ (weighted/rate − ⟨A⟩)(dN − rate dt), each a polynomial in moments. */
export interface MomentEquation {
  readonly moment: Moment;
  readonly drift: Scalar;
  readonly noise: readonly Scalar[];
  readonly jumps: readonly { readonly weighted: Scalar; readonly rate: Scalar }[];
}

/** Which equations need no moment beyond those that have one: all, just the averaged ones, or neither. */
export type Closure = "exact" | "averaged" | "open" | "cut";

export interface Hierarchy {
  readonly closure: Closure;
  readonly equations: readonly MomentEquation[];
}

export interface MomentTerm {
  readonly moments: readonly Moment[];
  readonly coefficient: Scalar;
}

/** The most equations that are tried for an exact closure. */
const mostExact = 64;

export class Moments {
  private readonly known = new Map<Atom, Moment>();
  private readonly equations = new Map<Moment, MomentEquation>();
  private readonly expansions = new Map<string, Scalar>();

  constructor(private readonly effective: Effective) {}

  private ofWord(operator: Operator): Moment {
    const letters = operator.allLetters;
    if (letters.some(({ kind }) => kind !== "mode"))
      throw new UnsupportedError("an exponential of operators is no polynomial in moments");
    const latex = mean(operatorToLatex(operator));
    const atom = symbolAtom(latex, "complex");
    if (!this.known.has(atom)) this.known.set(atom, { atom, latex, operator, factors: letters.flatMap(generatorsOf) });
    return this.known.get(atom)!;
  }

  mean(operator: Operator): Scalar {
    return Scalar.sum(
      operator.list.map(([word, weight]) =>
        word.length === 0 ? weight : weight.times(Scalar.atom(this.ofWord(Operator.word(word)).atom)),
      ),
    );
  }

  in(...polynomials: Scalar[]): Moment[] {
    return [...new Set(polynomials.flatMap(({ atoms }) => atoms.flatMap((atom) => this.known.get(atom) ?? [])))];
  }

  /** A polynomial, gathered by its products of moments. */
  terms(polynomial: Scalar): MomentTerm[] {
    const groups = new Map<string, MomentTerm>();
    for (const [monomial, number] of polynomial.numerator.terms) {
      const product = new Monomial(monomial.powers.filter(([atom]) => this.known.has(atom)));
      const coefficient = polynomial.withNumerator(Polynomial.term(monomial.over(product), number));
      groups.set(product.key, {
        moments: product.powers.flatMap(([atom, units]) => Array<Moment>(units / UNIT).fill(this.known.get(atom)!)),
        coefficient: coefficient.plus(groups.get(product.key)?.coefficient ?? Scalar.zero),
      });
    }
    return [...groups.values()];
  }

  /** Of a moment and its conjugate, the one that gets an equation: that with fewer raising operators. */
  representative(moment: Moment): Moment {
    const mirror = adjoint(moment.operator);
    if (mirror.terms.size !== 1) return moment;
    const other = this.ofWord(mirror);
    const raising = ({ latex }: Moment): number =>
      latex.split(/dagger|\+/).length + Number(/dagger\}\^|\+\}?\^/.test(latex));
    return (raising(other) - raising(moment) || other.latex.localeCompare(moment.latex, "en")) < 0 ? other : moment;
  }

  /** The averaged rate of change of A: i[H, A] + Σ (C†AC − ½{C†C, A}). */
  heisenberg(A: Operator): Operator {
    const { hamiltonian, currents, counters, lost } = this.effective;
    const decay = [...currents, ...counters, ...lost].map((C) =>
      adjoint(C).times(A.commutator(C)).plus(adjoint(C).commutator(A).times(C)).scale(Scalar.of(1, 2)),
    );
    return Operator.sum([hamiltonian.commutator(A).scale(Scalar.i), ...decay]);
  }

  private equationOf(moment: Moment): MomentEquation {
    if (this.equations.has(moment)) return this.equations.get(moment)!;
    const [A, own] = [moment.operator, Scalar.atom(moment.atom)];
    const equation = {
      moment,
      drift: this.mean(this.heisenberg(A)),
      noise: this.effective.currents.map((C) =>
        this.mean(adjoint(C).times(A).plus(A.times(C))).minus(this.mean(C.plus(adjoint(C))).times(own)),
      ),
      jumps: this.effective.counters.map((C) => ({
        weighted: this.mean(adjoint(C).times(A).times(C)),
        rate: this.mean(adjoint(C).times(C)),
      })),
    };
    this.equations.set(moment, equation);
    return equation;
  }

  /**
   * The mean of a product, or with `cumulant` its joint cumulant, when all cumulants above `order` vanish. It uses
   * ⟨S⟩ = Σ κ(B)⟨S∖B⟩, over the parts B of S that hold its first factor.
   */
  private expanded(factors: readonly Letter[], order: number, cumulant = false): Scalar {
    const exact = (): Scalar => this.mean(Operator.product(factors.map((one) => Operator.letters([one]))));
    if (factors.length <= (cumulant ? 1 : order)) return exact();
    const key = `${order} ${cumulant} ${factors.map((one) => one.key).join()}`;
    if (!this.expansions.has(key)) {
      const parts: Scalar[] = [];
      const grow = (block: Letter[], rest: Letter[], at: number): void => {
        if (at === factors.length) {
          if (rest.length > 0) parts.push(this.expanded(block, order, true).times(this.expanded(rest, order)));
          return;
        }
        if (block.length < order) grow([...block, factors[at]!], rest, at + 1);
        grow(block, [...rest, factors[at]!], at + 1);
      };
      grow([factors[0]!], [], 1);
      this.expansions.set(key, cumulant ? exact().minus(Scalar.sum(parts)) : Scalar.sum(parts));
    }
    return this.expansions.get(key)!;
  }

  /** A polynomial with each moment above `order` expanded in lower ones, plus whatever `remainder` gives for it. */
  cut(polynomial: Scalar, order: number, remainder: (moment: Moment) => Scalar = () => Scalar.zero): Scalar {
    const lowered = (moment: Moment): Scalar =>
      moment.factors.length <= order
        ? Scalar.atom(moment.atom)
        : this.expanded(moment.factors, order).plus(remainder(moment));
    return Scalar.sum(
      this.terms(polynomial).map(({ moments, coefficient }) => Scalar.product([coefficient, ...moments.map(lowered)])),
    );
  }

  /** A symbol that is gathered and printed like a moment, after all of them. */
  stand(latex: string, { operator, factors }: Moment): Scalar {
    const atom = symbolAtom(latex, "complex");
    this.known.set(atom, { atom, latex, operator, factors: [...factors, ...factors] });
    return Scalar.atom(atom);
  }

  /** Undefined once `fits` fails. */
  private completed(
    seeds: readonly Moment[],
    needs: (equation: MomentEquation) => Scalar[],
    fits: (moment: Moment, count: number) => boolean,
  ): MomentEquation[] | undefined {
    const queue = new Set(seeds.map((moment) => this.representative(moment)));
    for (const moment of queue) {
      if (!fits(moment, queue.size)) return undefined;
      for (const next of this.in(...needs(this.equationOf(moment)))) queue.add(this.representative(next));
    }
    return [...queue].map((moment) => this.equationOf(moment));
  }

  /**
   * The equations for the moments in `observed` and for all that they need. With an order, higher moments get no
   * equation, and stand in the others until `cut` is applied. `averaged` leaves out what only the noise needs.
   */
  hierarchy(
    observed: readonly Scalar[],
    { order, most = mostExact, averaged = false }: HierarchyOptions = {},
  ): Hierarchy {
    const drift = (equation: MomentEquation): Scalar[] => [equation.drift];
    const all = averaged ? drift : polynomialsOf;
    const seeds = this.in(...observed);
    if (order !== undefined) {
      const lowered = (polynomials: readonly Scalar[]): Scalar[] => polynomials.map((own) => this.cut(own, order));
      const equations = this.completed(
        this.in(...lowered(observed)),
        (own) => lowered(all(own)),
        (_, count) => count <= most,
      );
      if (!equations) throw new LimitError(`order ${order} needs more than ${most} equations; lower it`);
      const exact = this.in(...observed, ...equations.flatMap(all)).every(({ factors }) => factors.length <= order);
      return { closure: exact ? "exact" : "cut", equations };
    }
    // Qubits close sooner or later. For the others, a hierarchy that climbs this high is taken to go on.
    const height = ({ factors }: Moment): number =>
      factors.filter((one) => one.kind === "mode" && one.system.kind !== "qubit").length;
    const highest = 2 * Math.max(1, ...seeds.map(height));
    const fits = (moment: Moment, count: number): boolean => count <= most && height(moment) <= highest;
    const exact = this.completed(seeds, all, fits);
    if (exact) return { closure: "exact", equations: exact };
    const onAverage = this.completed(seeds, drift, fits);
    return {
      closure: onAverage ? "averaged" : "open",
      equations:
        onAverage ??
        this.completed(
          seeds,
          () => [],
          () => true,
        )!,
    };
  }
}

export interface HierarchyOptions {
  readonly order?: number;
  readonly most?: number;
  readonly averaged?: boolean;
}

export function polynomialsOf({ drift, noise, jumps }: MomentEquation): Scalar[] {
  return [drift, ...noise, ...jumps.flatMap(({ weighted, rate }) => [weighted, rate])];
}
