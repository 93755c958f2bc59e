// A quadratic model as a Gaussian system.
import { gaussianSystem, show, type ControlProblem, type GaussianSystem } from "@qderive/numeric/internal";
import type { Field } from "./document.js";
import { evaluateNumber } from "./evaluate.js";
import type { Formula } from "./formula.js";
import { written, type Model, type Written } from "./model.js";
import { channelOf, initialOf } from "./problem.js";
import { multiply, real, type Pair } from "./scalars.js";

/** A polynomial in the quadratures. Each key lists the indices of a symmetrically ordered product. */
type Quadratic = ReadonlyMap<string, Pair>;

const indicesOf = (key: string): number[] => (key ? key.split(",").map(Number) : []);
const degreeOf = (polynomial: Quadratic): number =>
  Math.max(0, ...[...polynomial.keys()].map((key) => indicesOf(key).length));

function collect(terms: readonly (readonly [readonly number[], Pair])[]): Quadratic {
  const sums = new Map<string, Pair>();
  for (const [indices, { re, im }] of terms) {
    const key = indices.toSorted((a, b) => a - b).join();
    sums.set(key, { re: re + (sums.get(key)?.re ?? 0), im: im + (sums.get(key)?.im ?? 0) });
  }
  return new Map([...sums].filter(([, { re, im }]) => re !== 0 || im !== 0));
}

const termsOf = (polynomial: Quadratic, factor = real(1)): [number[], Pair][] =>
  [...polynomial].map(([key, value]) => [indicesOf(key), multiply(value, factor)]);

/** rⱼrₖ is its symmetric part plus iΩⱼₖ/2. */
function product(a: Quadratic, b: Quadratic): Quadratic {
  return collect(
    termsOf(a).flatMap(([j, x]) =>
      termsOf(b, x).flatMap(([k, value]): [number[], Pair][] => {
        const conjugates = j.length === 1 && k.length === 1 && (j[0]! ^ 1) === k[0];
        return [
          [[...j, ...k], value],
          [[], multiply(value, { re: 0, im: conjugates ? (k[0]! - j[0]!) / 2 : 0 })],
        ];
      }),
    ),
  );
}

function quadraticOf(model: Model, given: Written, highest: 1 | 2): Quadratic {
  const { field } = given;
  const refuse = ({ text }: Formula): never =>
    field.fail(
      `must be ${highest === 1 ? "linear" : "quadratic"} in the modes for a Gaussian model, but it holds ${text}`,
    );
  const value = (formula: Formula): Quadratic => {
    if (!model.holdsSystem(formula)) return collect([[[], evaluateNumber(formula, model.parameters, field)]]);
    if (formula.kind !== "call") {
      const { name, part = "" } = formula as Formula & { kind: "name" };
      const q = 2 * model.systemNames.indexOf(name);
      const parts: Record<string, [number[], Pair][]> = {
        "": [
          [[q], real(Math.SQRT1_2)],
          [[q + 1], { re: 0, im: Math.SQRT1_2 }],
        ],
        q: [[[q], real(1)]],
        p: [[[q + 1], real(1)]],
        n: [
          [[q, q], real(0.5)],
          [[q + 1, q + 1], real(0.5)],
          [[], real(-0.5)],
        ],
      };
      const own = Object.hasOwn(parts, part)
        ? collect(parts[part]!)
        : field.fail(`uses ${formula.text}, but a boson has only the parts q, p and n`);
      return degreeOf(own) > highest ? refuse(formula) : own;
    }
    const { name, args } = formula;
    // The whole product is named, not only the factor that makes it too high.
    const times = (a: Quadratic, b: Quadratic): Quadratic =>
      degreeOf(a) + degreeOf(b) > highest ? refuse(formula) : product(a, b);
    const [a, b] = args.map(value) as [Quadratic, Quadratic];
    if (name === "add" || name === "subtract")
      return collect([...termsOf(a), ...termsOf(b, real(name === "add" ? 1 : -1))]);
    if (name === "unaryMinus" || name === "unaryPlus") return collect(termsOf(a, real(name === "unaryPlus" ? 1 : -1)));
    if (name === "dag") return collect(termsOf(a).map(([indices, { re, im }]) => [indices, { re, im: -im }]));
    if (name === "multiply") return times(a, b);
    if (name === "divide" && degreeOf(b) === 0)
      return times(a, value({ ...formula, args: [{ kind: "number", value: 1, text: "1" }, args[1]!] }));
    const count = name === "pow" && degreeOf(b) === 0 ? (b.get("")?.re ?? 0) : NaN;
    return [0, 1, 2].includes(count)
      ? Array<Quadratic>(count)
          .fill(a)
          .reduce(times, collect([[[], real(1)]]))
      : refuse(formula);
  };
  return value(model.plain(given));
}

function hermitian(polynomial: Quadratic, field: Field): Quadratic {
  const skew = Math.max(0, ...[...polynomial.values()].map(({ im }) => Math.abs(im)));
  return skew > 1e-10 * Math.max(...[...polynomial.values()].map(({ re }) => Math.abs(re)), 0)
    ? field.fail(`must be Hermitian, but it differs from its adjoint by ${show(2 * skew)}`)
    : polynomial;
}

export interface GaussianProblem {
  readonly system: GaussianSystem;
  readonly initial: { readonly mean: number[]; readonly covariance: number[][] };
  readonly control?: ControlProblem;
  /** Each observable's mean, from the moments of a state. */
  readonly observe: Readonly<
    Record<
      string,
      { readonly hermitian: boolean; value(mean: readonly number[], covariance: readonly (readonly number[])[]): Pair }
    >
  >;
}

function initialMoments(model: Model, name: string): [q: number, p: number, variance: number] {
  const { form, field } = initialOf(model, name) ?? {};
  const value = field && form !== "amplitudes" ? model.number(written(field)) : real(0);
  if (form === "coherent") return [Math.SQRT2 * value.re, Math.SQRT2 * value.im, 1];
  if (form === "thermal")
    return value.re >= 0 && value.im === 0
      ? [0, 0, 2 * value.re + 1]
      : field!.fail(`must be at least 0, but it is ${field!.shown}`);
  return form === "amplitudes" || value.re !== 0
    ? field!.fail("must be level 0, coherent or thermal for a Gaussian model")
    : [0, 0, 1];
}

function controlOf(model: Model): ControlProblem | undefined {
  if (model.keys.control.isAbsent) return undefined;
  const { F, P, Q } = model.keys.control.fields("F", "P", "Q");
  const matrix = (field: Field): number[][] =>
    field.isList
      ? field.items().map((row) => row.items().map((entry) => model.real(written(entry))))
      : field.fail(`must be a matrix, as a list of rows, but it is ${field.shown}`);
  return { F: matrix(F), P: matrix(P), Q: matrix(Q) };
}

/** With `averaged`, a counter without feedback is taken as a lost channel, which leaves the master equation as it is. */
export function toGaussianProblem(model: Model, options: { averaged?: boolean } = {}): GaussianProblem {
  const { averaged = false } = options;
  const other = model.systems.find(({ kind }) => kind !== "boson");
  if (other) model.keys.systems.find([other.name]).fail(`is a ${other.kind}, but a Gaussian model has only bosons`);
  const indices = [...Array(2 * model.systems.length).keys()];
  const H = model.hamiltonian
    ? hermitian(quadraticOf(model, model.hamiltonian, 2), model.hamiltonian.field)
    : new Map<string, Pair>();
  const coefficients = (given: Written, role: string): Pair[] => {
    const linear = quadraticOf(model, given, 1);
    return [...indices.map(String), ""].map(
      (key) => (role === "feedback" ? hermitian(linear, given.field) : linear).get(key) ?? real(0),
    );
  };
  const realParts = (vector: readonly Pair[]): number[] => vector.map(({ re }) => re);
  const channels = model.channels.map((channel) => {
    const { feedback, detect, ...rest } = channelOf(model, channel, coefficients);
    const unseen = averaged && detect === "photon" && !feedback && !rest.bath?.number;
    return {
      ...rest,
      detect: unseen ? undefined : detect,
      feedback:
        feedback && ("x" in feedback ? { x: realParts(feedback.x), y: realParts(feedback.y) } : realParts(feedback)),
    };
  });
  const hamiltonian = indices.map((j) =>
    indices.map((k) => (H.get(`${Math.min(j, k)},${Math.max(j, k)}`)?.re ?? 0) * (j === k ? 2 : 1)),
  );
  const starts = model.systemNames.map((name) => initialMoments(model, name));
  const observe = model.observe.map(([name, given]) => {
    const terms = termsOf(quadraticOf(model, given, 2));
    const value = (mean: readonly number[], covariance: readonly (readonly number[])[]): Pair =>
      terms.reduce((total, [[j, k], { re, im }]) => {
        const moment = j === undefined ? 1 : k === undefined ? mean[j]! : mean[j]! * mean[k]! + covariance[j]![k]! / 2;
        return { re: total.re + re * moment, im: total.im + im * moment };
      }, real(0));
    return [name, { hermitian: terms.every(([, { im }]) => Math.abs(im) < 1e-14), value }] as const;
  });
  return {
    system: gaussianSystem({ hamiltonian, drive: indices.map((j) => H.get(`${j}`)?.re ?? 0), channels }),
    initial: {
      mean: starts.flatMap(([q, p]) => [q, p]),
      covariance: indices.map((j) => indices.map((k) => (j === k ? starts[j >> 1]![2] : 0))),
    },
    control: controlOf(model),
    observe: Object.fromEntries(observe),
  };
}
