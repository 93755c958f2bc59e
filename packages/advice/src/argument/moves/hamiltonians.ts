// New Hamiltonians from old ones: in another frame, without fast terms, or without a far level.
import {
  adjoint,
  bracket,
  constant,
  difference,
  exp,
  isScalar,
  mapEquation,
  negate,
  newVariable,
  number,
  partsOf,
  power,
  product,
  sum,
  variableTerm,
  withRotatingTermsOnly,
  type Derivation,
  type Term,
} from "@qderive/meaning";
import { isHamiltonian, type Fact } from "../facts.js";
import type { Worksheet } from "../worksheet.js";
import type { Move, Situation } from "./move.js";

export function hamiltoniansIn(facts: readonly Fact[], count: number): Fact[] {
  return facts
    .filter(({ subject }) => isHamiltonian(subject))
    .slice(-count)
    .toReversed();
}

/** a†a + σ_z/2 over all the systems of a term. */
function excitations(term: Term, sheet: Worksheet): Term {
  const counts = [...term.free].flatMap((own) => {
    if (own.kind === "boson" && own.written) return [product(adjoint(variableTerm(own)), variableTerm(own))];
    return own.kind === "qubit" ? (sheet.formula("\\sigma_z/2") ?? []) : [];
  });
  return sum(...counts);
}

/** H becomes U†HU − iħU†U̇, perhaps up to a constant. */
export function* frames({ step, facts, sheet, isCued }: Situation): Generator<Move> {
  if (!isHamiltonian(step.left) || !isCued("frame")) return;
  const { motion } = sheet;
  const now = variableTerm(motion.now);
  const isUnitary = ({ subject, equation }: Fact): boolean =>
    subject?.op === "variable" &&
    /^[URVT]$/.test(subject.variable.written?.letter ?? "") &&
    !isScalar(equation.right.shape);
  const stated = facts.findLast(isUnitary);
  const generic = variableTerm(newVariable("#any", "operator"));
  for (const old of hamiltoniansIn(facts, 2)) {
    const before = old.equation.right;
    const hbar = [...before.free].find(({ name }) => name === "\\hbar");
    const unit = hbar ? variableTerm(hbar) : number(1);
    const inExponents = partsOf(before).flatMap((part) => (part.op === "exp" ? [...part.free] : []));
    const frequencies = [...new Set([...inExponents, ...before.free])].filter(
      ({ written }) => written?.letter === "\\omega",
    );
    const turns = stated
      ? [stated.equation.right, adjoint(stated.equation.right)]
      : frequencies
          .slice(0, 3)
          .map((own) => exp(product(negate(constant("i")), variableTerm(own), now, excitations(before, sheet))));
    for (const turn of turns) {
      const moved = ({ apply }: Derivation): Term => {
        const unitary = apply(turn);
        return product(
          adjoint(unitary),
          difference(
            product(apply(before), unitary),
            product(constant("i"), apply(unit), motion.atRest(motion.rate(unitary))),
          ),
        );
      };
      const move = { name: "frame", givesName: true, premises: stated ? [old, stated] : [old] } as const;
      yield { ...move, aim: ({ right }, derivation) => [{ left: moved(derivation), right: derivation.apply(right) }] };
      if (stated)
        yield {
          ...move,
          aim: ({ right }, derivation) => [
            mapEquation({ left: moved(derivation), right: derivation.apply(right) }, (side) =>
              bracket(side, generic, -1),
            ),
          ],
        };
    }
  }
}

export function* rotatingWaves({ step, said, facts, sheet, isCued }: Situation): Generator<Move> {
  if (isScalar(step.right.shape) && !step.left.free.has(sheet.motion.now) && step.left.op !== "rate") return;
  if (!isCued("rotating-wave") && said.link.relation !== "\\approx") return;
  for (const old of isHamiltonian(step.left) ? hamiltoniansIn(facts, 2) : [undefined])
    for (const manner of ["time", "exchange", "pairs"] as const) {
      const aim: Move["aim"] = ({ left, right }, { apply }) => [
        {
          left: withRotatingTermsOnly(apply(old?.equation.right ?? left), manner, sheet.motion.now),
          right: apply(right),
        },
      ];
      yield { name: "rotating-wave", givesName: old !== undefined, aim, premises: old ? [old] : [] };
    }
}

/** The kets of the one system with a few levels. */
export function levelKets(sheet: Worksheet): Term[] {
  const { hasQubit, labels } = sheet.notation.levels;
  return (hasQubit ? ["e", "g"] : labels).flatMap((own) => sheet.formula(`|${own}\\rangle`) ?? []);
}

/** Without a far level k, H becomes H − H|k⟩⟨k|H / ⟨k|H|k⟩. */
export function* eliminations({ step, facts, sheet, isCued }: Situation): Generator<Move> {
  if (!isHamiltonian(step.left) || sheet.notation.levels.labels.length < 3) return;
  const [far, other] = levelKets(sheet).filter((ket) => !partsOf(step.right).includes(ket));
  for (const old of far && !other ? hamiltoniansIn(facts, 2) : []) {
    const aim: Move["aim"] = ({ right }, { apply }) => {
      const column = product(apply(old.equation.right), far!);
      const shift = product(power(product(adjoint(far!), column), -1), column, adjoint(column));
      return [{ left: difference(apply(old.equation.right), shift), right: apply(right) }];
    };
    yield { name: "adiabatic", aim, premises: [old], givesName: true, isUncued: !isCued("result") };
  }
}
