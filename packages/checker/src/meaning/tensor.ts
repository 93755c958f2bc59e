// Tensor products, traces and expectation values.
import { factorName, nameToLatex, type Name } from "@qderive/syntax/internal";
import { adjoint, entry, holdsField, product, requireSquare, sum, tabulate } from "./build.js";
import { nameMeaning } from "./names.js";
import { isTerm, withoutHat, type Scope } from "./scope.js";
import { factorsOf, isScalar, ketFactors, braFactors, scalarShape } from "./shape.js";
import { baseFactor, holdsIncrement, MAIN, makeTerm, MeaningError, REAL, type Term, type Variable } from "./term.js";

function move(term: Term, to: (factor: string) => string): Term {
  const from = factorsOf(term.shape);
  if (from.length === 0) return term;
  const shape = { ...term.shape, rows: term.shape.rows.map(to).sort(), columns: term.shape.columns.map(to).sort() };
  return makeTerm({ op: "move", from, to: from.map(to) }, [term], shape);
}

function kronecker(a: Term, b: Term): Term {
  if (!a.shape.array || !b.shape.array)
    throw new MeaningError(
      "⊗ joins an explicit matrix and something of unstated size; write the identity as \\mathbb{1}_2",
    );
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

/** Operators on different named factors just multiply. Otherwise each position is a copy of the space, as in A ⊗ B ≠ B ⊗ A. */
export function tensorProduct(operands: readonly Term[], scope: Scope): Term {
  if (operands.some(({ shape }) => shape.array)) return operands.reduce(kronecker);
  const factors = operands.flatMap(({ shape }) => factorsOf(shape));
  if (namedFactors(scope).length > 0 && new Set(factors).size === factors.length) return product(...operands);
  if (factors.some((factor) => factor.startsWith("#")))
    throw new MeaningError("a tensor product stands inside a tensor product; write all its positions in one row");
  return product(...operands.map((operand, at) => move(operand, (factor) => `#${at + 1}${factor}`)));
}

export function traceOver(term: Term, factors: readonly string[], scope: Scope): Term {
  if (factors.length === 0) return term;
  const open = [...ketFactors(term.shape), ...braFactors(term.shape)];
  if (factors.some((factor) => open.includes(factor))) requireSquare(term, "the argument of a trace");
  const systems = scope.facts.declared
    .map(({ variable }) => variable)
    .filter(({ kind, factor }) => /qubit|spin|fermion/.test(kind) && factors.map(baseFactor).includes(factor));
  const kept = (list: readonly string[]): string[] => list.filter((factor) => !factors.includes(factor));
  return makeTerm({ op: "trace", factors, systems }, [term], {
    ...term.shape,
    rows: kept(term.shape.rows),
    columns: kept(term.shape.columns),
  });
}

/** The factor that a subscript names: by its name, by its initial, or by the one system on it. */
export function findFactor(index: string, scope: Scope): string | undefined {
  const word = factorName(index);
  const named = namedFactors(scope);
  if (named.includes(word)) return word;
  const systems = scope.facts.declared.filter(({ variable }) =>
    /boson|qubit|spin|fermion|canonical/.test(variable.kind),
  );
  const own = systems.find(({ name }) => factorName(nameToLatex(withoutHat(name))) === word)?.variable;
  if (own && systems.every(({ variable }) => variable === own || variable.factor !== own.factor)) return own.factor;
  const initial = named.filter((factor) => factor[0]!.toLowerCase() === word.toLowerCase());
  if (initial.length === 1) return initial[0];
  return /^(S|s|sys|system)$/.test(word) && named.length > 0 ? MAIN : undefined;
}

export function trace(term: Term, index: string, scope: Scope): Term {
  const present = factorsOf(term.shape);
  if (index === "") {
    const size = requireSquare(term, "the argument of a trace").shape.array?.[0];
    if (size && present.length === 0) return sum(...Array.from({ length: size }, (_, k) => entry(term, k, k)));
    if (present.length === 0) throw new MeaningError("the trace of a scalar depends on a dimension that is not stated");
    const placed = present.filter((factor) => factor.startsWith("#"));
    if (placed.some((factor, at) => !factor.startsWith(`#${at + 1}`)) || placed.length === 1)
      throw new MeaningError("a trace runs over an identity whose dimension is not stated");
    return traceOver(term, present, scope);
  }
  const position = present.find((factor) => factor === `#${index}${baseFactor(factor)}`);
  if (position) {
    const rest = traceOver(term, [position], scope);
    const left = factorsOf(rest.shape);
    return move(rest, (factor) =>
      left.length === 1 ? baseFactor(factor) : `#${left.indexOf(factor) + 1}${baseFactor(factor)}`,
    );
  }
  const factor = findFactor(index, scope);
  if (factor === undefined)
    throw new MeaningError(
      `no tensor factor is called ${index}; put operators on one with \`in ${factorName(index)}\``,
    );
  return traceOver(term, [factor], scope);
}

function stateOn(factor: string, index: string, scope: Scope): Name {
  const isMentioned = ({ name }: { name: Name }): boolean => scope.mentioned.has(nameToLatex(withoutHat(name)));
  const all = scope.facts.declared.filter(
    ({ variable }) =>
      variable.factor === factor && (variable.kind === "state" || (variable.kind === "ket" && !variable.inferred)),
  );
  const is = (kind: Variable["kind"]): typeof all => all.filter(({ variable }) => variable.kind === kind);
  const named = index !== "" && index !== "t" && findFactor(index, scope) === undefined;
  const answers = ({ name }: { name: Name }): boolean =>
    [nameToLatex(withoutHat(name)), name.index, name.label.replace(/[()]/g, "")].includes(index);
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
  const missing =
    factor === MAIN && /^(\w+|\\\w+)$/.test(index) ? { name: { stem: "\\rho", index, label: "" } } : undefined;
  if (named)
    throw Object.assign(new MeaningError(`the subscript ${index} of ⟨…⟩ names no declared state`), { missing });
  const error = new MeaningError(`⟨…⟩ needs a state; declare one with \`state \\rho${factor && ` in ${factor}`}\``);
  throw Object.assign(error, { missing: factor === MAIN ? "state" : undefined });
}

/** ⟨A⟩, in the last state declared on each factor of A. */
export function expectation(term: Term, index: string, scope: Scope): Term {
  if (isScalar(term.shape) && holdsIncrement(term))
    throw new MeaningError("⟨…⟩ is the quantum mean; the average over increments is \\mathbb{E}[…]");
  if (holdsField(term)) {
    if (factorsOf(term.shape).length > 1) throw new MeaningError("⟨…⟩ of continuum modes must hold no other operator");
    return makeTerm({ op: "contraction", mean: true }, [term], scalarShape);
  }
  const quantum = factorsOf(term.shape).filter((factor) => factor !== REAL);
  if (quantum.some((factor) => factor.startsWith("#")))
    throw new MeaningError("⟨…⟩ of a tensor product needs named factors, each with a state");
  return quantum.reduce((value, factor) => {
    if (!factorsOf(value.shape).includes(factor)) return value;
    const state = nameMeaning(stateOn(factor, index, scope), scope);
    if (!isTerm(state)) throw new MeaningError("the state was redefined as a superoperator");
    return ketFactors(state.shape).length > 0
      ? product(adjoint(state), value, state)
      : traceOver(product(value, state), factorsOf(state.shape), scope);
  }, term);
}
