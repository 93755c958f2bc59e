import { Process } from "../ito/process.js";
import { Series } from "../ito/series.js";
import { generic, letter, type GenericKind, type System } from "../operator/letter.js";
import { ARRAY, MAIN, Operator } from "../operator/operator.js";
import { basisKet } from "../operator/states.js";
import { component, modeOperator } from "../operator/systems.js";
import { symbolAtom, type Domain } from "../scalar/atom.js";
import { Scalar } from "../scalar/scalar.js";
import { Expression, type Operand } from "./expression.js";
import { nameToLatex } from "./names.js";
import { requireOptions, scalarIn } from "./require.js";

export type SymbolKind =
  Domain | GenericKind | "ket" | "vector" | "boson" | "fermion" | "canonical" | "qubit" | "spin" | "wiener";

/** The components of a qubit or a spin. σ± = (σx ± iσy)/2, and J± = Jx ± iJy. */
export interface Components {
  readonly x: Expression;
  readonly y: Expression;
  readonly z: Expression;
  readonly raising: Expression;
  readonly lowering: Expression;
}

/** A pair with [q, p] = i. */
export interface CanonicalPair {
  readonly q: Expression;
  readonly p: Expression;
}

export type Declared<Kind extends SymbolKind> = Kind extends "qubit" | "spin"
  ? Components
  : Kind extends "canonical"
    ? CanonicalPair
    : Expression;

function declareOne(name: string, kind: SymbolKind, factor: string): Expression | Components | CanonicalPair {
  const placed = (operator: Operator): Expression => Expression.of(operator.moved(() => factor));
  switch (kind) {
    case "positive":
    case "nonnegative":
    case "real":
    case "complex":
      return Expression.of(Scalar.atom(symbolAtom(name, kind)));
    case "wiener":
      return new Expression(Process.wiener(name));
    case "ket":
    case "vector":
      return placed(Operator.letters([letter({ kind: "vector", name, real: kind === "vector", bra: false })]));
    case "boson":
    case "fermion":
      return placed(modeOperator({ kind, name }, 0, 1));
    case "canonical": {
      const system: System = { kind, name: `q_{${name}}`, momentum: `p_{${name}}`, hbar: Scalar.one };
      return { q: placed(modeOperator(system, 1, 0)), p: placed(modeOperator(system, 0, 1)) };
    }
    case "qubit":
    case "spin": {
      const [x, y, z, raising, lowering] = (["x", "y", "z", "+", "-"] as const).map((axis) =>
        placed(component({ kind, name }, axis)),
      );
      return { x: x!, y: y!, z: z!, raising: raising!, lowering: lowering! };
    }
    case "operator":
    case "hermitian":
    case "unitary":
    case "projector":
    case "state":
    case "matrix":
    case "symmetric":
      return placed(Operator.letters([generic(name, kind)]));
    default:
      throw new RangeError(`declare: ${name} has the unknown kind ${JSON.stringify(kind)}`);
  }
}

/**
 * Makes symbols. A name and a kind identify a symbol, so declaring it again gives the same one.
 * `options.factor` puts the operators on another tensor factor.
 *
 * @example const { c, rho } = declare({ c: "operator", rho: "state" });
 */
export function declare<const Kinds extends Record<string, SymbolKind>>(
  kinds: Kinds,
  options: { factor?: string } = {},
): { -readonly [Name in keyof Kinds]: Declared<Kinds[Name]> } {
  requireOptions("declare", options, ["factor"]);
  const { factor = MAIN } = options;
  if (typeof factor !== "string" || factor === ARRAY)
    throw new RangeError(`declare: the factor must be a name, but it is ${String(factor)}`);
  const spellings = new Map<string, string>();
  for (const name of Object.keys(kinds)) {
    const twin = spellings.get(nameToLatex(name));
    if (twin !== undefined) throw new RangeError(`declare: ${twin} and ${name} are two spellings of one name`);
    spellings.set(nameToLatex(name), name);
  }
  const entries = Object.entries(kinds).map(([name, kind]) => [name, declareOne(nameToLatex(name), kind, factor)]);
  return Object.fromEntries(entries);
}

/** A Poisson increment with E[dN] = rate · dt. */
export function poisson(name: string, rate: Operand): Expression {
  const latex = nameToLatex(name);
  return new Expression(
    Process.poisson(latex),
    new Map([[latex, Series.of(Operator.scalar(scalarIn("nonnegative", rate, "poisson: the rate")))]]),
  );
}

function ketOf(
  mode: Expression,
  role: string,
  state: (system: System) => Parameters<typeof basisKet>[0][number],
): Expression {
  const operator = mode.operator(role);
  const [only] = operator.allLetters;
  if (
    only?.kind !== "mode" ||
    only.system.kind !== "boson" ||
    operator.moved(() => MAIN).key !== modeOperator(only.system, 0, 1).key
  ) {
    throw new RangeError(`${role} must be a declared boson, but it is ${mode.toString()}`);
  }
  return Expression.of(basisKet([state(only.system)]).moved(() => operator.factors[0]!));
}

/** |n⟩ of a boson that has its tensor factor to itself. */
export function fock(mode: Expression, level: number): Expression {
  if (!Number.isInteger(level) || level < 0)
    throw new RangeError(`fock: the level must be a whole number from 0, but it is ${level}`);
  return ketOf(mode, "fock: the mode", (system) => ({ system, level }));
}

/** |α⟩ of a boson that has its tensor factor to itself. */
export function coherent(mode: Expression, amplitude: Operand): Expression {
  return ketOf(mode, "coherent: the mode", (system) => ({
    system,
    amplitude: Expression.of(amplitude).scalar("coherent: the amplitude"),
  }));
}

/** The eigenstate |x⟩ of (e^{iθ}a + e^{−iθ}a†)/√2. */
export function quadratureState(mode: Expression, position: Operand, phase: Operand = 0): Expression {
  const [x, theta] = [position, phase].map((value) =>
    scalarIn("real", value, "quadratureState: the position and the phase"),
  );
  return ketOf(mode, "quadratureState: the mode", (system) => ({ system, position: x!, phase: theta! }));
}
