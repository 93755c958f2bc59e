// All that one check remembers, and the count of its work. Nothing outlives the check, so no result depends on what
// was checked before. The state is ambient, so that `sum(a, b)` needs no third argument.

/** The check was stopped from outside. */
export class CancelledError extends Error {
  override readonly name = "CancelledError";
}

class ExhaustedError extends Error {}

/** How much work passes between two questions whether to stop. */
const POLLING_INTERVAL = 20_000;

class CheckState {
  readonly slots = new Map<() => unknown, unknown>();
  work = 0;
  nextPoll = 0;
  /** The work at which the present search is given up. */
  deadline = Infinity;

  constructor(readonly isCancelled?: () => boolean) {}
}

let active: CheckState | undefined;

function current(): CheckState {
  if (!active) throw new TypeError("terms exist only inside a check");
  return active;
}

/** Runs one check on a state of its own. It throws a `CancelledError` soon after `isCancelled` says so. */
export function asOneCheck<Result>(run: () => Result, isCancelled?: () => boolean): Result {
  const outer = active;
  active = new CheckState(isCancelled);
  try {
    return run();
  } finally {
    active = outer;
  }
}

/** A value of which each check has its own. */
export function perCheck<Value>(create: () => Value): () => Value {
  return () => {
    const { slots } = current();
    let value = slots.get(create) as Value | undefined;
    if (value === undefined) slots.set(create, (value = create()));
    return value;
  };
}

/** Counts work. A unit is about a microsecond of a present-day processor, but no clock is read. */
export function spend(units: number): void {
  const state = current();
  if ((state.work += units) < state.nextPoll) return;
  if (state.work > state.deadline) throw new ExhaustedError();
  state.nextPoll = state.work + POLLING_INTERVAL;
  if (state.isCancelled?.()) throw new CancelledError("the check was cancelled");
}

/** An allowance for all the work of the check from now on. */
export class Budget {
  private readonly state = current();
  private readonly start = this.state.work;

  constructor(private readonly units: number) {}

  get spent(): number {
    return this.state.work - this.start;
  }

  get isExhausted(): boolean {
    return this.spent > this.units;
  }
}

/** The result of a search, or undefined if it takes more work than this. */
export function withinWork<Result>(units: number, search: () => Result): Result | undefined {
  const state = current();
  const outer = state.deadline;
  state.deadline = Math.min(outer, state.work + units);
  try {
    return search();
  } catch (error) {
    if (error instanceof ExhaustedError && state.work <= outer) return undefined;
    throw error;
  } finally {
    state.deadline = outer;
  }
}
