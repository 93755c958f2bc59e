// The values of terms at one fixed point. Every real symbol is positive there, and the root of a real number counts as real.
import {
  carriedOut,
  holdsIncrement,
  infinitySign,
  isScalar,
  isUnknown,
  kindOfScalar,
  MAIN,
  partsOf,
  spend,
  symbolFor,
  symbolOf,
  tensorFactors,
  unknownsIn,
  variableTerm,
  type Fraction,
  type Term,
  type TermOf,
  type Variable,
} from "@qderive/meaning";
import { Grid } from "./grid.js";
import { exactly, exponential, logarithm, plus, raised, scattered, times, type Estimate } from "./numbers.js";
import { integralOf, limitOf } from "./ranges.js";
import type { Space } from "./space.js";

export type Value = Estimate | Grid;

/** f′(0) ≈ Σ weight f(place × h) / h, with an error of order h⁴. */
const STENCIL = [
  [-2, 1 / 12],
  [-1, -2 / 3],
  [1, 2 / 3],
  [2, -1 / 12],
] as const;
const [STRIDE, TRUNCATION] = [1e-3, 1e-9];

const HIGHEST_POWER = 6;

function scale(value: Value, factor: Estimate): Value {
  return value instanceof Grid ? value.scaled(factor) : times(value, factor);
}

export function add(a: Value, b: Value): Value {
  if (!(a instanceof Grid)) return b instanceof Grid ? add(b, a) : plus(a, b);
  return b instanceof Grid ? a.plus(b) : a.height === a.width ? a.plus(Grid.identity(a.height).scaled(b)) : a;
}

export class Point {
  /** By the id of a term, with its sign turned for the adjoint. */
  private readonly known = new Map<number, Value | undefined>();

  /** Without a space, only numbers have values. `moved` gives one unknown another value than it has in `outer`. */
  constructor(
    readonly space?: Space,
    private readonly moved?: { readonly term: Term; readonly value: Estimate; readonly outer: Point },
  ) {}

  with(term: Term, value: Estimate): Point {
    return new Point(this.space, { term, value, outer: this });
  }

  /** Undefined for what takes more than arithmetic. */
  value(term: Term, isAdjoint = false): Value | undefined {
    const { moved } = this;
    if (moved?.term === term) return isAdjoint ? { ...moved.value, im: -moved.value.im } : moved.value;
    if (moved && (term.op === "variable" || [...moved.term.free].some((own) => !term.free.has(own))))
      return moved.outer.value(term, isAdjoint);
    const key = isAdjoint ? -term.id : term.id;
    if (!this.known.has(key)) {
      spend(1);
      const isOnOneSpace = tensorFactors(term.shape).every((own) => this.space && own === MAIN) && !term.shape.array;
      const value = isOnOneSpace ? this.compute(term, isAdjoint) : undefined;
      this.known.set(key, value && Number.isFinite(value.error) ? value : undefined);
    }
    return this.known.get(key);
  }

  private ofSymbol(term: Term, isAdjoint: boolean): Value | undefined {
    const { space, moved } = this;
    if ([...term.free].some(({ bound }) => bound)) return undefined;
    if (moved) return moved.outer.value(term, isAdjoint);
    if (isScalar(term.shape)) {
      const kind = kindOfScalar(term);
      const im = kind === "complex" ? scattered(2 * term.id + 1) : 0;
      return kind === "integer" ? exactly(2 + (term.id % 3)) : exactly(scattered(2 * term.id), isAdjoint ? -im : im);
    }
    if (isAdjoint) return (this.value(term) as Grid | undefined)?.adjoint();
    if (term.op === "basis") return space!.ket(term.labels);
    if (term.op === "component")
      return space!.component(
        term.variable,
        term.axis,
        term.args[0] ? (this.value(term.args[0]) as Estimate) : exactly(1),
      );
    if (term.op !== "variable") return this.value(symbolFor(term));
    return term.variable.kind === "boson" ? space!.lowering(term.variable) : space!.generic(term.variable);
  }

  private derivative(body: Term, bound: Variable, isAdjoint: boolean): Value | undefined {
    const terms = STENCIL.map(([place, weight]) => {
      const value = this.with(variableTerm(bound), exactly(place * STRIDE)).value(body, isAdjoint);
      return value && scale(value, { re: weight / STRIDE, im: 0, error: TRUNCATION });
    });
    return terms.every((own) => own !== undefined) ? terms.reduce(add) : undefined;
  }

  private overRange(term: TermOf<"integral" | "limit">, isAdjoint: boolean): Estimate | undefined {
    const [body, ...ends] = term.args as [Term, ...Term[]];
    const at = (x: number): Estimate | undefined =>
      this.with(variableTerm(term.bound), exactly(x)).value(body, isAdjoint) as Estimate | undefined;
    const [from, to] = ends.map(
      (end) => infinitySign(end) * Infinity || ((this.value(end) as Estimate | undefined)?.re ?? NaN),
    );
    const isNested = partsOf(body).some(({ op }: Term) => op === "integral");
    if (!isScalar(body.shape) || isNested || holdsIncrement(body)) return undefined;
    return term.op === "limit" ? limitOf(at, from!) : integralOf(at, from!, to!);
  }

  /** A bra times a ket is a number. */
  private multiplied(a: Value | undefined, b: Value): Value | undefined {
    if (!(a instanceof Grid)) return a && scale(b, a);
    if (!(b instanceof Grid)) return a.scaled(b);
    const result = a.width === b.height ? a.times(b) : undefined;
    return result?.re.length === 1 ? this.ifExact(result)?.trace() : result;
  }

  ifExact(grid: Grid): Grid | undefined {
    return grid.degree <= this.space!.reach ? grid : undefined;
  }

  private ofOperator(term: Term, grid: Grid): Value | undefined {
    const count = term.op === "power" && term.exponent.denominator === 1n ? Number(term.exponent.numerator) : 0;
    if (count > 0 && count <= HIGHEST_POWER)
      return Array<Grid>(count)
        .fill(grid)
        .reduce((a, b) => a.times(b));
    if (term.op === "exp") return grid.degree === 0 ? grid.exponential() : undefined;
    const isConfined =
      this.space!.reach === Infinity || unknownsIn(term).some((own) => symbolOf(own)?.kind === "state");
    return term.op === "trace" && isConfined ? this.ifExact(grid)?.trace() : undefined;
  }

  private compute(term: Term, isAdjoint: boolean): Value | undefined {
    if (isUnknown(term) || term.op === "basis") return this.ofSymbol(term, isAdjoint);
    if (term.op === "adjoint") return this.value(term.args[0]!, !isAdjoint);
    if (term.op === "derivative") return this.derivative(term.args[0]!, term.bound, isAdjoint);
    if (term.op === "integral" || term.op === "limit") return this.overRange(term, isAdjoint);
    if (term.op === "deferred")
      return term.args[0]!.free.has(term.variable) ? this.value(carriedOut(term), isAdjoint) : undefined;
    if (!/^(number|i|pi|sum|product|power|raised|exp|function|trace)$/.test(term.op)) return undefined;
    const args = term.args.map((arg) => this.value(arg, isAdjoint));
    if (!args.every((own) => own !== undefined)) return undefined;
    if (term.op === "sum") return args.reduce(add);
    if (term.op === "product")
      return (isAdjoint ? args.reverse() : args).reduce<Value | undefined>((a, b) => this.multiplied(a, b), exactly(1));
    const [first, second] = args as [Value, Estimate];
    if (first instanceof Grid) return this.ofOperator(term, first);
    const ratio = ({ numerator, denominator }: Fraction): Estimate => exactly(Number(numerator) / Number(denominator));
    switch (term.op) {
      case "number":
        return ratio(term.value);
      case "i":
        return exactly(0, isAdjoint ? -1 : 1);
      case "pi":
        return exactly(Math.PI);
      case "power":
        return raised(first, ratio(term.exponent));
      case "raised":
        return raised(first, second);
      case "exp":
        return exponential(first);
      default:
        return term.op === "function" && term.name === "ln" ? logarithm(first) : undefined;
    }
  }
}
