// Readers of option values.
import { InvalidArgumentError } from "commander";
import type { Sweep } from "./parallel/study.js";

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `It must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ""}.`,
    );
  };
}

export function assignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("It must be NAME=VALUE.");
  return { ...earlier, [name]: value! };
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Part 0 is part n, so counting from 0 and counting from 1 both cover the whole. */
export function shard(text: string): [shard: number, of: number] {
  const [, own = NaN, of = NaN] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).map(Number);
  if (!(of >= 1 && own <= of)) throw new InvalidArgumentError("It must be I/N, with I from 1 to N.");
  return [own || of, of];
}

export function sweep(text: string, earlier?: Sweep): Sweep {
  if (earlier) throw new InvalidArgumentError("Only one parameter can be swept.");
  const [, parameter, ...numbers] = /^([^=\s]+)=([^:\s]+):([^:\s]+):(\d{1,4})$/.exec(text) ?? [];
  const [from = NaN, to = NaN, count = 0] = numbers.map(Number);
  if (!parameter || !Number.isFinite(to - from) || count < 2)
    throw new InvalidArgumentError("It must be NAME=FROM:TO:COUNT, with a COUNT from 2 to 9999.");
  return {
    parameter,
    values: Array.from({ length: count }, (_, at) =>
      Number(((from * (count - 1 - at) + to * at) / (count - 1)).toPrecision(15)),
    ),
  };
}
