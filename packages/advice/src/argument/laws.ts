// The laws that a step may rest on without the document stating them.
import {
  bracket,
  constant,
  ENSEMBLE,
  haveOneHead,
  ifMeaningful,
  isOfSort,
  isScalar,
  isSquare,
  negate,
  number,
  power,
  product,
  sum,
  symbolOf,
  unknownsIn,
  variableTerm,
  withUnknownsAs,
  type Term,
  type Variable,
} from "@qderive/meaning";
import { hasLetter, nameToLatex, noScript, stemToLatex, withoutAccent } from "@qderive/syntax/internal";
import { RATES } from "../kinds/letters.js";
import type { Cue } from "./cues.js";
import { isHamiltonian, law, unknownsWithin, type Fact } from "./facts.js";
import { levelsIn } from "./levels.js";
import { MeanLaws } from "./mean-laws.js";
import { isInput, isOutput } from "./notation.js";
import type { Worksheet } from "./worksheet.js";

function isStateLike(variable: Variable | undefined): boolean {
  return variable?.kind === "state" || variable?.kind === "ket";
}

function isOperatorRate(unknown: Term | undefined): boolean {
  return unknown?.op === "rate" && !isScalar(unknown.shape) && !isStateLike(symbolOf(unknown));
}

/** The laws for one step. */
export class Laws {
  private readonly known = new Map<Term, Fact[]>();
  /** Whether the operators move, and not the state. */
  private readonly isHeisenberg: boolean;
  private readonly written: readonly Term[];
  private readonly means: MeanLaws;
  /** ρ = Σ ρ_jk |j⟩⟨k|. */
  readonly elements: readonly Fact[];

  constructor(
    private readonly sheet: Worksheet,
    private readonly facts: readonly Fact[],
    goal: readonly Term[],
    private readonly isCued: (cue: Cue) => boolean,
  ) {
    this.written = unknownsWithin(...goal);
    const dynamics = facts.findLast(({ subject }) => subject?.op === "rate" && !isScalar(subject.shape));
    this.isHeisenberg = this.written.some(isOperatorRate) || isOperatorRate(dynamics?.subject);
    this.elements = this.expansions();
    this.means = new MeanLaws(sheet, facts, this.written, isCued);
  }

  private get symbols(): Variable[] {
    return this.sheet.scope.facts.declared.map(({ variable }) => variable);
  }

  private expansions(): Fact[] {
    const { hasQubit, labels: listed } = this.sheet.notation.levels;
    const elements = this.symbols.filter(
      ({ written, kind }) =>
        written && isOfSort(kind, "scalar") && /rho/.test(written.letter) && levelsIn(written) && !written.label.text,
    );
    const levels = listed.length > 0 ? listed : hasQubit ? ["e", "g"] : undefined;
    const stems = new Set(elements.map(({ written }) => nameToLatex({ ...written!, index: noScript })));
    return [...(levels ? stems : [])].flatMap((stem) => {
      const terms = levels!.flatMap((j) =>
        levels!.map((k) => `\\left(|${j}\\rangle\\langle ${k}|\\right)${stem}_{${j}${k}}`),
      );
      const diagonal = levels!.map((j) => this.sheet.formula(`${stem}_{${j}${j}}`));
      const [state, value] = [this.sheet.formula(stem), this.sheet.formula(terms.join("+"))];
      if (!state || !value || !diagonal.every((own) => own !== undefined)) return [];
      const parts = unknownsIn(value).filter(({ shape }) => isScalar(shape));
      this.sheet.setMoving(parts.map((own) => ({ variable: symbolOf(own)! })));
      const lowest = diagonal[Math.max(0, levels!.indexOf("g"))]!;
      const rest = sum(number(1), ...diagonal.filter((own) => own !== lowest).map(negate));
      return [law("elements", state, value, { parts }), law("unit-trace", lowest, rest)];
    });
  }

  /** i H/ħ for the latest Hamiltonians, with ħ where they write it. */
  private generators(): Term[] {
    const hbar = this.symbols.find(({ name }) => name === "\\hbar");
    const stated = this.facts.filter(({ subject }) => isHamiltonian(subject)).toReversed();
    return [...new Set(stated.map(({ subject }) => subject!))].slice(0, 2).flatMap((hamiltonian) => {
      const plain = product(constant("i"), hamiltonian);
      if (!hbar) return [plain];
      const scaled = product(power(variableTerm(hbar), -1), plain);
      return stated[0]!.equation.right.free.has(hbar) || this.written.includes(variableTerm(hbar))
        ? [scaled]
        : [scaled, plain];
    });
  }

  /** −(κ/2) a ± √κ a_in, for each rate and each input that the step writes. */
  private baths(mode: Term): Term[] {
    const named = (own: Term, test: (variable: Variable) => boolean): boolean =>
      own.op === "variable" && own.variable.written !== undefined && test(own.variable);
    const rates = this.written.filter((own) =>
      named(own, ({ written }) => hasLetter(written!, ...RATES.slice(0, 4)) && written!.letter !== "\\eta"),
    );
    const inputs = this.written.filter((own) => named(own, ({ written }) => isInput(written!)));
    return rates.flatMap((rate) => {
      const damping = (share: Term): Term => negate(product(share, rate, mode));
      if (inputs.length === 0) return [damping(number(1, 2))];
      return inputs.flatMap((input) =>
        [1, -1].flatMap((sign) => [
          sum(damping(number(1, 2)), product(number(sign), power(rate, 1, 2), input)),
          sum(damping(number(1)), product(number(sign), power(product(number(2), rate), 1, 2), input)),
        ]),
      );
    });
  }

  private ofRate(rate: Term & { op: "rate" }): Fact[] {
    const [own] = rate.args as [Term];
    if (own.op === "mean") return this.means.ofRate(rate, own, this.isHeisenberg);
    if (isScalar(own.shape) || own.op === "rate") return [];
    const isState = isStateLike(symbolOf(own));
    if (isState === this.isHeisenberg || rate.noise) return [law("picture", rate, number(0))];
    // In U̇ only the time that is written moves.
    const isFrame = this.written.some((other) => other.op === "rate" && symbolOf(other)?.written?.letter === "U");
    if (isFrame && !this.written.includes(rate)) return [law("picture", rate, number(0))];
    const generators = isHamiltonian(own) ? [] : this.generators();
    if (!isSquare(own.shape))
      return generators.map((generator) => law("schroedinger", rate, negate(product(generator, own))));
    if (isState) return generators.map((generator) => law("von-neumann", rate, bracket(own, generator, -1)));
    const baths = this.isCued("langevin") && this.written.includes(rate) ? this.baths(own) : [];
    return generators.flatMap((generator) => [
      ...baths.map((bath) => law("langevin", rate, sum(bracket(generator, own, -1), bath))),
      law("heisenberg", rate, bracket(generator, own, -1)),
      // An operator of no known kind may be a state under another letter.
      ...(symbolOf(own)?.kind === "operator" ? [law("von-neumann", rate, bracket(own, generator, -1))] : []),
    ]);
  }

  /** X_in is made of a_in, and x_b of b, as X and x_a are made of a. */
  private analogues(unknown: Term): Fact[] {
    const name = unknown.op === "variable" && !isScalar(unknown.shape) ? unknown.variable.written : undefined;
    const isOfMode = name && (isInput(name) || isOutput(name) || /^([a-dn-v]'?|\d)$/.test(name.index.text));
    if (!isOfMode || name.letter === "H" || this.facts.some(({ subject }) => subject === unknown)) return [];
    return this.facts.flatMap(({ subject, said, equation: { right } }) => {
      const model = subject?.op === "variable" && subject.variable.written;
      const [mode, other] = unknownsIn(right).filter(({ shape }) => !isScalar(shape));
      const own = mode?.op === "variable" && mode.variable.kind === "boson" ? mode.variable.written : undefined;
      if (
        !model ||
        !own ||
        other ||
        stemToLatex(model) !== stemToLatex(name) ||
        own.index.text !== model.index.text.replace(own.letter, "")
      )
        return [];
      const isNamedAfterMode = model.index.text === own.letter;
      const twin = isNamedAfterMode
        ? stemToLatex(own).replace(new RegExp(`\\b${own.letter}\\b`), name.index.atoms[0]!) +
          name.index.atoms.slice(1).join("")
        : nameToLatex({ ...own, index: name.index });
      const value = this.sheet.formula(twin);
      if (!value || isScalar(value.shape)) return [];
      return [
        law(
          "analogue",
          unknown,
          withUnknownsAs(right, (part) => (part === mode ? value : undefined)),
          { said, order: -1 },
        ),
      ];
    });
  }

  /** Where the text averages over trajectories, z̄ is the mean of z. */
  private averages(unknown: Term): Fact[] {
    const name = unknown.op === "variable" && this.isCued("average") ? unknown.variable.written : undefined;
    const entry = name?.accents[0] === "bar" ? this.sheet.scope.find(withoutAccent(name, "bar")) : undefined;
    const { motion } = this.sheet;
    const own = entry?.kind === "symbol" && motion.noises.length > 0 ? variableTerm(entry.variable) : undefined;
    return own && motion.moves(own) ? [law("moments", unknown, motion.mean(own, ENSEMBLE), { order: -1 })] : [];
  }

  /** After χ(ω) = …, a bare χ is χ(ω). */
  private atOwnArgument(unknown: Term): Fact[] {
    const fact = this.facts.findLast(
      ({ subject, parameters }) => parameters && subject!.op === "applied" && subject!.args[0] === unknown,
    );
    const isBare =
      fact && this.written.includes(unknown) && !this.written.some((own) => haveOneHead(own, fact.subject!));
    return isBare && !this.sheet.motion.moves(unknown)
      ? [{ ...fact, subject: unknown, parameters: undefined, equation: { left: unknown, right: fact.equation.right } }]
      : [];
  }

  private derive(unknown: Term): Fact[] {
    if (unknown.op === "rate") return this.ofRate(unknown);
    if (unknown.op === "mean") return this.means.of(unknown);
    return [
      ...this.elements.filter(({ subject }) => subject === unknown),
      ...this.analogues(unknown),
      ...this.atOwnArgument(unknown),
      ...this.averages(unknown),
    ];
  }

  /** The laws that give an unknown, the likeliest first. */
  about(unknown: Term): readonly Fact[] {
    return (
      this.known.get(unknown) ?? this.known.set(unknown, ifMeaningful(() => this.derive(unknown)) ?? []).get(unknown)!
    );
  }
}
