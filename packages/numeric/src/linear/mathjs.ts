// The two mathjs types of the API. Only what they need is built, since all of mathjs takes seconds to load.
import {
  complexDependencies,
  create,
  matrixDependencies,
  type Complex,
  type MathJsInstance,
  type Matrix,
} from "mathjs";

export type { Complex, Matrix as MathjsMatrix };

/** The complex number re + i·im, as plain data. */
export interface Pair {
  readonly re: number;
  readonly im: number;
}

/** A number, or anything with `re` and `im`, such as a mathjs complex number. */
export type ComplexLike = number | { readonly re: number; readonly im: number };

let instance: MathJsInstance | undefined;

function mathjs(): MathJsInstance {
  return (instance ??= create({ complexDependencies: complexDependencies!, matrixDependencies: matrixDependencies! }));
}

export function complex(re: number, im = 0): Complex {
  return mathjs().complex(re, im);
}

export function mathjsMatrix(rows: (number | Complex)[][]): Matrix {
  return mathjs().matrix(rows) as Matrix;
}

export function partsOf(value: ComplexLike): [re: number, im: number] {
  return typeof value === "number" ? [value, 0] : [value?.re, value?.im];
}
