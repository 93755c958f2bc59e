// The formulas of a model with their parameters kept as symbols: each as an exact operator, and as LaTeX.
import type { Signal } from "@qderive/numeric/internal";
import {
  adjoint,
  component,
  componentToLatex,
  context,
  decimal,
  exp,
  Expression,
  isAtLeastZero,
  isPositive,
  isReal,
  joinSum,
  modeOperator,
  Operator,
  pi,
  Scalar,
  scalarTerms,
  sqrt,
  symbolAtom,
  UnsupportedError,
  type Axis,
  type Domain,
  type System,
} from "@qderive/symbolic/internal";
import type { Field } from "../document.js";
import { evaluateCoefficient, evaluateNumber } from "../evaluate.js";
import { partsIn, withProducts, type Formula } from "../formula.js";
import type { Model, Subsystem, Written } from "../model.js";
import { real, type Pair } from "../scalars.js";
import { suggestion } from "../suggest.js";
import { asBase, asFactor, dagger, product, symbol, type Printed } from "./latex.js";
import { Names, subscript } from "./names.js";
import { valueAt } from "./values.js";

export interface Exact extends Printed {
  readonly operator: Operator;
}

/** size · body, where the size is a real scalar. */
export interface Scaled {
  readonly size: Scalar;
  readonly body: Exact;
}

export interface ExactSystem extends Subsystem {
  readonly algebra: System;
  /** Its operators by part; the lowering operator is under "". */
  readonly parts: ReadonlyMap<string, Exact>;
}

type Call = Formula & { kind: "call" };

const highestPower = 32;
const constant = (value: Scalar, printed: Printed): Exact => ({ ...printed, operator: Operator.scalar(value) });
export const rootOf = (value: Scalar): Scalar => sqrt(Expression.of(value)).scalar("a root");
export const exponential = (operator: Operator): Operator => exp(Expression.of(operator)).operator("an exponential");

function formulasOf({ hamiltonian, channels, observe }: Model): Formula[] {
  const ofChannels = channels.flatMap(({ operator, efficiency, phase, feedback, bath }) => [
    ...[operator, efficiency, phase, bath.number, bath.squeezing],
    ...feedback,
  ]);
  return [hamiltonian, ...ofChannels, ...observe.map(([, given]) => given)].flatMap((given) =>
    given ? partsIn(given.formula) : [],
  );
}

export class Symbols {
  readonly names = new Names();
  readonly systems: readonly ExactSystem[];
  readonly values = new Map<string, (time: number) => Pair>([["\\pi", () => real(Math.PI)]]);
  /** The scalar symbols in use, by their LaTeX. */
  readonly domains = new Map<string, Domain>();
  /** For each formula that the algebra cannot hold, the coefficient that stands for it. */
  readonly coefficients = new Map<string, Exact>();
  /** What an integrator must not step over. */
  readonly signals: Signal[] = [];
  /** The scalars that change in time. */
  private readonly varying = new Set<string>();
  private readonly parameters = new Map<string, Exact>();
  private namesNumbers = false;
  private coefficientLetter: string | undefined;

  /** With `quadratures`, an oscillator whose q or p the model names is written in those. */
  constructor(
    readonly model: Model,
    quadratures: boolean,
  ) {
    const parts = formulasOf(model);
    const namesIn = (formulas: readonly Formula[]): Set<string> =>
      new Set(formulas.flatMap(partsIn).flatMap((part) => (part.kind === "number" ? [] : part.name)));
    const rooted = namesIn([
      ...parts.filter((part) => part.kind === "call" && /^(sqrt|pow)$/.test(part.name) && !/\^ \d+$/.test(part.text)),
      ...model.channels.flatMap(({ efficiency, bath }) =>
        [efficiency, bath.number].flatMap((own) => own?.formula ?? []),
      ),
    ]);
    const used = namesIn(parts);
    for (const [name, value] of model.parameters) {
      if (!used.has(name)) continue;
      const domain = value.im !== 0 ? "complex" : value.re >= 0 && rooted.has(name) ? "positive" : "real";
      this.parameters.set(
        name,
        this.declared(this.names.own(name), domain, () => value),
      );
    }
    const spellings = model.systems.map(({ name, kind }) => this.names.own(name, kind !== "boson"));
    const inQuadratures = model.systems.filter(
      ({ name, kind }) =>
        quadratures && kind === "boson" && parts.some((part) => part.text === `${name}.q` || part.text === `${name}.p`),
    );
    const pair = inQuadratures.length > 0 ? ["q", "p"].map((letter) => this.names.added(letter)) : [];
    this.systems = model.systems.map((system, at) => {
      const index =
        model.systems.length === 1 ? "" : subscript(/^[A-Za-z]$/.test(system.name) ? system.name : `${at + 1}`);
      return system.kind === "boson"
        ? oscillator(system, spellings[at]!, inQuadratures.includes(system) ? pair.map((own) => own + index) : [])
        : spin(system, spellings[at]!);
    });
  }

  private declared(latex: string, domain: Domain, value: (time: number) => Pair): Exact {
    this.domains.set(latex, domain);
    this.values.set(latex, value);
    return constant(Scalar.atom(symbolAtom(latex, domain)), symbol(latex, domain === "complex" ? undefined : latex));
  }

  /** Takes a real scalar not to be negative, if it is not at the model's own values. */
  assumeNotNegative(value: Scalar): void {
    if (!isReal(value) || isAtLeastZero(value) || !(valueAt(value, this.values).re >= 0)) return;
    // A root splits over a quotient only if both its parts have a sign.
    const parts = [value.numerator, ...value.denominator.map(([base]) => base)].map(Scalar.polynomial);
    parts.forEach((part, at) => {
      const signed = valueAt(part, this.values).re < 0 ? part.negate() : part;
      if (at > 0) this.assumePositive(signed);
      else if (!isAtLeastZero(signed)) this.assume(signed, false);
    });
  }

  varies({ symbols }: Scalar): boolean {
    return symbols.some((atom) => atom.kind === "symbol" && this.varying.has(atom.name));
  }

  assumePositive(value: Scalar): void {
    if (!isPositive(value)) this.assume(value, true);
  }

  private assume(value: Scalar, strict: boolean): void {
    const terms = scalarTerms(value);
    const side = (negative: boolean): string =>
      joinSum(terms.filter((term) => term.negative === negative).map(({ text }) => ({ negative: false, text })));
    const text = `${side(true)} ${strict ? "<" : "\\le"} ${side(false)}`;
    context.bounds = [...context.bounds, { value, strict, text }];
    context.forget();
  }

  private holdsSystem(formula: Formula): boolean {
    return partsIn(formula).some((part) => part.kind === "name" && this.model.systemNames.includes(part.name));
  }

  private named({ name, part = "", text }: Formula & { kind: "name" }, field: Field): Exact {
    const parts = this.systems.find((system) => system.name === name)?.parts;
    if (parts)
      return (
        parts.get(part) ??
        field.fail(`uses ${text}, but ${name} has no such part${suggestion(part, [...parts.keys()].filter(Boolean))}`)
      );
    if (this.parameters.has(name)) return this.parameters.get(name)!;
    if (name === "t") {
      this.varying.add(name);
      return this.declared(name, "real", real);
    }
    if (name === "i") return constant(Scalar.i, symbol("i"));
    if (name === "e") return { ...symbol("e"), operator: exponential(Operator.one) };
    return name === "pi"
      ? constant(pi(), symbol("\\pi"))
      : constant(pi().times(Scalar.of(2)), { latex: "2\\pi", binding: "product" });
  }

  /** A symbol for a scalar function that the algebra lacks. It is real if the formula is, wherever it is sampled. */
  private coefficient(formula: Formula, field: Field): Exact {
    if (!this.coefficients.has(formula.text)) {
      const { at, varies } = evaluateCoefficient(formula, this.model.parameters, field);
      const stop = this.model.times?.at(-1) ?? 1;
      const samples = Array.from({ length: 257 }, (_, k) => at((stop * k) / 256));
      const latex = `${(this.coefficientLetter ??= this.names.added("f"))}_{${this.coefficients.size + 1}}`;
      if (varies) this.varying.add(latex);
      const domain = samples.every(({ im }) => !im) ? "real" : "complex";
      this.coefficients.set(formula.text, this.declared(latex, domain, at));
    }
    return this.coefficients.get(formula.text)!;
  }

  /**
   * Reads something that goes into an exponential. The algebra holds only simple fractions there, so where `exponent`
   * has a finer one, it is read again with each number as a coefficient.
   */
  inExponent<Value>(read: () => Value, exponent: (value: Value) => Operator): Value {
    const value = read();
    try {
      exponential(exponent(value));
      return value;
    } catch (error) {
      if (!(error instanceof UnsupportedError) || this.namesNumbers) throw error;
    }
    this.namesNumbers = true;
    try {
      return read();
    } finally {
      this.namesNumbers = false;
    }
  }

  /** The sine of a real value, and its kin, keep their spelling. Here each is one symbol, and the checker reads it in full. */
  private trigonometric(formula: Call, field: Field): Exact | undefined {
    if (!/^(sin|cos)h?$/.test(formula.name)) return undefined;
    const argument = this.inExponent(
      () => this.exact(formula.args[0]!, field),
      ({ operator }) => operator,
    );
    if (!isReal(argument.operator.constant)) return undefined;
    const latex = `\\${formula.name}(${argument.latex})`;
    if (this.varies(argument.operator.constant)) this.varying.add(latex);
    this.values.set(latex, evaluateCoefficient(formula, this.model.parameters, field).at);
    return constant(Scalar.atom(symbolAtom(latex, "real")), { latex, binding: "power" });
  }

  /** Undefined for a function that the algebra lacks. */
  private called({ name, args }: Call, field: Field): Exact | undefined {
    if (!/^(add|subtract|multiply|divide|unary(Minus|Plus)|dag|conj|complex|sqrt|expm?|pow)$/.test(name))
      return undefined;
    const binary = /^(add|subtract|multiply|divide|complex|pow)$/.test(name);
    if (args.length !== (binary ? 2 : 1)) return undefined;
    const moves = (formula: Formula): boolean => partsIn(formula).some(({ text }) => text === "t");
    const [scalarBase, exponent] = [!this.holdsSystem(args[0]!), args[1]];
    if (name === "pow") {
      if (args[0]!.text === "e" && !this.parameters.has("e"))
        return this.called({ kind: "call", name: "exp", args: [exponent!], text: "" }, field);
      if (this.holdsSystem(exponent!) || moves(exponent!)) return undefined;
      // The power of an operator shapes the equations, so it cannot stay a symbol.
      if (scalarBase && partsIn(exponent!).some(({ kind }) => kind === "name")) return undefined;
      const { re: count, im } = evaluateNumber(exponent!, this.model.parameters, field);
      if (scalarBase && count === 0.5)
        return this.called({ kind: "call", name: "sqrt", args: [args[0]!], text: "" }, field);
      if (im || !Number.isInteger(count) || Math.abs(count) > highestPower || (count < 0 && !scalarBase))
        return undefined;
      const base = this.exact(args[0]!, field);
      const operator = scalarBase ? Operator.scalar(base.operator.constant.power(count)) : base.operator.power(count);
      return { latex: `${asBase(base)}^{${count}}`, binding: "power", operator };
    }
    if (/^(sqrt|conj|complex)$/.test(name) && args.some((arg) => this.holdsSystem(arg))) return undefined;
    if ((name === "sqrt" && moves(args[0]!)) || (name === "divide" && this.holdsSystem(exponent!))) return undefined;
    const read = (): Exact[] => args.map((arg) => this.exact(arg, field));
    const [a, b] = (name.startsWith("exp") ? this.inExponent(read, ([own]) => own!.operator) : read()) as [
      Exact,
      Exact,
    ];
    switch (name) {
      case "add": {
        const latex = `${a.latex} ${b.latex.startsWith("-") ? "" : "+ "}${b.latex}`;
        return { latex, binding: "sum", operator: a.operator.plus(b.operator) };
      }
      case "subtract":
        return { latex: `${a.latex} - ${asFactor(b)}`, binding: "sum", operator: a.operator.minus(b.operator) };
      case "multiply": {
        // A leading minus belongs to the whole product.
        const negative = args[0]!.text.startsWith("-") && !/ [-+] /.test(a.latex);
        const printed = product(negative ? { ...a, binding: "product" } : a, b);
        return { ...printed, ...(negative && { binding: "sum" }), operator: a.operator.times(b.operator) };
      }
      case "divide": {
        const negative = args[0]!.kind === "call" && args[0]!.name === "unaryMinus";
        const latex = `${negative ? "-" : ""}\\frac{${a.latex.slice(Number(negative))}}{${b.latex}}`;
        if (b.operator.isZero) field.fail(`must be finite, but it divides by ${exponent!.text}`);
        return {
          latex,
          binding: negative ? "sum" : "product",
          operator: a.operator.scale(b.operator.constant.inverse()),
        };
      }
      case "unaryMinus":
        return { latex: `-${asFactor(a)}`, binding: "sum", operator: a.operator.negate() };
      case "unaryPlus":
        return a;
      case "complex":
        return {
          latex: `${a.latex} + i${asBase(b)}`,
          binding: "sum",
          operator: a.operator.plus(b.operator.scale(Scalar.i)),
        };
      case "sqrt":
        this.assumeNotNegative(a.operator.constant);
        return constant(rootOf(a.operator.constant), { latex: `\\sqrt{${a.latex}}`, binding: "power" });
      case "dag":
      case "conj": {
        const starred = scalarBase && !a.adjoint && ({ latex: `${asBase(a)}^*`, binding: "power" } as const);
        return { ...(starred || dagger(a)), operator: adjoint(a.operator) };
      }
      default:
        return { latex: `e^{${a.latex}}`, binding: "power", operator: exponential(a.operator) };
    }
  }

  private exact(formula: Formula, field: Field): Exact {
    const scalar = !this.holdsSystem(formula);
    // This also finds unknown names and values that are not finite.
    if (scalar) this.signals.push(...evaluateCoefficient(formula, this.model.parameters, field).signals);
    if (formula.kind === "name") return this.named(formula, field);
    if (formula.kind === "number") {
      if (this.namesNumbers) return this.coefficient(formula, field);
      const latex = String(formula.value).replace(/e\+?(.*)/, " \\cdot 10^{$1}");
      const binding = formula.value < 0 ? "sum" : latex.includes("^") ? "product" : "symbol";
      return constant(decimal(String(formula.value)), { latex, binding });
    }
    const known = this.called(formula, field);
    if (known) return known;
    if (scalar) return this.trigonometric(formula, field) ?? this.coefficient(formula, field);
    return field.fail(
      `holds ${formula.text}, but equations are derived only for sums, products, powers up to ${highestPower}, dag and exp of operators`,
    );
  }

  private plain({ formula }: Written): Formula {
    return withProducts(formula, (name) => this.model.parameters.has(name) || this.model.systemNames.includes(name));
  }

  of(given: Written): Exact {
    return this.exact(this.plain(given), given.field);
  }

  /** A number of the model that is no operator, and does not change in time. */
  scalar(given: Written): Scalar {
    this.model.number(given);
    return this.of(given).operator.constant;
  }

  /** An operator with its real scalar factors taken out. */
  scaled(given: Written): Scaled {
    const factorsOf = (formula: Formula): Formula[] =>
      formula.kind === "call" && formula.name === "multiply" ? formula.args.flatMap(factorsOf) : [formula];
    const factors = factorsOf(this.plain(given)).map((factor) => this.exact(factor, given.field));
    const sizes = factors.filter(({ operator }) => operator.asScalar && isReal(operator.constant));
    const rest = factors.filter((factor) => !sizes.includes(factor));
    return {
      size: Scalar.product(sizes.map(({ operator }) => operator.constant)),
      body: { ...product(...rest), operator: Operator.product(rest.map(({ operator }) => operator)) },
    };
  }
}

function oscillator(system: Subsystem, name: string, [q, p]: readonly string[]): ExactSystem {
  const algebra: System =
    q && p ? { kind: "canonical", name: q, momentum: p, hbar: Scalar.one } : { kind: "boson", name };
  const [first, second] = [modeOperator(algebra, 1, 0), modeOperator(algebra, 0, 1)];
  const half = rootOf(Scalar.of(1, 2));
  const a = q ? first.plus(second.scale(Scalar.i)).scale(half) : second;
  const raising = `${name}^\\dagger`;
  const quadrature = (own: string | undefined, spelt: string, operator: Operator): Exact =>
    own ? { ...symbol(own, own), operator } : { latex: `\\frac{${spelt}}{\\sqrt{2}}`, binding: "product", operator };
  const parts = new Map<string, Exact>([
    ["", { ...symbol(name, raising), operator: a }],
    ["q", quadrature(q, `${name} + ${raising}`, a.plus(adjoint(a)).scale(half))],
    ["p", quadrature(p, `i(${raising} - ${name})`, adjoint(a).minus(a).scale(half.times(Scalar.i)))],
    ["n", { latex: `${raising} ${name}`, binding: "product", operator: adjoint(a).times(a) }],
  ]);
  return { ...system, algebra, parts };
}

function spin(system: Subsystem, name: string): ExactSystem {
  const algebra: System = { kind: system.kind, name };
  const part = (axis: Axis, mirror: Axis = axis): Exact => ({
    ...symbol(componentToLatex(name, axis), componentToLatex(name, mirror)),
    operator: component(algebra, axis),
  });
  const parts = new Map([
    ["", part("-", "+")],
    ...(["x", "y", "z"] as const).map((axis) => [axis, part(axis)] as const),
  ]);
  return { ...system, algebra, parts };
}
