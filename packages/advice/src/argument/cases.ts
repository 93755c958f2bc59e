// The special values, such as η = 1 or "on resonance", that a step may be meant under.
import { isOfSort, symbolOf, type Equation, type Scope, type Term } from "@qderive/meaning";
import { nameToLatex, parseFormula, type Tree } from "@qderive/syntax/internal";
import { valuesInWords } from "./cues.js";
import { factsOf, unknownsWithin, type Fact, type Said } from "./facts.js";
import type { Worksheet } from "./worksheet.js";

interface Stated {
  readonly said: Said;
  readonly scope: Scope;
  readonly facts: readonly Fact[];
}

/** How many values from before the last display are tried one by one. */
const MOST_EARLIER = 3;

export function distinct(sets: readonly Fact[][]): Fact[][] {
  const keys = sets.map((own) => own.map(({ order, subject }) => `${order} ${subject!.id}`).join());
  return sets.filter((_, place) => keys.indexOf(keys[place]!) === place);
}

/** The latest first. */
function valuesIn(statements: readonly Stated[]): Fact[] {
  return statements.flatMap(({ said, facts }) => (said.isCase ? facts.filter(({ subject }) => subject) : [])).reverse();
}

export class Cases {
  private readonly special = new Map<Said, Term[]>();

  constructor(
    private readonly statements: readonly Stated[],
    private readonly sheet: Worksheet,
  ) {}

  /** The statements before a formula: those up to the last display, and those since. */
  private before({ formula }: Said): [far: Stated[], near: Stated[]] {
    const all = this.statements.slice(
      0,
      this.statements.findIndex(({ said }) => said.formula === formula),
    );
    const start = all.findLastIndex(({ said }) => !said.formula.inline) + 1;
    return [all.slice(0, start), all.slice(start)];
  }

  /** The symbols that the words before a displayed statement give special values. */
  specialised(said: Said): Term[] {
    if (!this.special.has(said)) {
      const subjects = said.formula.inline ? [] : valuesIn(this.before(said)[1]).map(({ subject }) => subject!);
      this.special.set(
        said,
        subjects.filter((own) => own.op === "variable" && own.variable.name !== "\\hbar"),
      );
    }
    return this.special.get(said)!;
  }

  /** "On resonance" and "at zero frequency", for symbols that the step no longer writes. */
  private inWords(words: string, { said, scope }: Stated, { left, right }: Equation): Fact[] {
    const names = scope.facts.declared
      .filter(
        ({ variable }) => isOfSort(variable.kind, "scalar") && !left.free.has(variable) && !right.free.has(variable),
      )
      .map(({ name }) => nameToLatex(name));
    return valuesInWords(words, names).flatMap((latex) => {
      const [name, value] = latex.split(" = ").map((own) => parseFormula(own)) as [Tree, Tree];
      const link = { left: name, relation: "=", right: value };
      const equation = this.sheet.read(link);
      const base = { order: this.statements.length, said: { ...said, link, isCase: true, isImplied: true } };
      return equation ? factsOf(equation, base, this.sheet.motion, new Set()) : [];
    });
  }

  /** The values that the words before a step name, and then those of its section that it may still be under. */
  setsAt(at: number, step: Equation): Fact[][] {
    const stated = this.statements[at]!;
    const { formula, section, passage } = stated.said;
    const { now } = this.sheet.motion;
    const [far, close] = this.before(stated.said);
    const trailing = this.statements.filter(({ said }) => said.formula === formula);
    const near = valuesIn([...close, ...trailing]).filter(
      ({ subject }) => symbolOf(subject!) !== now || !step.right.free.has(now),
    );
    const worded = this.inWords(passage, stated, step).filter(
      (own) => !near.some(({ subject }) => subject === own.subject),
    );
    const passages = [...far, ...close].flatMap(({ said }) => (said.section === section ? said.passage : []));
    const standing = this.inWords([...new Set(passages)].join(". "), stated, step);
    const written = unknownsWithin(step.right);
    const lasts = ({ said, subject }: Fact): boolean =>
      said!.section === section ||
      said!.passage.includes("throughout") ||
      symbolOf(subject!)?.name === "\\hbar" ||
      subject!.op === "applied";
    const earlier = valuesIn(far).filter(
      (own) => lasts(own) && !written.includes(own.subject!) && own.subject !== step.left,
    );
    return distinct([
      near.filter((own) => own.subject !== step.left),
      [],
      ...(near.length > 1 ? near.map((own) => [own]) : []),
      [...near, ...worded],
      [...near, ...earlier],
      [...near, ...worded, ...earlier, ...standing],
      ...[...earlier.slice(0, MOST_EARLIER), ...standing].map((own) => [...near, own]),
    ]);
  }
}
