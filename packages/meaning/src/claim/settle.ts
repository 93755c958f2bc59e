import { factorial, marked } from "../elaborate/elaborate.js";
import { problem } from "../problem.js";
import { integerOf, variableTerm } from "../terms/build.js";
import { holdsIncrement, withVariable, type SymbolTerm, type Term } from "../terms/term.js";
import { rewrite } from "../terms/traverse.js";
import { newVariable, spelling, type Variable } from "../terms/variable.js";
import type { Ambiguity } from "./remarks.js";

/**
 * Takes out what only served while reading. A symbol at another time than t becomes a symbol of its own, and so does
 * an unknown function at each of its arguments.
 */
export class Settler {
  readonly ambiguities = new Set<Ambiguity>();
  /** Symbols that occur at another time. */
  readonly displaced = new Set<Variable>();
  /** Symbols that an integral without ends runs over. */
  readonly endless = new Set<Variable>();
  /** The names of the unknown functions. */
  readonly unknown = new Set<string>();
  stepped = false;
  private readonly others = new Map<string, Variable>();
  private readonly names = new Set<string>();

  constructor(
    private readonly now: Variable,
    private readonly reading: 0 | 1,
  ) {}

  readonly settle = (term: Term): Term =>
    rewrite(term, (part, recurse) => {
      if (part.op === "either") {
        this.ambiguities.add(part.note);
        return recurse(part.args[this.reading]!);
      }
      if (part.op === "timed") return this.timed(recurse(part.args[0]!), recurse(part.args[1]!));
      if (part.op === "applied") return this.applied(part.args.map(recurse), part.text);
      if (part.op === "change") this.stepped = true;
      if (part.op === "endless") for (const variable of part.args[1]!.free) this.endless.add(variable);
      return part.op === "named" || part.op === "change" || part.op === "endless" ? recurse(part.args[0]!) : undefined;
    });

  /** The algebra tells symbols apart by name, so no two copies share one. */
  private copy(symbol: SymbolTerm, key: string, written: string): Term {
    if (!this.others.has(key)) {
      const { name, kind, ...details } = symbol.variable;
      let fresh = name + written;
      while (this.names.has(fresh)) fresh = `{${fresh}}'`;
      this.names.add(fresh);
      this.others.set(
        key,
        newVariable(fresh, kind, { ...details, inferred: details.inferred && { ...details.inferred, varying: false } }),
      );
    }
    return withVariable(symbol, this.others.get(key)!);
  }

  private timed(symbol: Term, time: Term): Term {
    if (time.op === "variable" && time.variable === this.now) return symbol;
    const fixed = time.op === "number" || (time.op === "variable" && !time.variable.bound);
    if (symbol.op !== "variable" || !fixed) throw problem("varying-time");
    const when =
      time.op === "variable"
        ? time.variable.name
        : `${time.value.numerator}${time.value.denominator > 1n ? `/${time.value.denominator}` : ""}`;
    this.displaced.add(symbol.variable);
    return this.copy(symbol, `${symbol.variable.id} at ${time.id}`, `(${when})`);
  }

  private applied([symbol, ...args]: readonly Term[], text: string): Term {
    if (symbol === variableTerm(factorial()) && integerOf(args[0]!) !== undefined) return marked(args[0]!, "factorial");
    const varies = args.some((arg) => holdsIncrement(arg) || [...arg.free].some(({ bound }) => bound));
    if (symbol!.op !== "variable" || varies) throw problem("varying-argument");
    const { id } = symbol!.variable;
    this.unknown.add(spelling(symbol!.variable));
    return this.copy(symbol!, `${id} of ${args.map((arg) => arg.id).join()}`, text);
  }
}
