// Sums and products. From loose to tight: + and −, ⊕ and ⊗, · × ∘ and /, then factors side by side.
import type { Cursor } from "./cursor.js";
import { atKet } from "./dirac.js";
import { readBindings, readFactor } from "./factor.js";
import { childrenOf, factorsOf, type Connective, type Sign, type Tree } from "./tree.js";
import { relations } from "./vocabulary.js";

const signs = new Set(["+", "-", "\\pm", "\\mp"]);
const levels: readonly (readonly string[])[] = [
  ["\\oplus", "\\wedge", "\\cup", "\\cap"],
  ["\\otimes"],
  ["\\cdot", "\\times", "\\circ", "/"],
];
const enders = new Set([
  ...signs,
  ...levels.flat(),
  ...relations,
  ...String.raw`) ] } \} \rangle \right| , ; & \\ \forall`.split(" "),
]);

export function readList(cursor: Cursor): Tree[] {
  const items = [readSum(cursor)];
  while (cursor.accept(",") || cursor.accept(";")) items.push(readSum(cursor));
  return items;
}

/** The arguments in round brackets, which may be named or conditional, as in ρ(t = 0) and p(a|b). */
export function readArguments(cursor: Cursor): Tree[] {
  const items: Tree[] = [];
  do {
    const start = cursor.index;
    cursor.bars = isConditional(cursor) ? 1 : 0;
    const left = readSum(cursor);
    const connective = cursor.peek();
    const joined = (connective === "=" && left.kind === "symbol") || (connective === "|" && cursor.bars > 0);
    cursor.bars = 0;
    if (joined) cursor.index++;
    items.push(joined ? cursor.finish(start, { kind: "binary", connective, left, right: readSum(cursor) }) : left);
  } while (cursor.accept(",") || cursor.accept(";"));
  return items;
}

/** Whether exactly one bar, and no angle, stands before the bracket closes. */
function isConditional({ tokens, index }: Cursor): boolean {
  let bars = 0;
  for (let [at, depth] = [index, 0]; at < tokens.length && depth >= 0; at++) {
    const { text } = tokens[at]!;
    if (text === "\\langle" || text === "\\rangle" || (text === "|" && tokens[at + 1]?.text === "_")) return false;
    depth += Number(text === "(") - Number(text === ")");
    bars += Number(text === "|" && depth === 0);
  }
  return bars === 1;
}

function readSign(cursor: Cursor): Sign | undefined {
  let sign: Sign | undefined;
  for (cursor.dropInvisibleBraces(); signs.has(cursor.peek() ?? ""); cursor.dropInvisibleBraces()) {
    // "+ -x" is a usual way to write −x; any other pair of signs is a slip.
    if (sign && (sign !== "+" || cursor.peek() !== "-")) cursor.fail(`expected a term, but found ${cursor.peek()}`);
    sign = cursor.tokens[cursor.index++]!.text as Sign;
  }
  return sign;
}

export function readSum(cursor: Cursor): Tree {
  cursor.dropInvisibleBraces();
  const start = cursor.index;
  const terms = [{ sign: readSign(cursor) ?? "+", value: readLevel(cursor, 0) }];
  for (let sign = readSign(cursor); sign; sign = readSign(cursor)) terms.push({ sign, value: readLevel(cursor, 0) });
  return terms.length === 1 && terms[0]!.sign === "+" ? terms[0]!.value : cursor.finish(start, { kind: "sum", terms });
}

/** One term of a sum. */
export function readTerm(cursor: Cursor): Tree {
  return readLevel(cursor, 0);
}

function readLevel(cursor: Cursor, level: number): Tree {
  const connectives = levels[level];
  if (!connectives) return readProduct(cursor);
  const start = cursor.index;
  let left = readLevel(cursor, level + 1);
  for (let length = 1; connectives.includes(cursor.peek() ?? ""); length++) {
    cursor.checkDepth(length);
    const connective = cursor.tokens[cursor.index++]!.text as Connective;
    const signed = cursor.index;
    const negative = connective !== "/" && cursor.accept("-");
    const value = readLevel(cursor, level + 1);
    const right = negative ? cursor.finish(signed, { kind: "sum", terms: [{ sign: "-", value }] }) : value;
    left = cursor.finish(start, { kind: "binary", connective, left, right });
  }
  return left;
}

export function atFactor(cursor: Cursor): boolean {
  cursor.dropInvisibleBraces();
  const next = cursor.peek();
  if (next === undefined || enders.has(next) || next.startsWith("\\end{")) return false;
  if (next === "|" && cursor.peek(1) === "_") return false;
  return cursor.bars === 0 || (next !== "|" && next !== "\\|") || atKet(cursor);
}

function holds(tree: Tree, kind: "ket" | "bra"): boolean {
  return tree.kind === kind || childrenOf(tree).some((child) => holds(child, kind));
}

/** Factors side by side, for as long as `more` allows. */
export function readProduct(cursor: Cursor, more: (cursor: Cursor) => boolean = () => true): Tree {
  cursor.dropInvisibleBraces();
  const start = cursor.index;
  const factors: Tree[] = [];
  let kets = 0;
  do {
    if (!atFactor(cursor) && cursor.peek() !== "|") {
      const found = cursor.peek();
      cursor.fail(found ? `expected a term, but found ${found}` : "the formula ends where a term is expected");
    }
    const factor = readFactor(cursor, kets > 0);
    if (factor.kind === "number" && factors.at(-1)?.kind === "number") {
      cursor.fail("two numbers stand side by side", factor.span);
    }
    kets = Math.max(0, kets + Number(holds(factor, "ket")) - Number(holds(factor, "bra")));
    factors.push(...factorsOf(factor));
  } while (atFactor(cursor) && more(cursor));
  const body = factors.length === 1 ? factors[0]! : cursor.finish(start, { kind: "product", factors });
  if (cursor.bars > 0 || cursor.peek() !== "|" || cursor.peek(1) !== "_") return body;
  cursor.index++;
  return cursor.finish(start, { kind: "at", body, bindings: readBindings(cursor) });
}
