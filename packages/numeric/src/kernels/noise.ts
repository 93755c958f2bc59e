// The generator of random.ts inside a kernel. It gives the same numbers, bit for bit.
import { keyParity, quantile, rotations } from "../random.js";
import { call, F64, float, get, I32, int, set, when, type Assembly, type Code } from "./wasm.js";

function horner(coefficients: readonly number[], x: Code): Code {
  return coefficients
    .slice(1)
    .reduce<Code>(
      (total, coefficient) => float.add(float.mul(total, x), float.of(coefficient)),
      float.of(coefficients[0]!),
    );
}

/**
 * Defines name(seed, trajectory, stream, first, count, address), which writes the numbers 2·first to 2·(first + count) − 1
 * of a stream into one lane. The rare tails of the normal distribution go to the imported function.
 */
export function defineNoise(assembly: Assembly, name: string, normal: boolean): void {
  assembly.define(name, Array<number>(6).fill(I32), [], (body) => {
    const [seed, trajectory, stream, first, count, start] = [0, 1, 2, 3, 4, 5].map(get) as [
      Code,
      Code,
      Code,
      Code,
      Code,
      Code,
    ];
    const keys = [seed, trajectory, body.keep(int.xor(int.xor(seed, trajectory), int.of(keyParity)), I32)];
    const [x, y] = [body.local(I32), body.local(I32)];
    body.loop(int.of(0), count, 1, (index) => {
      body.code.push(set(x, int.add(int.add(first, index), seed)), set(y, int.add(stream, trajectory)));
      for (let round = 0; round < 20; round++) {
        body.code.push(
          set(x, int.add(get(x), get(y))),
          set(y, int.xor(int.rotateLeft(get(y), int.of(rotations[round & 7]!)), get(x))),
        );
        const turn = (round + 1) / 4;
        if (round % 4 === 3)
          body.code.push(
            set(x, int.add(get(x), keys[turn % 3]!)),
            set(y, int.add(get(y), int.add(keys[(turn + 1) % 3]!, int.of(turn)))),
          );
      }
      const address = body.keep(int.add(start, int.mul(index, int.of(32))), I32);
      [x, y].forEach((word, at) => {
        const uniform = body.keep(float.mul(float.add(int.toFloat(get(word)), float.of(0.5)), float.of(2 ** -32)), F64);
        const store = (value: Code): Code => float.store(address, 16 * at, value);
        if (!normal) return void body.code.push(store(uniform));
        const offset = body.keep(float.sub(uniform, float.of(0.5)), F64);
        const square = body.keep(float.mul(offset, offset), F64);
        const centre = float.div(
          float.mul(offset, horner(quantile.centre[0], square)),
          horner(quantile.centre[1], square),
        );
        body.code.push(
          when(float.greater(float.abs(offset), float.of(0.5 - quantile.edge)), store(call(0, uniform)), store(centre)),
        );
      });
    });
  });
}
