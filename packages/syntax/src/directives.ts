import type { ReadOptions } from "./cursor.js";
import { parseDisplay, parseList } from "./parse.js";
import { ReadError, type Span } from "./source.js";
import { tokenize } from "./tokens.js";
import type { Statement, Tree } from "./tree.js";

/** Each declaring directive, with the clauses that may follow its names. */
const declarations = {
  real: [],
  positive: [],
  nonnegative: [],
  complex: [],
  small: [],
  operator: ["in"],
  hermitian: ["in"],
  unitary: ["in"],
  projector: ["in"],
  state: ["in"],
  ket: ["in"],
  boson: ["in"],
  fermion: ["in"],
  canonical: ["with", "in"],
  qubit: ["in"],
  spin: ["in"],
  matrix: [],
  symmetric: [],
  vector: [],
  wiener: [],
  poisson: ["rate"],
  quadrature: ["of", "phase"],
  random: [],
} as const satisfies Record<string, readonly string[]>;

export type DeclarationKind = keyof typeof declarations;
type Clause = (typeof declarations)[DeclarationKind][number];

export type Directive = { readonly span: Span } & (
  | {
      readonly kind: "declare";
      readonly declares: DeclarationKind;
      readonly names: readonly Tree[];
      /** The tensor factor named after `in`. */
      readonly factor?: string;
      readonly clauses: Readonly<Partial<Record<Clause, Tree>>>;
    }
  | { readonly kind: "assume"; readonly statements: readonly Statement[] }
  | { readonly kind: "given" | "expect refuted" | "reset" }
);

/** A factor's name without fonts, so that `Tr_\mathcal{B}` finds `in B`. */
export function factorName(latex: string): string {
  return latex.replace(/\\(math[a-z]+|text[a-z]*|rm|sf|cal|hat)\b|[{}\s]/g, "");
}

function parseDeclaration(
  declares: DeclarationKind,
  span: Span,
  from: number,
  text: string,
  options: ReadOptions,
): Directive {
  const part = (start: number, end: number): Span => ({
    source: span.source,
    start: span.start + start,
    end: span.start + end,
  });
  const allowed: readonly string[] = declarations[declares];
  const cuts = [...text.matchAll(/(?<=\s)([a-z]{2,})(?=\s|$)/g)].filter(
    (match) => allowed.includes(match[1]!) || match[1] === "in",
  );
  if (text.slice(from, cuts[0]?.index).trim() === "") throw new ReadError(`${declares} needs at least one name`, span);
  const names = parseList(part(from, cuts[0]?.index ?? text.length), { differentialBefore: () => true });
  const clauses: Partial<Record<Clause, Tree>> = {};
  let factor: string | undefined;
  cuts.forEach((cut, at) => {
    const [word, start, end] = [cut[1] as Clause, cut.index + cut[0].length, cuts[at + 1]?.index ?? text.length];
    if (!allowed.includes(word))
      throw new ReadError(`${declares} cannot be put on a tensor factor`, part(cut.index, end));
    if (text.slice(start, end).trim() === "")
      throw new ReadError(`something must follow "${word}"`, part(cut.index, end));
    if (word === "in") factor = factorName(text.slice(start, end));
    else {
      const [value, extra] = parseList(part(start, end), options);
      if (extra) throw new ReadError(`"${word}" takes one value`, extra.span);
      clauses[word] = value!;
    }
  });
  return { kind: "declare", declares, names, clauses, ...(factor && { factor }), span };
}

/** Reads one line of a `qderive` block. */
export function parseDirective(span: Span, options: ReadOptions = {}): Directive {
  const text = span.source.text.slice(span.start, span.end).replace(/\s(%|# ).*$/, "");
  const word = /^\s*([A-Za-z]*)/.exec(text)!;
  const whole = text.trim().replace(/\s+/g, " ");
  if (whole === "given" || whole === "expect refuted" || whole === "reset") return { kind: whole, span };
  if (word[1] === "assume") {
    const rest = { source: span.source, start: span.start + word[0].length, end: span.start + text.length };
    return { kind: "assume", statements: parseDisplay(tokenize(rest), span, options), span };
  }
  if (Object.hasOwn(declarations, word[1]!))
    return parseDeclaration(word[1] as DeclarationKind, span, word[0].length, text, options);
  const known = [...Object.keys(declarations), "assume", "given", "expect refuted", "reset"];
  throw new ReadError(`unknown directive "${word[1] || whole}"; the directives are ${known.join(", ")}`, span);
}
