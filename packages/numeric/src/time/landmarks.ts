// The times at which a coefficient jumps, peaks or changes sign. An adaptive solver stops at each, so that it cannot
// step over a pulse. Each signal is also sampled at the landmarks of those before it: the zero of t − t₀ thus
// reveals a pulse f(t − t₀), however short.
import type { Signal } from "./varying.js";

const gridPoints = 2 ** 15;

/** Narrows an interval down to rounding; `inFirstHalf` says where to go on. */
function bisect(
  low: number,
  high: number,
  inFirstHalf: (low: number, middle: number, high: number) => boolean,
): number {
  for (let middle = (low + high) / 2; middle > low && middle < high && high - low > 1e-30; middle = (low + high) / 2) {
    if (inFirstHalf(low, middle, high)) high = middle;
    else low = middle;
  }
  return high;
}

function peak(f: Signal, low: number, middle: number, high: number, sign: number): number {
  for (let k = 0; k < 60; k++) {
    const probe = middle - low > high - middle ? middle - 0.382 * (middle - low) : middle + 0.382 * (high - middle);
    if (sign * f(probe) > sign * f(middle))
      [low, middle, high] = probe < middle ? [low, probe, middle] : [middle, probe, high];
    else [low, high] = probe < middle ? [probe, high] : [low, probe];
  }
  return middle;
}

function featuresOf(f: Signal, times: Float64Array): number[] {
  const values = times.map((time) => f(time));
  const floor = 1e-13 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const rise = (k: number): number => (k >= 0 && k + 1 < times.length ? values[k + 1]! - values[k]! : 0);
  const slope = (k: number): number => (rise(k) === 0 ? 0 : Math.abs(rise(k)) / (times[k + 1]! - times[k]!));
  const found: number[] = [];
  for (let k = 0; k + 1 < times.length; k++) {
    const [low, high] = [times[k]!, times[k + 1]!];
    if (
      Math.abs(rise(k)) > floor &&
      slope(k) > 4 * Math.min(slope(k - 1), slope(k + 1)) &&
      slope(k) > 0.5 * Math.max(slope(k - 1), slope(k + 1))
    ) {
      found.push(bisect(low, high, (a, middle, b) => Math.abs(f(middle) - f(a)) > Math.abs(f(b) - f(middle))));
    }
    if (values[k]! * values[k + 1]! < 0) found.push(bisect(low, high, (a, middle) => f(a) * f(middle) <= 0));
    else if (values[k] === 0 && rise(k) !== 0) found.push(low);
    if (rise(k - 1) * rise(k) <= 0 && Math.abs(rise(k - 1)) > floor)
      found.push(peak(f, times[k - 1]!, low, high, Math.sign(rise(k - 1))));
  }
  return found;
}

/** The landmarks strictly between two times, in order. */
export function findLandmarks(signals: readonly Signal[], start: number, stop: number): number[] {
  if (signals.length === 0 || stop <= start) return [];
  const grid = Array.from({ length: gridPoints + 1 }, (_, k) => start + ((stop - start) * k) / gridPoints);
  const distinct = (times: readonly number[]): Float64Array =>
    Float64Array.from(times)
      .sort()
      .filter((time, at, all) => at === 0 || time - all[at - 1]! > 1e-14 * Math.abs(time));
  let found: number[] = [];
  let times = distinct(grid);
  for (const signal of signals) {
    const more = featuresOf(signal, times);
    if (more.length === 0) continue;
    found = [...distinct([...found, ...more])];
    // Between two landmarks lies the inside of a window.
    times = distinct([...grid, ...found, ...found.slice(1).map((time, at) => (time + found[at]!) / 2)]);
  }
  return found.filter((time) => time > start && time < stop);
}
