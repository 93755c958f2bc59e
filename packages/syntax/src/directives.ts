// The directives of a document. docs/extending.md shows how to add one.
import type { ReadOptions } from "./cursor.js";
import { kinds } from "./kinds.js";
import { parseDisplay, parseList } from "./parse.js";
import { ReadError, type Span } from "./source.js";
import { tokenize } from "./tokens.js";
import type { Statement, Tree } from "./tree.js";

/** The directives that take names, each with the clauses that may follow them. */
const declarations = {
  ...kinds,
  small: { clauses: [] },
  basis: { clauses: ["of", "in"] },
  quadrature: { clauses: ["of", "phase"] },
  random: { clauses: [] },
  function: { clauses: [] },
} as const;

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

/** The ways in which a step can follow from earlier ones. */
const moves = [
  "substitution",
  "steady-state",
  "mean-field",
  "linearisation",
  "solution",
  "root",
  "frame",
  "rotating-wave",
  "eigenvalue",
  "series",
  "limit",
  "extremum",
  "matrix",
  "adiabatic",
  "spectrum",
] as const;
export type MoveName = (typeof moves)[number];

/** The other directives, each with the reader of what follows its first word. */
const commands = {
  assume: parseStatements,
  suppose: parseStatements,
  define: parseStatements,
  where: parseStatements,
  from: parseStatements,
  by: parseMove,
  accept: parseGuess,
  read: parseAlias,
  solver: parseSolver,
  given: parseNothing,
  skip: parseNothing,
  "expect refuted": parseNothing,
  reset: parseNothing,
} as const;

export type DeclarationKind = keyof typeof declarations;
type Clause = (typeof declarations)[DeclarationKind]["clauses"][number];

type Commands = typeof commands;

export type Directive = { readonly span: Span } & (
  | {
      readonly kind: "declare";
      readonly declares: DeclarationKind;
      readonly names: readonly Tree[];
      /** The tensor factor named after `in`. */
      readonly factor?: string;
      readonly clauses: Readonly<Partial<Record<Clause, Tree>>>;
    }
  | { [Word in keyof Commands]: { readonly kind: Word } & ReturnType<Commands[Word]> }[keyof Commands]
);
export type DirectiveOf<Kind extends Directive["kind"]> = Extract<Directive, { readonly kind: Kind }>;

/** A directive's text, without its comment, and where in that its arguments start. */
interface Line {
  readonly span: Span;
  readonly text: string;
  readonly from: number;
  readonly options: ReadOptions;
}

/** A factor's name without fonts, so that `Tr_\mathcal{B}` finds `in B`. */
export function factorName(latex: string): string {
  return latex.replace(/\\(math[a-z]+|text[a-z]*|rm|sf|cal|hat)\b|[{}\s]/g, "");
}

/** Cuts the text after `from` at its clause words: the span before the first, and the span after each. */
function splitClauses({ span, text, from }: Line, words: readonly string[]): { head: Span; clauses: [string, Span][] } {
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

function parseDeclaration(declares: DeclarationKind, line: Line): Directive {
  const { span, options } = line;
  const allowed: readonly string[] = declarations[declares].clauses;
  const { head, clauses } = splitClauses(line, [...allowed, "in"]);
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

function parseSolver(line: Line): { part: SolverPart; value: Tree; clauses: Readonly<Record<string, Tree>> } {
  const { span, text, from, options } = line;
  const [start, part] = /^\s*([a-z]*)/.exec(text.slice(from))!;
  if (!Object.hasOwn(solverParts, part!))
    throw new ReadError(`"solver" must be followed by one of ${Object.keys(solverParts).join(", ")}`, span);
  const { head, clauses } = splitClauses({ ...line, from: from + start.length }, solverParts[part as SolverPart]);
  return {
    part: part as SolverPart,
    value: parseOne(head, options),
    clauses: Object.fromEntries(clauses.map(([word, own]) => [word, parseOne(own, options)])),
  };
}

function parseStatements({ span, text, from, options }: Line): { statements: readonly Statement[] } {
  const rest = { source: span.source, start: span.start + from, end: span.start + text.length };
  return { statements: parseDisplay((options.expand ?? tokenize)(rest), span, options) };
}

function parseAlias(line: Line): { written: Tree; meant: Tree } {
  const { head, clauses } = splitClauses(line, ["as"]);
  if (clauses.length !== 1)
    throw new ReadError("read takes two formulas, as in `read \\sigma as \\sigma_c`", line.span);
  return { written: parseOne(head, line.options), meant: parseOne(clauses[0]![1], line.options) };
}

function parseNothing({ span, text, from }: Line): object {
  if (text.slice(from).trim()) throw new ReadError(`nothing may follow "${text.slice(0, from).trim()}"`, span);
  return {};
}

/** Reads one line of a `qderive` block. */
export function parseDirective(span: Span, options: ReadOptions = {}): Directive {
  const text = span.source.text.slice(span.start, span.end).replace(/\s(%|# ).*$/, "");
  const [start, spelled] = /^\s*(expect\s+refuted|[A-Za-z]*)/.exec(text)!;
  const word = spelled!.replace(/\s+/, " ");
  const line = { span, text, from: start.length, options };
  if (Object.hasOwn(declarations, word)) return parseDeclaration(word as DeclarationKind, line);
  if (Object.hasOwn(commands, word))
    return { kind: word, span, ...commands[word as keyof Commands](line) } as Directive;
  const known = [...Object.keys(declarations), ...Object.keys(commands)].join(", ");
  throw new ReadError(`unknown directive "${word || text.trim()}"; the directives are ${known}`, span);
}

function parseMove({ span, text, from }: Line): { move: MoveName } {
  const move = moves.find((own) => own === text.slice(from).trim());
  if (!move) throw new ReadError(`\`by\` takes one of ${moves.join(", ")}`, span);
  return { move };
}

/** The guess is kept as text, to be compared with what a step needs. */
function parseGuess({ span, text, from }: Line): { guess: string } {
  const guess = text.slice(from).trim().replace(/\s+/g, " ");
  if (!guess) throw new ReadError("a directive must follow `accept`, as in `accept positive \\kappa`", span);
  return { guess };
}
