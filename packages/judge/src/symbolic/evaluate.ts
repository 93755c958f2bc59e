// Terms to exact normal forms.
import {
  baseFactor,
  holdsIncrement,
  infinitySign,
  isOfSort,
  isOscillator,
  partsOf,
  REAL,
  step,
  traitsOf,
  type CoreTerm,
  type CoreTermOf,
  type Layout,
  type Variable,
} from "@qderive/meaning/core";
import {
  wholePower,
  adjoint,
  applyPrimitive,
  approach,
  ARRAY,
  basisKet,
  Coefficient,
  component,
  context,
  differentiate,
  entryOf,
  flow,
  generic,
  integrateOperator,
  inverseOfMap,
  leadingValue,
  letter,
  longTimeLimit,
  matrixUnit,
  modeOperator,
  normalVector,
  Operator,
  operatorFunction,
  OrderError,
  partialTrace,
  pi,
  placeholder,
  Process,
  quadrature,
  rationalPower,
  requireLinear,
  Scalar,
  Series,
  SingularityError,
  stabilisingRoot,
  substituteSymbols,
  summation,
  symbolAtom,
  thermalTrace,
  transpose,
  UndefinedError,
  unknownDimension,
  UnsupportedError,
  wholeFactorial,
  type Atom,
  type End,
  type Spectral,
  type System,
  type SystemState,
} from "@qderive/symbolic/internal";
import { Environment } from "../environment.js";
import { obstruction } from "./errors.js";

type Values = Environment<Process>;

function atomOf({ name, kind }: Variable): Atom {
  return symbolAtom(name, isOfSort(kind, "scalar") && kind !== "integer" ? kind : "real");
}

function systemOf({ name, kind, momentum }: Variable, hbar = Scalar.one): System {
  return kind === "canonical" ? { kind, name, momentum: momentum!, hbar } : { kind: kind as "boson", name };
}

function variableValue(variable: Variable): Process {
  const { name, kind, factor } = variable;
  if (isOfSort(kind, "scalar")) return Process.scalar(Scalar.atom(atomOf(variable)));
  if (isOfSort(kind, "operator")) return Process.of(Operator.letters([generic(name, kind)], factor));
  if (isOfSort(kind, "system")) return Process.of(modeOperator(systemOf(variable), 0, 1).moved(() => factor));
  switch (kind) {
    case "ket":
    case "vector":
      return Process.of(
        Operator.letters([letter({ kind: "vector", name, real: kind === "vector", bra: false })], factor),
      );
    case "step":
      return Process.of(Operator.one, 2);
    case "wiener":
      return factor === REAL ? Process.of(Operator.letters([normalVector(name)], factor), 1) : Process.wiener(name);
    case "poisson":
      return Process.poisson(name);
    case "alias":
    case "index":
    case "field":
      throw new TypeError(`${name} is free in a closed claim`);
  }
}

function scaled(series: Series, operator: Operator): Series {
  return series.times(Series.of(operator));
}

/** A basis ket whose labels may hold increments: the ket at their finite part, displaced by the rest. */
function basisValue({ labels, shape }: CoreTermOf<"basis">, args: readonly Series[]): Series {
  const finite = (at: number): Scalar => {
    if (args[at]!.valuation < 0) throw obstruction(SingularityError, { code: "unbounded-label" });
    return args[at]!.at(0).constant;
  };
  const rest = (at: number): Series => args[at]!.minus(Series.of(Operator.scalar(finite(at))));
  const generators: Series[] = [];
  const states = labels.map((label): SystemState => {
    const system = systemOf(label.system);
    if ("level" in label) return { system, level: label.level };
    if ("count" in label) throw obstruction(UnsupportedError, { code: "level-varies" });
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
    if (!args[label.phase]!.finite) throw obstruction(UnsupportedError, { code: "needs-finite" });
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

const LOGARITHM: Spectral = { toLatex: (argument) => `\\ln(${argument})`, of: (value) => applyPrimitive("ln", value) };

function rootOfDegree(degree: bigint): Spectral {
  return {
    toLatex: (argument) => `\\sqrt${degree > 2n ? `[${degree}]` : ""}{${argument}}`,
    of: (value) => rationalPower(value, Coefficient.of(1n, 0n, degree)),
    degree: Number(degree),
  };
}

export class SymbolicEvaluator {
  private readonly root: Values = new Environment();

  constructor(private readonly layout: Layout) {}

  value(term: CoreTerm, values: Values = this.root): Process {
    return values.remember(term, (home) => this.compute(term, home));
  }

  finite(term: CoreTerm, values?: Values): Operator {
    const { finite } = this.value(term, values);
    if (!finite) throw obstruction(UnsupportedError, { code: "needs-finite" });
    return finite;
  }

  private number(term: CoreTerm, values: Values): Scalar {
    const { asScalar } = this.finite(term, values);
    if (!asScalar) throw obstruction(UnsupportedError, { code: "level-varies" });
    return asScalar;
  }

  /** The argument of a root or a logarithm, where that is an operator. */
  private finiteOperator({ args: [argument] }: CoreTerm, values: Values): Operator | undefined {
    const { finite } = this.value(argument!, values);
    return finite?.asScalar ? undefined : finite;
  }

  private trace(operator: Operator, factor: string, isDamped: boolean): Operator {
    const { systems } = this.layout.factors.get(baseFactor(factor))!;
    if (!isDamped || !systems.some(isOscillator)) return partialTrace(operator, factor, this.dimension(factor));
    return thermalTrace(
      operator,
      factor,
      systems.map((system) => systemOf(system)),
    );
  }

  private dimension(factor: string): Scalar {
    const { systems, open } = this.layout.factors.get(baseFactor(factor))!;
    return open || systems.some((system) => traitsOf(system).levels !== 2)
      ? unknownDimension(baseFactor(factor))
      : Scalar.of(2n ** BigInt(systems.length));
  }

  private compute(term: CoreTerm, values: Values): Process {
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
        const system = systemOf(variable, term.args[0] && this.finite(term.args[0], values).constant);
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
      case "power": {
        const { numerator, denominator } = term.exponent;
        const operator = denominator > 1n ? this.finiteOperator(term, values) : undefined;
        if (!operator) return first().each((series) => series.power(Coefficient.of(numerator, 0n, denominator)));
        const root = Process.of(operatorFunction(operator, rootOfDegree(denominator)));
        return root.each((series) => series.power(Coefficient.of(numerator)));
      }
      case "raised":
        return Process.scalar(wholePower(this.number(term.args[0]!, values), this.number(term.args[1]!, values)));
      case "factorial":
        return Process.scalar(wholeFactorial(this.number(term.args[0]!, values)));
      case "summation": {
        const [from, to] = term.args.slice(1).map((end) => (infinitySign(end) ? undefined : this.number(end, values)));
        return first().map((operator) => summation(operator, atomOf(term.bound), from!, to));
      }
      case "resolvent": {
        const map = (operand: Operator): Operator =>
          this.finite(term.args[0]!, values.with([term.bound, Process.of(operand)]));
        requireLinear(map(Operator.letters([placeholder()])));
        return Process.of(inverseOfMap(map, this.finite(term.args[1]!, values)));
      }
      case "exp":
        return first().each((series) => series.exp());
      case "function": {
        const operator = this.finiteOperator(term, values);
        return operator
          ? Process.of(operatorFunction(operator, LOGARITHM))
          : first().each((series) => series.apply(term.name));
      }
      case "adjoint":
        return first().map(adjoint);
      case "transpose":
        return first().map((operator) => transpose(operator, (factor) => term.factors.includes(factor)));
      case "trace":
        return first().map((operator) =>
          term.factors.reduce((rest, factor) => this.trace(rest, factor, this.layout.damped.has(term)), operator),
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
        const grid = (arg: CoreTerm): Scalar[][] =>
          Array.from({ length: size }, (_, j) =>
            Array.from({ length: size }, (_, k) => entryOf(this.finite(arg, values), j, k).constant),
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
      case "infinity":
        throw obstruction(UndefinedError, { code: "stray-infinity" });
    }
  }

  private rate({ counters, args }: CoreTermOf<"average">, name: string, values: Values): Series {
    const at = counters.findIndex((counter) => counter.name === name);
    if (at < 0) throw obstruction(UnsupportedError, { code: "rate-unknown" });
    return this.value(args[at + 1]!, values).quiet;
  }

  private end(term: CoreTerm, values: Values): End {
    const sign = infinitySign(term);
    return sign ? (sign > 0 ? "+infinity" : "-infinity") : this.finite(term, values).constant;
  }

  /** ε serves as the small quantity of the limit, so nothing else in the body may depend on it. */
  private limit({ bound, side, args: [body, target] }: CoreTermOf<"limit">, values: Values): Operator {
    const others = [...body!.free].filter((variable) => variable !== bound);
    if (
      others.some(
        (variable) =>
          isOfSort(variable.kind, "increment") || (values.valueOf(variable) && !values.valueOf(variable)!.finite),
      )
    ) {
      throw obstruction(UnsupportedError, { code: "limit-with-increment" });
    }
    if (bound === step) return leadingValue(this.value(body!, values).quiet);
    const end = this.end(target!, values);
    const from = (direction: 1 | -1): Operator =>
      leadingValue(this.value(body!, values.with([bound, new Process(approach(end, direction))])).quiet);
    if (
      typeof end === "string" &&
      partsOf(body!).some(({ op, free }) => (op === "exp" || op === "flow") && free.has(bound))
    ) {
      try {
        return longTimeLimit(this.finite(body!, values), atomOf(bound), end);
      } catch (error) {
        // A form such as (1 + x/N)ᴺ needs its series before it is put together.
        if (!(error instanceof UnsupportedError)) throw error;
      }
    }
    const value = from(side || 1);
    if (side === 0 && typeof end !== "string" && !from(-1).minus(value).isZero)
      throw obstruction(UndefinedError, { code: "one-sided-limits" });
    return value;
  }

  private integral({ bound, args: [body, ...ends] }: CoreTermOf<"integral">, values: Values): Process {
    const x = atomOf(bound);
    const [from, to] = ends.map((end) => this.end(end, values)) as [End, End];
    const integrated = (integrand: Process): Process =>
      integrand.each((series) => {
        try {
          return series.map((operator) => integrateOperator(operator, x, from, to));
        } catch (error) {
          // The terms of a cut series may diverge where their sum does not.
          if (error instanceof UndefinedError && series.order < Infinity)
            throw obstruction(context.order < 8 ? OrderError : UnsupportedError, { code: "not-term-by-term" });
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

  private flow({ bound, args: [generator, argument] }: CoreTermOf<"flow">, values: Values): Process {
    const applied = (operand: Process): Process => this.value(generator!, values.with([bound, operand]));
    const map = applied(Process.of(Operator.letters([placeholder()])));
    const start = this.value(argument!, values);
    const { finite } = map;
    if (finite) return start.map((operator) => flow(finite, operator));
    if (map.jumps.size > 0 || map.quiet.valuation <= 0) throw obstruction(UnsupportedError, { code: "flow-exponent" });
    for (const part of map.quiet.terms.values()) requireLinear(part);
    const terms = [start];
    const count = Math.ceil(context.order / map.quiet.valuation);
    for (let k = 1; k < count; k++)
      terms.push(applied(terms.at(-1)!).map((operator) => operator.scale(Scalar.of(1, k))));
    return Process.sum(terms).each((series) => series.truncated(start.quiet.valuation + count * map.quiet.valuation));
  }
}
