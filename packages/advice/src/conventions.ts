// Where a document states conventions that differ from the built-in ones.
import { judgeSymbolically } from "@qderive/judge";
import {
  AXES,
  builtInMap,
  declare,
  ifMeaningful,
  isPlainConstant,
  linksOf,
  readLink,
  Scope,
  signChoices,
  withoutHat,
  type Link,
} from "@qderive/meaning";
import {
  factorsOf,
  hasLetter,
  isAtom,
  isTree,
  isUnscripted,
  nameToLatex,
  parseChains,
  parseDirective,
  parseFormula,
  replaceAtoms,
  rewriteTree,
  symbolsIn,
  toLatex,
  treesIn,
  wholeOf,
  type Block,
  type Name,
  type Script,
  type Tree,
} from "@qderive/syntax/internal";
import { linksIn } from "./caveats.js";

/** Whether the algebra proves a link, given just these directives. Undefined where it cannot tell. */
function holdsWith(directives: readonly string[], link: Link): boolean | undefined {
  return ifMeaningful(() => {
    let scope = Scope.empty();
    for (const text of directives) {
      const directive = parseDirective(wholeOf(text));
      if (directive.kind === "declare") declare(directive, scope, (next) => (scope = next));
    }
    const claims = signChoices(link).flatMap((own) => readLink(own, scope).readings.usual);
    const outcomes = claims.map((claim) => judgeSymbolically(claim).outcome);
    return outcomes.includes("differs") ? false : outcomes.every((own) => own === "proved") || undefined;
  });
}

/** The c and the ρ of 𝒟[c]ρ = …, where the right side is written with c†, and so is a general formula. */
function parametersOf({ left, relation, right }: Link): [Name, Name] | undefined {
  const [map, bracket, written, extra] = factorsOf(left);
  const isMap = map?.kind === "symbol" && isUnscripted(map) && /^(dissipator|innovation)$/.test(builtInMap(map) ?? "");
  if (!isMap || extra || bracket?.kind !== "group" || !/^(=|\\equiv)$/.test(relation)) return undefined;
  const [operator, operand] = [bracket.items[0]!, written?.kind === "group" ? written.items[0] : written];
  if (operator.kind !== "symbol" || operand?.kind !== "symbol") return undefined;
  const isRaised = (part: Tree): boolean => part.kind === "mark" && toLatex(part.base) === toLatex(operator);
  return treesIn(right).some(isRaised) ? [operator, operand] : undefined;
}

/** Whether a link is a formula for 𝒟 or ℋ. */
function definesBuiltIn(link: Link): boolean {
  return parametersOf(link) !== undefined;
}

/** The factors by which authors' dissipators differ. */
const NORMALISATIONS = ["2", "\\frac12", "-1", "-2"];

/** Whether a link defines 𝒟 or ℋ as a multiple of the built-in one. */
export function isOtherNormalisation(link: Link): boolean {
  const [operator, operand] = parametersOf(link)?.map(nameToLatex) ?? [];
  const scaled = (factor: string): Link => ({ ...link, left: parseFormula(`${factor}${toLatex(link.left)}`) });
  const directives = [`operator ${operator}`, `state ${operand}`];
  return operator !== undefined && NORMALISATIONS.some((factor) => holdsWith(directives, scaled(factor)));
}

/** The first formula that a document gives for each of 𝒟 and ℋ. Any later one is a claim. */
export function ownDefinitions(blocks: readonly Block[]): Link[] {
  const first = new Map<string, Link>();
  for (const block of blocks) {
    if (block.kind !== "display" || block.error || !block.tokens.some(({ text }) => /cal$/.test(text))) continue;
    for (const { sides, ...chain } of ifMeaningful(() => parseChains(block.tokens, block.span)) ?? []) {
      const [link] = sides.every(isTree) ? linksOf({ ...chain, sides }) : [];
      const stated = link?.relation === ":=" ? { ...link, relation: "=" } : link;
      const name = stated && definesBuiltIn(stated) ? toLatex(factorsOf(stated.left)[0]!) : undefined;
      if (name && !first.has(name)) first.set(name, stated!);
    }
  }
  return [...first.values()];
}

/** Whether an equation between Pauli matrices alone is false for the built-in ones. */
export function contradictsPauli(link: Link): boolean {
  const names = [link.left, link.right].flatMap(symbolsIn).filter((name) => !isPlainConstant(name, "i"));
  const isComponent = (name: Name): boolean =>
    hasLetter(withoutHat(name), "\\sigma") &&
    [name.index, name.label].some((own) => isAtom(own, ...AXES, "\\pm", "\\mp"));
  // σ_z = 1 names a state.
  if (link.relation !== "=" || !names.every(isComponent) || names.length < 2) return false;
  return holdsWith(["qubit \\sigma"], link) === false;
}

function isLadderName(name: Name): boolean {
  return (
    hasLetter(withoutHat(name), "\\sigma") && [name.index, name.label].some((own) => isAtom(own, "+", "-", "\\pm"))
  );
}

/** Whether a document says what σ₊ or σ₋ is. */
export function statesLadders(blocks: readonly Block[]): boolean {
  const formulas = blocks
    .filter((block) => block.kind === "display")
    .filter(({ tokens }) => tokens.some(({ text }) => text === "\\sigma"));
  return formulas
    .flatMap(linksIn)
    .some(({ left, right }) => [left, right].some((side) => side.kind === "symbol" && isLadderName(side)));
}

/** The step in the convention in which σ₊ is the lower left entry, if it holds σ₊ or σ₋. */
export function withLaddersSwapped(link: Link): Link | undefined {
  const turned = (script: Script): Script => replaceAtoms(script, (atom) => ({ "+": "-", "-": "+" })[atom]);
  const [left, right] = [link.left, link.right].map((side) =>
    rewriteTree(side, (part) =>
      part.kind === "symbol" && isLadderName(part)
        ? { ...part, index: turned(part.index), label: turned(part.label) }
        : undefined,
    ),
  ) as [Tree, Tree];
  return left === link.left && right === link.right ? undefined : { ...link, left, right };
}
