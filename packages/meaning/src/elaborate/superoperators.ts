// 𝒟, ℋ, and sums, products, powers and exponentials of superoperators.
import { problem } from "../problem.js";
import { isTerm, type Meaning, type Scope, type Superoperator } from "../scope.js";
import { adjoint, bracket, difference, number, product, requireSquare, sum, variableTerm } from "../terms/build.js";
import { isScalar, tensorFactors } from "../terms/shape.js";
import { makeTerm, type Term } from "../terms/term.js";
import { MAIN, newVariable } from "../terms/variable.js";
import { standIn } from "./templates.js";
import { traceOver } from "./tensor.js";

/** 𝒟[c]ρ = cρc† − ½{c†c, ρ}; its adjoint has c†Xc in place of cXc†. */
export function dissipator(c: Term, heisenberg: boolean): Superoperator {
  const dagger = adjoint(requireSquare(c, { argumentOf: "𝒟" }));
  const [left, right] = heisenberg ? [dagger, c] : [c, dagger];
  return {
    sample: c,
    apply: (rho) => difference(product(left, rho, right), product(number(1, 2), bracket(product(dagger, c), rho, 1))),
  };
}

/** ℋ[c]ρ = cρ + ρc† − Tr[cρ + ρc†] ρ. */
export function innovation(c: Term, scope: Scope): Superoperator {
  requireSquare(c, { argumentOf: "ℋ" });
  return {
    sample: c,
    apply(rho) {
      const linear = sum(product(c, rho), product(rho, adjoint(c)));
      return difference(linear, product(traceOver(linear, tensorFactors(linear.shape), scope), rho));
    },
  };
}

/** Beside superoperators, a scalar or an operator multiplies from the left. */
export function applyTo(meaning: Meaning, operand: Term): Term {
  return isTerm(meaning) ? product(meaning, operand) : meaning.apply(operand);
}

function lifted(parts: readonly Meaning[], apply: (operand: Term) => Term): Superoperator {
  const maps = parts.filter((part): part is Superoperator => !isTerm(part));
  return {
    apply,
    greedy: maps.some(({ greedy }) => greedy),
    sample: maps.find(({ sample }) => sample && !isScalar(sample.shape))?.sample,
  };
}

export function sumOf(parts: readonly Meaning[]): Meaning {
  return parts.every(isTerm)
    ? sum(...parts)
    : lifted(parts, (operand) => sum(...parts.map((part) => applyTo(part, operand))));
}

/** The last one acts first. */
export function compose(parts: readonly Meaning[]): Meaning {
  return parts.every(isTerm)
    ? product(...parts)
    : lifted(parts, (operand) => parts.reduceRight<Term>((value, part) => applyTo(part, value), operand));
}

function functionOfMap(op: "flow" | "resolvent", map: Superoperator): Superoperator {
  if (map.greedy) throw problem("exponential-of-derivative");
  return lifted([map], (operand) => {
    const { shape } = map.apply(operand);
    const stand = standIn({ ...operand, shape });
    return makeTerm({ op, bound: stand.variable }, [map.apply(stand), operand], shape);
  });
}

export function exponentialMap(generator: Superoperator): Superoperator {
  return functionOfMap("flow", generator);
}

export function inverseMap(map: Superoperator): Superoperator {
  return functionOfMap("resolvent", map);
}

/** An arbitrary state for superoperators to be compared on. States span all operators. */
export function arbitraryOperand(maps: readonly Meaning[]): Term {
  const { sample } = lifted(maps, (operand) => operand);
  const [factor = MAIN, ...others] = sample ? tensorFactors(sample.shape) : [];
  if (others.length > 0 || sample?.shape.array) throw problem("superoperators-on-factors");
  return variableTerm(newVariable("\\bullet", "state", { factor }));
}
