// Kets side by side: |n⟩|g⟩, |0⟩ₐ|1⟩_b and |ψ⟩|φ⟩.
import { nameToLatex, noScript, scriptOf, toLatex, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { Scope, withoutHat, type Facts } from "../scope.js";
import { tensorFactors } from "../terms/shape.js";
import { termOf } from "./elaborate.js";
import { hasLevels, KET, ketName, qubitLevels } from "./kets.js";
import { lookUp } from "./names.js";

type Ket = TreeOf<"ket" | "bra">;

/** The declared systems with levels, where several share one tensor factor. A basis ket then needs a label for each. */
function sharedSystems(scope: Scope): Facts["declared"] {
  const systems = scope.facts.declared.filter(
    ({ variable }) => hasLevels(variable) && !variable.inferred && !variable.family?.open,
  );
  return systems.length > 1 && new Set(systems.map(({ variable }) => variable.factor)).size === 1 ? systems : [];
}

function isDeclared(ket: Ket, scope: Scope): boolean {
  const { name } = ketName(ket) ?? {};
  return name !== undefined && lookUp(name, scope, KET) !== undefined;
}

/** One ket for all the systems, from one ket for each. */
export function jointKet(kets: readonly Tree[], scope: Scope): Ket | undefined {
  const systems = sharedSystems(scope).map(({ name }) => nameToLatex(withoutHat(name)));
  const isLevel = (ket: Tree): ket is Ket =>
    (ket.kind === "ket" || ket.kind === "bra") &&
    ket.kind === kets[0]!.kind &&
    ket.labels.length === 1 &&
    !isDeclared(ket, scope);
  if (kets.length !== systems.length || !kets.every(isLevel)) return undefined;
  const ordered = kets.some(({ index }) => index.text)
    ? systems.map((name) => kets.find(({ index }) => index.text === name))
    : kets;
  if (!ordered.every((ket) => ket !== undefined)) return undefined;
  return { ...kets[0]!, index: noScript, labels: ordered.map(({ labels }) => labels[0]!) };
}

/** |e⟩⟨g| as σ₊, which leaves the other systems alone. */
function qubitDyad(ket: Tree, bra: Tree | undefined, scope: Scope): Tree | undefined {
  const [qubit, other] = sharedSystems(scope).filter(({ variable }) => variable.kind === "qubit");
  const levelOf = (own: Tree | undefined, kind: Ket["kind"]): number | undefined =>
    own?.kind === kind && own.labels.length === 1 && !own.index.text ? qubitLevels[toLatex(own.labels[0]!)] : undefined;
  const [row, column] = [levelOf(ket, "ket"), levelOf(bra, "bra")];
  if (!qubit || other || qubit.name.index.text || row === undefined || column === undefined) return undefined;
  const ladder = (level: number): Tree => ({
    kind: "symbol",
    ...qubit.name,
    index: scriptOf(level ? "+" : "-"),
    span: ket.span,
  });
  return row === column ? { kind: "product", factors: [ladder(row), ladder(1 - row)], span: ket.span } : ladder(row);
}

/** Kets on different named factors just multiply, and so do not need ⊗. */
function sideBySide(run: readonly Tree[], scope: Scope): readonly Tree[] {
  const joint = run.length > 1 ? jointKet(run, scope) : run[0];
  if (joint) return [joint];
  const factors = run.map((ket) => String(tensorFactors(termOf(ket, scope).shape)));
  if (new Set(factors).size === run.length || run.some((ket) => (ket as Ket).index.text)) return run;
  const [first, ...others] = run as [Tree, ...Tree[]];
  const tensor = others.reduce<Tree>(
    (left, right) => ({ kind: "binary", connective: "\\otimes", left, right, span: first.span }),
    first,
  );
  return [tensor];
}

/** ⟨a|⟨b|X|c⟩|d⟩ with its inner element taken apart: with the bras as they stand, and then reversed. */
export function ordersOfBras(factors: readonly Tree[]): Tree[][] {
  const at = factors.findIndex(
    ({ kind }, own) => kind === "braket" && factors[own - 1]?.kind === "bra" && factors[own + 1]?.kind === "ket",
  );
  const element = factors[at];
  if (element?.kind !== "braket") return [];
  const first = factors.findLastIndex(({ kind }, own) => own < at && kind !== "bra") + 1;
  const bras = [...factors.slice(first, at), element.bra];
  const hasIndex = bras.some((bra) => (bra as Ket).index.text);
  if (factors[first - 1]?.kind === "ket" || hasIndex) return [];
  const middle: Tree[] = element.middle
    ? [{ kind: "group", open: "(", items: [element.middle], span: element.span }]
    : [];
  return [bras, bras.toReversed()].map((own) =>
    factors.toSpliced(first, at + 1 - first, ...own, ...middle, element.ket),
  );
}

export function withKetsJoined(factors: readonly Tree[], scope: Scope): readonly Tree[] {
  const joined: Tree[] = [];
  for (let at = 0; at < factors.length;) {
    const { kind } = factors[at]!;
    const dyad =
      kind === "ket" && factors[at - 1]?.kind !== "ket" && factors[at + 2]?.kind !== "bra"
        ? qubitDyad(factors[at]!, factors[at + 1], scope)
        : undefined;
    let end = at + 1;
    while ((kind === "ket" || kind === "bra") && factors[end]?.kind === kind) end++;
    joined.push(...(dyad ? [dyad] : sideBySide(factors.slice(at, end), scope)));
    at = dyad ? at + 2 : end;
  }
  return joined;
}
