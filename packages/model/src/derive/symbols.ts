// The formulas of a model with their parameters kept as symbols: each as an exact operator, and as LaTeX.
import type { Signal } from "@qderive/numeric/internal";
import {
  adjoint,
  context,
  decimal,
  isAtLeastZero,
  isPositive,
  isReal,
  joinSum,
  Operator,
  pi,
  Scalar,
  scalarTerms,
  symbolAtom,
  UnsupportedError,
  type Domain,
} from "@qderive/symbolic/internal";
import type { Field } from "../document.js";
import { evaluateCoefficient, evaluateNumber } from "../evaluate.js";
import { partsIn, type Formula } from "../formula.js";
import type { Model, Written } from "../model.js";
import { real, type Pair } from "../scalars.js";
import { suggestion } from "../suggest.js";
import { exponential, oscillator, rootOf, spin, type Exact, type ExactSystem, type Scaled } from "./exact.js";
import { asBase, asFactor, dagger, product, symbol, type Printed } from "./latex.js";
import { Names, subscript } from "./names.js";
import { valueAt } from "./values.js";

type Call = Formula & { kind: "call" };

const highestPower = 32;
const constant = (value: Scalar, printed: Printed): Exact => ({ ...printed, operator: Operator.scalar(value) });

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
      if (!(at > 0 ? isPositive : isAtLeastZero)(signed)) this.assume(signed, at > 0);
    });
  }

  varies({ symbols }: Scalar): boolean {
    return symbols.some((atom) => atom.kind === "symbol" && this.varying.has(atom.name));
  }

  /** Takes a scalar to be positive, or without `strict` at least zero. */
  assume(value: Scalar, strict: boolean): void {
    const terms = scalarTerms(value);
    const side = (negative: boolean): string =>
      joinSum(terms.filter((term) => term.negative === negative).map(({ text }) => ({ negative: false, text })));
    const text = `${side(true)} ${strict ? "<" : "\\le"} ${side(false)}`;
    context.bounds = [...context.bounds, { value, strict, text }];
    context.forget();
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
    const [scalarBase, exponent] = [!this.model.holdsSystem(args[0]!), args[1]];
    if (name === "pow") {
      if (args[0]!.text === "e" && !this.parameters.has("e"))
        return this.called({ kind: "call", name: "exp", args: [exponent!], text: "" }, field);
      if (this.model.holdsSystem(exponent!) || moves(exponent!)) return undefined;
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
    if (/^(sqrt|conj|complex)$/.test(name) && args.some((arg) => this.model.holdsSystem(arg))) return undefined;
    if ((name === "sqrt" && moves(args[0]!)) || (name === "divide" && this.model.holdsSystem(exponent!)))
      return undefined;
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
    const scalar = !this.model.holdsSystem(formula);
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

  of(given: Written): Exact {
    return this.exact(this.model.plain(given), given.field);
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
    const factors = factorsOf(this.model.plain(given)).map((factor) => this.exact(factor, given.field));
    const sizes = factors.filter(({ operator }) => operator.asScalar && isReal(operator.constant));
    const rest = factors.filter((factor) => !sizes.includes(factor));
    return {
      size: Scalar.product(sizes.map(({ operator }) => operator.constant)),
      body: { ...product(...rest), operator: Operator.product(rest.map(({ operator }) => operator)) },
    };
  }
}
