// The generator of random.ts inside a kernel. It gives the same numbers, bit for bit.
import { keyParity, quantile, rotations } from "../random.js";
import {
  call,
  float,
  get,
  I32,
  int,
  pair,
  set,
  V128,
  when,
  words,
  type Assembly,
  type Body,
  type Code,
} from "./wasm.js";

/**
 * Threefry on four counters at once: 20 rounds of x ← x + y, y ← rotate(y) ⊕ x, with a key added after every fourth.
 * Returns the locals that hold its two words.
 */
function scramble(body: Body, keys: readonly Code[], counter: Code, stream: Code): [number, number] {
  const [x, y] = [body.local(V128), body.local(V128)];
  body.code.push(set(x, words.add(counter, keys[0]!)), set(y, words.add(stream, keys[1]!)));
  for (let round = 0; round < 20; round++) {
    body.code.push(
      set(x, words.add(get(x), get(y))),
      set(y, words.xor(words.rotateLeft(y, rotations[round & 7]!), get(x))),
    );
    const turn = (round + 1) / 4;
    if (round % 4 === 3)
      body.code.push(set(x, words.add(get(x), keys[turn % 3]!)), set(y, words.add(get(y), keys[2 + turn]!)));
  }
  return [x, y];
}

/** How many counters one pass takes in each lane; independent chains keep the processor busy. */
const batch = 4;
/** The places that a tape needs beyond those asked for. */
export const noiseOverrun = 2 * batch;

/**
 * u = (w + ½)/2³² for each random word w, or the normal number z = Φ⁻¹(u).
 * Defines name(seed, trajectory, stream, first, count, address), which writes the numbers 2·first to 2·(first + count) − 1
 * of a stream, for this trajectory and the next. The imported function must be the logarithm.
 */
export function defineNoise(assembly: Assembly, name: string, normal: boolean): void {
  const horner = (coefficients: readonly number[], x: Code): Code =>
    coefficients
      .map((value) => assembly.constant(value))
      .reduce((total, coefficient) => pair.add(pair.mul(total, x), coefficient));
  assembly.define(name, Array<number>(6).fill(I32), [], (body) => {
    const [seed, trajectory, stream, first, count, start] = [0, 1, 2, 3, 4, 5].map(get) as [
      Code,
      Code,
      Code,
      Code,
      Code,
      Code,
    ];
    const keys = [body.keep(words.splat(seed)), body.keep(words.add(words.splat(trajectory), words.of(0, 1, 0, 1)))];
    keys.push(body.keep(words.xor(words.xor(keys[0]!, keys[1]!), words.splat(int.of(keyParity)))));
    for (let turn = 1; turn <= 5; turn++)
      keys.push(body.keep(words.add(keys[(turn + 1) % 3]!, words.splat(int.of(turn)))));
    body.loop(int.of(0), count, batch, (index) => {
      const address = body.keep(int.add(start, int.mul(index, int.of(32))), I32);
      for (let done = 0; done < batch; done += 2) {
        const counter = words.add(words.splat(int.add(first, index)), words.of(done, done, done + 1, done + 1));
        const [x, y] = scramble(body, keys, counter, words.splat(stream));
        [get(x), get(y), pair.swap(x), pair.swap(y)].forEach((word, at) => {
          // Flipping the top bit subtracts 2³¹, so this is the uniform number less ½, exactly.
          const signed = words.toPair(words.xor(word, words.splat(int.of(2 ** 31))));
          const offset = pair.mul(pair.add(signed, assembly.constant(0.5)), assembly.constant(2 ** -32));
          body.code.push(
            pair.store(32 * done + 16 * at, normal ? offset : pair.add(offset, assembly.constant(0.5)), address),
          );
        });
      }
    });
    if (!normal) return;
    body.loop(start, int.add(start, int.mul(count, int.of(32))), 16, (address) => {
      const offset = body.keep(pair.load(0, address));
      const square = body.keep(pair.mul(offset, offset));
      const depth = body.local(V128);
      const tails = [0, 1].map((lane) => {
        const own = pair.lane(offset, lane);
        const size = pair.div(horner(quantile.tail[0], get(depth)), horner(quantile.tail[1], get(depth)));
        return when(float.greater(float.abs(own), float.of(0.5 - quantile.edge)), [
          set(depth, pair.sqrt(pair.splat(float.mul(float.of(-2), call(0, float.sub(float.of(0.5), float.abs(own))))))),
          float.store(address, 8 * lane, float.withSignOf(pair.lane(size, 0), own)),
        ]);
      });
      body.code.push(
        pair.store(
          0,
          pair.div(pair.mul(offset, horner(quantile.centre[0], square)), horner(quantile.centre[1], square)),
          address,
        ),
        when(pair.any(pair.less(assembly.constant(0.5 - quantile.edge), pair.abs(offset))), tails),
      );
    });
  });
}
