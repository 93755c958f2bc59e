// A model as matrices.
import {
  coherent,
  densityMatrix,
  fock,
  identity,
  InputError,
  Matrix,
  normalised,
  oscillator,
  qubit,
  requireMemory,
  show,
  spin,
  tensor,
  thermal,
  Varying,
  type Channel,
  type Observables,
  type System,
} from "@qderive/numeric/internal";
import type { Field } from "./document.js";
import { evaluateOperator } from "./evaluate.js";
import { written, type Model, type ModelChannel, type Subsystem, type Written } from "./model.js";

/** What the solvers of `qderive/numeric` take. */
export interface Problem {
  readonly system: System;
  readonly initial: Matrix;
  readonly observe: Observables;
  /** For each oscillator, the projector on its two highest levels. A mean that is not tiny shows that it is cut too low. */
  readonly topLevels: Readonly<Record<string, Matrix>>;
  readonly warnings: readonly string[];
}

export function partsOf({ kind, levels }: Subsystem): Record<string, Matrix> {
  if (kind === "boson") {
    const { a, q, p, n } = oscillator(levels);
    return { "": a, q, p, n };
  }
  const { lowering, x, y, z } = kind === "qubit" ? qubit() : spin((levels - 1) / 2);
  return { "": lowering, x, y, z };
}

function embed(matrix: Matrix, position: number, systems: readonly Subsystem[]): Matrix {
  const size = (part: readonly Subsystem[]): number => part.reduce((total, { levels }) => total * levels, 1);
  return tensor(identity(size(systems.slice(0, position))), matrix, identity(size(systems.slice(position + 1))));
}

/** The form of one system's initial state. */
export function initialOf(model: Model, name: string): { form: string; field: Field } | undefined {
  const field = model.keys.initial.entries(model.systemNames).find(([own]) => own === name)?.[1];
  if (!field?.isMap) return field && { form: "level", field };
  const [first, second] = field.entries(["coherent", "thermal", "amplitudes"]);
  return first && !second
    ? { form: first[0], field: first[1] }
    : field.fail("must be a level, { coherent: α }, { thermal: n } or { amplitudes: […] }");
}

export function initialState(model: Model, { name, kind, levels }: Subsystem, warn: (warning: string) => void): Matrix {
  const given = initialOf(model, name);
  if (!given) return fock(levels, 0);
  const { form, field } = given;
  if (form === "coherent")
    return kind === "boson"
      ? coherent(levels, model.number(written(field)))
      : field.fail(`needs a boson, but ${name} is a ${kind}`);
  if (form !== "amplitudes") {
    const value = model.real(written(field));
    if (form === "thermal")
      return value >= 0 ? thermal(levels, value) : field.fail(`must be at least 0, but it is ${show(value)}`);
    return Number.isInteger(value) && value >= 0 && value < levels
      ? fock(levels, value)
      : field.fail(`must be a level from 0 to ${levels - 1}, but it is ${show(value)}`);
  }
  const amplitudes = field.items().map((item) => model.number(written(item)));
  if (amplitudes.length > levels || (kind !== "boson" && amplitudes.length < levels))
    field.fail(
      `must hold ${kind === "boson" ? "at most " : ""}${levels} amplitudes, but it holds ${amplitudes.length}`,
    );
  const norm = Math.sqrt(amplitudes.reduce((total, { re, im }) => total + re * re + im * im, 0));
  if (!(norm > 0 && norm < Infinity)) field.fail(`must have a finite norm that is not zero, but it has ${show(norm)}`);
  if (Math.abs(norm - 1) > 1e-3) warn(`${field.place} has norm ${show(norm)}, and was normalised`);
  return normalised(Matrix.from([...amplitudes, ...Array<number>(levels - amplitudes.length).fill(0)]));
}

/** A channel's numbers, with its operators in whatever form `operatorOf` gives. */
export function channelOf<Form>(
  model: Model,
  { operator, detect, efficiency, phase, feedback, bath }: ModelChannel,
  operatorOf: (given: Written, role: "operator" | "feedback") => Form,
): Omit<Channel, "operator" | "feedback"> & { operator: Form; feedback?: Form | { x: Form; y: Form } } {
  const [x, y] = feedback.map((drive) => operatorOf(drive, "feedback"));
  return {
    operator: operatorOf(operator, "operator"),
    detect,
    efficiency: efficiency && model.real(efficiency),
    phase: phase && model.real(phase),
    feedback: y === undefined ? x : { x: x!, y },
    bath: {
      number: bath.number && model.real(bath.number),
      squeezing: bath.squeezing && model.number(bath.squeezing),
      amplitude: bath.amplitude && model.number(bath.amplitude),
    },
  };
}

/** Gives the errors of a solver their place in the model file. */
export function located<Result>(model: Model, solve: () => Result): Result {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const field = model.root.find(error.path[0] === "step" ? ["time", "step"] : error.path);
    return field.fail(field.path.length > 0 ? error.problem : error.message);
  }
}

export function toProblem(model: Model): Problem {
  const { systems, parameters } = model;
  const size = systems.reduce((total, { levels }) => total * levels, 1);
  requireMemory(1000 * size * Math.max(1, systems.length / 2), `a model of ${show(size)} levels in all`);
  if (!model.keys.control.isAbsent) model.keys.control.fail("is for Gaussian models; add --gaussian");
  const operators = systems.map((system, position) => {
    const known = new Map<string, Matrix>();
    const parts = Object.entries(partsOf(system)).map(
      ([part, matrix]) =>
        [part, () => known.get(part) ?? known.set(part, embed(matrix, position, systems)).get(part)!] as const,
    );
    return [system.name, new Map(parts)] as const;
  });
  const names = { parameters, systems: new Map(operators), size };
  const operatorOf = ({ formula, field }: Written): Varying => evaluateOperator(formula, names, field);
  const warnings: string[] = [];
  const states = systems.map((system) => initialState(model, system, (warning) => warnings.push(warning)));
  const mixed = states.some(({ columns }) => columns > 1);
  if (mixed) requireMemory(200 * size * size, `a density matrix of ${size} levels`);
  const [first, ...others] = mixed ? states.map(densityMatrix) : states;
  // Two levels, since a drive that makes photons in pairs leaves every other one empty.
  const top = ({ levels }: Subsystem): Matrix =>
    densityMatrix(fock(levels, levels - 1)).plus(densityMatrix(fock(levels, levels - 2)).scale(Number(levels > 4)));
  return {
    system: {
      hamiltonian: model.hamiltonian ? operatorOf(model.hamiltonian) : new Varying(size, []),
      channels: model.channels.map((channel) => channelOf(model, channel, operatorOf)),
    },
    initial: tensor(first!, ...others),
    observe: Object.fromEntries(model.observe.map(([name, given]) => [name, operatorOf(given)])),
    topLevels: Object.fromEntries(
      systems.flatMap((system, position) =>
        system.kind === "boson" ? [[system.name, embed(top(system), position, systems)]] : [],
      ),
    ),
    warnings,
  };
}
