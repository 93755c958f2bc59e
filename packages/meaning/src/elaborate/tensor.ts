// Tensor products, traces and expectation values.
import {
  factorName,
  isAtom,
  nameToLatex,
  plainName,
  withoutBrackets,
  type Name,
  type Script,
  type Tree,
} from "@qderive/syntax/internal";
import { ENSEMBLE } from "../argument/moments.js";
import { Motion } from "../argument/motion.js";
import { problem } from "../problem.js";
import { isTerm, withoutHat, type Scope } from "../scope.js";
import {
  adjoint,
  difference,
  either,
  entry,
  holdsField,
  number,
  operatorShape,
  product,
  quotient,
  requireSquare,
  sum,
  tabulate,
} from "../terms/build.js";
import { braFactors, isScalar, ketFactors, scalarShape, tensorFactors } from "../terms/shape.js";
import { holdsIncrement, makeTerm, type Term } from "../terms/term.js";
import {
  baseFactor,
  isGeneric,
  isOfSort,
  isOscillator,
  isPlaced,
  isState,
  MAIN,
  placedFactor,
  REAL,
  type Variable,
} from "../terms/variable.js";
import { ensembleAverage, randomSymbols } from "./calculus.js";
import { isIdentity, nameMeaning } from "./names.js";
import { averageWithIntegrals, itoIntegralsIn } from "./noise.js";
import { atTime, heisenbergTime } from "./time.js";

export function move(term: Term, to: (factor: string) => string): Term {
  const from = tensorFactors(term.shape);
  if (from.length === 0) return term;
  const shape = { ...term.shape, rows: term.shape.rows.map(to).sort(), columns: term.shape.columns.map(to).sort() };
  return makeTerm({ op: "move", from, to: from.map(to) }, [term], shape);
}

function kronecker(a: Term, b: Term): Term {
  if (!a.shape.array || !b.shape.array) throw problem("kronecker-size");
  const [rows, columns] = b.shape.array;
  return tabulate(a.shape.array[0] * rows, a.shape.array[1] * columns, (j, k) =>
    product(entry(a, Math.floor(j / rows), Math.floor(k / columns)), entry(b, j % rows, k % columns)),
  );
}

function namedFactors(scope: Scope): string[] {
  return [...new Set(scope.facts.declared.map(({ variable }) => variable.factor))].filter(
    (factor) => factor !== MAIN && factor !== REAL,
  );
}

/** A scalar as that multiple of the identity on a factor, so that a trace runs over the factor. */
function spread(scalar: Term, factor: string): Term {
  return makeTerm({ op: "move", from: [baseFactor(factor)], to: [factor] }, [scalar], operatorShape(factor));
}

/** 𝟙_B, where B names a tensor factor. */
export function namedIdentity(tree: Tree, scope: Scope): Term | undefined {
  const isNamed = tree.kind === "symbol" && isIdentity(tree, scope) && namedFactors(scope).length > 0;
  const factor = isNamed && tree.index.text ? findFactor(tree.index, scope) : undefined;
  return factor === undefined ? undefined : spread(number(1), factor);
}

/** Operators on different named factors just multiply. Otherwise each position is a copy of the space, as in A ⊗ B ≠ B ⊗ A. */
export function tensorProduct(operands: readonly Term[], scope: Scope): Term {
  if (operands.some(({ shape }) => shape.array)) return operands.reduce(kronecker);
  const factors = operands.flatMap(({ shape }) => tensorFactors(shape));
  const scalars = operands.filter(({ shape }) => isScalar(shape));
  if (namedFactors(scope).length > 0 && new Set(factors).size === factors.length) {
    // The identities stand for the factors that the others leave.
    const declared = new Set(scope.facts.declared.filter(isQuantum).map(({ variable }) => variable.factor));
    const left = [...declared].filter((factor) => !factors.includes(factor));
    const homes = left.length === scalars.length ? left : scalars.map((_, at) => `unnamed${at}`);
    return product(...operands.map((own) => (isScalar(own.shape) ? spread(own, homes.shift()!) : own)));
  }
  if (factors.some((factor) => isPlaced(factor))) throw problem("nested-tensor-product");
  const placed = (operand: Term, position: number): Term =>
    isScalar(operand.shape)
      ? spread(operand, placedFactor(factors[0] ?? MAIN, position))
      : move(operand, (factor) => placedFactor(factor, position));
  return product(...operands.map((operand, at) => placed(operand, at + 1)));
}

export function isQuantum({ variable }: { variable: Variable }): boolean {
  return (isGeneric(variable) || isOfSort(variable.kind, "system")) && variable.factor !== REAL;
}

export function traceOver(term: Term, factors: readonly string[], scope: Scope): Term {
  if (factors.length === 0) return term;
  const open = [...ketFactors(term.shape), ...braFactors(term.shape)];
  if (factors.some((factor) => open.includes(factor))) requireSquare(term, { argumentOf: "Tr" });
  const systems = scope.facts.declared
    .map(({ variable }) => variable)
    .filter(
      (own) => isOfSort(own.kind, "system") && !isOscillator(own) && factors.map(baseFactor).includes(own.factor),
    );
  if (factors.some(isPlaced) && systems.length > 1) throw problem("trace-of-copies");
  const kept = (list: readonly string[]): string[] => list.filter((factor) => !factors.includes(factor));
  const shape = { ...term.shape, rows: kept(term.shape.rows), columns: kept(term.shape.columns) };
  const over = (own: readonly Variable[]): Term => makeTerm({ op: "trace", factors, systems: own }, [term], shape);
  const named = systems.filter((system) => term.free.has(system));
  const isAmbiguous = named.length > 0 && named.length < systems.length && ![...term.free].some(isGeneric);
  return isAmbiguous ? either("trace-over-all", over(systems), () => over(named)) : over(systems);
}

/** The factor that a subscript names: by its name, by its initial, or by the one system on it. */
export function findFactor(index: Script, scope: Scope): string | undefined {
  const word = factorName(index.text);
  const named = namedFactors(scope);
  if (named.includes(word)) return word;
  const systems = scope.facts.declared.filter(({ variable }) => isOfSort(variable.kind, "system"));
  const own = systems.find(({ name }) => factorName(nameToLatex(withoutHat(name))) === word)?.variable;
  if (own && systems.every(({ variable }) => variable === own || variable.factor !== own.factor)) return own.factor;
  const initial = named.filter((factor) => factor[0]!.toLowerCase() === word.toLowerCase());
  if (initial.length === 1) return initial[0];
  return /^(S|s|sys|system)$/.test(word) && named.length > 0 ? MAIN : undefined;
}

export function trace(term: Term, index: Script, scope: Scope): Term {
  const present = tensorFactors(term.shape);
  if (!index.text) {
    const size = requireSquare(term, { argumentOf: "Tr" }).shape.array?.[0];
    if (size && present.length === 0) return sum(...Array.from({ length: size }, (_, k) => entry(term, k, k)));
    if (present.length === 0) throw problem("trace-of-scalar");
    const placed = present.filter((factor) => isPlaced(factor));
    if (placed.some((factor, at) => factor !== placedFactor(baseFactor(factor), at + 1)) || placed.length === 1)
      throw problem("trace-of-identity");
    return traceOver(term, present, scope);
  }
  const position = present.find((factor) => factor === placedFactor(baseFactor(factor), index.text));
  if (position) {
    const rest = traceOver(term, [position], scope);
    const left = tensorFactors(rest.shape);
    return move(rest, (factor) =>
      left.length === 1 ? baseFactor(factor) : placedFactor(baseFactor(factor), left.indexOf(factor) + 1),
    );
  }
  const factor = findFactor(index, scope);
  if (factor === undefined) throw problem("no-such-factor", { index: index.text, factor: factorName(index.text) });
  return traceOver(term, [factor], scope);
}

function stateOn(factor: string, index: Script, scope: Scope): Name {
  const isMentioned = ({ name }: { name: Name }): boolean => scope.mentioned.has(name);
  const all = scope.facts.declared.filter(
    ({ variable }) =>
      variable.factor === factor && (variable.kind === "state" || (variable.kind === "ket" && !variable.inferred)),
  );
  const is = (kind: Variable["kind"]): typeof all => all.filter(({ variable }) => variable.kind === kind);
  const named = index.text !== "" && index.text !== "t" && findFactor(index, scope) === undefined;
  const answers = ({ name }: { name: Name }): boolean =>
    [nameToLatex(withoutHat(name)), name.index.text, withoutBrackets(name.label).text].includes(index.text);
  // A ket serves where there is no state, or where the formula is about the ket alone.
  const aboutKet = all.at(-1)?.variable.kind === "ket" && isMentioned(all.at(-1)!) && !is("state").some(isMentioned);
  // Inferred states come in no meaningful order, so the one that the formula is about goes first.
  const states = [
    is("state").filter(({ variable }) => !variable.inferred),
    is("state").filter(isMentioned),
    is("state").slice(0, 1),
  ];
  const chosen = named
    ? all.findLast(answers)
    : aboutKet
      ? all.at(-1)
      : (states.find((own) => own.length > 0)?.at(-1) ?? all.at(-1));
  if (chosen) return chosen.name;
  if (!named) throw problem("state-missing", { factor }).lacking(factor === MAIN ? "state" : undefined);
  const isWord = index.atoms.length === 1 || index.atoms.every((atom) => /^\w$/.test(atom));
  const missing = factor === MAIN && isWord ? { name: { ...plainName("\\rho"), index } } : undefined;
  throw problem("no-such-state", { index: index.text }).lacking(missing);
}

/** ⟨A⟩, in the last state declared on each factor of A. */
export function expectation(term: Term, index: Script, scope: Scope): Term {
  if (itoIntegralsIn(term).length > 0) return averageWithIntegrals(term, scope);
  if (isScalar(term.shape) && holdsIncrement(term)) throw problem("mean-of-increment");
  if (scope.view.open && !holdsIncrement(term))
    return new Motion(scope).writtenMean(
      term,
      isScalar(term.shape) ? ENSEMBLE : isAtom(index, "t", "c") ? "" : index.text,
    );
  if (holdsField(term)) {
    if (tensorFactors(term.shape).length > 1) throw problem("mean-of-field-and-operator");
    return makeTerm({ op: "contraction", mean: true }, [term], scalarShape);
  }
  const quantum = tensorFactors(term.shape).filter((factor) => factor !== REAL);
  const free = [...term.free];
  if (quantum.length === 0 && free.length > 0 && !free.some(isState)) {
    if (!randomSymbols(scope).some((variable) => term.free.has(variable))) throw problem("mean-of-scalar");
    return ensembleAverage(term, scope);
  }
  if (quantum.some((factor) => isPlaced(factor))) throw problem("mean-of-tensor-product");
  const moved = [...scope.facts.changes.keys()].some(isState) ? heisenbergTime(term) : undefined;
  if (moved) return atTime(expectation(moved.bare, index, scope), moved.time, scope);
  return quantum.reduce((value, factor) => {
    if (!tensorFactors(value.shape).includes(factor)) return value;
    if (!free.some((variable) => variable.factor === factor && isQuantum({ variable })))
      return quotient(traceOver(value, [factor], scope), traceOver(spread(number(1), factor), [factor], scope));
    const state = nameMeaning(stateOn(factor, index, scope), scope);
    if (!isTerm(state)) throw problem("state-is-superoperator");
    return ketFactors(state.shape).length > 0
      ? product(adjoint(state), value, state)
      : traceOver(product(value, state), tensorFactors(state.shape), scope);
  }, term);
}

/** ⟨A, B⟩ = ⟨AB⟩ − ⟨A⟩⟨B⟩. */
export function covariance(a: Term, b: Term, index: Script, scope: Scope): Term {
  const mean = (term: Term): Term => expectation(term, index, scope);
  return difference(mean(product(a, b)), product(mean(a), mean(b)));
}
