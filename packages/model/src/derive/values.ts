// Exact scalars at the numbers of a model.
import { primitives, UNIT, type Atom, type Polynomial, type Scalar } from "@qderive/symbolic/internal";
import { multiply, real, scalarFunctions, type Pair } from "../scalars.js";

/** The value of each symbol, by its LaTeX name, at a time. */
export type Values = ReadonlyMap<string, (time: number) => Pair>;

const apply = (name: string, ...args: Pair[]): Pair => scalarFunctions.get(name)![1](...args);

function powerAt(atom: Atom, exponent: number, values: Values, time: number): Pair {
  if (atom.kind === "exp") return apply("exp", multiply(real(exponent), valueAt(atom.argument, values, time)));
  if (atom.kind === "opaque") throw new TypeError(`${atom.latex()} has no value`);
  const base =
    atom.kind === "root"
      ? polynomialAt(atom.base, values, time)
      : atom.kind === "symbol"
        ? apply(atom.conjugated ? "conj" : "unaryPlus", values.get(atom.name)!(time))
        : apply(primitives[atom.name].plainName, valueAt(atom.argument, values, time));
  return apply("pow", base, real(exponent));
}

function polynomialAt({ terms }: Polynomial, values: Values, time: number): Pair {
  return terms
    .map(([{ powers }, { re, im, denominator }]) =>
      powers.reduce((value, [atom, units]) => multiply(value, powerAt(atom, units / UNIT, values, time)), {
        re: Number(re) / Number(denominator),
        im: Number(im) / Number(denominator),
      }),
    )
    .reduce((a, b) => apply("add", a, b), real(0));
}

export function valueAt({ numerator, denominator }: Scalar, values: Values, time = 0): Pair {
  return denominator.reduce(
    (value, [base, count]) => multiply(value, apply("pow", polynomialAt(base, values, time), real(-count))),
    polynomialAt(numerator, values, time),
  );
}
