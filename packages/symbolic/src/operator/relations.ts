// Assumed relations between operators, as rules that rewrite towards shorter words, with a bounded completion.
import { UndefinedError } from "../errors.js";
import { context, Slot } from "../scalar/context.js";
import { assumeScalarZero, joinPremises } from "../scalar/relations.js";
import { Scalar } from "../scalar/scalar.js";
import { isNonzero } from "../scalar/sign.js";
import { COST } from "../scalar/work.js";
import { adjoint } from "./adjoint.js";
import { entriesOf } from "./array.js";
import { compareLetters, generic, type Letter } from "./letter.js";
import { MAIN, Operator } from "./operator.js";
import { generatorsOf } from "./systems.js";

/** lead → value, on any tensor factor. */
export interface WordRule {
  readonly lead: readonly Letter[];
  readonly value: Operator;
  readonly text: string;
}

const wordRules = new Slot<readonly WordRule[]>([]);

/** Whether any relation between operators is assumed. */
export function hasWordRules(): boolean {
  return wordRules.value.length > 0;
}

/** Completion stops at this many rules, and at words this much longer than the relation. */
const [mostRules, extraLength] = [48, 3];

function spelled(letters: readonly Letter[]): Operator {
  return letters.reduce((product, one) => product.timesFreely(Operator.letters([one])), Operator.one);
}

function matches(letters: readonly Letter[], from: number, pattern: readonly Letter[]): boolean {
  return pattern.every((one, at) => letters[from + at]?.key === one.key);
}

function rewriteOnce(letters: readonly Letter[]): Operator | undefined {
  const generators = letters.flatMap(generatorsOf);
  for (const { lead, value, text } of wordRules.value) {
    context.spend(COST.visit * generators.length * lead.length);
    const at = generators.findIndex((_, from) => matches(generators, from, lead));
    if (at < 0) continue;
    context.used.add(text);
    return spelled(generators.slice(0, at))
      .timesFreely(value)
      .timesFreely(spelled(generators.slice(at + lead.length)));
  }
  return undefined;
}

export function reduceWords(operator: Operator): Operator {
  for (let changed = true; changed;) {
    changed = false;
    const terms = operator.list.map(([word, coefficient]) => {
      for (const [factor, letters] of word) {
        const rewritten = rewriteOnce(letters);
        if (!rewritten) continue;
        changed = true;
        return Operator.word(
          word.filter(([other]) => other !== factor),
          coefficient,
        ).timesFreely(rewritten.moved(() => factor));
      }
      return Operator.word(word, coefficient);
    });
    if (changed) operator = Operator.sum(terms);
  }
  return operator;
}

interface Pending {
  readonly zero: Operator;
  readonly text: string;
}

function relationOf({ lead, value }: WordRule): Operator {
  return spelled(lead).minus(value);
}

/** Where the end of one lead is the start of another, the overlap can be rewritten in two ways. */
function overlaps(a: WordRule, b: WordRule): Pending[] {
  context.spend(COST.visit * a.lead.length ** 2);
  return a.lead.flatMap((_, at) => {
    const shared = a.lead.slice(at);
    if (at === 0 || shared.length >= b.lead.length || !matches(b.lead, 0, shared)) return [];
    const zero = a.value
      .timesFreely(spelled(b.lead.slice(shared.length)))
      .minus(spelled(a.lead.slice(0, at)).timesFreely(b.value));
    return [{ zero, text: joinPremises([a.text, b.text]) }];
  });
}

/** Overlaps with the built-in rules UU† = 1, P² = P and AA⁻¹ = 1. */
function builtInOverlaps(rule: WordRule, invertible: ReadonlySet<string>): Pending[] {
  const partner = (one: Letter): Operator[] => {
    if (one.kind !== "generic") return [];
    if (one.is === "projector") return [Operator.letters([one])];
    return one.is === "unitary" || invertible.has(one.name)
      ? [Operator.letters([generic(one.name, one.is, { ...one, inverted: !one.inverted })])]
      : [];
  };
  const zero = relationOf(rule);
  const products = [
    ...partner(rule.lead[0]!).map((left) => left.timesFreely(zero)),
    ...partner(rule.lead.at(-1)!).map((right) => zero.timesFreely(right)),
  ];
  return products.map((product) => ({ zero: product, text: rule.text }));
}

function complete(queue: Pending[], invertible: ReadonlySet<string>): void {
  const given = queue.length;
  const longest =
    extraLength +
    Math.max(...queue.flatMap(({ zero }) => zero.local.map(([, letters]) => letters.flatMap(generatorsOf).length)));
  for (let at = 0; at < queue.length && (at < given || wordRules.value.length < mostRules); at++) {
    const { value: zero, used } = context.tracking(() => reduceWords(queue[at]!.zero));
    if (zero.isZero) continue;
    const terms = zero.local.map(([coefficient, letters]) => [coefficient, letters.flatMap(generatorsOf)] as const);
    const [coefficient, lead] = terms.reduce((a, b) => (compareLetters(b[1], a[1]) > 0 ? b : a));
    if (lead.length > longest || !isNonzero(coefficient)) continue;
    if (lead.length === 0) throw new UndefinedError("the premises contradict each other");
    const rule = {
      lead,
      value: spelled(lead).minus(zero.scale(Scalar.one.over(coefficient))),
      text: joinPremises([queue[at]!.text, ...used]),
    };
    wordRules.value = [...wordRules.value, rule];
    queue.push(
      ...builtInOverlaps(rule, invertible),
      ...wordRules.value.flatMap((other) => [
        ...overlaps(rule, other),
        ...(other === rule ? [] : overlaps(other, rule)),
      ]),
    );
  }
}

/** Adds the relation `zero` = 0 and its adjoint. One that couples tensor factors is left unused. */
export function assumeOperatorZero(zero: Operator, text: string): void {
  const entries = entriesOf(zero);
  if (entries) return entries.flat().forEach((entry) => assumeOperatorZero(entry, text));
  if (zero.asScalar) return assumeScalarZero(zero.asScalar, text);
  if (zero.factors.length > 1) return;
  const local = zero.moved(() => MAIN);
  // The adjoint of an inverse is another inverse, which brings its own relations.
  const mirrored = text === "" ? [] : [adjoint(local)];
  const inverted = local.allLetters.flatMap((one) => (one.kind === "generic" && one.inverted ? [one.name] : []));
  complete(
    [local, ...mirrored].map((side) => ({ zero: side, text })),
    new Set(inverted),
  );
}

/** Draws the consequences of the relations for a letter's inverse, as that A⁻¹ commutes with what A commutes with. */
export function admitInverse({ name }: Letter & { name: string }): void {
  const invertible = new Set([name]);
  const queue = wordRules.value.flatMap((rule) => builtInOverlaps(rule, invertible));
  if (queue.length > 0) complete(queue, invertible);
}
