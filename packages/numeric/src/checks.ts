/** An argument is outside what a function accepts. `path` says which, as in ["channels", 0, "efficiency"]. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(
    readonly path: readonly (string | number)[],
    readonly problem: string,
  ) {
    super(
      `${path.map((part, at) => (typeof part === "number" ? `[${part}]` : at ? `.${part}` : part)).join("")} ${problem}`.trim(),
    );
  }
}

/** The problem is well posed, but has no answer that can be trusted. */
export class SolverError extends Error {
  override readonly name: string = "SolverError";
}

export type Path = readonly (string | number)[];

export function show(value: unknown): string {
  return typeof value === "number" ? `${Number(value.toPrecision(6))}` : (JSON.stringify(value) ?? String(value));
}

export function finite(value: unknown, path: Path): number {
  if (typeof value !== "number" || !Number.isFinite(value))
    throw new InputError(path, `must be a finite number, but it is ${show(value)}`);
  return value;
}

export function positive(value: unknown, path: Path): number {
  if (finite(value, path) <= 0) throw new InputError(path, `must be positive, but it is ${show(value)}`);
  return value as number;
}

export function between(value: unknown, low: number, high: number, path: Path): number {
  if (finite(value, path) < low || (value as number) > high) {
    throw new InputError(
      path,
      `must ${high === Infinity ? `be at least ${low}` : `lie in [${low}, ${high}]`}, but it is ${show(value)}`,
    );
  }
  return value as number;
}

export function whole(value: unknown, low: number, high: number, path: Path): number {
  if (!Number.isInteger(between(value, low, high, path)))
    throw new InputError(path, `must be a whole number, but it is ${show(value)}`);
  return value as number;
}

export function increasing(times: ArrayLike<number>, path: Path): number[] {
  const list = Array.from(times, (time, at) => finite(time, [...path, at]));
  const at = list.findIndex((time, k) => k > 0 && time <= list[k - 1]!);
  if (list.length === 0) throw new InputError(path, "must hold at least one time");
  if (at > 0) throw new InputError([...path, at], `must be later than ${list[at - 1]}, but it is ${list[at]}`);
  return list;
}

/** What one solver may allocate. */
export const mostBytes = 2e9;

export function requireMemory(bytes: number, what: string): void {
  if (!(bytes <= mostBytes))
    throw new SolverError(
      `${what} needs about ${show(Number((bytes / 1e9).toPrecision(2)))} GB, and the limit is ${mostBytes / 1e9} GB; use fewer levels or systems`,
    );
}
