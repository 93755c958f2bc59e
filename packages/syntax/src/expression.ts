// Sums and products. From loose to tight: + and −, ⊕ and ⊗, · × ∘ and /, then factors side by side.
import type { Cursor } from "./cursor.js";
import { atKet } from "./dirac.js";
import { readFactor } from "./factor.js";
import { readEvaluation } from "./ranges.js";
import { opaque } from "./opaque.js";
import { joinSpans } from "./source.js";
import { otherOperations } from "./symbols.js";
import { childrenOf, factorsOf, type Connective, type Sign, type Tree } from "./tree.js";
import { relations } from "./vocabulary.js";

const signs = new Set(["+", "-", "\\pm", "\\mp"]);
/** Operations that are read, and have no meaning. A full stop is the typewriter's dot product. */
const opaqueOperations = [...otherOperations.keys(), "*", ":", ".", "\\perp", "\\parallel"];
const levels: readonly (readonly string[])[] = [
  opaqueOperations,
  ["\\oplus", "\\wedge", "\\cup", "\\cap"],
  ["\\otimes"],
  ["\\cdot", "\\times", "\\circ", "/"],
];
const enders = new Set([
  ...signs,
  ...levels.flat(),
  ...relations,
  ...String.raw`) ] } \} \rangle \rfloor \rceil \rrbracket \rrangle \urcorner \right| , ; & \\`.split(" "),
]);

export function readList(cursor: Cursor): Tree[] {
  const items = [readSum(cursor)];
  while (cursor.accept(",") || cursor.accept(";")) items.push(readSum(cursor));
  return items;
}

/** A formula that may hold relations, as the argument of P(x > 0) and the label of |m = 0⟩ do. */
export function readClause(cursor: Cursor): Tree {
  const start = cursor.index;
  const left = readSum(cursor);
  const pieces: (string | Tree)[] = [left];
  while (relations.has(cursor.peek() ?? "")) pieces.push(` ${cursor.tokens[cursor.index++]!.text} `, readSum(cursor));
  const [, sign, right, extra] = pieces;
  if (typeof right !== "object") return left;
  return sign === " = " && !extra && left.kind === "symbol"
    ? cursor.finish(start, { kind: "binary", connective: "=", left, right })
    : opaque(cursor, start, "relation", ...pieces);
}

/** The entries of a bracket, which may be named or conditional, as in ρ(t = 0), p(a|b) and S(ρ‖σ). */
export function readArguments(cursor: Cursor): Tree[] {
  const items: Tree[] = [];
  do {
    const start = cursor.index;
    const bar = conditionalBar(cursor);
    cursor.bars = Number(bar !== undefined);
    const left = readClause(cursor);
    cursor.bars = 0;
    if (!bar || !cursor.accept(bar)) items.push(left);
    else if (bar === "|" && !cursor.accept("|"))
      items.push(cursor.finish(start, { kind: "binary", connective: bar, left, right: readClause(cursor) }));
    else items.push(opaque(cursor, start, "operation", left, " \\| ", readClause(cursor)));
  } while (cursor.accept(",") || cursor.accept(";"));
  return items;
}

/** The bar that stands alone before the bracket closes, if there is one and no angle beside it. */
function conditionalBar({ tokens, index }: Cursor): string | undefined {
  const bars: number[] = [];
  for (let [at, depth] = [index, 0]; at < tokens.length && depth >= 0; at++) {
    const { text } = tokens[at]!;
    depth += Number(/^([{([]|\\\{)$/.test(text)) - Number(/^([})\]]|\\\})$/.test(text));
    if (depth !== 0) continue;
    if (text === "\\langle" || text === "\\rangle" || (text === "|" && tokens[at + 1]?.text === "_")) return undefined;
    if (text === "|" || text === "\\|") bars.push(at);
  }
  const [first = index, second = first + 1, third] = bars;
  // In E[|x| | y] the first two bars are a modulus.
  if (first === index && bars.length === 3) return tokens[third!]!.text;
  return first > index && second === first + 1 && third === undefined ? tokens[first]!.text : undefined;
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

/** One term of a sum, or with a sign before it the operand of ∫ −x dx. */
export function readTerm(cursor: Cursor): Tree {
  return withSign(cursor, () => readLevel(cursor, 0));
}

/** What `read` gives, under the sign that may stand before it. */
export function withSign(cursor: Cursor, read: () => Tree): Tree {
  const start = cursor.index;
  if (!signs.has(cursor.peek() ?? "")) return read();
  const sign = cursor.tokens[cursor.index++]!.text as Sign;
  return cursor.finish(start, { kind: "sum", terms: [{ sign, value: read() }] });
}

function readLevel(cursor: Cursor, level: number): Tree {
  const connectives = levels[level];
  if (!connectives) return readProduct(cursor);
  const start = cursor.index;
  let left = readLevel(cursor, level + 1);
  for (let length = 1; connectives.includes(cursor.peek() ?? ""); length++) {
    cursor.checkDepth(length);
    const connective = cursor.tokens[cursor.index++]!.text;
    // The curl in (∇× + k²)E waits for its operand.
    if (cursor.tokens[cursor.index - 2]?.text === "\\nabla" && !atFactor(cursor))
      return opaque(cursor, start, "bare-operator", left, connective);
    const next = (): Tree => readLevel(cursor, level + 1);
    const isSigned = cursor.peek() === "-";
    const right = isSigned ? withSign(cursor, next) : next();
    const dot = left.kind === "binary" && left.connective === "\\cdot" ? left : undefined;
    if (dot && connective === "\\times" && cursor.peek() !== "\\cdot") {
      // u · v × w is the triple product. For numbers the grouping changes nothing.
      const cross: Tree = {
        kind: "binary",
        connective,
        left: dot.right,
        right,
        span: joinSpans(dot.right.span, right.span),
      };
      left = cursor.finish(start, { ...dot, right: cross });
      continue;
    }
    // How far the divisor of a/−bc reaches is anyone's guess.
    left =
      connectives === opaqueOperations || (isSigned && connective === "/")
        ? opaque(cursor, start, "operation", left, ` ${connective} `, right)
        : cursor.finish(start, { kind: "binary", connective: connective as Connective, left, right });
  }
  return left;
}

/** Whether the dot here keeps a place for an argument, as in [H, ·] and Tr(ρ ·). */
export function atPlaceholder(cursor: Cursor): boolean {
  return cursor.peek() === "\\cdot" && /^([)\]},;|]|\\(\}|\||rangle))$/.test(cursor.peek(1) ?? "");
}

function atEvaluationBar(cursor: Cursor): boolean {
  return cursor.peek() === "|" && (cursor.peek(1) === "_" || (cursor.peek(1) === "^" && cursor.bars === 0));
}

export function atFactor(cursor: Cursor): boolean {
  cursor.dropInvisibleBraces();
  const next = cursor.peek();
  if (atPlaceholder(cursor) || (next === "." && atDecimalPoint(cursor))) return true;
  if (next === undefined || enders.has(next) || next.startsWith("\\end{") || atEvaluationBar(cursor)) return false;
  return cursor.bars === 0 || (next !== "|" && next !== "\\|") || atKet(cursor);
}

function atDecimalPoint(cursor: Cursor): boolean {
  return /^\d$/.test(cursor.peek(1) ?? "");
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
  if (cursor.bars > 0 || !atEvaluationBar(cursor)) return body;
  cursor.index++;
  const evaluated = readEvaluation(cursor, start, body);
  if (!atFactor(cursor) || !more(cursor)) return evaluated;
  const rest = cursor.nested(() => readProduct(cursor, more));
  return cursor.finish(start, { kind: "product", factors: [evaluated, ...factorsOf(rest)] });
}
