// The premises and limits under which the algebra runs. They are ambient, so that `a.times(b)` needs no third argument.
import { LimitError } from "../errors.js";
import type { Atom } from "./atom.js";
import type { ScalarRule } from "./relations.js";
import type { Scalar } from "./scalar.js";
import { COST, Meter, type Spend } from "./work.js";

/** `value` > 0, or ≥ 0 unless strict. */
export interface Bound {
  readonly value: Scalar;
  readonly strict: boolean;
  readonly text: string;
}

export interface Limits {
  /** Terms in one sum. */
  readonly terms: number;
  /** Without it, the work has no limit. */
  readonly spend?: Spend;
}

const memoSize = 200_000;

/**
 * All the state of one calculation. A new context shares nothing with any other, so a value that holds an atom may
 * be used only in the context that made it, and in the branches of that context.
 */
export class Context {
  /** The atoms by key. Their order of creation is the order of the variables in every polynomial. */
  atoms = new Map<string, Atom>();
  bounds: readonly Bound[] = [];
  scalarRules: readonly ScalarRule[] = [];
  /** Series keep the powers of √dt below this one. */
  order = 5;
  /** The state that ⟨…⟩ stands for in print; any state if unset. */
  state: string | undefined;
  /** What the calculation has leaned on so far, as LaTeX. */
  used = new Set<string>();
  /** The value of each `Slot` that was set. */
  slots = new Map<object, unknown>();
  private memos = new Map<string, { value: unknown; used: readonly string[] }>();
  private meter: Meter;

  constructor(readonly limits: Limits = { terms: 1_000_000 }) {
    this.meter = new Meter(limits.spend);
  }

  /** Accounts for `work`, done on a sum that has `size` terms. */
  spend(work: number, size = 0): void {
    if (size > this.limits.terms) throw new LimitError(`the expansion passed the limit of ${this.limits.terms} terms`);
    this.meter.add(work);
  }

  /** Runs `compute` and returns what it leaned on, without recording it. */
  tracking<Value>(compute: () => Value): { value: Value; used: string[] } {
    const outer = this.used;
    this.used = new Set();
    try {
      return { value: compute(), used: [...this.used] };
    } finally {
      this.used = outer;
    }
  }

  memo<Value>(key: string, compute: () => Value): Value {
    this.spend(COST.memo + COST.character * key.length);
    let entry = this.memos.get(key);
    if (!entry) {
      entry = this.tracking(compute);
      if (this.memos.size > memoSize) this.forget();
      this.memos.set(key, entry);
    }
    for (const premise of entry.used) this.used.add(premise);
    return entry.value as Value;
  }

  /** Drops remembered results, which new premises may outdate. */
  forget(): void {
    this.memos = new Map();
  }

  /** The same atoms and premises, in a context that can take more premises. It keeps the limits, unless given others. */
  branch(limits = this.limits): Context {
    const { atoms, bounds, scalarRules, order, state } = this;
    const branch = Object.assign(new Context(limits), { atoms, bounds, scalarRules, order, state });
    branch.slots = new Map(this.slots);
    if (limits.spend === this.limits.spend) branch.meter = this.meter;
    return branch;
  }
}

/** The context in force. Outside `within` it is that of the public library, which lasts as long as the program. */
export let context = new Context();

/** A field of the ambient context whose type belongs to a higher layer. A branch starts with its parent's value. */
export class Slot<Value> {
  constructor(private readonly initial: Value) {}

  get value(): Value {
    return (context.slots.get(this) as Value | undefined) ?? this.initial;
  }

  set value(value: Value) {
    context.slots.set(this, value);
  }
}

export function within<Value>(inner: Context, compute: () => Value): Value {
  const outer = context;
  context = inner;
  try {
    return compute();
  } finally {
    context = outer;
  }
}
