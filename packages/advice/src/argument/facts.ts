// What a statement gives an argument to work with.
import {
  entrywise,
  equationsOf,
  ifMeaningful,
  isCall,
  isolated,
  isScalar,
  symbolOf,
  unknownsIn,
  withoutRates,
  type Equation,
  type Link,
  type Motion,
  type Origin,
  type Term,
  type Variable,
} from "@qderive/meaning";
import type { Display, Name, Tree } from "@qderive/syntax/internal";

/** A relation of the document, in its place. */
export interface Said {
  readonly link: Link;
  readonly formula: Display;
  /** Counts the sections before it. */
  readonly section: number;
  /** The words since the display before, and the last sentence of them, in small letters. */
  readonly passage: string;
  readonly sentence: string;
  /** Counts the statements before it. */
  readonly order: number;
  /** The formulas of that passage that are no relations, and the symbols that it calls small or large. */
  readonly mentions: readonly Tree[];
  readonly scales: readonly { readonly name: Name; readonly isLarge: boolean }[];
  /** Its formulas x → a. */
  readonly limits: readonly Link[];
  /** The symbols that the passage calls negative, as LaTeX. */
  readonly negative: readonly string[];
  /** Set where it only picks a case, as η = 1 does. */
  readonly isCase?: boolean;
  /** Set where it is not written as a formula, but said in words. */
  readonly isImplied?: boolean;
}

/** What holds without being stated. The package `report` has the words. */
export type Law =
  | "mean"
  | "picture"
  | "heisenberg"
  | "langevin"
  | "von-neumann"
  | "schroedinger"
  | "elements"
  | "unit-trace"
  | "quiet-inputs"
  | "moments"
  | "white-noise"
  | "factorised"
  | "gaussian"
  | "vacuum"
  | "not-random"
  | "in-ket"
  | "analogue"
  | "initial-value";

export interface Fact {
  readonly equation: Equation;
  /** The unknown that it gives, where its left side is one. */
  readonly subject?: Term;
  /** The arguments of its subject, where it holds for every value of them. */
  readonly parameters?: readonly Variable[];
  /** The unknowns in which it writes a subject that was there before, as the x, y and z of a Bloch vector. */
  readonly parts?: readonly Term[];
  /** Later facts are tried first. */
  readonly order: number;
  readonly said?: Said;
  /** Set where it is the statement with a slip put right. */
  readonly isMended?: boolean;
  /** Set where it is one entry of a statement about matrices. */
  readonly isEntry?: boolean;
  /** Set where the model has changed since. */
  readonly isOutdated?: boolean;
  readonly law?: Law;
  /** The matrices and maps that it was read with. */
  readonly origins?: readonly Origin[];
}

/** A law is tried after every statement. */
export const LAW_ORDER = -2;

export function law(name: Law, subject: Term, value: Term, more: Partial<Fact> = {}): Fact {
  return { law: name, equation: { left: subject, right: value }, subject, order: LAW_ORDER, ...more };
}

/** The unknowns of a term with those inside them: the x of ẋ, of ⟨x⟩ and of x(0). */
export function unknownsWithin(...terms: readonly Term[]): Term[] {
  const all = new Set(unknownsIn(...terms));
  for (const unknown of all) for (const inner of unknownsIn(...unknown.args)) all.add(inner);
  return [...all];
}

function parametersOf(subject: Term, { right }: Equation): Variable[] | undefined {
  const parameters = (isCall(subject) ? subject.args.slice(1) : []).map((own) =>
    own.op === "variable" && right.free.has(own.variable) && !own.variable.written?.index.text
      ? own.variable
      : undefined,
  );
  return parameters.length > 0 && parameters.every((own) => own !== undefined) ? parameters : undefined;
}

/** `seen` has the unknowns of all earlier statements. */
export function factsOf(
  written: Equation,
  base: Omit<Fact, "equation">,
  motion: Motion,
  seen: ReadonlySet<Term>,
): Fact[] {
  return (ifMeaningful(() => entrywise(written).flatMap((own) => equationsOf(own, motion))) ?? []).map((equation) => {
    const solved =
      isolated(equation) ??
      (equation.left.op === "number" ? isolated({ left: equation.right, right: equation.left }) : undefined);
    const subject = solved?.left;
    if (!solved || !subject) return { ...base, equation };
    const isSplit = subject.op === "variable" && (!isScalar(subject.shape) || seen.has(subject));
    const isPart = (own: Term): boolean =>
      own.op === "variable" && motion.moves(own) && symbolOf(own) !== symbolOf(withoutRates(subject));
    const parts = isSplit && motion.moves(subject) ? unknownsIn(solved.right).filter(isPart) : [];
    return { ...base, equation: solved, subject, parameters: parametersOf(subject, solved), parts };
  });
}

/** Whether a fact gives something that moves as a function of the time. */
export function isSolution({ subject, equation }: Fact, motion: Motion): boolean {
  return (
    subject !== undefined &&
    subject.op !== "rate" &&
    motion.moves(subject) &&
    equation.right.free.has(motion.now) &&
    !isHamiltonian(subject)
  );
}

export function isHamiltonian(unknown: Term | undefined): boolean {
  return unknown?.op === "variable" && unknown.variable.written?.letter === "H" && !isScalar(unknown.shape);
}

/** Whether the words before a statement refer to another by its label. */
export function cites({ passage }: Said, { formula }: Said): boolean {
  const cited = [...passage.matchAll(/\\ref\{([^}]*)\}/g)].flatMap(([, labels]) => labels!.split(/, ?/));
  return formula.labels.some((own) => cited.includes(own.toLowerCase().replace(/[*_~]+/g, " ")));
}
