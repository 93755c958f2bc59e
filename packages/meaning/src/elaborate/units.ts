// Units such as MHz and μs, by the tables of mathjs. Each is a number times powers of the base units, which are
// positive symbols, so that a claim whose sides differ in dimension fails.
import {
  baseOf,
  hasLetter,
  isPlain,
  isUnscripted,
  nameToLatex,
  rewriteTree,
  symbolsIn,
  treesIn,
  type Name,
  type Tree,
} from "@qderive/syntax/internal";
import {
  boltzmannDependencies,
  create,
  electronMassDependencies,
  elementaryChargeDependencies,
  planckConstantDependencies,
  speedOfLightDependencies,
  unitDependencies,
  vacuumImpedanceDependencies,
  type FactoryFunctionMap,
  type MathJsInstance,
  type Unit,
} from "mathjs";
import { Scope } from "../scope.js";
import { perCheck } from "../state.js";
import { constant, number, power, product, quotient, variableTerm } from "../terms/build.js";
import type { Term } from "../terms/term.js";
import { newVariable, type Variable } from "../terms/variable.js";

/** In the order of mathjs. */
const BASE_UNITS = ["kg", "m", "s", "A", "K"];
const baseUnits = perCheck(() => BASE_UNITS.map((name) => newVariable(`\\mathrm{${name}}`, "positive")));

/** What physicists write. mathjs knows many more, such as "in" and "ft", which are words or products here. */
const UNITS = /^([afpnumckMGTP]?(Hz|s|m|g|eV|J|W|V|A|K|T|N|Pa|C|F|H|Wb|S|ohm)|rad|angstrom)$/;

let library: MathJsInstance | undefined;

function mathjs(): MathJsInstance {
  const constants = {
    boltzmannDependencies,
    electronMassDependencies,
    elementaryChargeDependencies,
    planckConstantDependencies,
    speedOfLightDependencies,
    vacuumImpedanceDependencies,
  };
  return (library ??= create({ unitDependencies, ...constants } as FactoryFunctionMap));
}

function termOfUnit(unit: Unit): Term {
  const { value, dimensions } = unit as unknown as { value: number; dimensions: number[] };
  const [digits, exponent] = value.toExponential(12).split("e") as [string, string];
  const size = product(number(BigInt(digits.replace(".", ""))), power(number(10), Number(exponent) - 12));
  return product(
    size,
    ...baseUnits().flatMap((base, at) => (dimensions[at] ? [power(variableTerm(base), dimensions[at])] : [])),
  );
}

function unitNamed(word: string): Term | undefined {
  return UNITS.test(word) ? termOfUnit(mathjs().unit(1, word)) : undefined;
}

function upright(tree: Tree | undefined): string | undefined {
  const name = tree && baseOf(tree);
  return name?.kind === "symbol" && name.font === "upright" && isUnscripted(name) && name.accents.length === 0
    ? name.letter
    : undefined;
}

/** μ before a unit is the prefix micro. */
export function withMicroJoined(factors: readonly Tree[]): readonly Tree[] {
  return factors.flatMap((factor, at) => {
    const isPrefix = (own: number): boolean =>
      own > 0 && isPlain(factors[own], "\\mu") && UNITS.test(`u${upright(factors[own + 1])}`);
    if (isPrefix(at)) return [];
    const prefixed = (part: Tree): Tree | undefined =>
      part.kind === "symbol" && part.font ? { ...part, letter: `u${part.letter}` } : undefined;
    return [isPrefix(at - 1) ? rewriteTree(factor, prefixed) : factor];
  });
}

/** An upright word is a unit in a statement that writes one straight after a number. */
export function writesUnits(trees: readonly Tree[]): boolean {
  const isNumber = (tree: Tree): boolean => symbolsIn(tree).every((part) => hasLetter(part, "\\pi"));
  return trees.flatMap(treesIn).some((part) => {
    const factors = part.kind === "product" ? withMicroJoined(part.factors) : [];
    return factors.some((factor, at) => at > 0 && UNITS.test(upright(factor) ?? "") && isNumber(factors[at - 1]!));
  });
}

/** Beside units, a unit, or the constant of nature that an undeclared name is. Ω is the ohm. */
export function unitMeaning(name: Name, scope: Scope): Term | undefined {
  if (!scope.mentioned.hasUnits) return undefined;
  if (name.font === "upright" && isUnscripted(name)) return unitNamed(name.letter === "\\Omega" ? "ohm" : name.letter);
  return constantOfNature({ written: name });
}

export function isBaseUnit(variable: Variable): boolean {
  return baseUnits().includes(variable);
}

/** The power of each base unit in a term. A sum has that of its first term. */
export function dimensionOf(term: Term): number[] {
  const [first, ...others] = term.args.map(dimensionOf);
  if (!first || term.op === "exp") return baseUnits().map((base) => Number(term.free.has(base) && !first));
  if (term.op === "power")
    return first.map((own) => (own * Number(term.exponent.numerator)) / Number(term.exponent.denominator));
  return term.op === "product"
    ? first.map((own, at) => others.reduce((total, other) => total + other[at]!, own))
    : first;
}

/** The value of a symbol that is written as a constant of nature. */
export function constantOfNature({ written }: Pick<Variable, "written">): Term | undefined {
  const known = mathjs() as unknown as Record<string, Unit>;
  const of = (key: string): Term => termOfUnit(known[key]!);
  const values: Record<string, () => Term> = {
    h: () => of("planckConstant"),
    "\\hbar": () => quotient(of("planckConstant"), product(number(2), constant("pi"))),
    k_B: () => of("boltzmann"),
    c: () => of("speedOfLight"),
    e: () => of("elementaryCharge"),
    m_e: () => of("electronMass"),
    "\\epsilon_0": () => power(product(of("vacuumImpedance"), of("speedOfLight")), -1),
    "\\mu_0": () => quotient(of("vacuumImpedance"), of("speedOfLight")),
  };
  return written && values[nameToLatex(written).replace("\\var", "\\")]?.();
}
