// Declares a symbol when a formula first needs it and no directive has.
import {
  nameToLatex,
  parseDirective,
  placeOf,
  ReadError,
  wholeOf,
  type Block,
  type Name,
  type Span,
} from "@qderive/syntax/internal";
import { declare } from "../document/declare.js";
import { entriesOf } from "../meaning/families.js";
import { plainName } from "../meaning/names.js";
import type { Scope } from "../meaning/scope.js";
import { MeaningError, newVariable, type Missing, type Variable } from "../meaning/term.js";
import type { Inferred } from "../results.js";
import { guessKind, type Guess } from "./guess.js";
import { surveySections, type Survey } from "./survey.js";

export class Inferrer {
  private surveys: Survey[] | undefined;
  /** Counts the sections so far. */
  section = 0;
  private readonly found = new Map<string, { inferred: Omit<Inferred, "declarable">; name: Name; called: boolean }>();
  private readonly kinds = new Map<string, Set<string>>();
  private readonly defined = new Set<string>();
  private readonly kets = new Map<string, Variable>();

  /** With `cluesOnly`, a symbol about which the text shows nothing stays undeclared: it may be a typing slip. */
  constructor(
    private readonly blocks: readonly Block[],
    private readonly cluesOnly: boolean,
  ) {}

  get survey(): Survey {
    return (this.surveys ??= surveySections(this.blocks))[this.section]!;
  }

  get inferred(): Inferred[] {
    return [...this.found.values()].map(({ inferred, name, called }) => ({
      ...inferred,
      declarable: !this.defined.has(nameToLatex(name)) && !called && this.kinds.get(nameToLatex(name))!.size === 1,
    }));
  }

  /** A directive for a name that the document defines would turn that definition into a claim. */
  noteDefinition(name: Name): void {
    this.defined.add(nameToLatex(name));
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
      return [name, { kind: "state", evident: "state", reason: "the state that ⟨…⟩ refers to" }];
    }
    const { name, ket, running } = missing;
    // A member such as a_{k+1} is declared by its family, a_k.
    const bare = (script: string): string =>
      running?.some((letter) => script.includes(letter))
        ? script.replace(
            /[^()]+/,
            entriesOf(script)
              .map((entry, at) => (running.some((letter) => entry.includes(letter)) ? "jklm"[at] : entry))
              .join(),
          )
        : script;
    const own = { stem: name.stem, index: bare(name.index), label: bare(name.label) };
    return [
      own,
      ket ? { kind: "ket", evident: "vector", reason: "the label of a ket" } : guessKind(name, at, this.survey),
    ];
  }

  /** The scope with what is missing, or undefined if that cannot be inferred. */
  supply(missing: Missing, at: Span, scope: Scope): Scope | undefined {
    const [name, guess] = this.guess(missing, at);
    if (!guess || (this.cluesOnly && (!guess.reason || missing === "state"))) return undefined;
    const { survey } = this;
    const running = typeof missing === "object" && Boolean(missing.running?.length);
    const subject = guess.kind === "qubit" && running ? guess.subject!.replace(/\([^()]*\)/, "(j)") : guess.subject;
    const directive = `${guess.kind} ${subject ?? nameToLatex(name)}`;
    const [bare, timed, called] = (["bare", "timed", "called"] as const).map((clue) => survey.clue(name, clue));
    const takes =
      called || !bare
        ? guess.kind === "state" || !/operator|real|positive|complex/.test(guess.kind)
          ? "scalars"
          : "anything"
        : timed
          ? "scalars"
          : "nothing";
    const varying = takes !== "nothing" || survey.clue(name, "differentiated") !== undefined;
    const inferring = {
      directive,
      evident: guess.evident,
      varying,
      moving: Boolean(timed ?? survey.clue(name, "differentiated")),
      takes,
      family: running || guess.stated?.family,
    } as const;
    let result = scope;
    try {
      const declaration = parseDirective(wholeOf(directive));
      const constant = / (?:with|rate) (\\[a-z]+)$/.exec(directive)?.[1];
      const rated = constant ? this.withSymbol(plainName(constant), at, scope) : scope;
      if (declaration.kind === "declare") declare(declaration, rated.viewed({ inferring }), (next) => (result = next));
    } catch (trouble) {
      if (trouble instanceof ReadError || trouble instanceof MeaningError) return undefined;
      throw trouble;
    }
    const { file, line } = placeOf(at);
    const reason = guess.reason ?? "by its letter";
    if (!this.found.has(directive))
      this.found.set(directive, {
        inferred: { directive, reason, guess: guess.kind !== guess.evident, file, line },
        name,
        called: (called !== undefined && takes === "anything") || /mathbf|vec/.test(name.stem),
      });
    this.kinds.set(nameToLatex(name), (this.kinds.get(nameToLatex(name)) ?? new Set<string>()).add(guess.kind));
    return result.viewed({ inferring: undefined });
  }

  private withSymbol(name: Name, at: Span, scope: Scope): Scope {
    return (scope.find(name) ? undefined : this.supply({ name }, at, scope)) ?? scope;
  }
}
