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
  basis: ["of", "in"],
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
  field: ["number", "squeezing", "amplitude", "centre"],
} as const satisfies Record<string, readonly string[]>;

/** The parts of a `solver` directive, with their clauses. */
const channelClauses = ["efficiency", "phase", "feedback", "ostensible", "number", "squeezing", "amplitude"];
const solverParts = {
  state: ["hamiltonian"],
  lost: channelClauses,
  photon: channelClauses,
  homodyne: channelClauses,
  heterodyne: channelClauses,
};
type SolverPart = keyof typeof solverParts;

const lone = ["given", "skip", "expect refuted", "reset"] as const;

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
  | {
      readonly kind: "solver";
      readonly part: SolverPart;
      readonly value: Tree;
      readonly clauses: Readonly<Record<string, Tree>>;
    }
  | { readonly kind: "assume" | "define" | "where"; readonly statements: readonly Statement[] }
  | { readonly kind: "read"; readonly written: Tree; readonly meant: Tree }
  | { readonly kind: (typeof lone)[number] }
);

/** A factor's name without fonts, so that `Tr_\mathcal{B}` finds `in B`. */
export function factorName(latex: string): string {
  return latex.replace(/\\(math[a-z]+|text[a-z]*|rm|sf|cal|hat)\b|[{}\s]/g, "");
}

/** Cuts the text after `from` at its clause words: the span before the first, and the span after each. */
function splitClauses(
  span: Span,
  text: string,
  from: number,
  words: readonly string[],
): { head: Span; clauses: [string, Span][] } {
  const part = (start: number, end: number): Span => ({
    source: span.source,
    start: span.start + start,
    end: span.start + end,
  });
  const cuts = [...text.matchAll(/(?<=\s)[a-z]{2,}(?=\s|$)/g)].filter(
    (match) => match.index >= from && words.includes(match[0]),
  );
  if (text.slice(from, cuts[0]?.index).trim() === "")
    throw new ReadError(`something must follow "${text.slice(0, from).trim()}"`, span);
  const clauses = cuts.map((cut, at): [string, Span] => {
    const [start, end] = [cut.index + cut[0].length, cuts[at + 1]?.index ?? text.length];
    if (text.slice(start, end).trim() === "")
      throw new ReadError(`something must follow "${cut[0]}"`, part(cut.index, end));
    return [cut[0], part(start, end)];
  });
  return { head: part(from, cuts[0]?.index ?? text.length), clauses };
}

function parseOne(span: Span, options: ReadOptions): Tree {
  const [value, extra] = parseList(span, options);
  if (extra) throw new ReadError("only one value may stand here", extra.span);
  return value!;
}

function parseDeclaration(
  declares: DeclarationKind,
  span: Span,
  from: number,
  text: string,
  options: ReadOptions,
): Directive {
  const allowed: readonly string[] = declarations[declares];
  const { head, clauses } = splitClauses(span, text, from, [...allowed, "in"]);
  const place = clauses.find(([word]) => word === "in")?.[1];
  if (place && !allowed.includes("in")) throw new ReadError(`${declares} cannot be put on a tensor factor`, place);
  const values = Object.fromEntries(
    clauses.filter(([word]) => word !== "in").map(([word, own]) => [word, parseOne(own, options)]),
  );
  const factor = place && factorName(place.source.text.slice(place.start, place.end));
  return {
    kind: "declare",
    declares,
    names: parseList(head, { expand: options.expand }),
    clauses: values,
    ...(factor && { factor }),
    span,
  };
}

function parseSolver(span: Span, text: string, options: ReadOptions): Directive {
  const [start, part] = /^\s*solver\s*([a-z]*)/.exec(text)!;
  if (!Object.hasOwn(solverParts, part!))
    throw new ReadError(`"solver" must be followed by one of ${Object.keys(solverParts).join(", ")}`, span);
  const { head, clauses } = splitClauses(span, text, start.length, solverParts[part as SolverPart]);
  return {
    kind: "solver",
    part: part as SolverPart,
    value: parseOne(head, options),
    clauses: Object.fromEntries(clauses.map(([word, own]) => [word, parseOne(own, options)])),
    span,
  };
}

/** Reads one line of a `qderive` block. */
export function parseDirective(span: Span, options: ReadOptions = {}): Directive {
  const text = span.source.text.slice(span.start, span.end).replace(/\s(%|# ).*$/, "");
  const word = /^\s*([A-Za-z]*)/.exec(text)!;
  const whole = text.trim().replace(/\s+/g, " ");
  const only = lone.find((own) => own === whole);
  if (only) return { kind: only, span };
  if (word[1] === "solver") return parseSolver(span, text, options);
  const rest = { source: span.source, start: span.start + word[0].length, end: span.start + text.length };
  if (word[1] === "assume" || word[1] === "define" || word[1] === "where")
    return { kind: word[1], statements: parseDisplay((options.expand ?? tokenize)(rest), span, options), span };
  if (word[1] === "read") {
    const { head, clauses } = splitClauses(span, text, word[0].length, ["as"]);
    if (clauses.length !== 1) throw new ReadError("read takes two formulas, as in `read \\sigma as \\sigma_c`", span);
    return { kind: "read", written: parseOne(head, options), meant: parseOne(clauses[0]![1], options), span };
  }
  if (Object.hasOwn(declarations, word[1]!))
    return parseDeclaration(word[1] as DeclarationKind, span, word[0].length, text, options);
  const known = [...Object.keys(declarations), "assume", "define", "where", "read", "solver", ...lone];
  throw new ReadError(`unknown directive "${word[1] || whole}"; the directives are ${known.join(", ")}`, span);
}
