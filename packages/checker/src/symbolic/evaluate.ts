// Terms to exact normal forms.
import {
  adjoint,
  requireLinear,
  approach,
  ARRAY,
  basisKet,
  Coefficient,
  component,
  differentiate,
  entryOf,
  flow,
  generic,
  integrateOperator,
  leadingValue,
  letter,
  matrixUnit,
  modeOperator,
  normalVector,
  stabilisingRoot,
  Operator,
  OrderError,
  partialTrace,
  pi,
  placeholder,
  Process,
  quadrature,
  Scalar,
  Series,
  SingularityError,
  substituteSymbols,
  symbolAtom,
  transpose,
  UndefinedError,
  unknownDimension,
  UnsupportedError,
  context,
  type Atom,
  type End,
  type System,
  type SystemState,
} from "@qderive/symbolic/internal";
import { Environment } from "../claim/environment.js";
import type { Layout } from "../claim/layout.js";
import { infinitySign } from "../meaning/build.js";
import {
  baseFactor,
  genericKinds,
  holdsIncrement,
  isOneOf,
  REAL,
  scalarKinds,
  step,
  type Term,
  type TermOf,
  type Variable,
} from "../meaning/term.js";

type Values = Environment<Process>;

function atomOf({ name, kind }: Variable): Atom {
  return symbolAtom(name, isOneOf(scalarKinds, kind) ? kind : "real");
}

function systemOf({ name, kind, momentum }: Variable, hbar = Scalar.one): System {
  return kind === "canonical" ? { kind, name, momentum: momentum!, hbar } : { kind: kind as "boson", name };
}

function variableValue(variable: Variable): Process {
  const { name, kind, factor } = variable;
  if (isOneOf(scalarKinds, kind)) return Process.scalar(Scalar.atom(atomOf(variable)));
  if (isOneOf(genericKinds, kind)) return Process.of(Operator.letters([generic(name, kind)], factor));
  if (kind === "ket" || kind === "vector")
    return Process.of(
      Operator.letters([letter({ kind: "vector", name, real: kind === "vector", bra: false })], factor),
    );
  if (kind === "step") return Process.of(Operator.one, 2);
  if (kind === "wiener")
    return factor === REAL ? Process.of(Operator.letters([normalVector(name)], factor), 1) : Process.wiener(name);
  return kind === "poisson"
    ? Process.poisson(name)
    : Process.of(modeOperator(systemOf(variable), 0, 1).moved(() => factor));
}

function scaled(series: Series, operator: Operator): Series {
  return series.times(Series.of(operator));
}

/** A basis ket whose labels may hold increments: the ket at their finite part, displaced by the rest. */
function basisValue({ labels, shape }: TermOf<"basis">, args: readonly Series[]): Series {
  const finite = (at: number): Scalar => {
    if (args[at]!.valuation < 0) throw new SingularityError("the label of a ket grows without bound");
    return args[at]!.at(0).constant;
  };
  const rest = (at: number): Series => args[at]!.minus(Series.of(Operator.scalar(finite(at))));
  const generators: Series[] = [];
  const states = labels.map((label): SystemState => {
    const system = systemOf(label.system);
    if ("level" in label) return { system, level: label.level };
    if ("amplitude" in label) {
      // |α + δ⟩ = exp(δ(a† − α*/2) − h.c.)|α⟩.
      const amplitude = finite(label.amplitude);
      const half = scaled(
        rest(label.amplitude),
        modeOperator(system, 1, 0).minus(adjoint(Operator.scalar(amplitude)).scale(Scalar.of(1, 2))),
      );
      generators.push(half.minus(half.map(adjoint)));
      return { system, amplitude };
    }
    if (!args[label.phase]!.finite) throw new UnsupportedError("the phase of a quadrature holds an increment");
    // |x + δ⟩ = exp(−iδp)|x⟩, where p is the quadrature a quarter turn behind.
    const phase = finite(label.phase);
    generators.push(
      scaled(
        rest(label.position),
        quadrature(system, phase.minus(pi().times(Scalar.of(1, 2)))).scale(Scalar.i.negate()),
      ),
    );
    return { system, position: finite(label.position), phase };
  });
  return scaled(Series.sum(generators).exp(), basisKet(states)).map((ket) => ket.moved(() => shape.rows[0]!));
}

export class SymbolicEvaluator {
  private readonly root: Values = new Environment();

  constructor(private readonly layout: Layout) {}

  value(term: Term, values: Values = this.root): Process {
    return values.remember(term, (home) => this.compute(term, home));
  }

  finite(term: Term, role: string, values?: Values): Operator {
    const { finite } = this.value(term, values);
    if (!finite) throw new UnsupportedError(`${role} holds an increment`);
    return finite;
  }

  private dimension(factor: string): Scalar {
    const { systems, open } = this.layout.factors.get(baseFactor(factor))!;
    return open || systems.some(({ kind }) => kind !== "qubit" && kind !== "fermion")
      ? unknownDimension(baseFactor(factor))
      : Scalar.of(2n ** BigInt(systems.length));
  }

  private compute(term: Term, values: Values): Process {
    const args = (): Process[] => term.args.map((arg) => this.value(arg, values));
    const first = (): Process => this.value(term.args[0]!, values);
    switch (term.op) {
      case "number":
        return Process.scalar(Scalar.of(term.value.numerator, term.value.denominator));
      case "i":
        return Process.scalar(Scalar.i);
      case "pi":
        return Process.scalar(pi());
      case "variable":
        return values.valueOf(term.variable) ?? variableValue(term.variable);
      case "component": {
        const { variable, axis } = term;
        const system = systemOf(variable, term.args[0] && this.finite(term.args[0], "ħ", values).constant);
        const operator =
          variable.kind === "canonical"
            ? modeOperator(system, Number(axis === "x"), Number(axis === "y"))
            : component(system, axis);
        return Process.of(operator.moved(() => variable.factor));
      }
      case "basis":
        return Process.combine(args(), (parts) => basisValue(term, parts));
      case "sum":
        return Process.sum(args());
      case "product":
        return Process.product(args());
      case "power":
        return first().each((series) =>
          series.power(Coefficient.of(term.exponent.numerator, 0n, term.exponent.denominator)),
        );
      case "exp":
      case "log":
      case "arctan": {
        const { op } = term;
        return first().each((series) => (op === "exp" ? series.exp() : series.apply(op === "log" ? "ln" : op)));
      }
      case "adjoint":
        return first().map(adjoint);
      case "transpose":
        return first().map((operator) => transpose(operator, (factor) => term.factors.includes(factor)));
      case "trace":
        return first().map((operator) =>
          term.factors.reduce((rest, factor) => partialTrace(rest, factor, this.dimension(factor)), operator),
        );
      case "move":
        return first().map((operator) => operator.moved((factor) => term.to[term.from.indexOf(factor)] ?? factor));
      case "array": {
        const [rows, columns] = term.shape.array!;
        const unit = (at: number): Process =>
          Process.of(Operator.combination(matrixUnit(Math.floor(at / columns), at % columns, rows, columns), ARRAY));
        return Process.sum(args().map((value, at) => value.times(unit(at))));
      }
      case "entry":
        return first().map((operator) => entryOf(operator, term.row, term.column));
      case "average":
        return new Process(first().average((name) => this.rate(term, name, values)));
      case "derivative": {
        const h = atomOf(term.bound);
        return first().map((operator) => substituteSymbols(differentiate(operator, h), new Map([[h, Scalar.zero]])));
      }
      case "riccati": {
        const size = term.shape.array?.[0] ?? 1;
        const grid = (arg: Term): Scalar[][] =>
          Array.from({ length: size }, (_, j) =>
            Array.from({ length: size }, (_, k) => entryOf(this.finite(arg, "a steady state", values), j, k).constant),
          );
        const root = stabilisingRoot(...(term.args.map(grid) as [Scalar[][], Scalar[][], Scalar[][]]));
        return Process.of(
          Operator.sum(
            root.flatMap((row, j) =>
              row.map((value, k) => Operator.combination(matrixUnit(j, k, size, size), ARRAY).scale(value)),
            ),
          ),
        );
      }
      case "limit":
        return Process.of(this.limit(term, values));
      case "integral":
        return this.integral(term, values);
      case "flow":
        return this.flow(term, values);
      default:
        throw new UndefinedError("∞ can stand only as the end of an integral or the target of a limit");
    }
  }

  private rate({ counters, args }: TermOf<"average">, name: string, values: Values): Series {
    const at = counters.findIndex((counter) => counter.name === name);
    if (at < 0) throw new UnsupportedError(`the rate of ${name} was not known where this average was defined`);
    return this.value(args[at + 1]!, values).quiet;
  }

  private end(term: Term, values: Values): End {
    const sign = infinitySign(term);
    return sign ? (sign > 0 ? "+infinity" : "-infinity") : this.finite(term, "an end of an interval", values).constant;
  }

  /** ε serves as the small quantity of the limit, so nothing else in the body may depend on it. */
  private limit({ bound, side, args: [body, target] }: TermOf<"limit">, values: Values): Operator {
    const others = [...body!.free].filter((variable) => variable !== bound);
    if (
      others.some(
        (variable) =>
          /step|wiener|poisson/.test(variable.kind) || (values.valueOf(variable) && !values.valueOf(variable)!.finite),
      )
    ) {
      throw new UnsupportedError("a limit holds another small quantity");
    }
    if (bound === step) return leadingValue(this.value(body!, values).quiet);
    const end = this.end(target!, values);
    const from = (direction: 1 | -1): Operator =>
      leadingValue(this.value(body!, values.with([bound, new Process(approach(end, direction))])).quiet);
    const value = from(side || 1);
    if (side === 0 && typeof end !== "string" && !from(-1).minus(value).isZero)
      throw new UndefinedError("the limits from above and from below differ; write 0^+ or 0^-");
    return value;
  }

  private integral({ bound, args: [body, ...ends] }: TermOf<"integral">, values: Values): Process {
    const x = atomOf(bound);
    const [from, to] = ends.map((end) => this.end(end, values)) as [End, End];
    const integrated = (integrand: Process): Process =>
      integrand.each((series) => {
        try {
          return series.map((operator) => integrateOperator(operator, x, from, to));
        } catch (error) {
          // The terms of a cut series may diverge where their sum does not.
          if (error instanceof UndefinedError && series.order < Infinity)
            throw new (context.order < 8 ? OrderError : UnsupportedError)(
              "the integrand cannot be integrated term by term",
            );
          throw error;
        }
      });
    try {
      return integrated(this.value(body!, values));
    } catch (error) {
      if (
        !(error instanceof SingularityError) ||
        !holdsIncrement(body!) ||
        typeof from !== "string" ||
        typeof to !== "string"
      )
        throw error;
    }
    // A Gaussian of variance dt: integrate over x/√dt.
    return integrated(
      this.value(body!, values.with([bound, Process.scalar(Scalar.atom(x), 1)])).each((series) => series.shifted(1)),
    );
  }

  private flow({ bound, args: [generator, argument] }: TermOf<"flow">, values: Values): Process {
    const applied = (operand: Process): Process => this.value(generator!, values.with([bound, operand]));
    const map = applied(Process.of(Operator.letters([placeholder()])));
    const start = this.value(argument!, values);
    const { finite } = map;
    if (finite) return start.map((operator) => flow(finite, operator));
    if (map.jumps.size > 0 || map.quiet.valuation <= 0)
      throw new UnsupportedError("the exponent of a superoperator is neither finite nor small");
    for (const part of map.quiet.terms.values()) requireLinear(part);
    const terms = [start];
    const count = Math.ceil(context.order / map.quiet.valuation);
    for (let k = 1; k < count; k++)
      terms.push(applied(terms.at(-1)!).map((operator) => operator.scale(Scalar.of(1, k))));
    return Process.sum(terms).each((series) => series.truncated(start.quiet.valuation + count * map.quiet.valuation));
  }
}
