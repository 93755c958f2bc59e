// Integrals and limits in doubles. Each is taken twice, and the difference is its error.
import { exactly, plus, sizeOf, times, type Estimate } from "./numbers.js";

type Sampled = (x: number) => Estimate | undefined;

/** Of the variable u of the double-exponential rule. */
const [STRIDE, REACH] = [1 / 32, 3];

/** The place x and the slope dx/du. */
function node(u: number, from: number, to: number): [number, number] {
  const [s, slope] = [(Math.PI / 2) * Math.sinh(u), (Math.PI / 2) * Math.cosh(u)];
  if (from === -Infinity && to === Infinity) return [Math.sinh(s), slope * Math.cosh(s)];
  if (to === Infinity) return [from + Math.exp(s), slope * Math.exp(s)];
  if (from === -Infinity) return [to - Math.exp(s), slope * Math.exp(s)];
  return [(from + to + (to - from) * Math.tanh(s)) / 2, ((to - from) * slope) / (2 * Math.cosh(s) ** 2)];
}

function compared(fine: Estimate, coarse: Estimate): Estimate {
  return { ...fine, error: fine.error + Math.hypot(fine.re - coarse.re, fine.im - coarse.im) };
}

export function integralOf(at: Sampled, from: number, to: number): Estimate | undefined {
  let [fine, coarse] = [exactly(0), exactly(0)];
  if (!at(node(0, from, to)[0])) return undefined;
  for (let k = -REACH / STRIDE; k <= REACH / STRIDE; k++) {
    const [x, slope] = node(k * STRIDE, from, to);
    // Far out, a product of a growing and a decaying exponential overflows.
    const term = times(at(x) ?? exactly(0), exactly(slope * STRIDE));
    fine = plus(fine, term);
    if (k % 2 === 0) coarse = plus(coarse, times(term, exactly(2)));
    if (Math.abs(k) === REACH / STRIDE) fine = { ...fine, error: fine.error + sizeOf(term) / STRIDE };
  }
  return compared(fine, coarse);
}

const DISTANCES = [1e-8, 3e-8];

/** From above. */
export function limitOf(at: Sampled, target: number): Estimate | undefined {
  const [near, far] = DISTANCES.map((gap) => at(Number.isFinite(target) ? target + gap : Math.sign(target) / gap));
  return near && far && compared(near, far);
}
