// The spaces that a claim lives in.
import { problem } from "../problem.js";
import { holdsIncrement, type CoreTerm, type Term } from "../terms/term.js";
import { memoised, partsOf } from "../terms/traverse.js";
import { baseFactor, isGeneric, isOfSort, isOscillator, isState, REAL, type Variable } from "../terms/variable.js";

export interface FactorLayout {
  /** Its modes, qubits and spins, in the order of their declaration. */
  readonly systems: readonly Variable[];
  /** Whether the factor holds more than those, of any dimension, as it does where a generic operator acts on it. */
  readonly open: boolean;
}

export interface Layout {
  readonly factors: ReadonlyMap<string, FactorLayout>;
  readonly hasKets: boolean;
  /** The traces over oscillators that hold no state, and converge only by an exponential. */
  readonly damped: ReadonlySet<CoreTerm>;
  /** Every symbol that needs a value. */
  readonly variables: readonly Variable[];
}

/** Whether every word of a term holds a state or a ket on the factor, or an exponential that may damp it. */
function holdsState(root: Term, factor: string, mayBeDamped: boolean): boolean {
  return memoised<boolean>((term, holds) => {
    if (term.op === "variable")
      return term.variable.factor === factor && (isState(term.variable) || term.variable.kind === "alias");
    if (![...term.shape.rows, ...term.shape.columns].map(baseFactor).includes(factor))
      return term.op === "number" && term.value.numerator === 0n;
    if (term.op === "basis") return true;
    if (term.op === "product") return term.args.some(holds);
    if (term.op === "sum" || term.op === "array") return term.args.every(holds);
    if (term.op === "power") return term.exponent.numerator > 0n && holds(term.args[0]!);
    if (term.op === "exp") return mayBeDamped && !holdsIncrement(term);
    return term.op !== "component" && holds(term.args[term.op === "flow" || term.op === "resolvent" ? 1 : 0]!);
  })(root);
}

export function layOut(terms: readonly CoreTerm[]): Layout {
  const parts = partsOf(...terms);
  const variables = new Set(terms.flatMap(({ free }) => [...free]));
  const kets = parts.filter((part) => part.op === "basis");
  const traces = parts.filter((part) => part.op === "trace");
  const on = (factor: string): Variable[] => [...variables].filter((variable) => variable.factor === factor);
  const hasKets = (factor: string): boolean => kets.some(({ shape }) => shape.rows[0] === factor);
  const damped = new Set<CoreTerm>();
  for (const trace of traces) {
    for (const system of trace.systems)
      if (!on(system.factor).some(isGeneric) && !hasKets(system.factor)) variables.add(system);
    for (const factor of trace.factors.map(baseFactor)) {
      if (!on(factor).some(isOscillator) || holdsState(trace.args[0]!, factor, false)) continue;
      if (on(factor).some(isGeneric) || !holdsState(trace.args[0]!, factor, true)) throw problem("trace-without-state");
      damped.add(trace);
    }
  }
  const names = new Set([
    ...[...variables]
      .filter((variable) => isGeneric(variable) || variable.factor === REAL || isOfSort(variable.kind, "system"))
      .map(({ factor }) => factor),
    ...traces.flatMap(({ factors }) => factors.map(baseFactor)),
  ]);
  const factors = new Map<string, FactorLayout>();
  for (const factor of names) {
    const systems = on(factor)
      .filter(({ kind }) => isOfSort(kind, "system"))
      .sort((a, b) => a.id - b.id);
    for (const { labels, shape } of kets) {
      const missing =
        shape.rows[0] === factor && systems.find((system) => !labels.some((label) => label.system === system));
      if (missing) throw problem("ket-misses-system", { name: missing.name });
    }
    factors.set(factor, { systems, open: !hasKets(factor) && (systems.length === 0 || on(factor).some(isGeneric)) });
  }
  const fermionic = new Set([...variables].filter(({ kind }) => kind === "fermion").map(({ factor }) => factor));
  if (fermionic.size > 1) throw problem("fermions-on-factors");
  return { factors, damped, hasKets: kets.length > 0, variables: [...variables].sort((a, b) => a.id - b.id) };
}
