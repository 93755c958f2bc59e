// Pieces of LaTeX that know how tightly they bind.
import { joinFactors, joinSum, scalarFactor, type Scalar, type Signed } from "@qderive/symbolic/internal";

export interface Printed {
  readonly latex: string;
  readonly binding: "sum" | "product" | "power" | "symbol";
  /** The adjoint of a symbol, where that has a spelling of its own. */
  readonly adjoint?: string;
}

export const symbol = (latex: string, adjoint?: string): Printed => ({ latex, binding: "symbol", adjoint });
export const asFactor = ({ latex, binding }: Printed): string => (binding === "sum" ? `(${latex})` : latex);
export const asBase = ({ latex, binding }: Printed): string =>
  binding === "symbol" && !latex.includes("^") ? latex : `(${latex})`;

export function dagger(own: Printed): Printed {
  return own.adjoint ? symbol(own.adjoint, own.latex) : { latex: `${asBase(own)}^\\dagger`, binding: "power" };
}

export function product(...factors: Printed[]): Printed {
  if (factors.length <= 1) return factors[0] ?? symbol("1");
  // A dot keeps digits apart, and keeps a time in brackets from reading as an argument.
  const joint = (next: string): string =>
    /^(\d|\\frac\{\d+\}\{\d|\([^()]*\bt(\b|_)|\(\d[\d.]*\))/.test(next) ? " \\cdot " : " ";
  return { latex: factors.map(asFactor).reduce((all, next) => all + joint(next) + next), binding: "product" };
}

/** weight · text, as the terms of a sum: none if the weight is zero. */
export function weighted(weight: Scalar, text: string): Signed[] {
  if (weight.isZero) return [];
  const { negative, text: factor } = scalarFactor(weight);
  return [{ negative, text: factor && text ? joinFactors([factor, text]) : factor || text }];
}

export const plus = (text: string): Signed[] => [{ negative: false, text }];
export const minus = (text: string): Signed[] => [{ negative: true, text }];
export const total = (...terms: Signed[][]): string => joinSum(terms.flat());

/** A sum times what follows it, such as an increment. */
export function times(terms: readonly Signed[], after: string): Signed[] {
  if (terms.length > 1) return plus(`\\left(${joinSum(terms)}\\right)${after}`);
  return terms.map(({ negative, text }) => ({ negative, text: text ? `${text}\\,${after}` : after }));
}

export const mean = (latex: string): string => `\\langle ${latex}\\rangle`;

export function matrix(rows: readonly (readonly string[])[]): string {
  return `\\begin{pmatrix}${rows.map((row) => row.join(" & ")).join(" \\\\ ")}\\end{pmatrix}`;
}
