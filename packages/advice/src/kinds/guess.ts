// From the clues about a symbol to its kind: the likeliest one, and the one that the clues bear out.
import { AXES, isOfSort, isVectorName, withoutHat, type VariableKind } from "@qderive/meaning";
import {
  entriesOf,
  hasLetter,
  isAtom,
  noScript,
  plainName,
  sameName,
  scriptOf,
  withoutAccent,
  type Name,
  type Script,
  type Span,
} from "@qderive/syntax/internal";
import { AMPLITUDES, DENSITY_MATRICES, isBareSmallLetter, NON_SYMBOLS, PARAMETERS, RATES } from "./letters.js";
import type { Stated } from "./statements.js";
import { keyOf, type Clue, type Survey } from "./survey.js";

/** What speaks for a kind. The package `report` has the words. */
export type Evidence =
  | {
      readonly code:
        | "written-dw"
        | "written-hbar"
        | "written-rho"
        | "written-pauli"
        | "ladder"
        | "time"
        | "mean-number"
        | "usual-rate"
        | "usual-parameter"
        | "hat"
        | "number-and-operator"
        | "ket-label"
        | "state-of-mean";
    }
  | { readonly code: "stated" | "used-as-number" | "used-as-operator" | "labels-ket"; readonly at: Span }
  | { readonly code: "said"; readonly clue: Clue; readonly at: Span };

export interface Guess {
  readonly kind: VariableKind;
  readonly evident: VariableKind;
  /** What the directive names, where that is not just the symbol. */
  readonly subjects?: readonly Name[];
  readonly clause?: { readonly word: "with" | "rate"; readonly value: string };
  /** Undefined where nothing but the alphabet speaks for the kind. */
  readonly evidence?: Evidence;
  readonly family?: boolean;
  readonly contested?: boolean;
}

function sure(kind: VariableKind, evidence: Evidence): Guess {
  return { kind, evident: kind, evidence };
}

/** The equation that states the symbol's kind. Where several differ, the last one before `at`. */
function fromStatement(name: Name, at: Span, survey: Survey): Guess | undefined {
  const isIncrement = (kind: Stated["kind"]): boolean => kind === "wiener" || kind === "poisson";
  const all = survey.whole!.stated.filter(
    ({ kind, names, family }) =>
      kind !== "commuting" &&
      !isOfSort(kind, "operator") &&
      names.some((own) => (family || isIncrement(kind) ? keyOf(own) === keyOf(name) : sameName(own, name))),
  );
  const stated = all.findLast(({ span }) => span.source === at.source && span.start <= at.start) ?? all[0];
  if (!stated || stated.kind === "commuting") return undefined;
  const { kind, family, constant } = stated;
  const isNear = survey.stated.includes(stated);
  const rivals = isNear ? all.filter((other) => survey.stated.includes(other)) : all;
  const agreed = rivals.every((other) => other.kind === kind && other.constant === constant);
  // Far from that equation, a letter that is not used as an operator is something else.
  if (
    !isNear &&
    !isIncrement(kind) &&
    !name.accents.includes("hat") &&
    kind !== "spin" &&
    !survey.clue(name, "operator")
  )
    return undefined;
  return {
    kind,
    evident: agreed && !survey.whole!.clue(name, "stated-loosely") ? kind : "operator",
    subjects: kind === "canonical" || family ? stated.names : [name],
    clause: constant
      ? { word: "with", value: constant }
      : kind === "poisson"
        ? { word: "rate", value: "\\lambda" }
        : undefined,
    evidence: { code: "stated", at: stated.span },
    family,
  };
}

/** The 01 of ρ₀₁ picks an element. The ss of ρ_ss is a word. */
function picksElement(index: Script): boolean {
  const entries = entriesOf(index);
  const isLevel = ({ text }: Script): boolean => /^[a-z\d]$/.test(text);
  return entries.length === 2 && entries.every(isLevel) && !["ss", "th", "eq"].includes(index.text);
}

function fromSpelling(name: Name, survey: Survey): Guess | undefined {
  const plain = withoutHat(name);
  if (plain.differential && hasLetter({ ...plain, differential: false }, "w", "W"))
    return sure("wiener", { code: "written-dw" });
  if (hasLetter(plain, "\\hbar")) return sure("positive", { code: "written-hbar" });
  if (hasLetter(plain, ...DENSITY_MATRICES) && !picksElement(name.index)) {
    const evident = survey.whole!.stemClue(name, "state") ? "state" : "operator";
    return { kind: "state", evident, evidence: { code: "written-rho" } };
  }
  const slot = (["index", "label"] as const).find((own) => isAtom(name[own], ...AXES));
  // Beside σ_p, σ_x is a standard deviation.
  const deviations = survey.clue({ ...name, index: scriptOf("p") }, "bare");
  if (!hasLetter(plain, "\\sigma") || !slot || deviations) return undefined;
  return { ...sure("qubit", { code: "written-pauli" }), subjects: [{ ...name, [slot]: noScript }] };
}

function asOperator(name: Name, survey: Survey, evidence: Evidence | undefined): Guess {
  const plain = withoutHat(name);
  const fermion = survey.clue(name, "fermion") ?? survey.whole!.stemClue(name, "fermion");
  if (fermion)
    return { kind: "fermion", evident: "operator", evidence: { code: "said", clue: "fermion", at: fermion } };
  for (const kind of ["hermitian", "unitary"] as const) {
    const at = survey.clue(name, kind);
    if (at) return sure(kind, { code: "said", clue: kind, at });
  }
  const isMode = hasLetter(plain, "a", "b");
  if (isMode && survey.whole!.isLadder(name)) return sure("boson", { code: "ladder" });
  const kind = hasLetter(plain, "H")
    ? "hermitian"
    : hasLetter(plain, "U")
      ? "unitary"
      : isMode && evidence
        ? "boson"
        : "operator";
  return { kind, evident: "operator", evidence };
}

function asScalar(name: Name, survey: Survey): Guess | undefined {
  const isRate = hasLetter(name, ...RATES);
  const greek = isRate || hasLetter(name, ...PARAMETERS);
  const clue = (own: Clue): Span | undefined =>
    survey.clue(name, own) ?? (greek ? survey.whole!.stemClue(name, own) : undefined);
  const unaccented = name.accents.length === 1 ? withoutAccent(withoutAccent(name, "bar"), "tilde") : name;
  const small = isBareSmallLetter(unaccented) && !/rho|sigma/.test(name.letter);
  const isComplex = clue("conjugated") || hasLetter(name, ...AMPLITUDES);
  const kind = isComplex ? "complex" : isRate || (small && clue("arithmetic")) ? "positive" : "real";
  for (const [own, evident] of [
    ["positive", "positive"],
    ["real", "real"],
    ["number", "complex"],
  ] as const) {
    const at = survey.clue(name, own);
    const likely = evident === "positive" || (evident === "real" && kind === "complex") ? evident : kind;
    if (at) return { kind: likely, evident, evidence: { code: "said", clue: own, at } };
  }
  const bounded = survey.clue(name, "maybe-positive");
  if (bounded) return { kind: "positive", evident: "real", evidence: { code: "said", clue: "real", at: bounded } };
  if (hasLetter(name, "t")) return sure("real", { code: "time" });
  if (name.accents.length === 1 && name.accents[0] === "bar" && hasLetter(unaccented, "n", "N"))
    return { kind: "positive", evident: "real", evidence: { code: "mean-number" } };
  // Positions and momenta are often operators without hats.
  const arithmetic =
    (small || greek) && !hasLetter(name, "x", "p", "q")
      ? (clue("arithmetic") ?? (greek ? clue("coefficient") : undefined))
      : undefined;
  const used = survey.clue(name, "variable") ?? survey.clue(name, "modulus") ?? arithmetic;
  if (used) return { kind, evident: "complex", evidence: { code: "used-as-number", at: used } };
  if (greek) return { kind, evident: "operator", evidence: { code: isRate ? "usual-rate" : "usual-parameter" } };
  if (clue("arithmetic")) return { kind: "positive", evident: "operator" };
  return small ? { kind, evident: "operator" } : undefined;
}

/** Dots, sets, signs, maps, time derivatives and unknown differentials are no single symbols of the algebra. */
function isNoSymbol(name: Name, survey: Survey): boolean {
  const { letter, font, accents, differential } = name;
  if (differential || font === "blackboard" || accents.includes("dot") || accents.includes("ddot")) return true;
  if (NON_SYMBOLS.includes(letter) || /^(\d$|[-+]|\\pm|\\mp)/.test(letter)) return true;
  const isMap =
    font === "calligraphic" || font === "script"
      ? survey.whole!.clue(name, "acts")
      : font === "upright" && /^\w\w/.test(letter);
  return Boolean(isMap) && !survey.clue(name, "called");
}

/** Takes back what the prose, or an equation in it, puts in doubt. */
function hedged(guess: Guess, name: Name, survey: Survey): Guess {
  const [{ kind, evident }, { whole }] = [guess, survey];
  const said = (clue: Clue): boolean => (clue === "maybe-general" ? survey : whole!).clue(name, clue) !== undefined;
  if (kind === "qubit") {
    const contested = (["other-convention", "maybe-spin"] as const).some(
      (clue) => whole!.stemClue(name, clue) ?? whole!.clue(plainName("\\sigma"), clue),
    );
    return contested ? { ...guess, evident: "operator", contested } : guess;
  }
  if (kind === "wiener") {
    const contested = said("other-convention") || said("maybe-complex");
    return contested || said("maybe-other-noise") ? { ...guess, evident: "complex", contested } : guess;
  }
  if (hasLetter(name, "\\hbar")) return guess;
  if (!isOfSort(kind, "scalar")) {
    const isOpen = said("maybe-general") || (said("maybe-operator") && isOfSort(kind, "system"));
    return isOpen && kind !== "ket" ? { ...guess, evident: "operator", contested: kind === "state" } : guess;
  }
  if (said("maybe-operator")) return { ...guess, evident: "operator" };
  if (evident === "operator") return guess;
  if (said("maybe-complex")) return { ...guess, evident: "complex" };
  return said("maybe-general") && guess.evidence?.code === "said"
    ? { ...guess, evident: evident === "positive" ? "real" : "complex" }
    : guess;
}

export function guessKind(name: Name, at: Span, survey: Survey): Guess | undefined {
  const whole = isAtom(name.index, ...AXES) ? fromStatement({ ...name, index: noScript }, at, survey) : undefined;
  const stated = whole?.kind === "spin" ? whole : fromStatement(name, at, survey);
  const guess = stated ?? fromUse(name, survey);
  return guess && (!stated || stated.kind === "wiener") ? hedged(guess, name, survey) : guess;
}

function fromUse(name: Name, survey: Survey): Guess | undefined {
  const known = fromSpelling(name, survey);
  if (known || isNoSymbol(name, survey)) return known;
  if (isVectorName(name)) return { kind: "operator", evident: "operator" };
  if (name.accents.includes("hat")) return asOperator(name, survey, { code: "hat" });
  const label = hasLetter(name, ...AMPLITUDES) && survey.clue(name, "label");
  if (label) return sure("complex", { code: "labels-ket", at: label });
  const markedIn = (own: Survey): Span | undefined =>
    (["operator", "hermitian", "unitary", "fermion"] as const).map((clue) => own.clue(name, clue)).find(Boolean) ??
    (name.index.text ? own.clue({ ...name, index: noScript }, "operator") : undefined);
  const numeric = (["variable", "modulus", "arithmetic", "number", "real", "positive"] as const).some((clue) =>
    survey.clue(name, clue),
  );
  const marked = markedIn(survey) ?? (numeric ? undefined : markedIn(survey.whole!));
  const scalar = asScalar(name, survey);
  if (!marked) return scalar ?? asOperator(name, survey, undefined);
  // The n of both ⟨n⟩ and √n is likelier a number, but no proof may lean on that.
  return numeric && scalar && isBareSmallLetter(name) && !hasLetter(name, "a", "b")
    ? { kind: scalar.kind, evident: "operator", evidence: { code: "number-and-operator" } }
    : asOperator(name, survey, { code: "used-as-operator", at: marked });
}
