// Reads the statements of an argument as equations between unknowns. No equation defines anything here, but for
// those that name a matrix or a map.
import {
  builtInMap,
  byOrders,
  declare,
  define,
  ifMeaningful,
  isMapName,
  isRealScalar,
  isScalar,
  isTerm,
  linkToLatex,
  MeaningError,
  meaningOf,
  Motion,
  number,
  partsOf,
  Scope,
  scopeFor,
  sidesOf,
  startDisplay,
  targetOf,
  termOf,
  timeVariable,
  withEntriesOut,
  withPlainUnknowns,
  type Equation,
  type Inference,
  type Link,
  type Meaning,
  type Missing,
  type Origin,
  type Term,
  type VariableKind,
} from "@qderive/meaning";
import {
  baseOf,
  factorsOf,
  hasLetter,
  nameToLatex,
  parseDirective,
  parseFormula,
  plainName,
  symbolsIn,
  toLatex,
  treesIn,
  wholeOf,
  type Directive,
  type Name,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import { isOtherNormalisation } from "../conventions.js";
import type { Evidence } from "../kinds/guess.js";
import type { Inferrer } from "../kinds/inferrer.js";
import { AMPLITUDES, DENSITY_MATRICES, RATES } from "../kinds/letters.js";
import { headOf } from "../kinds/survey.js";
import { Estimator } from "./estimate/estimator.js";
import type { Said } from "./facts.js";
import { levelsIn } from "./levels.js";
import { FLUCTUATION, isInput, isOutput, Notation, stillName } from "./notation.js";

type Declaration = Directive & { kind: "declare" };

const MOST_DECLARATIONS = 60;
/** Kinds whose directive is just the kind and the name. */
const SIMPLE_KINDS = /^(real|positive|nonnegative|complex|integer|operator|hermitian|unitary|state|boson|fermion)$/;

/** Detunings, angles, coordinates and times have either sign. Any other real parameter is taken to be positive. */
const SIGNED = /^([xyzpqtuvw]|\\([dD]elta|(var)?theta|(var)?phi|lambda))$/;

/** (a, b) and (a, b)ᵀ, where they are a whole side. */
function asMatrix(tree: Tree): Tree {
  if (tree.kind === "mark") return baseOf(tree).kind === "group" ? { ...tree, base: asMatrix(tree.base) } : tree;
  const isTuple = tree.kind === "group" && tree.open === "(" && tree.items.length > 1;
  return isTuple ? { kind: "matrix", rows: [tree.items], span: tree.span } : tree;
}

export class Worksheet {
  scope: Scope;
  readonly notation: Notation;
  /** The matrices that have been named, with the equations that named them. */
  readonly matrices: { readonly value: Term; readonly origin: Origin; readonly order: number }[] = [];
  readonly estimator = new Estimator(() => this.scope.facts.bases);
  private readonly formulas = new Map<string, Tree>();
  private lastMotion: Motion | undefined;
  /** The terms of c = α + d, while that is read and c is a mode. */
  private displaced: readonly string[] = [];
  /** The symbols that the text says are negative. */
  private readonly negative: readonly string[];
  /** What the right side of the statement being read says of the kind of its left side. */
  private hint:
    { readonly name: string; readonly kind: "real" | "complex" | "operator"; readonly hasPhase: boolean } | undefined;

  /** `declared` gives the kind that a directive has given a name. */
  constructor(
    statements: readonly Said[],
    private readonly inferrer: Inferrer,
    private readonly declared: (name: Name) => VariableKind | undefined,
  ) {
    this.notation = new Notation(statements);
    this.negative = statements.flatMap(({ negative }) => negative);
    this.scope = Scope.empty().viewed({ open: true, unknownKet: inferrer.unknownKet });
    const { hasQubit, labels: levels } = this.notation.levels;
    this.obey("real t");
    if (hasQubit) this.obey("qubit \\sigma");
    if (levels.length > 0) this.obey(`basis ${levels.join(", ")}`);
    for (const { link } of statements)
      for (const side of [link.left, link.right]) this.declareEarly(this.notation.lowered(side));
  }

  /** A change dX needs every noise, and an element ρ_jk is an unknown of its own. */
  private declareEarly(tree: Tree): void {
    for (const part of treesIn(tree)) {
      const name = part.kind === "differential" && part.operand ? headOf(part.operand) : undefined;
      const noise = name && this.notation.isNoise(name) ? { ...stillName(name), differential: true } : undefined;
      const isElement = part.kind === "symbol" && DENSITY_MATRICES.includes(part.letter) && levelsIn(part);
      const record = name && hasLetter(name, "y", "v") && this.notation.isDriven(name) ? stillName(name) : undefined;
      const own = isElement ? stillName(part) : (noise ?? record);
      if (!own || this.scope.find(own)) continue;
      if (!this.supply({ name: own }, part.span) && noise && !hasLetter(name!, "N"))
        this.obey(`wiener ${nameToLatex(own)}`);
    }
  }

  get motion(): Motion {
    if (this.lastMotion?.scope !== this.scope) this.lastMotion = new Motion(this.scope);
    return this.lastMotion;
  }

  private obey(directive: Declaration | string, inferring?: Inference): void {
    const own = typeof directive === "string" ? (parseDirective(wholeOf(directive)) as Declaration) : directive;
    declare(own, this.scope.viewed({ inferring }), (next) => (this.scope = next.viewed({ inferring: undefined })));
  }

  private kindOf(name: Name, proposed: VariableKind, evidence: Evidence | undefined): VariableKind {
    const isSaidReal = evidence?.code === "said" && /^(real|positive)$/.test(evidence.clue);
    if (this.notation.isDrivenByPhase(name) && /^(real|positive|complex)$/.test(proposed) && !levelsIn(name))
      return "complex";
    if (isSaidReal && hasLetter(name, ...AMPLITUDES)) return "real";
    if (this.notation.isEstimate(name)) return "real";
    const levels = DENSITY_MATRICES.includes(name.letter) && levelsIn(name);
    if (levels) return levels[0] === levels[1] ? "real" : "complex";
    const isOperator = !/^(real|positive|complex)$/.test(proposed);
    const isFluctuation = name.letter.startsWith(FLUCTUATION);
    const isRatio = this.hint?.kind === "real" && !this.notation.moving.has(nameToLatex(name));
    const hint =
      this.hint?.name === nameToLatex(name) && (proposed !== "state" || isRatio) ? this.hint.kind : undefined;
    if (hint && ((hint === "operator") !== isOperator || (hint === "complex" && this.hint!.hasPhase))) return hint;
    const moves = this.notation.moving.has(nameToLatex(name));
    const real = moves || SIGNED.test(name.letter) || this.negative.includes(nameToLatex(name)) ? "real" : "positive";
    if (isOperator && !evidence && !/^[HU]$/.test(name.letter) && !isFluctuation)
      return this.inferrer.survey.clue(name, "conjugated") ? "complex" : real;
    if (proposed === "boson" && (isInput(name) || isOutput(name))) return "operator";
    // What moves is as likely an amplitude as a real quantity, unless its letter says otherwise.
    const mayRotate = moves && /^([abc]|\\(alpha|beta|psi|sigma))$/.test(name.letter);
    if (proposed === "complex" && hasLetter(name, ...RATES)) return real;
    return !isOperator && mayRotate ? "complex" : proposed === "real" ? real : proposed;
  }

  /** Declares what is missing. Nothing here is evident: whatever follows from it rests on guesses. */
  private supply(missing: Missing, span: Span): boolean {
    const name = missing === "state" ? undefined : missing.name;
    if (name && /^\\[dD]elta t$/.test(name.letter)) return this.declarePositive(name, span);
    if (name && this.notation.levels.isPlainSigma(name)) return this.declarePositive(name, span);
    const plain = name && { ...name, letter: name.letter.replace(FLUCTUATION, "") };
    const proposal = this.inferrer.propose(missing === "state" ? missing : { ...missing, name: plain! }, span);
    if (!proposal) return false;
    const own = name && name.letter !== plain!.letter ? name : proposal.name;
    // Quadratures that are made of a mode get their commutator from it.
    const isMade =
      proposal.kind === "canonical" && this.hint?.name === nameToLatex(own) && this.hint.kind === "operator";
    const isDisplaced = proposal.kind === "operator" && this.displaced.includes(nameToLatex(own));
    const proposed = isMade ? "hermitian" : isDisplaced ? "boson" : proposal.kind;
    const isSimple = SIMPLE_KINDS.test(proposed);
    const stated = [this.declared(own)].find((kind) => kind && SIMPLE_KINDS.test(kind));
    const kind = isSimple ? (stated ?? this.kindOf(own, proposed, proposal.evidence)) : proposed;
    const directive = isSimple ? `${kind} ${nameToLatex(own)}` : proposal.inference.directive;
    if (proposal.constant && !this.scope.find(proposal.constant)) this.supply({ name: proposal.constant }, span);
    const before = this.scope.facts.declared.length;
    const names = [{ kind: "symbol", ...own, span } as const];
    const declaration = isSimple
      ? ({ kind: "declare", declares: kind, names, clauses: {}, span } as Declaration)
      : directive;
    // A bracket is an argument only after a symbol that is somewhere written with a plain one.
    const isCalled = (["called", "timed"] as const).some((clue) =>
      this.inferrer.survey.whole!.clue(plain ?? own, clue),
    );
    const takes = isCalled ? proposal.inference.takes : "nothing";
    const inference = {
      ...proposal.inference,
      evident: kind,
      directive,
      takes,
      contested: this.negative.includes(nameToLatex(own)),
    };
    if (!ifMeaningful(() => (this.obey(declaration, inference), true))) return false;
    const moves = ({ name: written }: { name: Name }): boolean =>
      /^(state|ket)$/.test(kind) ||
      (isInput(written) && written.letter !== "\\xi") ||
      this.notation.hasMovingComponent(written) ||
      isOutput(written) ||
      this.notation.moving.has(nameToLatex(stillName(written)));
    this.setMoving(this.scope.facts.declared.slice(before).filter(moves));
    return true;
  }

  private declarePositive(name: Name, span: Span): boolean {
    const inference = {
      directive: `positive ${nameToLatex(name)}`,
      evident: "positive",
      varying: false,
      takes: "nothing",
    } as const;
    this.obey(
      { kind: "declare", declares: "positive", names: [{ kind: "symbol", ...name, span }], clauses: {}, span },
      inference,
    );
    return true;
  }

  setMoving(symbols: readonly Pick<Scope["facts"]["declared"][number], "variable">[]): void {
    const more = symbols.map(({ variable }) => variable).filter(({ kind }) => !/^(wiener|poisson)$/.test(kind));
    this.scope = this.scope.withFacts({ moving: [...new Set([...this.scope.facts.moving, ...more])] });
  }

  private supplying<Result>(span: Span, read: () => Result): Result {
    for (const tried = new Set<string>(); ;) {
      try {
        startDisplay();
        return read();
      } catch (error) {
        const missing = error instanceof MeaningError ? error.missing : undefined;
        const key = missing && (missing === "state" ? "" : `${nameToLatex(missing.name)} ${missing.ket}`);
        if (!missing || tried.has(key!) || tried.size > MOST_DECLARATIONS || !this.supply(missing, span)) throw error;
        tried.add(key!);
      }
    }
  }

  private plain(term: Term): Term {
    return withEntriesOut(withPlainUnknowns(term, timeVariable(this.scope)));
  }

  private kindOfValue(value: Term): "real" | "complex" | "operator" {
    if (!isScalar(value.shape)) return "operator";
    const isWrittenReal = [...value.free].every(isRealScalar) && !partsOf(value).some(({ op }: Term) => op === "i");
    return isWrittenReal ||
      byOrders({ left: this.plain(value), right: number(0) }).every(({ left }) => this.estimator.isReal(left))
      ? "real"
      : "complex";
  }

  private lowered({ left, right }: Link): Link {
    return { left: this.notation.lowered(left), relation: "=", right: this.notation.lowered(asMatrix(right)) };
  }

  /** Reads a step again, or a variant of it, in the scope where it stood. */
  reread(link: Link, scope: Scope, known?: Map<string, Meaning>): Equation {
    startDisplay();
    const [left, , right] = sidesOf(this.lowered(link), scope, known);
    return { left: this.plain(left), right: this.plain(right) };
  }

  /** Reads the next statement, and declares what it brings in. */
  read(link: Link): Equation | undefined {
    const { left, right } = this.lowered(link);
    const subject = headOf(left.kind === "differential" && left.operand ? left.operand : left);
    this.hint = undefined;
    const entry = subject && this.scope.find(subject);
    const isSplit =
      entry?.kind === "symbol" && entry.variable.kind === "boson" && right.kind === "sum" && right.terms.length === 2;
    this.displaced =
      isSplit && right.terms.every(({ value }) => headOf(value))
        ? right.terms.map(({ value }) => nameToLatex(headOf(value)!))
        : [];
    if (
      subject &&
      !this.scope.find(subject) &&
      !symbolsIn(right).some((own) => nameToLatex(own) === nameToLatex(subject))
    ) {
      const value = ifMeaningful(() => this.supplying(right.span, () => termOf(right, scopeFor([right], this.scope))));
      if (value && value.free.size > 0)
        this.hint = {
          name: nameToLatex(subject),
          kind: this.kindOfValue(value),
          hasPhase: partsOf(value).some(
            (part: Term) =>
              part.op === "i" ||
              part.op === "mean" ||
              (part.op === "variable" && DENSITY_MATRICES.includes(part.variable.written?.letter ?? "")),
          ),
        };
    }
    return ifMeaningful(() =>
      this.supplying(left.span, () => (this.scope.trail.clear(), this.reread(link, this.scope))),
    );
  }

  /** Whether the left side is the name of a matrix or a map already. */
  isDefined({ left }: Link): boolean {
    const [name] = factorsOf(this.notation.lowered(left));
    return name!.kind === "symbol" && this.scope.exact(name!)?.origins !== undefined;
  }

  /** Takes an equation as a definition, if it names a matrix or a map. */
  define(link: Link, order: number): boolean {
    const { left, right } = this.lowered(link);
    const target = ifMeaningful(() => targetOf(left, this.scope));
    if (!target || "symbol" in target || target.name.differential) return false;
    const isMap = target.sets === "template" && target.operand !== undefined && isMapName(target.name);
    if (builtInMap(target.name) && isMap && !isOtherNormalisation(link)) return false;
    const origin = {
      name: toLatex(left),
      text: linkToLatex(link),
      span: link.left.span,
      section: 0,
      local: false,
      inline: false,
    };
    const defined = ifMeaningful(() =>
      this.supplying(left.span, () => {
        const scope = scopeFor([left, right], this.scope);
        const value = isMap ? undefined : meaningOf(right, scope);
        if (value && isTerm(value) && !value.shape.array) return undefined;
        if (value && isTerm(value)) this.matrices.push({ value: this.plain(value), origin, order });
        const sets =
          target.sets === "template" && !isMap ? ({ sets: "value", name: target.name, suffix: "" } as const) : target;
        return define(sets, right, scope.viewed({ origins: () => [origin] })).viewed({ origins: undefined });
      }),
    );
    this.scope = defined ?? this.scope;
    const entries =
      defined && this.notation.moving.has(nameToLatex(target.name)) ? this.matrices.at(-1)?.value.args : [];
    this.setMoving(entries?.filter((own) => own.op === "variable") ?? []);
    return defined !== undefined;
  }

  /** A formula of our own, in which each capital of `values` stands for a term. */
  formula(latex: string, values: Readonly<Record<string, Term>> = {}): Term | undefined {
    const parsed = this.formulas.get(latex) ?? ifMeaningful(() => parseFormula(latex));
    if (!parsed) return undefined;
    this.formulas.set(latex, parsed);
    const tree = this.notation.lowered(parsed);
    this.declareEarly(tree);
    const bound = (): Scope =>
      Object.entries(values).reduce(
        (inner, [letter, term]) => inner.bind(plainName(letter), term),
        scopeFor([tree], this.scope),
      );
    return ifMeaningful(() => this.plain(this.supplying(tree.span, () => termOf(tree, bound()))));
  }
}
