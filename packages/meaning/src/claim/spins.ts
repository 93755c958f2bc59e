// |j, m⟩. Each multiplet that a claim names gets its own levels of an oscillator, and the spin becomes its matrix there:
// J_z|j, m⟩ = m|j, m⟩ and J₊|j, m⟩ = √(j(j + 1) − m(m + 1)) |j, m + 1⟩.
import { levelKet } from "../elaborate/elements.js";
import { problem } from "../problem.js";
import { adjoint, constant, difference, integerOf, number, power, product, sum } from "../terms/build.js";
import type { Axis, Term } from "../terms/term.js";
import { partsOf, rewrite } from "../terms/traverse.js";
import { newVariable, type Variable } from "../terms/variable.js";
import { upFrom, type Sides } from "./indices.js";
import { withinBases } from "./levels.js";

const LARGEST_TWICE = 8;

function twice(value: Term): number | undefined {
  return integerOf(product(number(2), value));
}

/** Whether m is one of −j, …, j. */
export function isProjection(j: Term, m: Term): boolean {
  const [size, own] = [twice(j), twice(m)];
  return size !== undefined && own !== undefined && Math.abs(own) <= size && (size - own) % 2 === 0;
}

function withOneSpin(sides: Sides, spin: Variable): Sides {
  const kets = partsOf(...sides).filter((part) => part.op === "spin-ket" && part.variable === spin);
  const sizes = [...new Set(kets.map(({ args }) => twice(args[0]!)!))];
  const isLabel = ({ args: [j, m] }: Term): boolean => (twice(j!)! - twice(m!)!) % 2 === 0;
  if (!kets.every(isLabel) || sizes.some((size) => size < 0 || size > LARGEST_TWICE)) throw problem("ket-label");
  const system = newVariable(`\\mathrm{levels}_{${spin.name}}`, "boson", { factor: spin.factor });
  const states = sizes.flatMap((size) => upFrom(0, size + 1).map((k) => ({ size, m: 2 * k - size })));
  const dyads = (weight: (size: number, m: number) => Term, rise: number): Term =>
    sum(
      ...states.flatMap(({ size, m }, at) =>
        m + 2 * rise > size
          ? []
          : [product(weight(size, m), levelKet(system, at + rise), adjoint(levelKet(system, at)))],
      ),
      product(number(0), levelKet(system, 0), adjoint(levelKet(system, 0))),
    );
  const raising = dyads((size, m) => power(number(size * (size + 2) - m * (m + 2), 4), 1, 2), 1);
  const components: Record<Axis, Term> = {
    "+": raising,
    "-": adjoint(raising),
    x: product(number(1, 2), sum(raising, adjoint(raising))),
    y: product(number(1, 2), constant("i"), difference(adjoint(raising), raising)),
    z: dyads((_, m) => number(m, 2), 0),
  };
  const replaced = (side: Term): Term =>
    rewrite(side, (part) => {
      if (part.op === "component" && part.variable === spin) return components[part.axis];
      if (part.op === "trace" && part.systems.includes(spin)) throw problem("ket-label");
      if (part.op !== "spin-ket" || part.variable !== spin) return undefined;
      const at = states.findIndex(({ size, m }) => size === twice(part.args[0]!) && m === twice(part.args[1]!));
      // One step beyond the end of a multiplet there is nothing.
      return product(number(Number(at >= 0)), levelKet(system, Math.max(at, 0)));
    });
  return withinBases([{ system }], states.length)([replaced(sides[0]), replaced(sides[1])]);
}

export function withSpinsWrittenOut(sides: Sides): Sides {
  const spins = new Set(partsOf(...sides).flatMap((part) => (part.op === "spin-ket" ? [part.variable] : [])));
  return [...spins].reduce(withOneSpin, sides);
}
