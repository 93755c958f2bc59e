import { timeVariable } from "../elaborate/names.js";
import { atMidpoint, isSymbol } from "../elaborate/time.js";
import { withValuesKnown } from "../elaborate/whole.js";
import { problem } from "../problem.js";
import { Scope } from "../scope.js";
import { adjoint, product, variableTerm, wrap } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement, withArgs, withVariable, type SymbolTerm, type Term, type TermOf } from "../terms/term.js";
import { partsOf, rewrite } from "../terms/traverse.js";
import { isOfSort, newVariable, spelling, type Variable, type VariableKind } from "../terms/variable.js";
import { monomialsOf } from "./affine.js";
import type { Ambiguity } from "./remarks.js";

/** Picks a reading of an ambiguous part: 0 for the usual one. */
export type Choice = (part: TermOf<"either">) => number;

/** The same text for t + τ and τ + t. */
export function timeToLatex(time: Term): string | undefined {
  const parts = monomialsOf(time)?.map(({ coefficient: { numerator, denominator }, imaginary, variables }) => {
    const names = [...(imaginary ? ["i"] : []), ...variables.map(({ name }) => name).sort()].join(" ");
    const size = names && numerator ** 2n === 1n ? `${numerator}`.slice(0, -1) : `${numerator}`;
    return `${size}${names}${denominator > 1n ? `/${denominator}` : ""}`;
  });
  return parts && (parts.sort().reverse().join("+").replaceAll("+-", "-") || "0");
}

/**
 * Takes out what only served while reading. A symbol at another time than t becomes a symbol of its own, and so does
 * an unknown function at each of its arguments. An operator of a system becomes U†XU, with a unitary U for each time:
 * its algebra at equal times stays, and nothing is said of two times.
 */
export class Settler {
  /** The ambiguous parts, with those inside the readings that were not taken. */
  readonly ambiguous: Set<TermOf<"either">> = new Set();
  readonly notes = new Set<Ambiguity>();
  /** Symbols that occur at another time. */
  readonly displaced = new Set<Variable>();
  /** Whether two of those times might be equal without looking so. */
  hasUnclearTimes = false;
  /** Symbols that an integral without ends runs over. */
  readonly endless = new Set<Variable>();
  /** The names of the unknown functions. */
  readonly unknown = new Set<string>();
  stepped = false;
  private readonly others = new Map<string, Variable>();
  /** What the value of each new symbol depends on. */
  private readonly originals = new Map<Variable, readonly Variable[]>();
  private readonly names = new Set<string>();

  constructor(
    private readonly scope: Scope,
    private readonly choice: Choice = () => 0,
  ) {}

  readonly settle = (term: Term): Term =>
    rewrite(term, (part, recurse) => {
      if (part.op === "either") {
        this.notes.add(part.note);
        for (const inner of partsOf(part)) if (inner.op === "either") this.ambiguous.add(inner);
        return recurse(part.args[Math.min(this.choice(part), part.args.length - 1)]!);
      }
      if (part.op === "timed") return this.timed(recurse(part.args[0]!), recurse(part.args[1]!));
      if (part.op === "applied") return this.applied(part.args.map(recurse), part.text);
      if (part.op === "midpoint") return recurse(atMidpoint(part.args[0]!, this.scope));
      if (part.op === "ensemble") return this.ensemble(part.random, recurse(part.args[0]!));
      if (/^(basis|raised|factorial|double-factorial|binomial)$/.test(part.op))
        return withValuesKnown(withArgs(part, part.args.map(recurse)));
      if (part.op === "change") this.stepped = true;
      if (part.op === "endless") for (const variable of part.args[1]!.free) this.endless.add(variable);
      return part.op === "named" || part.op === "change" || part.op === "endless" ? recurse(part.args[0]!) : undefined;
    });

  /** What is random is so at every time, and so is a function of it. */
  private ensemble(random: readonly Variable[], body: Term): Term {
    const copies = [...body.free].filter((variable) =>
      this.originals.get(variable)?.some((own) => random.includes(own)),
    );
    return wrap({ op: "ensemble", random: [...random, ...copies] }, body);
  }

  /** The algebra tells symbols apart by name, so no two of these share one. */
  private fresh(key: string, name: string, kind: VariableKind, details: Partial<Variable>): Variable {
    if (!this.others.has(key)) {
      let unused = name;
      while (this.names.has(unused)) unused = `{${unused}}'`;
      this.names.add(unused);
      this.others.set(key, newVariable(unused, kind, details));
    }
    return this.others.get(key)!;
  }

  /** A symbol, a component or a basis ket, at an argument that `key` stands for. */
  private displace(symbol: Term, args: readonly Term[], key: string, written: string): Term {
    const sources = args.flatMap(({ free }) => [...free]).flatMap((own) => [own, ...(this.originals.get(own) ?? [])]);
    if (symbol.op === "variable" && !isOfSort(symbol.variable.kind, "system")) {
      const { name, kind, id, inferred, ...details } = symbol.variable;
      const own = { ...details, inferred: inferred && { ...inferred, varying: false } };
      const copy = this.fresh(`${id} ${key}`, name + written, kind, own);
      this.originals.set(copy, [symbol.variable, ...sources]);
      return withVariable(symbol, copy);
    }
    const [factor] = symbol.shape.rows as [string];
    const frame = variableTerm(this.fresh(`${factor} ${key}`, `\\mathcal{U}${written}`, "unitary", { factor }));
    this.originals.set(frame.variable, sources);
    return product(adjoint(frame), symbol, ...(symbol.op === "basis" ? [] : [frame]));
  }

  private timed(symbol: Term, time: Term): Term {
    const when = timeToLatex(time);
    if (when === timeVariable(this.scope).name) return symbol;
    const isFixed = isScalar(time.shape) && !holdsIncrement(time) && ![...time.free].some(({ bound }) => bound);
    if (!isFixed || !(isSymbol(symbol) || symbol.op === "basis")) throw problem("varying-time");
    for (const variable of symbol.free) this.displaced.add(variable);
    this.hasUnclearTimes ||= when === undefined;
    return this.displace(symbol, [time], when ?? `${time.id}`, `(${when ?? "\\dots"})`);
  }

  private applied([symbol, ...args]: readonly Term[], text: string): Term {
    const varies = args.some(
      (arg) => !isScalar(arg.shape) || holdsIncrement(arg) || [...arg.free].some(({ bound }) => bound),
    );
    if (!isSymbol(symbol!) || varies) throw problem("varying-argument");
    this.unknown.add(spelling((symbol as SymbolTerm).variable));
    return this.displace(symbol!, args, args.map((arg) => timeToLatex(arg) ?? `#${arg.id}`).join(), text);
  }
}
