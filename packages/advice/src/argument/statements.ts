// The equations of a document in their order, with the words before them, cut into parts that are followed apart.
import { isPlainConstant, type Link } from "@qderive/meaning";
import {
  factorsOf,
  isPlain,
  isTree,
  nameToLatex,
  noScript,
  sameName,
  symbolsIn,
  symbolTree,
  toLatex,
  treesIn,
  type Block,
  type Display,
  type Name,
  type Tree,
} from "@qderive/syntax/internal";
import { linksIn } from "../caveats.js";
import { startsSection } from "../kinds/survey.js";
import { chainsIn, sentencesOf } from "../prose.js";
import { says } from "./cues.js";
import type { Said } from "./facts.js";

/** A part ends with the first section that brings it to this many displays, since a long text reuses its letters. */
const DISPLAYS_PER_PART = 40;
const LONGEST_PASSAGE = 1500;
const EQUALITIES = ["=", ":=", "=:", "\\equiv", "\\approx"];

const NOTHING_NOTED = { mentions: [], scales: [], negative: [], limits: [] };

/** η = 1 and Δ = −ω pick a case. So does a longer value after "for" or "at". `seen` are the symbols so far. */
function picksCase({ left, relation, right }: Link, before: string, seen: ReadonlySet<string>): boolean {
  const symbols = symbolsIn(right).filter((own) => !isPlain(own, "\\pi") && !isPlainConstant(own, "i"));
  const isInitial = factorsOf(left)[1]?.kind === "group";
  const isShort =
    symbols.length <= 1 && treesIn(right).every(({ kind }) => !/^(mean|ket|bra|call|mark|modulus|matrix)$/.test(kind));
  const defines = /\b(where|defin\w+|writ\w+|denot\w+|introduc\w+|let|abbreviat\w+)\b[^.]{0,40}$/i.test(before);
  const isTuple = treesIn(right).some((part) => part.kind === "group" && part.items.length > 1);
  if (
    isInitial ||
    isTuple ||
    /^(:=|=:|\\equiv)$/.test(relation) ||
    symbolsIn(left).length !== 1 ||
    treesIn(right).some(({ kind }) => /^(ket|mean|matrix)$/.test(kind))
  )
    return false;
  return (
    symbols.length === 0 ||
    (isShort && !defines && seen.has(nameToLatex(symbolsIn(left)[0]!))) ||
    /\b(for|at|when(ever)?|if|choos\w+|obtained with|optimal|optimum),?\s*$/i.test(before)
  );
}

/** ρ₃₃ = ρ₂₃ = 0 gives each its value. */
function spread(links: readonly Link[]): readonly Link[] {
  const last = links.at(-1)?.right;
  const isChain = links.every((own, at) => at === 0 || own.left === links[at - 1]!.right);
  const isValue = last && links.length > 1 && isChain && links.every(({ left }) => left.kind === "symbol");
  return isValue ? links.map((own) => ({ ...own, right: { ...last } })) : links;
}

/** A value after an equation in its row is the condition of that equation. */
function displayed(display: Display): { link: Link; isCase: boolean }[] {
  const links = linksIn(display);
  const isValue = ({ left, right }: Link): boolean => left.kind === "symbol" && symbolsIn(right).length === 0;
  return links.map((link) => ({
    link,
    isCase:
      isValue(link) &&
      links.length === 2 &&
      link === links[1] &&
      link.left !== links[0]!.right &&
      !isValue(links[0]!) &&
      symbolsIn(links[0]!.left).some((own) => sameName(own, link.left as Name)),
  }));
}

/** κ ≪ Ω calls κ small and Ω large, and x → ∞ calls x large. */
function scalesIn({ left, relation, right }: Link): Said["scales"] {
  const of = (side: Tree, isLarge: boolean): Said["scales"] =>
    symbolsIn(side)
      .slice(0, 1)
      .map((name) => ({ name, isLarge }));
  if (relation === "\\to") return of(left, isPlain(right, "\\infty"));
  return /^\\(ll|gg)$/.test(relation) ? [...of(left, relation === "\\gg"), ...of(right, relation === "\\ll")] : [];
}

/** "A state c₁|1⟩ + c₂|2⟩" gives the state no name. */
function asState(tree: Tree): Link[] {
  const isAmplitude = ({ value }: { value: Tree }): boolean =>
    factorsOf(value).length > 1 && factorsOf(value).at(-1)!.kind === "ket";
  if (tree.kind !== "sum" || tree.terms.length < 2 || !tree.terms.every(isAmplitude)) return [];
  return [
    {
      left: { kind: "ket", labels: [symbolTree("\\psi", tree.span)], index: noScript, span: tree.span },
      relation: "=",
      right: tree,
    },
  ];
}

function mentionsIn(formula: Display): Tree[] {
  return chainsIn(formula).flatMap(({ sides }) => (sides.length === 1 ? sides.filter(isTree) : []));
}

export function partsOfArgument(blocks: readonly Block[]): Said[][] {
  const parts: Said[][] = [[]];
  const seen = new Set<string>();
  let [section, count, order, passage] = [0, 0, 0, ""];
  let noted: Pick<Said, "mentions" | "scales" | "negative" | "limits"> = NOTHING_NOTED;
  for (const block of blocks) {
    if (block.kind === "heading") passage = `${block.text}. `;
    if (startsSection(block)) {
      section++;
      if (count >= DISPLAYS_PER_PART) [count, parts[parts.length]] = [0, []];
    }
    if (block.kind !== "display") continue;
    passage = (passage + block.before).slice(-LONGEST_PASSAGE);
    const sentences = sentencesOf(passage.trimEnd());
    const place = { formula: block, section, passage: sentences.join(". "), sentence: sentences.at(-1)!, ...noted };
    const inline = block.inline ? [...linksIn(block), ...mentionsIn(block).flatMap(asState)] : [];
    const links = block.inline
      ? spread(says(place.sentence, "error") ? [] : inline.filter(({ relation }) => EQUALITIES.includes(relation))).map(
          (link) => ({ link, isCase: picksCase(link, block.before, seen) }),
        )
      : displayed(block);
    parts
      .at(-1)!
      .push(
        ...links
          .filter(({ link }) => EQUALITIES.includes(link.relation))
          .map((own) => ({ ...place, ...own, order: order++ })),
      );
    const negative = inline.filter(({ relation, right }) => relation === "<" && toLatex(right) === "0");
    noted = block.inline
      ? {
          scales: [...noted.scales, ...inline.flatMap(scalesIn)],
          mentions: [...noted.mentions, ...mentionsIn(block)],
          limits: [...noted.limits, ...inline.filter(({ relation }) => relation === "\\to")],
          negative: [...noted.negative, ...negative.map(({ left }) => toLatex(left))],
        }
      : NOTHING_NOTED;
    passage = block.inline ? `${passage} $ ` : "";
    for (const name of linksIn(block).flatMap(({ left, right }) => [left, right].flatMap(symbolsIn)))
      seen.add(nameToLatex(name));
    count += Number(!block.inline);
  }
  return parts;
}
