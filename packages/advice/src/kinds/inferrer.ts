// Proposes a directive for a symbol when a formula first needs it and none has declared it.
import {
  isVectorName,
  newVariable,
  type Inference,
  type Missing,
  type Variable,
  type VariableKind,
} from "@qderive/meaning";
import {
  entriesOf,
  isBracketed,
  joinEntries,
  letters,
  nameOf,
  nameToLatex,
  plainName,
  scriptOf,
  type Block,
  type Name,
  type Script,
  type Span,
} from "@qderive/syntax/internal";
import { guessKind, type Evidence, type Guess } from "./guess.js";
import { surveySections, type Survey } from "./survey.js";

/** A declaration that the document may have left out. */
export interface KindProposal {
  readonly name: Name;
  readonly inference: Inference;
  readonly kind: VariableKind;
  readonly evidence?: Evidence;
  /** A symbol in a clause of the directive, which must be known first. */
  readonly constant?: Name;
  /** Whether the document gives the name arguments or writes it as a vector, so that the directive would mislead. */
  readonly misleads: boolean;
}

const FAMILY_LETTERS = "jklm";

/** A member such as a_{k+1} is declared by its family, a_j. */
function familyScript(script: Script, running: readonly string[]): Script {
  const runs = ({ atoms }: Script): boolean => atoms.some((atom) => running.includes(atom));
  if (!runs(script)) return script;
  const entries = entriesOf(script).map((entry, at) => (runs(entry) ? scriptOf(FAMILY_LETTERS[at] ?? "n") : entry));
  return joinEntries(entries, true, script);
}

export class Inferrer {
  private surveys: Survey[] | undefined;
  /** Counts the sections so far. */
  section = 0;
  private readonly kets = new Map<string, Variable>();

  /** With `cluesOnly`, a symbol about which the text shows nothing stays undeclared: it may be a typing slip. */
  constructor(
    private readonly blocks: readonly Block[],
    private readonly cluesOnly: boolean,
  ) {}

  get survey(): Survey {
    return (this.surveys ??= surveySections(this.blocks))[this.section]!;
  }

  readonly unknownKet = (labels: string): Variable => {
    const name = labels.replaceAll("#", "\\bullet ");
    const inferred = { directive: "", evident: "vector", varying: false, takes: "nothing" } as const;
    if (!this.kets.has(labels)) this.kets.set(labels, newVariable(name, "ket", { inferred }));
    return this.kets.get(labels)!;
  };

  private guess(missing: Missing, at: Span): [Name, Guess | undefined] {
    if (missing === "state") {
      const name = this.survey.firstState ?? plainName("\\rho");
      return [name, { kind: "state", evident: "state", evidence: { code: "state-of-mean" } }];
    }
    const { name, ket, running = [] } = missing;
    const own = { ...nameOf(name), index: familyScript(name.index, running), label: familyScript(name.label, running) };
    return [
      own,
      ket ? { kind: "ket", evident: "vector", evidence: { code: "ket-label" } } : guessKind(name, at, this.survey),
    ];
  }

  /** What a bracket after the name is the argument of, by how the section uses it. */
  private argumentsOf(name: Name, { kind }: Guess): Inference["takes"] {
    const [bare, timed, called] = (["bare", "timed", "called"] as const).map((clue) => this.survey.clue(name, clue));
    if (called || !bare) return ["operator", "real", "positive", "complex"].includes(kind) ? "anything" : "scalars";
    return timed ? "scalars" : "nothing";
  }

  propose(missing: Missing, at: Span): KindProposal | undefined {
    const [name, guess] = this.guess(missing, at);
    if (!guess || (this.cluesOnly && (!guess.evidence || missing === "state"))) return undefined;
    const { survey } = this;
    const { kind, evident, evidence, clause } = guess;
    const running = typeof missing === "object" && Boolean(missing.running?.length);
    const asFamily = (script: Script): Script => (isBracketed(script) ? scriptOf("(", "j", ")") : script);
    const subjects = (guess.subjects ?? [name]).map((own) =>
      kind === "qubit" && running ? { ...own, index: asFamily(own.index), label: asFamily(own.label) } : own,
    );
    const directive = `${kind} ${subjects.map(nameToLatex).join(", ")}${clause ? ` ${clause.word} ${clause.value}` : ""}`;
    const takes = this.argumentsOf(name, guess);
    const differentiated = survey.clue(name, "differentiated") !== undefined;
    const inference = {
      directive,
      evident,
      contested: guess.contested,
      varying: takes !== "nothing" || differentiated,
      moving: differentiated || survey.clue(name, "timed") !== undefined,
      takes,
      family: running || guess.family,
    };
    return {
      name,
      inference,
      kind,
      evidence,
      constant: clause && letters.has(clause.value) ? plainName(clause.value) : undefined,
      misleads: (takes === "anything" && survey.clue(name, "called") !== undefined) || isVectorName(name),
    };
  }
}
