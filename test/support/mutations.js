// Changes to a formula in one place.
import { childrenOf, stemToLatex } from "@qderive/syntax/internal";

const stemOf = (tree) => (tree?.kind === "symbol" ? stemToLatex(tree) : undefined);

function replace(tree, old, fresh) {
  if (tree === old) return fresh;
  if (Array.isArray(tree)) return tree.map((item) => replace(item, old, fresh));
  if (typeof tree !== "object") return tree;
  return Object.fromEntries(
    Object.entries(tree).map(([key, value]) => [key, key === "span" ? value : replace(value, old, fresh)]),
  );
}

/** Arguments that only name a time or a size, and the labels of kets, are no part of the physics. */
function partsOf(tree) {
  const inert = (child, at) =>
    tree.kind === "product" &&
    child.kind === "group" &&
    (/^[Oo]$/.test(stemOf(tree.factors[at - 1])) || child.items.every(isTime));
  const children = /^(ket|bra|differential)$/.test(tree.kind)
    ? []
    : tree.kind === "at"
      ? [tree.body]
      : childrenOf(tree).filter((child, at) => !inert(child, at));
  return [tree, ...children.flatMap(partsOf)];
}

function isTime(tree) {
  return stemOf(tree) === "t" || (tree.kind === "sum" && stemOf(tree.terms[0].value) === "t");
}

const isRemainder = (tree) => tree.kind === "product" && /^[Oo]$/.test(stemOf(tree.factors[0]));
const group = (tree) => ({ kind: "group", open: "(", items: [tree], span: tree.span });
const times = (digits, tree) => ({
  kind: "product",
  factors: [{ kind: "number", digits, span: tree.span }, group(tree)],
  span: tree.span,
});
const isOperator = (tree) =>
  tree.kind === "mark" || tree.kind === "power"
    ? isOperator(tree.base)
    : tree.kind === "symbol" && /^\\hat|rho|^[A-Z]$|sigma|Sigma/.test(stemOf(tree));

const kinds = {
  sign: (part, whole) =>
    part.kind === "sum"
      ? part.terms.flatMap((term, at) =>
          isRemainder(term.value)
            ? []
            : [{ ...part, terms: part.terms.with(at, { ...term, sign: term.sign === "+" ? "-" : "+" }) }],
        )
      : part === whole
        ? [{ kind: "sum", terms: [{ sign: "-", value: part }], span: part.span }]
        : [],
  factor: (part, whole) =>
    part.kind === "sum"
      ? part.terms.flatMap((term, at) =>
          isRemainder(term.value) || term.value.kind === "conjugate"
            ? []
            : [{ ...part, terms: part.terms.with(at, { ...term, value: times("2", term.value) }) }],
        )
      : part === whole
        ? [times("2", part)]
        : [],
  dagger: (part) =>
    part.kind === "mark"
      ? [part.base]
      : stemOf(part) === "\\hat{c}"
        ? [{ kind: "mark", mark: "dagger", base: part, span: part.span }]
        : [],
  order: (part) => {
    if (part.kind === "group" && part.open === "[" && part.items.length === 2)
      return [{ ...part, items: part.items.toReversed() }];
    if (part.kind !== "product") return [];
    const { factors } = part;
    return factors.flatMap((factor, at) =>
      isOperator(factor) && factors[at + 1] && isOperator(factors[at + 1]) && factors[at + 2]?.kind !== "group"
        ? [{ ...part, factors: factors.toSpliced(at, 2, factors[at + 1], factor) }]
        : [],
    );
  },
};

const isParameter = (tree) => tree.kind === "symbol" && /^\\(kappa|eta|chi|lambda|mu|nu|beta)$/.test(stemOf(tree));
const isTimeStep = (tree) => tree.kind === "differential" && stemOf(tree.operand) === "t";
const realTerms = (part) =>
  part.kind === "sum" && part.terms.length > 1
    ? [...part.terms.keys()].filter(
        (at) => !isRemainder(part.terms[at].value) && part.terms[at].value.kind !== "conjugate",
      )
    : [];

/** Further slips, which only the search for repairs is tried on. */
const moreKinds = {
  root: (part) =>
    part.kind === "root"
      ? [group(part.radicand)]
      : isParameter(part)
        ? [
            { kind: "root", radicand: part, span: part.span },
            { kind: "power", base: part, exponent: { kind: "number", digits: "2", span: part.span }, span: part.span },
          ]
        : [],
  step: (part) =>
    part.kind === "product" && isTimeStep(part.factors.at(-1)) && !isParameter(part.factors.at(-2))
      ? [{ ...part, factors: part.factors.slice(0, -1) }]
      : [],
  missing: (part) => realTerms(part).map((at) => ({ ...part, terms: part.terms.toSpliced(at, 1) })),
  extra: (part) => realTerms(part).map((at) => ({ ...part, terms: [...part.terms, part.terms[at]] })),
};

/** For each kind of change, every tree that one such change gives. */
export function mutationsOf(tree, all = false) {
  return Object.entries(all ? { ...kinds, ...moreKinds } : kinds).map(([kind, mutate]) => [
    kind,
    partsOf(tree).flatMap((part) => mutate(part, tree).map((fresh) => replace(tree, part, fresh))),
  ]);
}

/** A seeded choice among the items, that depends only on the text. */
export function pick(items, text) {
  return items[
    [...text].reduce((hash, character) => (hash * 31 + character.codePointAt(0)) % 1000003, 7) % items.length
  ];
}
