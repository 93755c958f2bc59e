// From the clues about a symbol to its kind: the likeliest one, and the one that the clues bear out.
import { nameToLatex, placeOf, type Name, type Span } from "@qderive/syntax/internal";
import { withoutHat } from "../meaning/scope.js";
import type { VariableKind } from "../meaning/term.js";
import type { Stated } from "./statements.js";
import { keyOf, type Clue, type Survey } from "./survey.js";

export interface Guess {
  readonly kind: VariableKind;
  readonly evident: VariableKind;
  /** What the directive names, where that is not just the symbol. */
  readonly subject?: string;
  /** Undefined where nothing but the alphabet speaks for the kind. */
  readonly reason?: string;
  readonly stated?: Stated;
}

const rates = /^\\(gamma|kappa|eta|Gamma|omega|nu|tau)$/;
const parameters = /^\\(alpha|beta|chi|lambda|(var)?(theta|phi|epsilon)|Omega|Delta|delta|mu|xi|zeta)$/;

function on(span: Span): string {
  const { file, line } = placeOf(span);
  return `${file.replace(/^.*[\\/]/, "")}:${line}`;
}

/** The equation that states the symbol's kind. Where several differ, the last one before `at`. */
function fromStatement(name: Name, at: Span, survey: Survey): Guess | undefined {
  const all = survey.whole!.stated.filter(
    ({ kind, names, family }) =>
      /boson|fermion|canonical|wiener|poisson/.test(kind) &&
      names.some((own) =>
        family || /wiener|poisson/.test(kind) ? keyOf(own) === keyOf(name) : nameToLatex(own) === nameToLatex(name),
      ),
  );
  const stated = all.findLast(({ span }) => span.source === at.source && span.start <= at.start) ?? all[0];
  if (!stated) return undefined;
  const kind = stated.kind as VariableKind;
  const rivals = survey.stated.includes(stated) ? all.filter((other) => survey.stated.includes(other)) : all;
  const agreed = rivals.every((other) => other.kind === kind && other.constant === stated.constant);
  // Far from that equation, a letter that is not used as an operator is something else.
  if (
    !survey.stated.includes(stated) &&
    !/wiener|poisson/.test(kind) &&
    !name.stem.includes("\\hat") &&
    !survey.clue(name, "operator")
  )
    return undefined;
  const names = stated.kind === "canonical" || stated.family ? stated.names : [name];
  const clause = stated.constant ? ` with ${stated.constant}` : kind === "poisson" ? " rate \\lambda" : "";
  const subject = names.map(nameToLatex).join(", ") + clause;
  return { kind, evident: agreed ? kind : "operator", subject, reason: `stated at ${on(stated.span)}`, stated };
}

function fromSpelling(name: Name, survey: Survey): Guess | undefined {
  const { stem } = withoutHat(name);
  if (/^d[wW]$/.test(stem)) return { kind: "wiener", evident: "wiener", reason: "written dW" };
  if (stem === "\\hbar") return { kind: "positive", evident: "positive", reason: "ħ" };
  if (/^\\(var)?rho$/.test(stem) && !/^[a-z\d],?[a-z\d]$/.test(name.index.replace(/^(ss|in|th|eq)$/, "")))
    return {
      kind: "state",
      evident: survey.whole!.stemClue(name, "state") ? "state" : "operator",
      reason: "written ρ",
    };
  const slot = (["index", "label"] as const).find((own) => /^[xyz+-]$/.test(name[own]));
  const deviations = survey.clue({ ...name, index: "p" }, "bare");
  if (stem !== "\\sigma" || !slot || deviations) return undefined;
  return {
    kind: "qubit",
    evident: "qubit",
    subject: nameToLatex({ ...name, [slot]: "" }),
    reason: "written as a Pauli matrix",
  };
}

function asOperator(name: Name, survey: Survey, reason: string | undefined): Guess {
  const { stem } = withoutHat(name);
  for (const kind of ["hermitian", "unitary"] as const) {
    const said = survey.clue(name, kind);
    if (said) return { kind, evident: kind, reason: `said to be so at ${on(said)}` };
  }
  if (/^[ab]$/.test(stem) && survey.whole!.isLadder(name))
    return { kind: "boson", evident: "boson", reason: "used as a ladder operator" };
  const likely = { H: "hermitian", U: "unitary", a: "boson", b: "boson" }[stem] as VariableKind | undefined;
  return { kind: (likely === "boson" && !reason ? undefined : likely) ?? "operator", evident: "operator", reason };
}

function asScalar(name: Name, survey: Survey): Guess | undefined {
  const { stem } = name;
  const greek = rates.test(stem) || parameters.test(stem);
  const clue = (own: Clue): Span | undefined =>
    survey.clue(name, own) ?? (greek ? survey.whole!.stemClue(name, own) : undefined);
  const small = /^(\\(bar|tilde)\{)?\\?[a-z]+\}?$/.test(stem) && !/rho|sigma/.test(stem);
  const kind =
    clue("conjugated") || /^\\(alpha|beta)$/.test(stem)
      ? "complex"
      : rates.test(stem) || (small && clue("arithmetic"))
        ? "positive"
        : "real";
  for (const [own, evident] of [
    ["positive", "positive"],
    ["real", "real"],
    ["number", "complex"],
  ] as const) {
    const said = survey.clue(name, own);
    const likely = evident === "positive" || (evident === "real" && kind === "complex") ? evident : kind;
    if (said)
      return { kind: likely, evident, reason: `said to be ${own === "number" ? "a number" : own} at ${on(said)}` };
  }
  if (stem === "t") return { kind: "real", evident: "real", reason: "the time" };
  // Positions and momenta are often operators without hats.
  const arithmetic =
    (small || greek) && !/^[xpq]$/.test(stem)
      ? (clue("arithmetic") ?? (greek ? clue("coefficient") : undefined))
      : undefined;
  if (/^\\bar\{[nN]\}$/.test(stem)) return { kind: "positive", evident: "real", reason: "a mean number" };
  const used = survey.clue(name, "variable") ?? survey.clue(name, "modulus") ?? arithmetic;
  if (used) return { kind, evident: "complex", reason: `used as a number at ${on(used)}` };
  if (greek) return { kind, evident: "operator", reason: rates.test(stem) ? "a usual rate" : "a usual parameter" };
  return small || clue("arithmetic")
    ? { kind: kind === "positive" ? kind : clue("arithmetic") ? "positive" : kind, evident: "operator" }
    : undefined;
}

/** Undefined for what is no single symbol of the algebra: dots, sets, maps and unknown differentials. */
export function guessKind(name: Name, at: Span, survey: Survey): Guess | undefined {
  const known = fromStatement(name, at, survey) ?? fromSpelling(name, survey);
  if (known) return known;
  if (/^d.|\\(dots|nabla|bullet|uparrow|downarrow|mathbb|d?dot)\b|\{\d\}|^[-+]|^\\(pm|mp)/.test(name.stem))
    return undefined;
  if (/\\math(cal|scr)|\\mathrm\{\w\w/.test(name.stem) && !survey.clue(name, "called")) return undefined;
  if (/mathbf|vec/.test(name.stem)) return { kind: "operator", evident: "operator" };
  if (name.stem.includes("\\hat")) return asOperator(name, survey, "has a hat");
  const label = /^\\(alpha|beta)$/.test(name.stem) && survey.clue(name, "label");
  if (label) return { kind: "complex", evident: "complex", reason: `the label of a ket at ${on(label)}` };
  const markedIn = (own: Survey): Span | undefined =>
    own.clue(name, "operator") ?? (name.index ? own.clue({ ...name, index: "" }, "operator") : undefined);
  const numeric = (["variable", "modulus", "arithmetic", "number", "real", "positive"] as const).some((clue) =>
    survey.clue(name, clue),
  );
  const marked = markedIn(survey) ?? (numeric ? undefined : markedIn(survey.whole!));
  const scalar = asScalar(name, survey);
  if (!marked) return scalar ?? asOperator(name, survey, undefined);
  // The n of both ⟨n⟩ and √n is likelier a number, but no proof may lean on that.
  return numeric && scalar && /^\\?[a-z]+$/.test(name.stem) && !/^[ab]$/.test(name.stem)
    ? { kind: scalar.kind, evident: "operator", reason: "used both as a number and as an operator" }
    : asOperator(name, survey, `used as an operator at ${on(marked)}`);
}
