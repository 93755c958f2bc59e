// What a statement must agree with, although it does not follow from it.
import {
  bracket,
  componentTerm,
  constant,
  difference,
  equationsOf,
  isolated,
  isZero,
  number,
  power,
  product,
  quotient,
  symbolOf,
  withUnknownsAs,
  type Equation,
  type Term,
  type Variable,
} from "@qderive/meaning";
import type { Fact } from "../argument/facts.js";
import { recent } from "../argument/moves/move.js";
import type { Worksheet } from "../argument/worksheet.js";
import type { Fault } from "../repairs/faults.js";
import type { Property } from "./properties.js";

const OF_SIZE: readonly Fault[] = [
  "missing-root",
  "extra-root",
  "number",
  "constant-factor",
  "parameter-factor",
  "extra-factor",
];
const RECORDS = /^[yYRrJIQ]$/;

/** Quadratures that are made of a mode obey the commutator that was stated for them. */
function withCommutator({ left }: Equation, facts: readonly Fact[]): Property[] {
  if (left.op !== "component" || left.variable.kind !== "canonical" || left.axis !== "y") return [];
  const position = facts.findLast(({ subject }) => subject === componentTerm(left.variable, "x", ...left.args));
  const isOfMode = position && [...position.equation.right.free].some(({ kind }) => kind === "boson");
  const aim = ({ right }: Equation): Equation[] => [
    { left: bracket(position!.equation.right, right, -1), right: product(constant("i"), ...left.args) },
  ];
  return isOfMode ? [{ fault: "against-commutator", aim, faults: ["sign", ...OF_SIZE.slice(0, 4)] }] : [];
}

/** The coefficients of dt and of a noise, in the changes of a state and of a record. */
function partsIn(
  equations: readonly Equation[],
  isWanted: (variable: Variable) => boolean,
  noise?: Variable,
): Equation | undefined {
  return equations.findLast(
    ({ left }) =>
      left.op === "rate" && left.noise === noise && left.args[0]!.op === "variable" && isWanted(symbolOf(left)!),
  );
}

/**
 * With dy = m dt + b dW, the noise of the state is L(ρ) − (m/b)ρ for a linear L. So m/b is Tr of N(ρ) − N(2ρ)/2, where
 * N is that noise. Its sign is a convention.
 */
function withRecord(step: Equation, facts: readonly Fact[], sheet: Worksheet): Property[] {
  const { motion } = sheet;
  const isRecord = ({ written }: Variable): boolean => RECORDS.test(written?.letter ?? "");
  const isMixed = ({ kind }: Variable): boolean => kind === "state";
  const [noise, other] = motion.noises.filter((own) => own.kind === "wiener" && step.right.free.has(own));
  if (!noise || other) return [];
  const near = recent(facts, 2)
    .reverse()
    .map(({ equation }) => equation);
  const aim = (written: Equation): Equation[] => {
    const own = equationsOf(written, motion).flatMap((part) => isolated(part) ?? []);
    const all = [...near, ...own];
    const hasOtherNoise = all.some(
      ({ left, right }) => left.op === "rate" && left.noise && left.noise !== noise && !isZero(right),
    );
    const [kick, signal, size] = [partsIn(all, isMixed, noise), partsIn(all, isRecord), partsIn(all, isRecord, noise)];
    if (
      !kick ||
      isZero(kick.right) ||
      hasOtherNoise ||
      !signal ||
      !size ||
      isZero(size.right) ||
      motion.varies(size.right) ||
      ![kick, size].some((part) => own.includes(part))
    )
      return [];
    const state = kick.left.args[0]!;
    const trace = (term: Term): Term => sheet.formula("\\mathrm{Tr}(A)", { A: term }) ?? term;
    const at = (term: Term, value: Term): Term =>
      withUnknownsAs(term, (part) =>
        part === state ? value : part.op === "mean" ? trace(product(part.args[0]!, value)) : undefined,
      );
    const gain = trace(
      difference(at(kick.right, state), product(number(1, 2), at(kick.right, product(number(2), state)))),
    );
    return [{ left: power(gain, 2), right: power(quotient(at(signal.right, state), size.right), 2) }];
  };
  return aim(step).length > 0 ? [{ fault: "against-record", aim, faults: OF_SIZE }] : [];
}

export function agreements(step: Equation, facts: readonly Fact[], sheet: Worksheet): Property[] {
  return [...withCommutator(step, facts), ...withRecord(step, facts, sheet)];
}
