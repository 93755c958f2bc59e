// A model file, checked for its form. Formulas are kept as written, so that it can be solved or derived.
import type { Detector } from "@qderive/numeric";
import { show } from "@qderive/numeric/internal";
import { Field } from "./document.js";
import { ModelError } from "./errors.js";
import { evaluateNumber } from "./evaluate.js";
import { parseFormula, partsIn, withProducts, type Formula } from "./formula.js";
import type { Pair } from "./scalars.js";
import { suggestion } from "./suggest.js";

/** A formula, and where it stands. */
export interface Written {
  readonly formula: Formula;
  readonly field: Field;
}

export interface Subsystem {
  readonly name: string;
  readonly kind: "boson" | "qubit" | "spin";
  readonly levels: number;
}

export interface ModelChannel {
  readonly operator: Written;
  readonly detect?: Detector;
  readonly efficiency?: Written;
  readonly phase?: Written;
  /** One operator for each record. */
  readonly feedback: readonly Written[];
  readonly bath: { readonly number?: Written; readonly squeezing?: Written; readonly amplitude?: Written };
}

/** A model, as `parseModel` gives it. */
export class Model {
  /** The names of its systems, in tensor order. */
  readonly systemNames: readonly string[];
  /** The times at which it is sampled. */
  readonly times: readonly number[] | undefined;
  /** The step for fixed-step methods, if it gives one. */
  readonly step: number | undefined;
  /** @internal */
  readonly parameters = new Map<string, Pair>();
  /** @internal */
  readonly systems: readonly Subsystem[];
  /** @internal */
  readonly hamiltonian?: Written;
  /** @internal */
  readonly channels: readonly ModelChannel[];
  /** @internal */
  readonly observe: readonly (readonly [string, Written])[];
  /** @internal */
  readonly keys: Readonly<Record<"initial" | "control" | "time" | "observe" | "systems", Field>>;
  /** @internal */
  readonly root: Field;

  /** @internal */
  constructor(root: Field, set: Readonly<Record<string, number | string>>) {
    this.root = root;
    const keys = root.fields(
      "systems",
      "parameters",
      "hamiltonian",
      "channels",
      "initial",
      "observe",
      "time",
      "control",
    );
    this.keys = keys;
    this.readParameters(keys.parameters, set);
    this.systems = keys.systems.entries().map(([name, field]) => this.readSystem(name, field));
    if (this.systems.length === 0) keys.systems.fail("must name at least one system, as in { s: qubit }");
    this.systemNames = this.systems.map(({ name }) => name);
    this.hamiltonian = optional(keys.hamiltonian);
    this.channels = keys.channels.items().map(readChannel);
    this.observe = keys.observe.entries().map(([name, field]) => [name, written(field)]);
    [this.times, this.step] = keys.time.isAbsent ? [] : this.readTime(keys.time);
  }

  /** @internal */
  number({ formula, field }: Written): Pair {
    return evaluateNumber(formula, this.parameters, field);
  }

  /** @internal */
  real(given: Written): number {
    const { re, im } = this.number(given);
    return im === 0 ? re : given.field.fail(`must be real, but it is ${given.formula.text}`);
  }

  /** @internal */
  holdsSystem(formula: Formula): boolean {
    return partsIn(formula).some((part) => part.kind === "name" && this.systemNames.includes(part.name));
  }

  /** @internal A formula with each g (a + b) as a product. */
  plain({ formula }: Written): Formula {
    return withProducts(formula, (name) => this.parameters.has(name) || this.systemNames.includes(name));
  }

  /** @internal The same model at other times. */
  sampledAt(times: readonly number[]): Model {
    return Object.assign(Object.create(Model.prototype) as Model, this, { times });
  }

  private readParameters(parameters: Field, set: Readonly<Record<string, number | string>>): void {
    const entries = parameters.entries();
    const unknown = Object.keys(set).find((name) => !entries.some(([own]) => own === name));
    if (unknown !== undefined)
      throw new ModelError(
        `${parameters.place} has no "${unknown}" to set${suggestion(
          unknown,
          entries.map(([name]) => name),
        )}`,
      );
    for (const [name, field] of entries)
      this.parameters.set(
        checkedName(name, field),
        this.number(Object.hasOwn(set, name) ? { formula: parseFormula(field, set[name]), field } : written(field)),
      );
  }

  private readSystem(name: string, field: Field): Subsystem {
    if (this.parameters.has(checkedName(name, field))) field.fail("is also the name of a parameter");
    if (field.value === "qubit") return { name, kind: "qubit", levels: 2 };
    const [kind, size] =
      (field.isMap && field.entries(["boson", "spin"]).length === 1 && field.entries()[0]) ||
      field.fail(`must be qubit, { boson: LEVELS } or { spin: J }, but it is ${field.shown}`);
    const value = this.real(written(size));
    const levels = kind === "boson" ? value : 2 * value + 1;
    if (!Number.isInteger(levels) || levels < 2)
      size.fail(
        `must be ${kind === "boson" ? "a whole number of levels from 2" : "one of 0.5, 1, 1.5, …"}, but it is ${show(value)}`,
      );
    return { name, kind: kind as "boson", levels };
  }

  private readTime(time: Field): [number[], number | undefined] {
    const fields = time.fields("stop", "samples", "step");
    const positive = (field: Field): number =>
      this.real(written(field)) > 0
        ? this.real(written(field))
        : field.fail(`must be positive, but it is ${field.shown}`);
    const [stop, samples] = [positive(fields.stop), fields.samples.isAbsent ? 100 : positive(fields.samples)];
    if (!Number.isInteger(samples) || samples > 1e6)
      fields.samples.fail(`must be a whole number up to a million, but it is ${show(samples)}`);
    return [evenTimes(stop, samples), fields.step.isAbsent ? undefined : positive(fields.step)];
  }
}

/** From 0 to exactly `stop`. */
export function evenTimes(stop: number, intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, k) => (k === intervals ? stop : (stop * k) / intervals));
}

function checkedName(name: string, field: Field): string {
  if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name)) field.fail("must be a name of letters, digits and _");
  return /^(t|i|dag|and|or|not|xor|mod|to|in)$/.test(name) ? field.fail("is a reserved name") : name;
}

/** A formula. [re, im] is a complex number. */
export function written(field: Field): Written {
  const parts = field.isList ? field.items() : [];
  if (parts.length !== 2) return { formula: parseFormula(field), field };
  const args = parts.map((part) => parseFormula(part));
  return {
    formula: { kind: "call", name: "complex", args, text: `[${args.map(({ text }) => text).join(", ")}]` },
    field,
  };
}

/** The value of a real formula in the parameters of a model. */
export function numberIn(model: Model, formula: string): number {
  return model.real({ formula: parseFormula(model.root, formula), field: model.root });
}

function optional(field: Field): Written | undefined {
  if (field.isBlank) field.fail("is empty; give it a value, or leave the key out");
  return field.isAbsent ? undefined : written(field);
}

function readChannel(channel: Field): ModelChannel {
  const { operator, detect, efficiency, phase, feedback, bath } = channel.fields(
    "operator",
    "detect",
    "efficiency",
    "phase",
    "feedback",
    "bath",
  );
  const detectors = ["photon", "homodyne", "heterodyne"];
  if (!detect.isAbsent && !detectors.includes(detect.value as string))
    detect.fail(`is ${detect.shown}, which is no detector${suggestion(String(detect.value), detectors)}`);
  const needless = detect.isAbsent ? [efficiency, phase, feedback].find(({ isAbsent }) => !isAbsent) : undefined;
  needless?.fail("needs a detector on its channel; add `detect`");
  const drives = feedback.isAbsent ? [] : feedback.isList ? feedback.items() : [feedback];
  if (!feedback.isAbsent && drives.length !== (detect.value === "heterodyne" ? 2 : 1)) {
    feedback.fail(
      detect.value === "heterodyne"
        ? "must be a list of two operators for heterodyne detection, one for each current"
        : "must be one operator for this detector",
    );
  }
  const { number, squeezing, amplitude } = bath.fields("number", "squeezing", "amplitude");
  return {
    operator: written(operator),
    detect: detect.isAbsent ? undefined : (detect.value as Detector),
    efficiency: optional(efficiency),
    phase: optional(phase),
    feedback: drives.map(written),
    bath: { number: optional(number), squeezing: optional(squeezing), amplitude: optional(amplitude) },
  };
}

export interface ModelOptions {
  /** The name that messages give the file. */
  readonly file?: string;
  /** Values, or formulas, in place of those of the parameters. */
  readonly set?: Readonly<Record<string, number | string>>;
}

/** Reads a model in YAML or JSON. Throws a `ModelError` that names the place and the cause. */
export function parseModel(text: string, options: ModelOptions = {}): Model {
  const { file = "model.yaml", set = {} } = options;
  return new Model(Field.parse(text, file), set);
}
