import type { CoreTerm, Variable } from "@qderive/meaning/core";

/** Values of bound variables, and of the terms evaluated under them. Each judge has its own, with its own values. */
export class Environment<Value> {
  private readonly known = new Map<CoreTerm, Value>();

  constructor(
    private readonly values: ReadonlyMap<Variable, Value> = new Map(),
    private readonly parent?: Environment<Value>,
  ) {}

  with(...values: (readonly [Variable, Value])[]): Environment<Value> {
    return new Environment(new Map(values), this);
  }

  valueOf(variable: Variable): Value | undefined {
    return this.values.get(variable) ?? this.parent?.valueOf(variable);
  }

  /** Evaluates a term once, in the outermost environment that holds all that it depends on. */
  remember(term: CoreTerm, compute: (home: Environment<Value>) => Value): Value {
    if (this.parent && ![...this.values.keys()].some((variable) => term.free.has(variable)))
      return this.parent.remember(term, compute);
    let value = this.known.get(term);
    if (value === undefined) this.known.set(term, (value = compute(this)));
    return value;
  }
}
