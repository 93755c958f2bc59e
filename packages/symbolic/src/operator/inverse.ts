import { NoInverseError, UnsupportedError } from "../errors.js";
import { context } from "../scalar/context.js";
import { Scalar } from "../scalar/scalar.js";
import { findClosure, longestMinimalPolynomial } from "./closure.js";
import { exponential } from "./exponential.js";
import { operatorToLatex } from "./latex.js";
import { compareLetters, generic, letter, type Letter } from "./letter.js";
import { MAIN, Operator } from "./operator.js";
import { admitInverse, assumeOperatorZero } from "./relations.js";
import { isSingular } from "./singular.js";

function invertible(operator: Operator): string {
  return `${operatorToLatex(operator)} is invertible`;
}

function invertLetter(one: Letter): Operator | undefined {
  if (one.kind === "exp") return exponential(one.argument.negate());
  if (one.kind === "inverse") return one.argument;
  if (one.kind !== "generic" || one.is === "projector") return undefined;
  if (one.is !== "unitary" && !one.inverted) {
    context.used.add(invertible(Operator.letters([generic(one.name, one.is)])));
    admitInverse(one);
  }
  return Operator.letters([generic(one.name, one.is, { ...one, inverted: !one.inverted })]);
}

/** From the minimal polynomial: X⁻¹ = −(p₁ + p₂X + …)/p₀. */
function polynomialInverse(operator: Operator): Operator | undefined {
  const closure = findClosure(Operator.one, (power) => power.times(operator), longestMinimalPolynomial(operator));
  if (!closure) return undefined;
  const [constant, ...others] = closure.polynomial;
  if (constant!.isZero) throw new NoInverseError(operatorToLatex(operator));
  return Operator.sum(others.map((weight, k) => closure.iterates[k]!.scale(weight))).scale(
    constant!.inverse().negate(),
  );
}

/** A new letter Y, with XY = YX = 1. */
function adjoinInverse(operator: Operator): Operator {
  const [factor, ...others] = operator.factors;
  if (others.length > 0) throw new UnsupportedError("an inverse couples tensor factors");
  const lead = operator.local.reduce((a, b) => (compareLetters(b[1], a[1]) > 0 ? b : a))[0];
  const scale = lead.asNumber ? lead.inverse() : Scalar.one;
  const argument = operator.moved(() => MAIN).scale(scale);
  if (isSingular(argument)) throw new NoInverseError(operatorToLatex(operator));
  const added = Operator.letters([letter({ kind: "inverse", argument })]);
  context.used.add(invertible(operator));
  for (const product of [argument.timesFreely(added), added.timesFreely(argument)])
    assumeOperatorZero(product.minus(Operator.one), "");
  return added.moved(() => factor!).scale(scale);
}

export function inverse(operator: Operator): Operator {
  const scalar = operator.asScalar;
  if (scalar) return Operator.scalar(scalar.inverse());
  return context.memo(`inverse ${operator.key}`, () => {
    if (operator.terms.size === 1) {
      const [word, coefficient] = operator.list[0]!;
      const inverses = word.flatMap(([factor, letters]) =>
        letters.toReversed().map((one) => invertLetter(one)?.moved(() => factor)),
      );
      if (inverses.every((part) => part !== undefined)) return Operator.product(inverses).scale(coefficient.inverse());
    }
    return polynomialInverse(operator) ?? adjoinInverse(operator);
  });
}
