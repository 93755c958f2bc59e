// Searches the small edits of a step that fails. An edit is offered only once the edited source has been read again,
// and the caller's judges have proved it.
import { Screen } from "@qderive/judge";
import { Budget, ifMeaningful, isOfSort, isScalar, spend, type Link, type Read, type Reading } from "@qderive/meaning";
import {
  hasLetter,
  isUndecorated,
  nameToLatex,
  parseFormula,
  rewriteTree,
  symbolsIn,
  toLatex,
  treesIn,
  type Name,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import type { Estimate } from "../argument/estimate/numbers.js";
import { estimatedFactors, substitutions } from "./determined.js";
import { editsOf, type Vocabulary } from "./edits.js";
import { isTelling, RANKS, type Fault } from "./faults.js";
import { scaled, summandsOf, takesFactor, withMore, without, type Edit } from "./summands.js";
import { asSpan, balanced, isRefusedByTex, spliced, textOf, type Splice } from "./text.js";

export interface Failure {
  readonly link: Link;
  readonly read: Read;
  /** The text of its display, and the same step in an edited copy of that. */
  readonly body: Span;
  readonly reread: (body: Span) => Link | undefined;
  readonly residual?: string;
  /** Set where the step is not refuted. Only an edit that chance would not find then points to a slip. */
  readonly slip: boolean;
  /** Set where earlier statements determine the step. Any edit but of a whole term then points to a slip, or these do. */
  readonly determined?: {
    readonly faults?: readonly Fault[];
    readonly twinsOf: (name: Name) => readonly Name[];
    /** LaTeX for further numbers that a symbol may have been meant as. */
    readonly others: readonly string[];
    readonly editsLeft: boolean;
    /** A quick look at a variant, and what is left over of it where that is a number. */
    readonly seemsToHold: (link: Link) => boolean;
    readonly gap: (link: Link) => Estimate | undefined;
  };
  readonly proves: (reading: Reading) => boolean;
}

/** An edit of the author's text after which the step is proved. */
export interface SourceEdit {
  readonly fault: Fault;
  readonly factor?: string;
  /** The text around the change, and what replaces it. */
  readonly span: Span;
  readonly after: string;
  /** The sides of the step after the edit, as LaTeX. */
  readonly left: string;
  readonly right: string;
}

type Side = "left" | "right";
const MOST_REPAIRS = 3;
/** The work of one search. */
const REPAIR_WORK = 6_000_000;
/** In trees: the longest factor and the longest term that may have been left out. */
const [LONGEST_FACTOR, LONGEST_TERM] = [9, 30];
/** In trees. A shorter step is one edit away from too many others. */
const LEAST_SLIP_SIZE = { both: 14, right: 3 };
/** In trees. A shorter left side only names what the step is about. */
const LEAST_LEFT_SIZE = 5;
/** Any other factor that is solved for would mend a step that is no slip just as well. */
const SMALL_FACTOR = /^-?(\d|\\frac\{\d\}\{\d\}|2 ?\\pi|\\frac\{1\}\{2 ?\\pi\})$/;
const MOST_SCALARS = 8;
/** What it costs to read a variant again. */
const WORK_PER_TREE = 12;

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
        /^(number|root|mean|differential)$/.test(tree.kind)
          ? (ifMeaningful(shape) ?? true)
          : (ifMeaningful(shape) ?? false),
      );
    return known.get(key)!;
  };
  const written = [link.left, link.right]
    .flatMap(treesIn)
    .filter(
      (part) =>
        part.kind === "symbol" &&
        !hasLetter(part, "i", "e", "t", "\\pi") &&
        !part.accents.some((own) => own.endsWith("dot")) &&
        !(part.accents.length === 0 && (part.font || part.bold)),
    );
  const hidden = variables
    .filter(
      ({ kind, name, written }) =>
        isOfSort(kind, "scalar") && written && isUndecorated(written) && name === nameToLatex(written) && name !== "t",
    )
    .map(({ name }) => name);
  const scalars = [
    ...new Set([...written.filter(scalar).map((part) => nameToLatex(part as Tree & { kind: "symbol" })), ...hidden]),
  ];
  return {
    scalars: scalars.slice(0, MOST_SCALARS),
    isScalar: scalar,
    increments: claim!.order !== undefined && !claim!.scaled && !claim!.inLimit,
  };
}

/** Whether a factor only adds to its term, as (1 + y/x) adds y to x. */
function addsTo(term: Tree, factor: Tree): boolean {
  const own = new Set(symbolsIn(term).map(nameToLatex));
  const dividesOut = (part: Tree): boolean =>
    part.kind === "fraction" && symbolsIn(part.denominator).some((symbol) => own.has(nameToLatex(symbol)));
  return factor.kind === "sum" && factor.terms.length > 1 && treesIn(factor).some(dividesOut);
}

/** The factors that single terms lack, solved for. */
function solvedEdits({ link, read }: Failure, side: Side, screen: Screen): Edit[] {
  return summandsOf(link[side])
    .filter(({ depth, value }) => depth < 3 && value.kind !== "conjugate")
    .flatMap((summand) => {
      const dropped = ifMeaningful(() => read(applied(link, side, without(summand))).readings.usual[0]);
      const factor = dropped && screen.missingFactor(dropped);
      const tree = factor && ifMeaningful(() => parseFormula(factor));
      const simple = tree && treesIn(tree).length <= LONGEST_FACTOR && !addsTo(summand.value, tree);
      return simple && takesFactor(summand, factor) ? [scaled(summand, factor, "solved-factor")] : [];
    });
}

/**
 * Adding the residual mends anything, and so says nothing. It points to a forgotten term only where it is one term,
 * with no sum inside, and is shorter than the side that it joins.
 */
function forgottenTerm({ link: { right }, residual }: Failure): Edit[] {
  const missing = residual ? ifMeaningful(() => parseFormula(residual)) : undefined;
  if (!missing) return [];
  const parts = treesIn(missing.kind === "sum" && missing.terms.length === 1 ? missing.terms[0]!.value : missing);
  const isOneTerm = parts.every((part) => part.kind !== "sum" || part.terms.length === 1);
  if (!isOneTerm || parts.length > LONGEST_TERM || parts.length >= treesIn(right).length) return [];
  return [
    withMore(
      summandsOf(right).findLast(({ depth }) => depth === 0)!,
      missing,
      false,
      "missing-term",
    ),
  ];
}

/** One slip made in two terms, as when c†c is written cc† on both sides of ρ. */
function madeTwice(side: Tree, edits: readonly Edit[]): Edit[] {
  const repeated = edits.filter(({ fault }) =>
    /^(operator-order|missing-dagger|extra-dagger|raising-for-lowering)$/.test(fault),
  );
  const texts = repeated.map(
    ({ fault, splices }) =>
      fault +
      splices()
        .map(({ text }) => text.trim())
        .join(),
  );
  return repeated.flatMap((first, at) =>
    repeated.flatMap((second, other) => {
      if (other <= at || texts[other] !== texts[at] || first.term.end > second.term.start) return [];
      const fresh = rewriteTree(side, (part) => [first, second].find(({ old }) => old === part)?.fresh);
      const splices = (): Splice[] => [...first.splices(), ...second.splices()];
      return [
        {
          ...first,
          rank: RANKS["constant-factor"],
          old: side,
          fresh,
          term: { ...first.term, end: second.term.end },
          splices,
        },
      ];
    }),
  );
}

/** The edit in the author's text, if that is proved when it is read again. */
function confirmed(
  { link, read, reread, body, proves, slip }: Failure,
  side: Side,
  edit: Edit,
): SourceEdit | undefined {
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
    if (text === undefined || (isRefusedByTex(text) && !isRefusedByTex(textOf(body)))) continue;
    const step = ifMeaningful(() => reread(asSpan(text, body)));
    const other = side === "left" ? "right" : "left";
    if (!step || toLatex(step[other]) !== toLatex(link[other])) continue;
    const reading = ifMeaningful(() => read(step));
    if (!reading || (slip && reading.repeats) || !proves(reading)) continue;
    const spans = [edit.term, ...splices.map(({ span }) => span)].filter(({ source }) => source === body.source);
    const shown = {
      source: body.source,
      start: Math.min(...spans.map(({ start }) => start)),
      end: Math.max(...spans.map(({ end }) => end)),
    };
    const after = spliced(shown, splices)!.trim();
    return {
      fault: edit.fault,
      factor: edit.factor,
      span: shown,
      after,
      left: toLatex(step.left),
      right: toLatex(step.right),
    };
  }
  return undefined;
}

export function findRepairs(failure: Failure): SourceEdit[] {
  const { link, read, slip, determined } = failure;
  const sizes = [link.left, link.right].map((side) => treesIn(side).length) as [number, number];
  if (
    !/^(=|\\equiv|\\approx)$/.test(link.relation) ||
    (slip && !determined && (sizes[0] + sizes[1] < LEAST_SLIP_SIZE.both || sizes[1] < LEAST_SLIP_SIZE.right))
  )
    return [];
  const budget = new Budget(determined ? REPAIR_WORK / 10 : REPAIR_WORK);
  const isNumeric = determined?.gap(link) !== undefined;
  const screen = isNumeric
    ? undefined
    : new Screen(read(link).readings.usual, determined ? REPAIR_WORK / 6 : REPAIR_WORK);
  const vocabulary = vocabularyOf(failure);
  const repairs: SourceEdit[] = [];
  // A mistake is made on the way from the left side to the right one.
  for (const side of determined && (determined.faults || !determined.editsLeft || sizes[0] < LEAST_LEFT_SIZE)
    ? (["right"] as const)
    : (["right", "left"] as const)) {
    const edits = editsOf(link[side], vocabulary);
    edits.push(
      ...(slip ? madeTwice(link[side], edits) : []),
      ...(determined
        ? substitutions(link[side], vocabulary, determined.twinsOf, isNumeric ? determined.others : [])
        : []),
    );
    // Some factor turns any number into any other.
    if (!slip || (determined && !determined.faults && symbolsIn(link[side]).length > 0))
      edits.push(
        ...(screen
          ? solvedEdits(failure, side, screen).filter(({ factor }) => !slip || SMALL_FACTOR.test(factor!))
          : estimatedFactors(link[side], (edit) => determined!.gap(edit ? applied(link, side, edit) : link))),
      );
    if (!slip && side === "right") edits.push(...forgottenTerm(failure));
    const taken: Edit[] = [];
    for (const edit of edits
      .filter(
        ({ fault, rank }) =>
          !slip ||
          (determined
            ? (determined.faults?.includes(fault) ?? (rank < RANKS["extra-term"] && !fault.endsWith("-dt")))
            : isTelling(fault, rank)),
      )
      .sort((a, b) => a.rank - b.rank)) {
      if (
        repairs.length === (determined ? 1 : MOST_REPAIRS) ||
        budget.isExhausted ||
        edit.rank > (taken[0]?.rank ?? Infinity) + 1
      )
        break;
      // A factor on a term is the same repair as that factor on a part of it.
      const inside = (other: Edit): boolean =>
        other.fault === edit.fault &&
        other.factor === edit.factor &&
        other.term.start <= edit.term.start &&
        other.term.end >= edit.term.end;
      // Dropping a factor on the left only hides what could not be worked out.
      if (determined && side === "left" && edit.fault === "extra-factor") continue;
      // Where a written term can be mended, none was forgotten.
      if (taken.some(inside) || (edit.fault === "missing-term" && taken.length > 0)) continue;
      const variant = applied(link, side, edit);
      if (determined) spend(WORK_PER_TREE * sizes[side === "left" ? 0 : 1]);
      const passes = determined
        ? determined.seemsToHold(variant)
        : ifMeaningful(() => screen!.passes(read(variant).readings.usual));
      const repair = passes ? confirmed(failure, side, edit) : undefined;
      if (!repair || repairs.some(({ left, right }) => left === repair.left && right === repair.right)) continue;
      repairs.push(repair);
      taken.push(edit);
    }
    if (repairs.length > 0) break;
  }
  return repairs;
}
