// What `read … as …`, `where …` and ± do to a step before it gets its meaning.
import { childrenOf, factorsOf, replaceAtoms, rewriteTree, toLatex, type Tree } from "@qderive/syntax/internal";
import type { Link } from "./links.js";

export interface Alias {
  readonly written: Tree;
  readonly meant: Tree;
}

/** Replaces each run of factors that prints as `written`. */
function withAlias(tree: Tree, { written, meant }: Alias): Tree {
  const wanted = factorsOf(written).map(toLatex);
  const replace = (part: Tree): Tree | undefined => {
    const { span } = part;
    if (part.kind === written.kind && toLatex(part) === toLatex(written))
      return meant.kind === "sum" || meant.kind === "binary"
        ? { kind: "group", open: "(", items: [meant], span }
        : { ...meant, span };
    const factors = part.kind === "product" && wanted.length > 1 ? part.factors : [];
    const at = factors.findIndex((_, start) =>
      wanted.every((text, k) => factors[start + k] && toLatex(factors[start + k]!) === text),
    );
    if (at < 0) return undefined;
    const rest = (own: readonly Tree[]): readonly Tree[] =>
      own.length ? factorsOf(rewriteTree({ kind: "product", factors: own, span }, replace)) : [];
    const middle =
      meant.kind === "sum" || meant.kind === "binary"
        ? [{ kind: "group", open: "(", items: [meant], span } as const]
        : factorsOf(meant);
    return {
      kind: "product",
      factors: [...rest(factors.slice(0, at)), ...middle, ...rest(factors.slice(at + wanted.length))],
      span,
    };
  };
  return rewriteTree(tree, replace);
}

export function withAliases({ left, relation, right }: Link, aliases: readonly Alias[]): Link {
  return { left: aliases.reduce(withAlias, left), relation, right: aliases.reduce(withAlias, right) };
}

/** A side with the values of `where` put in. */
export function withValues(body: Tree, values: readonly Link[]): Tree {
  const bindings = values.map(({ left, right }) => ({ name: left, value: right }));
  return values.length > 0 ? { kind: "at", body, bindings, span: body.span } : body;
}

/** The step with its upper signs and with its lower signs, or just itself. */
export function signChoices(link: Link): Link[] {
  // Under a sum sign, ± lists the values of the index.
  const twofold = (tree: Tree): boolean =>
    (tree.kind === "sum" && tree.terms.some(({ sign }) => sign.length > 1)) ||
    (tree.kind === "big" && !tree.upper ? [tree.body] : childrenOf(tree)).some(twofold);
  if (!twofold(link.left) && !twofold(link.right)) return [link];
  return (["+-", "-+"] as const).map(([upper, lower]) => {
    const chosen = (atom: string): string => (atom === "\\pm" ? upper! : atom === "\\mp" ? lower! : atom);
    const choose = (tree: Tree): Tree =>
      rewriteTree(tree, (part) => {
        if (part.kind === "big" && !part.upper) return { ...part, body: choose(part.body) };
        if (part.kind === "symbol")
          return {
            ...part,
            letter: chosen(part.letter),
            index: replaceAtoms(part.index, chosen),
            label: replaceAtoms(part.label, chosen),
          };
        return part.kind === "sum"
          ? {
              ...part,
              terms: part.terms.map(({ sign, value }) => ({ sign: chosen(sign) as "+" | "-", value: choose(value) })),
            }
          : undefined;
      });
    return { ...link, left: choose(link.left), right: choose(link.right) };
  });
}

/** σ_± = … defines σ₊ and σ₋. */
export function definitionsIn(link: Link): Link[] {
  const [name] = factorsOf(link.left);
  const scripts = name!.kind === "symbol" ? [...name!.index.atoms, ...name!.label.atoms] : [];
  return scripts.includes("\\pm") || scripts.includes("\\mp") ? signChoices(link) : [link];
}

/** The claim that one of two steps holds at each point: the product of their residuals vanishes. */
export function eitherHolds([upper, lower]: readonly Link[]): Link {
  const { span } = upper!.left;
  const bracket = (tree: Tree): Tree => ({ kind: "group", open: "(", items: [tree], span });
  const residual = ({ left, right }: Link): Tree =>
    bracket({
      kind: "sum",
      terms: [
        { sign: "+", value: bracket(left) },
        { sign: "-", value: bracket(right) },
      ],
      span,
    });
  const first: Tree = { kind: "mark", mark: "dagger", base: residual(upper!), span };
  const left: Tree = { kind: "binary", connective: "\\times", left: first, right: residual(lower!), span };
  return { left, relation: "=", right: { kind: "number", digits: "0", span } };
}
