// Formulas to numbers, functions of time, and operators.
import { expm, hermitianFunction, identity, Varying, type Matrix, type Signal } from "@qderive/numeric/internal";
import type { Field } from "./document.js";
import { withProducts, type Formula } from "./formula.js";
import { constants, real, scalarFunctions, type Pair } from "./scalars.js";
import { suggestion } from "./suggest.js";

/** A number that may depend on time. `signals` are its inner parts, whose zeros and peaks mark its pulses. */
export interface Coefficient {
  readonly at: (time: number) => Pair;
  readonly signals: readonly Signal[];
  readonly varies: boolean;
  /** Set where it is sure to have no imaginary part. */
  readonly isReal: boolean;
}

type Value = Coefficient | Varying;

/** What the names of a model stand for. */
export interface Names {
  readonly parameters: ReadonlyMap<string, Pair>;
  /** For each system, its operators by part; the lowering operator is under "". */
  readonly systems: ReadonlyMap<string, ReadonlyMap<string, () => Matrix>>;
  readonly size: number;
}

const highestPower = 200;
const leavesReals = new Set(["sqrt", "log", "pow", "complex"]);
const comparisons = /^(smaller|larger)(Eq)?$/;

function constant(value: Pair): Coefficient {
  return { at: () => value, signals: [], varies: false, isReal: value.im === 0 };
}

class Evaluator {
  constructor(
    private readonly names: Names,
    private readonly field: Field,
  ) {}

  private fixed(matrix: Matrix): Varying {
    return new Varying(this.names.size, [{ matrix }]);
  }

  asOperator(value: Value): Varying {
    if (value instanceof Varying) return value;
    const one = identity(this.names.size);
    if (!value.varies) return this.fixed(one.scale(value.at(0)));
    const part =
      (which: "re" | "im"): Signal =>
      (time) => {
        const number = value.at(time)[which];
        return Number.isFinite(number)
          ? number
          : this.field.fail(`must be finite, but at t = ${time} a coefficient is ${number}`);
      };
    const terms = [
      { matrix: one, weight: part("re") },
      ...(value.isReal ? [] : [{ matrix: one.scale({ re: 0, im: 1 }), weight: part("im") }]),
    ];
    return new Varying(this.names.size, terms, value.signals);
  }

  private name({ name, part, text }: Formula & { kind: "name" }): Value {
    const { parameters, systems } = this.names;
    const parts = systems.get(name);
    if (parts)
      return this.fixed(
        parts.get(part ?? "")?.() ??
          this.field.fail(
            `uses ${text}, but ${name} has no such part${suggestion(part!, [...parts.keys()].filter(Boolean))}`,
          ),
      );
    const value = part === undefined ? (parameters.get(name) ?? constants.get(name)) : undefined;
    if (value) return constant(value);
    if (name === "t" && part === undefined) return { at: real, signals: [], varies: true, isReal: true };
    return this.field.fail(
      `uses the unknown name "${text}"${suggestion(name, [...systems.keys(), ...parameters.keys(), "t", ...constants.keys()])}`,
    );
  }

  private onNumbers({ name, text }: Formula & { kind: "call" }, args: readonly Coefficient[]): Coefficient {
    const [arity, compute] =
      scalarFunctions.get(name) ??
      this.field.fail(
        `uses the unknown function "${name}"${suggestion(
          name,
          [...scalarFunctions.keys()].filter((own) => /^[a-z]\w{1,4}$/.test(own)),
        )}`,
      );
    if (arity ? args.length !== arity : args.length === 0)
      this.field.fail(`gives ${name} ${args.length} arguments, but it takes ${arity || "at least one"}`);
    const at = (time: number): Pair => compute(...args.map((arg) => arg.at(time)));
    if (args.every(({ varies }) => !varies))
      return Number.isFinite(at(0).re + at(0).im)
        ? constant(at(0))
        : this.field.fail(`must be finite, but ${text} is ${at(0).re}`);
    const wholePower = name === "pow" && !args[1]!.varies && Number.isInteger(args[1]!.at(0).re);
    const isReal = args.every((arg) => arg.isReal) && (wholePower || !leavesReals.has(name));
    const gap: Signal[] = comparisons.test(name) ? [(time) => args[0]!.at(time).re - args[1]!.at(time).re] : [];
    const scaling =
      /^(multiply|unaryMinus|divide)$/.test(name) &&
      args.filter(({ varies }) => varies).length === 1 &&
      isReal &&
      !(name === "divide" && args[1]!.varies);
    const own: Signal[] = scaling ? [] : [(time) => at(time).re, ...(isReal ? [] : [(time: number) => at(time).im])];
    return { at, varies: true, isReal, signals: [...args.flatMap(({ signals }) => signals), ...gap, ...own] };
  }

  private onOperators(formula: Formula & { kind: "call" }, args: readonly Value[]): Varying {
    const { name, text } = formula;
    const [a, b] = args.map((arg) => this.asOperator(arg)) as [Varying, Varying];
    const second = args[1] instanceof Varying ? undefined : args[1];
    const call = (inner: string, ...operands: Coefficient[]): Varying =>
      this.asOperator(this.onNumbers({ ...formula, name: inner }, operands));
    if (args.length === 2 && name === "add") return a.plus(b);
    if (args.length === 2 && name === "subtract") return a.plus(b.scale(-1));
    if (args.length === 2 && name === "multiply") return a.times(b);
    if (name === "divide" && second) return a.times(call("divide", constant(real(1)), second));
    if (name === "?" && !(args[0] instanceof Varying))
      return call("unequal", args[0]!, constant(real(0)))
        .times(b)
        .plus(call("not", args[0]!).times(this.asOperator(args[2]!)));
    if (name === "pow") {
      const count = second && !second.varies && second.isReal ? second.at(0).re : NaN;
      if (!Number.isInteger(count) || count < 0 || count > (a.isConstant ? highestPower : 8))
        this.field.fail(
          `may raise an operator only to a whole power from 0 to ${a.isConstant ? highestPower : 8}, but it holds ${text}`,
        );
      return Array<Varying>(count)
        .fill(a)
        .reduce((x, y) => x.times(y), this.fixed(identity(a.size)));
    }
    if (args.length === 1 && /^(dag|unaryMinus|unaryPlus)$/.test(name))
      return name === "dag" ? a.dagger() : a.scale(name === "unaryMinus" ? -1 : 1);
    const f = scalarFunctions.get(name);
    if (!f && name !== "expm") this.onNumbers(formula, []);
    if (args.length === 1 && a.isConstant && /^expm?$/.test(name)) return this.fixed(expm(a.at(0)));
    if (args.length === 1 && a.isConstant && /^(sin|cos|sqrt|abs)$/.test(name) && a.at(0).isHermitian()) {
      return this.fixed(
        hermitianFunction(a.at(0), (x) =>
          name === "sqrt" && x < -1e-12
            ? this.field.fail(`takes the root of an operator that is not positive, in ${text}`)
            : f![1](real(x)).re,
        ),
      );
    }
    return this.field.fail(
      `applies "${name}" to an operator, in ${text}; operators can be added, multiplied, raised to whole powers, and given to dag and exp`,
    );
  }

  whole(formula: Formula): Value {
    const { parameters, systems } = this.names;
    return this.value(withProducts(formula, (name) => parameters.has(name) || systems.has(name)));
  }

  private value(formula: Formula): Value {
    if (formula.kind === "number") return constant(real(formula.value));
    if (formula.kind === "name") return this.name(formula);
    const args = formula.args.map((arg) => this.value(arg));
    return args.every((arg): arg is Coefficient => !(arg instanceof Varying))
      ? this.onNumbers(formula, args)
      : this.onOperators(formula, args);
  }
}

export function evaluateOperator(formula: Formula, names: Names, field: Field): Varying {
  const evaluator = new Evaluator(names, field);
  const operator = evaluator.asOperator(evaluator.whole(formula));
  return operator.terms.every(({ matrix }) => Number.isFinite(matrix.norm()))
    ? operator
    : field.fail("must be finite, but its entries overflow");
}

export function evaluateCoefficient(formula: Formula, parameters: Names["parameters"], field: Field): Coefficient {
  return new Evaluator({ parameters, systems: new Map(), size: 1 }, field).whole(formula) as Coefficient;
}

export function evaluateNumber(formula: Formula, parameters: Names["parameters"], field: Field): Pair {
  const value = evaluateCoefficient(formula, parameters, field);
  return value.varies ? field.fail(`must not depend on time, but it is ${formula.text}`) : value.at(0);
}
