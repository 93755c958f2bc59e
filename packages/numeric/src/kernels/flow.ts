// The master equation and the Runge–Kutta sums, compiled for one system. The lanes hold a real and an imaginary part.
import { errorWeights, STATE, tableau, TRIAL, type Flow } from "../time/integrator.js";
import { Sampled } from "../time/sampled.js";
import type { TimeDependent } from "../time/varying.js";
import { patternOf } from "./pattern.js";
import { Assembly, call, F64, float, get, I32, int, pair, set, total, V128, type Body, type Code } from "./wasm.js";

/** dρ/dt = −Kρ − ρK† + Σ JρJ† for a Hermitian ρ, or dψ/dt = −Kψ. */
export function compileFlow(decay: TimeDependent, jumps: readonly TimeDependent[], pure: boolean): Flow {
  const { size } = decay;
  const assembly = new Assembly();
  const [line, bytes] = [16 * size, 16 * size * (pure ? 1 : size)];
  const vectors = Array.from({ length: 9 }, () => assembly.reserve(bytes + 64));
  const operators = [decay.scale(-1), ...jumps].map((operator) => {
    const sampled = Sampled.of(operator);
    const cells = assembly.reserve(16 * sampled.values.length);
    const rows = patternOf(size, operator.terms).map((row, j) =>
      row.map(({ column, parts }, e) => ({
        column,
        parts: parts.map((shares, part) =>
          shares.length ? pair.load(cells + 32 * (sampled.starts[j]! + e) + 16 * part) : undefined,
        ),
      })),
    );
    return { sampled, cells, rows, constant: operator.isConstant, half: pure ? 0 : assembly.reserve(bytes + 64) };
  });

  /** Σ a·x. The cell of Im a holds (Im a, −Im a), so that a swap of lanes completes the product; a* takes the other sign. */
  const dot = (
    body: Body,
    products: readonly { parts: readonly (Code | undefined)[]; x: Code }[],
    conjugate: boolean,
  ): Code | undefined => {
    const [straight, crossed] = [0, 1].map((part) =>
      total(products.map(({ parts, x }) => parts[part] && pair.mul(parts[part], x))),
    );
    if (!crossed) return straight;
    const local = body.local(V128);
    body.code.push(set(local, crossed));
    return (conjugate ? pair.sub : pair.add)(straight ?? pair.zero, pair.swap(local));
  };
  const held = (body: Body, parts: readonly (Code | undefined)[]): (Code | undefined)[] =>
    parts.map((part) => part && body.keep(part));
  const [from, into] = [get(0), get(1)];
  // The first pass: −Kψ, or row j of −Kρ and of each Jρ.
  const left = assembly.inParts(size, [I32, I32], (body, j) => {
    if (pure)
      return void body.code.push(
        pair.store(
          16 * j,
          dot(
            body,
            operators[0]!.rows[j]!.map(({ column, parts }) => ({ parts, x: pair.load(16 * column, from) })),
            false,
          ) ?? pair.zero,
          into,
        ),
      );
    for (const [which, { rows, half }] of operators.entries()) {
      const factors = rows[j]!.map(({ parts }) => held(body, parts));
      if (factors.length === 0) continue;
      // Only the upper half of JρJ† is computed, so Jρ is needed from the lowest column that a later row of J reaches.
      const first =
        which === 0 ? 0 : rows.slice(j).reduce((lowest, row) => Math.min(lowest, row[0]?.column ?? size), size);
      body.loop(int.of(16 * first), int.of(line), 16, (at) => {
        const source = body.keep(int.add(from, at), I32);
        body.code.push(
          pair.store(
            half + line * j,
            dot(
              body,
              rows[j]!.map(({ column }, e) => ({ parts: factors[e]!, x: body.keep(pair.load(line * column, source)) })),
              false,
            )!,
            at,
          ),
        );
      });
    }
  });
  // The second pass: column k of (−Kρ) + (−Kρ)† + Σ (Jρ)J† down to the diagonal, and its mirror image.
  const right = assembly.inParts(pure ? 0 : size, [I32, I32], (body, k) => {
    const factors = operators
      .slice(1)
      .flatMap(({ rows, half }) =>
        rows[k]!.map(({ column, parts }) => ({ parts: held(body, parts), offset: half + 16 * column })),
      );
    const [flip, { half }] = [body.keep(assembly.constant(1, -1)), operators[0]!];
    body.loop(int.of(0), int.of(16 * (k + 1)), 16, (across) => {
      const down = body.keep(int.mul(across, int.of(size)), I32);
      const jumped = dot(
        body,
        factors.map(({ parts, offset }) => ({ parts, x: body.keep(pair.load(offset, down)) })),
        true,
      );
      const value = body.keep(
        total([pair.load(half + 16 * k, down), pair.mul(flip, pair.load(half + line * k, across)), jumped])!,
      );
      body.code.push(
        pair.store(16 * k, value, int.add(into, down)),
        pair.store(line * k, pair.mul(flip, value), int.add(into, across)),
      );
    });
    body.code.push(float.store(into, (line + 16) * k + 8, float.of(0)));
  });
  const rateCode = assembly.define("rate", [I32, I32], [], (body) =>
    body.code.push([...left, ...right].map((index) => call(index, from, into))),
  );
  const weighted = (body: Body, weights: readonly number[], scale: Code): ((at: Code) => Code) => {
    const factors = weights.map((weight) => weight !== 0 && body.keep(pair.mul(scale, assembly.constant(weight))));
    return (at) =>
      total(factors.map((factor, k) => (factor === false ? undefined : pair.mul(factor, pair.load(vectors[k]!, at)))))!;
  };
  // The trial state of stage s, y + h Σⱼ aₛⱼ kⱼ, from the rates kⱼ of the earlier stages.
  const combineCodes = tableau.map((weights, stage) =>
    assembly.define(`combine${stage}`, [F64], [], (body) => {
      const sum = weighted(body, weights, pair.splat(get(0)));
      body.loop(int.of(0), int.of(bytes), 16, (at) =>
        body.code.push(pair.store(vectors[TRIAL]!, pair.add(pair.load(vectors[STATE]!, at), sum(at)), at)),
      );
    }),
  );
  // The squared relative error for a unit step, ‖Σⱼ eⱼ kⱼ‖²/‖trial‖².
  const errorCode = assembly.define("error", [], [F64], (body) => {
    const [sum, error, length] = [
      weighted(body, errorWeights, assembly.constant(1)),
      body.local(V128),
      body.local(V128),
    ];
    const addSquare = (local: number, value: Code): Code => set(local, pair.add(get(local), pair.mul(value, value)));
    const both = (local: number): Code => float.add(pair.lane(get(local), 0), pair.lane(get(local), 1));
    body.loop(int.of(0), int.of(bytes), 16, (at) =>
      body.code.push(
        addSquare(error, body.keep(sum(at))),
        addSquare(length, body.keep(pair.load(vectors[TRIAL]!, at))),
      ),
    );
    body.code.push(float.div(both(error), float.add(both(length), float.of(1e-300))));
  });
  assembly.define("stages", [F64], [F64], (body) =>
    body.code.push(
      combineCodes.map((combine, stage) => [
        call(combine, get(0)),
        call(rateCode, int.of(vectors[TRIAL]!), int.of(vectors[stage + 1]!)),
      ]),
      call(errorCode),
    ),
  );

  const { exports, memory } = assembly.instantiate();
  const refill = ({ sampled, cells }: (typeof operators)[number], time: number): void => {
    const { values } = sampled.at(time);
    for (let at = 0; at < values.length; at++) {
      memory[cells / 8 + 2 * at] = values[at]!;
      memory[cells / 8 + 2 * at + 1] = at % 2 ? -values[at]! : values[at]!;
    }
  };
  const varying = operators.filter(({ constant }) => !constant);
  for (const operator of operators) if (operator.constant) refill(operator, 0);
  const [rate, combines] = [exports["rate"]!, tableau.map((_, stage) => exports[`combine${stage}`]!)];
  return {
    vectors: vectors.map((address) => memory.subarray(address / 8, (address + bytes) / 8)),
    rate(time, source, target) {
      for (let at = 0; at < varying.length; at++) refill(varying[at]!, time);
      rate(vectors[source]!, vectors[target]!);
    },
    combine: (stage, step) => void combines[stage]!(step),
    error: exports["error"]!,
    stages: varying.length === 0 ? exports["stages"] : undefined,
  };
}
