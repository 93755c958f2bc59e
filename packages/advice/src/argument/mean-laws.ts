// What holds of means without being stated: their equations of motion, closures, and the moments of white noise.
import {
  adjoint,
  constant,
  difference,
  ENSEMBLE,
  isCall,
  isLadder,
  isScalar,
  lettersOfMean,
  negate,
  number,
  partsOf,
  power,
  product,
  rewrite,
  sum,
  symbolOf,
  unknownsIn,
  variableTerm,
  WHITE,
  withAdjointsInside,
  withoutDagger,
  wordsOf,
  type Motion,
  type Term,
  type TermOf,
} from "@qderive/meaning";
import type { Cue } from "./cues.js";
import { law, LAW_ORDER, type Fact } from "./facts.js";
import { isInput } from "./notation.js";
import type { Worksheet } from "./worksheet.js";

/** The input that a letter of a word is, at any time or frequency. */
function inputOf(letter: Term): Term | undefined {
  const own = withoutDagger(letter);
  const head = isCall(own) ? own.args[0]! : own;
  return head.op === "variable" && head.variable.written && isInput(head.variable.written) ? head : undefined;
}

/** Tr(AρB) as ⟨BA⟩, for a term that is linear in ρ. */
function asMeans(term: Term, state: Term, motion: Motion): Term | undefined {
  const words = wordsOf(withAdjointsInside(term), ({ shape }) => isScalar(shape));
  const means = words.map(({ factors, letters }) => {
    const at = letters.indexOf(state);
    const rest = [...letters.slice(at + 1), ...letters.slice(0, at)];
    const isLinear = at >= 0 && rest.every(({ free }) => !free.has(symbolOf(state)!));
    return isLinear ? product(...factors, rest.length > 0 ? motion.mean(product(...rest)) : number(1)) : undefined;
  });
  return means.every((own) => own !== undefined) ? sum(...means) : undefined;
}

/** With no cumulant above the second: ⟨A R⟩ = ⟨A⟩⟨R⟩ + Σ_B ⟨A, B⟩⟨R without B⟩. */
function gaussianMoment([first, ...rest]: readonly Term[], mean: (term: Term) => Term): Term {
  if (!first) return number(1);
  const paired = rest.map((other, at) =>
    product(
      difference(mean(product(first, other)), product(mean(first), mean(other))),
      gaussianMoment(rest.toSpliced(at, 1), mean),
    ),
  );
  return sum(product(mean(first), gaussianMoment(rest, mean)), ...paired);
}

export class MeanLaws {
  private readonly motion: Motion;

  /** `written` are the unknowns of the step. */
  constructor(
    private readonly sheet: Worksheet,
    private readonly facts: readonly Fact[],
    private readonly written: readonly Term[],
    private readonly isCued: (cue: Cue) => boolean,
  ) {
    this.motion = sheet.motion;
  }

  private get state(): Term | undefined {
    const moved = this.facts.findLast(({ subject }) => subject && symbolOf(subject)?.kind === "state");
    return moved ? variableTerm(symbolOf(moved.subject!)!) : this.sheet.formula("\\rho");
  }

  /** d⟨AB⟩/dt = ⟨ȦB⟩ + ⟨AḂ⟩, and the white noises in Ȧ and Ḃ add their strength. */
  private byOperators(letters: readonly Term[], label: string): Term {
    const { motion } = this;
    const rates = letters.map((own) => motion.rate(own));
    const hasInputs = this.facts.some(
      ({ subject, equation }) =>
        subject?.op === "rate" && unknownsIn(equation.right).some((own) => inputOf(own) && motion.moves(own)),
    );
    const diffusion = (hasInputs ? letters : []).flatMap((_, j) =>
      rates.slice(0, j).map((earlier, k) => {
        const others = letters.toSpliced(j, 1).toSpliced(k, 1);
        const strength = motion.mean(product(earlier, rates[j]!), WHITE);
        return others.length > 0 ? product(strength, motion.mean(product(...others), label)) : strength;
      }),
    );
    const drift =
      label === ENSEMBLE
        ? motion.rate(product(...letters))
        : sum(...rates.map((rate, at) => product(...letters.with(at, rate))));
    return sum(motion.mean(drift, label), ...diffusion);
  }

  ofRate(rate: TermOf<"rate">, mean: TermOf<"mean">, isHeisenberg: boolean): Fact[] {
    const letters = lettersOfMean(mean);
    if (mean.label === ENSEMBLE || (isHeisenberg && !rate.noise && letters.every((own) => this.motion.varies(own))))
      return [law("moments", rate, this.byOperators(letters, mean.label))];
    const { state } = this;
    const dynamics = state && this.facts.findLast(({ subject }) => subject === this.motion.rate(state, rate.noise));
    const value =
      dynamics &&
      letters.every(isLadder) &&
      asMeans(product(mean.args[0]!, dynamics.equation.right), state, this.motion);
    return value ? [law("moments", rate, value, { said: dynamics.said })] : [];
  }

  /** The N of ⟨ξ(t) η(t′)⟩ = N δ(t − t′), or of ⟨ξ(ω) η(ω′)⟩ = 2πN δ(ω − ω′), for letters without their arguments. */
  private statedStrength(wanted: readonly Term[]): Fact | undefined {
    const bare = (letter: Term): Term => (letter.op === "adjoint" ? adjoint(inputOf(letter)!) : inputOf(letter)!);
    const isSame = (letters: readonly Term[]): boolean => letters.every((own, at) => own === wanted[at]);
    for (const fact of this.facts.toReversed()) {
      const letters = fact.subject?.op === "mean" ? lettersOfMean(fact.subject) : [];
      if (letters.length !== 2 || !letters.every(inputOf)) continue;
      const isTransformed =
        withoutDagger(letters[0]!).op === "transformed" && partsOf(fact.equation.right).includes(constant("pi"));
      const unit = isTransformed ? power(product(number(2), constant("pi")), -1) : number(1);
      const value = rewrite(fact.equation.right, ({ op }) => (op === "delta" ? unit : undefined));
      const turned = letters.map((own) => withAdjointsInside(adjoint(bare(own)))).reverse();
      const right = isSame(letters.map(bare)) ? value : isSame(turned) ? adjoint(value) : undefined;
      if (right) return { ...fact, equation: { ...fact.equation, right } };
    }
    return undefined;
  }

  /** Inputs that the text says nothing of are independent, and in the vacuum. */
  private strength(mean: Term): Fact[] {
    const letters = lettersOfMean(mean);
    const isPending = (own: Term): boolean => !inputOf(own) && /^(rate|transformed)$/.test(withoutDagger(own).op);
    if (letters.some(isPending)) return [];
    const [a, b] = letters as [Term, Term];
    const given = (value: Term, said?: Fact["said"]): Fact[] => [law("white-noise", mean, value, { said })];
    if (letters.length !== 2 || !letters.every(inputOf)) return given(number(0));
    const [first, second] = [a, b].map((own) => withoutDagger(own).args[1] ?? number(0)) as [Term, Term];
    const isMatched = this.sheet.estimator.holds({
      left: first,
      right: (a.op === "adjoint") === (b.op === "adjoint") ? negate(second) : second,
    });
    if (!isMatched) return given(number(0));
    const wanted = [a, b].map((own) =>
      withAdjointsInside(own.op === "adjoint" ? adjoint(inputOf(own)!) : inputOf(own)!),
    ) as [Term, Term];
    const stated = this.statedStrength(wanted);
    if (stated) return given(stated.equation.right, stated.said);
    if (inputOf(a) !== inputOf(b)) return given(number(0));
    if (symbolOf(inputOf(a)!)!.kind !== "operator") return [];
    const commutator = Number(wanted[1].op === "adjoint") - Number(wanted[0].op === "adjoint");
    const reversed = this.statedStrength(wanted.toReversed());
    return reversed
      ? given(sum(reversed.equation.right, number(commutator)), reversed.said)
      : given(number(Math.max(0, commutator)));
  }

  private closures(mean: TermOf<"mean">): Fact[] {
    const letters = lettersOfMean(mean);
    const of = (term: Term): Term => this.motion.mean(term, mean.label);
    const hasDynamics = (own: Term): boolean =>
      this.facts.some(
        ({ subject }) => subject?.op === "rate" && (subject.args[0] === own || symbolOf(subject)?.kind === "state"),
      );
    const isVacuum = letters.every((own) => isLadder(own) && !hasDynamics(withoutDagger(own))) && this.isCued("vacuum");
    const isWritten = (own: Term): boolean =>
      this.written.includes(own) &&
      !this.written.some(
        (other) => other.op === "mean" && other.label === ENSEMBLE && lettersOfMean(other).includes(own),
      );
    return [
      ...(letters.length > 1 && this.isCued("factorised")
        ? [law("factorised", mean, product(...letters.map(of)))]
        : []),
      ...(letters.length > 2 && this.isCued("gaussian") ? [law("gaussian", mean, gaussianMoment(letters, of))] : []),
      ...(isVacuum ? [law("vacuum", mean, number(0))] : []),
      ...(mean.label === ENSEMBLE && letters.every(isWritten) ? [law("not-random", mean, mean.args[0]!)] : []),
    ];
  }

  of(mean: TermOf<"mean">): Fact[] {
    if (mean.label === WHITE) return this.strength(mean);
    const letters = lettersOfMean(mean);
    const isPending = letters.some((own) => withoutDagger(own).op === "rate");
    const isNoisy = letters.some((own) => inputOf(own) === withoutDagger(own));
    const closures = isPending ? [] : isNoisy ? [law("quiet-inputs", mean, number(0))] : this.closures(mean);
    // What the step itself gives a value is not assumed.
    const assumed =
      this.written.includes(mean) && mean.label === ""
        ? closures.filter(({ law: name }) => name === "vacuum")
        : closures;
    if (mean.label !== "" || isPending) return assumed;
    const [word] = mean.args as [Term];
    const ket = this.facts.findLast(
      ({ subject }) => subject?.op === "variable" && subject.variable.kind === "ket",
    )?.subject;
    const { state } = this;
    const inState = state && this.sheet.formula("\\mathrm{Tr}(AB)", { A: word, B: state });
    const inKet = ket && !this.facts.some(({ subject }) => subject && symbolOf(subject)?.kind === "state");
    return [
      ...assumed,
      ...(ket
        ? [law("in-ket", mean, product(adjoint(ket), word, ket), { order: inKet ? LAW_ORDER : LAW_ORDER - 2 })]
        : []),
      ...(inState ? [law("mean", mean, inState, { order: LAW_ORDER - 1.5 })] : []),
    ];
  }
}
