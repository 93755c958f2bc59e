import { compileFlow } from "../kernels/flow.js";
import { countEntries } from "../kernels/pattern.js";
import { canCompile } from "../kernels/wasm.js";
import { requireMemory } from "../checks.js";
import { plainFlow, type Flow } from "../time/integrator.js";
import { Sampled } from "../time/sampled.js";
import type { TimeDependent } from "../time/varying.js";

/** out += −Kρ − ρK† + Σ JρJ†; for a ket, which has no jumps, out += −Kψ. */
export function lindbladRate(
  decay: TimeDependent,
  jumps: readonly TimeDependent[],
  pure: boolean,
): (time: number, state: Float64Array, out: Float64Array) => void {
  const { size } = decay;
  const [K, operators, scratch] = [
    Sampled.of(decay),
    jumps.map(Sampled.of),
    new Float64Array(pure ? 0 : 2 * size * size),
  ];
  return (time, state, out) => {
    K.at(time).addLeft(state, pure ? 1 : size, -1, out);
    if (!pure) K.addRight(state, -1, out);
    for (const jump of operators) jump.at(time).addAction(state, 1, scratch, out);
  };
}

/** That equation, for a Hermitian ρ or for a ket. */
export function lindbladFlow(decay: TimeDependent, jumps: readonly TimeDependent[], pure: boolean): Flow {
  const length = 2 * decay.size * (pure ? 1 : decay.size);
  requireMemory(8 * 13 * length, `a ${pure ? "ket" : "density matrix"} of ${decay.size} levels`);
  if (canCompile(countEntries([decay, ...jumps].flatMap(({ terms }) => terms)), 8 * length * (10 + jumps.length)))
    return compileFlow(decay, jumps, pure);
  return plainFlow(length, lindbladRate(decay, jumps, pure));
}
