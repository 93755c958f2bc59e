// What a master equation and a Hamiltonian must obey, whatever they follow from.
import {
  adjoint,
  isScalar,
  isSquare,
  number,
  partsOf,
  sum,
  symbolOf,
  unknownsIn,
  withUnknownsAs,
  type Equation,
  type Link,
  type Term,
} from "@qderive/meaning";
import { sameName, symbolsIn, treesIn } from "@qderive/syntax/internal";
import { says } from "../argument/cues.js";
import { isHamiltonian, type Said } from "../argument/facts.js";
import { levelsIn } from "../argument/levels.js";
import type { Worksheet } from "../argument/worksheet.js";
import type { Fault } from "../repairs/faults.js";

/** The package `report` has the words. */
export type PropertyFault =
  "trace-not-kept" | "hermiticity-not-kept" | "not-hermitian" | "against-commutator" | "against-record";

export interface Property {
  readonly fault: PropertyFault;
  /** The identities that say it of a step. The first is the one that the fault is named for. */
  readonly aim: (step: Equation) => Equation[];
  /** The edits that point to a slip. Others would as well turn an effective equation into a proper one. */
  readonly faults: readonly Fault[];
}

const OF_HERMITICITY: readonly Fault[] = [
  "sign",
  "missing-dagger",
  "extra-dagger",
  "raising-for-lowering",
  "missing-conjugate",
];
const OF_TRACE: readonly Fault[] = [...OF_HERMITICITY, "operator-order", "number", "constant-factor"];

/** A symbol that the step never writes with a dagger or a star is taken to be its own adjoint. */
function hermitianWhereUnmarked({ right }: Link): (term: Term) => Term {
  const marked = treesIn(right).flatMap((part) => (part.kind === "mark" ? symbolsIn(part) : []));
  const isUnmarked = (own: Term): boolean => {
    const { kind, written } = symbolOf(own) ?? {};
    return (
      (kind === "operator" || (kind === "complex" && !levelsIn(written!))) &&
      !marked.some((name) => written && sameName(name, written))
    );
  };
  return (term) => withUnknownsAs(term, (own) => (isUnmarked(own) ? sum(own, adjoint(own)) : undefined));
}

export function propertiesOf(step: Equation, { passage, link }: Said, sheet: Worksheet): Property[] {
  const plain = hermitianWhereUnmarked(link);
  const isHermitian = ({ right }: Equation): Equation => ({ left: plain(right), right: adjoint(plain(right)) });
  const name = symbolOf(step.left)?.written;
  if (says(passage, "improper") || isScalar(step.right.shape) || !isSquare(step.right.shape)) return [];
  if (isHamiltonian(step.left) && !/eff|n[hH]|nH/.test(name!.index.text + name!.label.text))
    return [{ fault: "not-hermitian", aim: (own) => [isHermitian(own)], faults: OF_HERMITICITY }];
  const states = unknownsIn(step.left).map(symbolOf);
  const [state] = states;
  const isMaster =
    state?.kind === "state" &&
    states.every((own) => own === state) &&
    unknownsIn(step.left).some(({ op }) => op === "rate");
  const others = [...step.right.free].filter((own) => own.kind === "state" && own !== state);
  const isEffective = partsOf(step.right).some((part: Term) => part.op === "adjoint" && isHamiltonian(part.args[0]));
  if (!isMaster || others.length > 0 || isEffective || state.written!.accents.length > 0 || state.written!.label.text)
    return [];
  const keepsTrace = ({ right }: Equation): Equation => ({
    left: sheet.formula("\\mathrm{Tr}(A)", { A: plain(right) }) ?? number(0),
    right: number(0),
  });
  return [
    { fault: "trace-not-kept", aim: (own) => [keepsTrace(own), isHermitian(own)], faults: OF_TRACE },
    { fault: "hermiticity-not-kept", aim: (own) => [isHermitian(own)], faults: OF_HERMITICITY },
  ];
}
