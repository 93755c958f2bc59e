// The code for ρ → Σ AρA† and ψ → Aψ, with a trajectory in each of the two lanes. A number takes 32 bytes: both
// real parts, then both imaginary parts. Only the upper half of ρ is computed, and of the lower half only the
// band that the operators reach is filled in. Small systems are unrolled, and skip the zero imaginary diagonal.
import { balance, call, I32, int, pair, total, type Assembly, type Body, type Code } from "./wasm.js";

/** A complex value; an undefined part is zero. */
export type Value = readonly [re: Code | undefined, im: Code | undefined];
/** For each row, the code that reads each entry. */
export type Rows = readonly (readonly { readonly column: number; readonly value: Value }[])[];

const largestUnrolled = 4;

const times = (a: Code | undefined, b: Code | undefined): Code | undefined =>
  a === undefined || b === undefined ? undefined : pair.mul(a, b);

/** Σ a·x, or Σ a*·x. */
function dot(products: readonly (readonly [a: Value, x: Value])[], conjugate: boolean): Value {
  const cross = (j: 0 | 1, k: 0 | 1): (Code | undefined)[] => products.map(([a, x]) => times(a[j], x[k]));
  return conjugate
    ? [total([...cross(0, 0), ...cross(1, 1)]), balance(cross(0, 1), cross(1, 0))]
    : [balance(cross(0, 0), cross(1, 1)), total([...cross(0, 1), ...cross(1, 0)])];
}

const scaled = (value: Value, scale: Code): Value => [times(value[0], scale), times(value[1], scale)];
const kept = (body: Body, value: Value): Value => value.map((part) => part && body.keep(part)) as unknown as Value;
const load = (offset: number, address?: Code): Value => [pair.load(offset, address), pair.load(offset + 16, address)];
const store = (offset: number, [re, im]: Value, address?: Code): Code => [
  pair.store(offset, re ?? pair.zero, address),
  pair.store(offset + 16, im ?? pair.zero, address),
];

export class StateCode {
  readonly address: number;
  readonly bytes: number;

  constructor(
    private readonly assembly: Assembly,
    private readonly size: number,
    private readonly pure: boolean,
  ) {
    this.bytes = 32 * size * (pure ? 1 : size);
    this.address = assembly.reserve(this.bytes);
  }

  get isUnrolled(): boolean {
    return this.size <= largestUnrolled;
  }

  private entry(row: number, column: number): Value {
    const [re, im] = load(
      this.address + 32 * (this.pure ? row : Math.min(row, column) * this.size + Math.max(row, column)),
    );
    return this.pure || row < column ? [re, im] : [re, row === column ? undefined : pair.negate(im!)];
  }

  /** Re Tr[Aρ] or Re⟨ψ|A|ψ⟩, without normalising. */
  mean(rows: Rows): Code {
    const terms = rows.map((row, j) => {
      const applied = dot(
        row.map(({ column, value }) => [value, this.entry(column, j)]),
        false,
      );
      return this.pure ? dot([[this.entry(j, 0), applied]], true)[0] : applied[0];
    });
    return total(terms) ?? pair.zero;
  }

  /** Tr ρ, or ⟨ψ|ψ⟩. */
  private weight(): Code {
    return total(
      Array.from(
        { length: this.size },
        (_, j) => (this.pure ? dot([[this.entry(j, j), this.entry(j, j)]], true) : this.entry(j, j))[0],
      ),
    )!;
  }

  /**
   * Writes the map into `body`, and gives the new weight. The part from each operator is multiplied by the value at its
   * address in `scales`.
   */
  apply(body: Body, operators: readonly Rows[], scales: readonly number[]): Code {
    if (this.pure) this.applyToKet(body, operators[0]!, scales[0]!);
    else if (this.isUnrolled) return this.applyUnrolled(body, operators, scales);
    else this.applyInLoops(body, operators, scales);
    return body.keep(this.weight());
  }

  private eachRow(body: Body, write: (into: Body, row: number) => void): void {
    if (this.isUnrolled) for (let row = 0; row < this.size; row++) write(body, row);
    else body.code.push(this.assembly.inParts(this.size, [], write).map((index) => call(index)));
  }

  /** (Aρ)ⱼₖ = Σₘ Aⱼₘ ρₘₖ, given row j of A. */
  private rowTimes(row: Rows[number], k: number): Value {
    return dot(
      row.map(({ column, value }) => [value, this.entry(column, k)]),
      false,
    );
  }

  /** ψⱼ → s Σₘ Aⱼₘ ψₘ, for the scale s. */
  private applyToKet(body: Body, rows: Rows, scale: number): void {
    const next = this.assembly.reserve(this.bytes);
    this.eachRow(body, (into, j) => into.code.push(store(next + 32 * j, this.rowTimes(rows[j]!, 0))));
    this.eachRow(body, (into, j) =>
      into.code.push(store(this.address + 32 * j, scaled(load(next + 32 * j), pair.load(scale)))),
    );
  }

  /** ρⱼₖ → Σ s Σₘ (Aρ)ⱼₘ A*ₖₘ for j ≤ k, over the operators A and their scales s. Gives the new trace. */
  private applyUnrolled(body: Body, operators: readonly Rows[], scales: readonly number[]): Code {
    const halves = operators.map((rows) => rows.map((row) => rows.map((_, k) => kept(body, this.rowTimes(row, k)))));
    const diagonal: (Code | undefined)[] = [];
    for (let j = 0; j < this.size; j++) {
      for (let k = j; k < this.size; k++) {
        const parts = operators.map((rows, s) =>
          scaled(
            dot(
              rows[k]!.map(({ column, value }) => [value, halves[s]![j]![column]!]),
              true,
            ),
            pair.load(scales[s]!),
          ),
        );
        const value = kept(body, [
          total(parts.map(([re]) => re)),
          j === k ? undefined : total(parts.map(([, im]) => im)),
        ]);
        body.code.push(store(this.address + 32 * (j * this.size + k), value));
        if (j === k) diagonal.push(value[0]);
      }
    }
    return body.keep(total(diagonal) ?? pair.zero);
  }

  /** ρ → Σ (sAρ)A† in three passes: ρₖⱼ = ρ*ⱼₖ on the band below the diagonal, each sAρ, and the upper half of the sum. */
  private applyInLoops(body: Body, operators: readonly Rows[], scales: readonly number[]): void {
    const { size, assembly } = this;
    // Row j of Aρ is needed from the lowest column that any row from j on reaches.
    const firsts = operators.map((rows) => {
      const first = Array<number>(size + 1).fill(size);
      for (let j = size - 1; j >= 0; j--) first[j] = Math.min(first[j + 1]!, rows[j]![0]?.column ?? size);
      return first;
    });
    const reached = Array.from({ length: size }, (_, k) => k);
    operators.forEach((rows, s) =>
      rows.forEach((row, j) =>
        row.forEach(({ column }) => (reached[column] = Math.min(reached[column]!, firsts[s]![j]!))),
      ),
    );
    const [line, halves] = [32 * size, operators.map(() => assembly.reserve(this.bytes + 64))];
    this.eachRow(body, (into, k) => {
      if (reached[k]! >= k) return;
      into.loop(int.of(32 * reached[k]!), int.of(32 * k), 32, (at) => {
        const [re, im] = load(this.address + 32 * k, into.keep(int.mul(at, int.of(size)), I32));
        into.code.push(store(this.address + line * k, [re, pair.negate(im!)], at));
      });
    });
    this.eachRow(body, (into, j) =>
      operators.forEach((rows, s) => {
        if (firsts[s]![j]! >= size || rows[j]!.length === 0) return;
        const factors = rows[j]!.map(({ value }) => kept(into, scaled(value, pair.load(scales[s]!))));
        into.loop(int.of(32 * firsts[s]![j]!), int.of(line), 32, (at) => {
          const products = rows[j]!.map(
            ({ column }, e) => [factors[e]!, kept(into, load(this.address + line * column, at))] as const,
          );
          into.code.push(store(halves[s]! + line * j, dot(products, false), at));
        });
      }),
    );
    this.eachRow(body, (into, k) => {
      const factors = operators.flatMap((rows, s) =>
        rows[k]!.map(({ column, value }) => [kept(into, value), halves[s]! + 32 * column] as const),
      );
      into.loop(int.of(0), int.of(line * (k + 1)), line, (at) =>
        into.code.push(
          store(
            this.address + 32 * k,
            dot(
              factors.map(([factor, offset]) => [factor, kept(into, load(offset, at))]),
              true,
            ),
            at,
          ),
        ),
      );
      into.code.push(pair.store(this.address + (line + 32) * k + 16, pair.zero));
    });
  }

  /** Rounds away what is below 10⁻¹⁰⁰, long before it could become a slow denormal number. */
  flush(body: Body): void {
    const floor = body.keep(this.assembly.constant(1e-84));
    body.loop(int.of(0), int.of(this.bytes), 16, (at) =>
      body.code.push(pair.store(this.address, pair.sub(pair.add(pair.load(this.address, at), floor), floor), at)),
    );
  }

  /** Copies one lane out, in the layout of the reference step. */
  read(memory: Float64Array, lane: number, state: Float64Array): void {
    const { size, pure } = this;
    const start = this.address >> 3;
    for (let j = 0; j < size; j++) {
      for (let k = pure ? 0 : j; k < (pure ? 1 : size); k++) {
        const at = pure ? j : j * size + k;
        const mirror = pure ? j : k * size + j;
        state[2 * mirror] = state[2 * at] = memory[start + 4 * at + lane]!;
        state[2 * mirror + 1] = -memory[start + 4 * at + 2 + lane]!;
        state[2 * at + 1] = memory[start + 4 * at + 2 + lane]!;
      }
    }
  }

  write(memory: Float64Array, lane: number, state: Float64Array): void {
    const start = this.address >> 3;
    for (let at = 0; at < state.length; at++) memory[start + 2 * at + lane] = state[at]!;
  }
}
