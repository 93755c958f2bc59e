// The one door to nerdamer. What comes back is a proposal, which the caller must confirm.
import { UndefinedError, UnsupportedError } from "../errors.js";
import type { Atom } from "./atom.js";
import { exp, pi } from "./functions.js";
import { fromUnits, UNIT } from "./monomial.js";
import { ask } from "./nerdamer-call.js";
import type { Polynomial } from "./polynomial.js";
import { applyPrimitive, primitiveNames, primitives } from "./primitives.js";
import { rationalPower, sqrt } from "./roots.js";
import { Scalar } from "./scalar.js";

/** Bounds on a question, in characters and in the degree of its polynomials, which nerdamer stores densely. */
const longestQuestion = 4000;
const highestDegree = 1000;

function requireLowDegree(degree: number): void {
  if (Math.abs(degree) > highestDegree) throw new UnsupportedError("a power is too high for nerdamer");
}

/** Renames what does not depend on the variable, so nerdamer sees only x, x0, x1, … and numbers. */
class Translation {
  private readonly values = new Map<string, Scalar>([
    ["i", Scalar.i],
    ["pi", pi()],
    ["e", exp(Scalar.one)],
  ]);
  private readonly names = new Map<Atom, string>();

  constructor(private readonly variable?: Atom) {}

  name(atom: Atom): string {
    if (!this.names.has(atom)) {
      this.names.set(atom, `x${this.names.size}`);
      this.values.set(this.names.get(atom)!, atom.kind === "root" ? Scalar.polynomial(atom.base) : Scalar.atom(atom));
    }
    return this.names.get(atom)!;
  }

  private power(atom: Atom, units: number): string {
    const { re, denominator } = fromUnits(units);
    const exponent = `(${re}/${denominator})`;
    const varies = this.variable !== undefined && atom.symbols.has(this.variable);
    if (atom.kind !== "exp" || !varies) requireLowDegree(units / UNIT);
    if (atom.kind === "symbol" || !varies) return `${this.name(atom)}^${exponent}`;
    if (atom.kind === "opaque") throw new UnsupportedError("a trace depends on the variable");
    if (atom.kind === "root") return `(${this.polynomial(atom.base)})^${exponent}`;
    if (atom.kind === "exp") return `e^(${exponent}*${this.write(atom.argument)})`;
    return `${primitives[atom.name].plainName}(${this.write(atom.argument)})^${exponent}`;
  }

  private polynomial({ terms }: Polynomial): string {
    const written = terms.map(([{ powers }, { re, im, denominator }]) =>
      [
        im === 0n ? `(${re}/${denominator})` : `((${re}+(${im})*i)/${denominator})`,
        ...powers.map((power) => this.power(...power)),
      ].join("*"),
    );
    const text = written.join("+") || "0";
    // Atoms nest, so the text can grow exponentially before the whole is measured.
    if (text.length > longestQuestion) throw new UnsupportedError("a formula is too long for nerdamer");
    return text;
  }

  write({ numerator, denominator }: Scalar): string {
    for (const [, count] of denominator) requireLowDegree(count);
    return `((${this.polynomial(numerator)})${denominator.map(([base, count]) => `/(${this.polynomial(base)})^${count}`).join("")})`;
  }

  /** Reads nerdamer's text: a list gives its items, and `asFactors` gives the factors of a product. */
  read(text: string, asFactors: boolean): Scalar[] {
    const tokens = text.match(/\d+|[a-z]\w*|\S/gi) ?? [];
    const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
    const enclosed = (): Scalar => {
      const value = sum();
      if (!accept(")")) throw new UnsupportedError("nerdamer's answer was not understood");
      return value;
    };
    const primary = (): Scalar => {
      const token = tokens.shift() ?? "";
      if (token === "(") return enclosed();
      if (/^\d/.test(token)) return Scalar.of(BigInt(token));
      const value = accept("(") ? call(token, enclosed()) : this.values.get(token);
      if (!value) throw new UnsupportedError(`nerdamer's answer holds ${token}`);
      return value;
    };
    const power = (): Scalar => {
      if (accept("-")) return power().negate();
      const base = primary();
      if (!accept("^")) return base;
      const exponent = power();
      return exponent.asNumber?.im === 0n
        ? rationalPower(base, exponent.asNumber)
        : exp(exponent.times(applyPrimitive("ln", base)));
    };
    const factors = (): Scalar[] => {
      const found = [power()];
      while (tokens[0] === "*" || tokens[0] === "/") found.push(tokens.shift() === "*" ? power() : power().inverse());
      return found;
    };
    const sum = (): Scalar => {
      let value = Scalar.product(factors());
      while (accept("+") || tokens[0] === "-") value = value.plus(Scalar.product(factors()));
      return value;
    };
    const items: Scalar[] = [];
    if (accept("[")) while (!accept("]") && (items.length === 0 || accept(","))) items.push(sum());
    else items.push(...(asFactors ? factors() : [sum()]));
    return tokens.length === 0 ? items : [];
  }
}

function wave(sign: 1 | -1, turn: Scalar, argument: Scalar): Scalar {
  const rising = exp(argument.times(turn));
  return rising.plus(rising.inverse().times(Scalar.of(sign))).over(Scalar.of(2).times(sign < 0 ? turn : Scalar.one));
}

/** The functions in nerdamer's answers that the algebra writes with roots and exponentials. */
const elementary: Readonly<Record<string, (argument: Scalar) => Scalar>> = {
  sqrt: (x) => sqrt(x),
  abs: (x) => sqrt(x.power(2)),
  cos: (x) => wave(1, Scalar.i, x),
  sin: (x) => wave(-1, Scalar.i, x),
  cosh: (x) => wave(1, Scalar.one, x),
  sinh: (x) => wave(-1, Scalar.one, x),
};

function call(plainName: string, argument: Scalar): Scalar | undefined {
  const name = primitiveNames.find((own) => primitives[own].plainName === plainName);
  return name ? applyPrimitive(name, argument) : elementary[plainName]?.(argument);
}

/** What nerdamer suggests, or nothing where it fails or its answer cannot be read. */
export function propose(task: "factor" | "solve" | "integrate", scalar: Scalar, variable?: Atom): Scalar[] {
  const translation = new Translation(variable);
  try {
    const question = `${task}(${translation.write(scalar)}${variable ? `,${translation.name(variable)}` : ""})`;
    const answer = question.length > longestQuestion ? undefined : ask(question);
    return answer === undefined ? [] : translation.read(answer, task === "factor");
  } catch (error) {
    if (error instanceof UnsupportedError || error instanceof UndefinedError) return [];
    throw error;
  }
}
