// The premises and limits under which the algebra runs. They are ambient, so that `a.times(b)` needs no third argument.
import { LimitError } from "../errors.js";
import type { ScalarRule } from "./relations.js";
import type { Scalar } from "./scalar.js";

/** `value` > 0, or ≥ 0 unless strict. */
export interface Bound {
  readonly value: Scalar;
  readonly strict: boolean;
  readonly text: string;
}

export interface Limits {
  /** Terms in one sum. */
  readonly terms: number;
  readonly milliseconds: number;
}

const memoSize = 200_000;

export class Context {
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
  private readonly deadline: number;
  private work = 0;

  constructor(readonly limits: Limits = { terms: 1_000_000, milliseconds: Infinity }) {
    this.deadline = Date.now() + limits.milliseconds;
  }

  /** Accounts for `steps` of work on a sum that has `size` terms. */
  spend(steps: number, size = 0): void {
    if (size > this.limits.terms) throw new LimitError(`the expansion passed the limit of ${this.limits.terms} terms`);
    if ((this.work += steps) < 2000) return;
    this.work = 0;
    if (Date.now() > this.deadline)
      throw new LimitError(`the algebra passed the limit of ${this.limits.milliseconds / 1000} s`);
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

  /** The same premises, in a context that can take more. */
  branch(): Context {
    const { bounds, scalarRules, order, state } = this;
    return Object.assign(new Context(this.limits), { bounds, scalarRules, order, state, slots: new Map(this.slots) });
  }
}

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
