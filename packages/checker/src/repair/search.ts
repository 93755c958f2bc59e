// Searches the small edits of a step that fails. An edit is offered only once the edited source has been read again
// and proved by both judges.
import {
  nameToLatex,
  parseFormula,
  placeOf,
  ReadError,
  rewriteTree,
  toLatex,
  treesIn,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import type { Read } from "../document/assess.js";
import type { Link } from "../document/links.js";
import { limits } from "../limits.js";
import { isScalar } from "../meaning/shape.js";
import { isOneOf, MeaningError, scalarKinds } from "../meaning/term.js";
import type { Repair } from "../results.js";
import { Screen } from "../symbolic/screen.js";
import { rule } from "../verdict.js";
import { editsOf, scaled, summandsOf, withMore, without, type Edit, type Vocabulary } from "./edits.js";
import { asSpan, balanced, diffOf, spliced, textOf, type Splice } from "./text.js";

export interface Failure {
  readonly link: Link;
  readonly read: Read;
  /** The text of its display, and the same step in an edited copy of that. */
  readonly body: Span;
  readonly reread: (body: Span) => Link | undefined;
  readonly residual?: string | null;
  /** Set where the step is not refuted. Only an edit that chance would not find then points to a slip. */
  readonly slip: boolean;
  readonly seed: number;
}

type Side = "left" | "right";
const [mostRepairs, longestTerm] = [3, 30];
/** A shorter step is one edit away from too many others. */
const leastSlipSize = 14;

function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MeaningError || error instanceof ReadError) return undefined;
    throw error;
  }
}

function applied(link: Link, side: Side, { old, fresh }: Edit): Link {
  return { ...link, [side]: rewriteTree(link[side], (part) => (part === old ? fresh : undefined)) };
}

function vocabularyOf({ link, read }: Failure): Vocabulary {
  const [claim] = read(link).readings.usual;
  const { variables } = claim!.layout;
  const known = new Map<string, boolean>();
  const zero = parseFormula("0");
  const scalar = (tree: Tree): boolean => {
    const key = toLatex(tree);
    const shape = (): boolean => isScalar(read({ left: tree, relation: "=", right: zero }).left.shape);
    if (!known.has(key))
      known.set(
        key,
        /^(number|root|mean|differential)$/.test(tree.kind) ? (orNothing(shape) ?? true) : (orNothing(shape) ?? false),
      );
    return known.get(key)!;
  };
  const written = [link.left, link.right]
    .flatMap(treesIn)
    .filter((part) => part.kind === "symbol" && !/^([iet]|\\pi|\\math.*)$/.test(part.stem));
  const hidden = variables
    .filter(({ kind, name }) => isOneOf(scalarKinds, kind) && !/[[({#]/.test(name) && name !== "t")
    .map(({ name }) => name);
  const scalars = [
    ...new Set([...written.filter(scalar).map((part) => nameToLatex(part as Tree & { kind: "symbol" })), ...hidden]),
  ];
  return {
    scalars: scalars.slice(0, 8),
    isScalar: scalar,
    increments: claim!.order !== undefined && !claim!.scaled && !claim!.inLimit,
  };
}

/** The edits that the residual itself points to: the factor that a term lacks, or the one term that is missing. */
function solvedEdits({ link, read, residual }: Failure, side: Side, screen: Screen): Edit[] {
  const factors = summandsOf(link[side])
    .filter(({ depth, value }) => depth < 3 && value.kind !== "conjugate")
    .flatMap((summand) => {
      const dropped = orNothing(() => read(applied(link, side, without(summand, 0))).readings.usual[0]);
      const factor = dropped && screen.missingFactor(dropped);
      const simple = factor && orNothing(() => treesIn(parseFormula(factor)).length <= 9);
      return simple ? [scaled(summand, factor, 3.5)] : [];
    });
  const missing = residual ? orNothing(() => parseFormula(residual)) : undefined;
  const last = summandsOf(link[side]).findLast(({ depth }) => depth === 0)!;
  const short =
    missing && treesIn(missing).length <= longestTerm && (missing.kind !== "sum" || missing.terms.length <= 2);
  return [...factors, ...(short && side === "right" ? [withMore(last, missing, false, 4.5)] : [])];
}

/** The edit in the author's text, if that is proved when it is read again. */
function confirmed({ link, read, reread, body, seed, slip }: Failure, side: Side, edit: Edit): Repair | undefined {
  const whole = balanced(edit.old.span);
  const printed = toLatex(edit.fresh);
  const scripted = /[_^]/.test(whole.source.text[whole.start - 1] ?? "");
  const spellings: (() => Splice[])[] = [
    edit.splices,
    () => [
      {
        span: whole,
        text: scripted
          ? `{${printed}}`
          : edit.fresh.kind === "sum" && edit.old !== link[side]
            ? `(${printed})`
            : printed,
      },
    ],
  ];
  for (const spelling of spellings) {
    const splices = spelling();
    const text = spliced(body, splices);
    const step = text === undefined ? undefined : orNothing(() => reread(asSpan(text, body)));
    const other = side === "left" ? "right" : "left";
    if (!step || toLatex(step[other]) !== toLatex(link[other])) continue;
    const reading = orNothing(() => read(step));
    if (
      !reading ||
      (slip && reading.repeats) ||
      rule(reading.readings, reading.relation, { seed, normalForms: false }).verdict !== "proved"
    )
      continue;
    const spans = [edit.term, ...splices.map(({ span }) => span)].filter(({ source }) => source === body.source);
    const shown = {
      source: body.source,
      start: Math.min(...spans.map(({ start }) => start)),
      end: Math.max(...spans.map(({ end }) => end)),
    };
    const [{ file, line, column }, end] = [placeOf(shown), shown.source.locate(shown.end)];
    const after = spliced(shown, splices)!.trim();
    const [left, right] = [toLatex(step.left), toLatex(step.right)];
    return {
      description: edit.description,
      before: textOf(shown),
      after,
      diff: diffOf(shown, after),
      file,
      line,
      column,
      endLine: end.line,
      endColumn: end.column,
      left,
      right,
    };
  }
  return undefined;
}

export function findRepairs(failure: Failure): Repair[] {
  const { link, read, slip } = failure;
  const sizes = [link.left, link.right].map((side) => treesIn(side).length) as [number, number];
  if (!/^(=|\\equiv|\\approx)$/.test(link.relation) || (slip && (sizes[0] + sizes[1] < leastSlipSize || sizes[1] < 3)))
    return [];
  const deadline = Date.now() + 1000 * limits.repairSeconds;
  const screen = new Screen(read(link).readings.usual);
  const vocabulary = vocabularyOf(failure);
  const repairs: Repair[] = [];
  // A mistake is made on the way from the left side to the right one.
  for (const side of ["right", "left"] as const) {
    const edits = [...editsOf(link[side], vocabulary), ...(slip ? [] : solvedEdits(failure, side, screen))];
    const taken: Edit[] = [];
    for (const edit of edits
      .filter(({ rank, description }) => !slip || (rank < 3 && !/too many/.test(description)) || rank < 1.5)
      .sort((a, b) => a.rank - b.rank)) {
      if (repairs.length === mostRepairs || Date.now() > deadline || edit.rank > (taken[0]?.rank ?? Infinity) + 1)
        break;
      // A factor on a term is the same repair as that factor on a part of it.
      const inside = (other: Edit): boolean =>
        other.description === edit.description &&
        other.term.start <= edit.term.start &&
        other.term.end >= edit.term.end;
      if (taken.some(inside)) continue;
      const claims = orNothing(() => read(applied(link, side, edit)).readings.usual);
      const repair = claims && screen.passes(claims) ? confirmed(failure, side, edit) : undefined;
      if (!repair || repairs.some(({ left, right }) => left === repair.left && right === repair.right)) continue;
      repairs.push(repair);
      taken.push(edit);
    }
    if (repairs.length > 0) break;
  }
  if (!slip || repairs.length === 0) return repairs;
  // So far only the algebra has failed to prove such a step.
  const { readings, relation } = read(link);
  return rule(readings, relation, { seed: failure.seed, normalForms: false }).verdict === "refuted" ? repairs : [];
}
