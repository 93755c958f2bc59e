// Observables over time: what every solver of a model gives, and every output takes.
import type { Model } from "@qderive/model/internal";
import type { Observed } from "@qderive/numeric";

export interface Series {
  readonly times: readonly number[];
  readonly observables: Readonly<Record<string, Observed>>;
  readonly warnings: readonly string[];
}

export function timesOf(model: Model): readonly number[] {
  return model.times ?? model.keys.time.fail("is missing; give it as { stop: 10, samples: 100 }");
}
