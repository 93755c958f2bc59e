// One factor of a product, with its scripts.
import { applied } from "./applied.js";
import { NORMAL_ORDER } from "./colons.js";
import type { Cursor } from "./cursor.js";
import { readAngle, readBar } from "./dirac.js";
import { readEnvironment } from "./environments.js";
import { atFactor, readArguments, readList, readProduct, readSum, readTerm } from "./expression.js";
import type { FunctionName } from "./functions.js";
import { plainName, withAccent, type Name } from "./name.js";
import { noScript } from "./script.js";
import { orIndex, readIndex, readScripts, scriptIn } from "./scripts.js";
import { joinTokens, type Token } from "./tokens.js";
import type { Tree, TreeOf } from "./tree.js";
import { accentOf, fontOf, isFontCommand, isFunctionCommand, letters, relations } from "./vocabulary.js";

const closers: Readonly<Record<string, string>> = { "(": ")", "[": "]", "\\{": "\\}" };
const bigOperators = /^\\(i*int|oint|sum|prod|bigotimes|bigoplus|bigcup|bigcap)$/;

function isLetter(text: string): boolean {
  return /^[A-Za-z]$/.test(text) || letters.has(text);
}

function startsName(text: string): boolean {
  return isLetter(text) || isFontCommand(text) || accentOf.has(text);
}

export function readFactor(cursor: Cursor, afterKet = false): Tree {
  const start = cursor.index;
  return readScripts(cursor, start, readPrimary(cursor, afterKet));
}

function readPrimary(cursor: Cursor, afterKet: boolean): Tree {
  const start = cursor.index;
  const text = cursor.peek()!;
  if (/^\d$/.test(text) || (text === "." && /^\d$/.test(cursor.peek(1) ?? ""))) return readNumber(cursor);
  if (text === "|" || text === "\\|") return readBar(cursor);
  if (text === "\\langle") return readAngle(cursor, start, noScript, afterKet);
  if (text === "_") {
    const index = readIndex(cursor);
    if (cursor.peek() !== "\\langle") cursor.fail("a script has nothing to stand on", cursor.tokens[start]);
    return readAngle(cursor, start, index, afterKet);
  }
  if (text.startsWith("\\begin{")) return readEnvironment(cursor);
  if (text === "{") return readBraces(cursor, afterKet);
  if (text in closers) return readGroup(cursor);
  if (text === "\\d" || text === "\\partial" || (text === "d" && isDifferential(cursor)))
    return readDifferential(cursor);
  if (isFunctionCommand(text)) return readCall(cursor);
  if (bigOperators.test(text)) return readBig(cursor);
  if (text === "\\lim") return readLimit(cursor);
  const token = cursor.tokens[cursor.index++]!;
  if (isLetter(text)) return cursor.finish(start, { kind: "symbol", ...plainName(text) });
  if (isFontCommand(text) || accentOf.has(text)) return readDecorated(cursor, start);
  if (text === "\\hc") return cursor.finish(start, { kind: "conjugate" });
  if (text === "\\frac") return readFraction(cursor, start);
  if (text === NORMAL_ORDER && cursor.peek() === "(") return applied(cursor, start, "normalorder", readGroup(cursor).items);
  if (text === "\\binom") {
    const items = [cursor.argument(), cursor.argument()].map((part) => cursor.within(part, readSum));
    return applied(cursor, start, "binom", items);
  }
  if (text === "\\sqrt") {
    const degree = cursor.peek() === "[" ? readGroup(cursor).items[0] : undefined;
    const radicand = cursor.peek() === "(" ? readGroup(cursor) : cursor.within(cursor.argument(), readSum);
    return cursor.finish(start, { kind: "root", radicand, ...(degree && { degree }) });
  }
  if (text === "\\left.") {
    const body = cursor.nested(() => readSum(cursor));
    cursor.close("\\right|", token);
    return cursor.finish(start, { kind: "at", body, bindings: readBindings(cursor) });
  }
  return cursor.fail(/^\\[A-Za-z]/.test(text) ? `unknown command ${text}` : `unexpected ${text}`, token);
}

function readNumber(cursor: Cursor): Tree {
  const start = cursor.index;
  let digits = "";
  for (;;) {
    const token = cursor.tokens[cursor.index];
    const point = token?.text === "." && !digits.includes(".") && /^\d$/.test(cursor.peek(1) ?? "");
    if (!token || (digits && token.gap) || !(point || /^\d$/.test(token.text))) break;
    digits += cursor.tokens[cursor.index++]!.text;
  }
  return cursor.finish(start, { kind: "number", digits });
}

function readGroup(cursor: Cursor): TreeOf<"group"> {
  const start = cursor.index;
  const opener = cursor.tokens[cursor.index++]!;
  const items = cursor.nested(() => (opener.text === "(" ? readArguments : readList)(cursor));
  cursor.close(closers[opener.text]!, opener);
  return cursor.finish(start, { kind: "group", open: opener.text as "(", items }) as TreeOf<"group">;
}

/** Braces before a script: `{g}_k`, `{a^\dagger}^2`, or the `{}_t` before a bra. */
function readBraces(cursor: Cursor, afterKet: boolean): Tree {
  const start = cursor.index;
  const inside = cursor.argument();
  if (inside.length === 0) {
    const index = readIndex(cursor);
    if (cursor.peek() !== "\\langle") cursor.fail("a script has nothing to stand on", cursor.tokens[start]);
    return readAngle(cursor, start, index, afterKet);
  }
  const tree = cursor.within(inside, readSum);
  if (tree.kind === "sum" || tree.kind === "binary" || tree.kind === "product") {
    cursor.fail("braces do not show in print; put brackets around what the script applies to", cursor.tokens[start]);
  }
  return tree;
}

function isWord(tokens: readonly Token[]): boolean {
  return tokens.every(({ text }) => text.length === 1) && /^[A-Za-z\d]+(-[A-Za-z]{2,})?$/.test(joinTokens(tokens));
}

/** A name under a font or an accent. Of two fonts the inner one shows. */
function decorated<Own extends Name>(name: Own, command: string): Own {
  const accent = accentOf.get(command);
  if (accent) return withAccent(name, accent);
  return command === "\\mathbf" ? { ...name, bold: true } : { ...name, font: name.font ?? fontOf.get(command) };
}

function readDecorated(cursor: Cursor, start: number): Tree {
  const command = cursor.tokens[start]!.text;
  const inside = cursor.argument();
  if (isFontCommand(command) && inside.length > 0 && isWord(inside)) {
    if (inside.some(({ gap }, index) => index > 0 && gap)) cursor.fail("words stand in the formula", inside[0]);
    return cursor.finish(start, { kind: "symbol", ...decorated(plainName(joinTokens(inside)), command) });
  }
  const decorate = (tree: Tree): Tree => {
    if (tree.kind === "symbol") return cursor.finish(start, decorated(tree, command));
    if (tree.kind === "number" && command === "\\hat") return tree;
    const scripted = tree.kind === "mark" || tree.kind === "power";
    if (scripted && (isFontCommand(command) || command === "\\hat")) return { ...tree, base: decorate(tree.base) };
    if (isFontCommand(command)) cursor.fail(`${command} holds more than a name`, inside[0]);
    return cursor.finish(start, { kind: "accent", accent: command, base: tree });
  };
  return decorate(cursor.within(inside, readSum));
}

function readFraction(cursor: Cursor, start: number): Tree {
  const [top, bottom] = [cursor.argument(), cursor.argument()];
  const denominator = cursor.within(bottom, readSum);
  // The d of d/dt has no operand to mark it as a differential.
  const loneD = top[0]?.text === "d" && /^d(\^.*)?$/.test(joinTokens(top)) && denominator.kind === "differential";
  const numerator = cursor.within(loneD ? [{ ...top[0]!, text: "\\d" }, ...top.slice(1)] : top, readSum);
  return cursor.finish(start, { kind: "fraction", numerator, denominator });
}

function isDifferential(cursor: Cursor): boolean {
  const ordered = cursor.peek(1) === "^" ? (cursor.peek(2) === "{" ? 4 : 2) : 0;
  if (ordered && !/^\d$/.test(cursor.peek(ordered === 4 ? 3 : 2) ?? "")) return false;
  let ahead = 1 + ordered;
  while (cursor.peek(ahead) === "{") ahead++;
  const next = cursor.peek(ahead) ?? "";
  const operand =
    startsName(next) ||
    isFunctionCommand(next) ||
    next in closers ||
    next === "\\langle" ||
    (next === "|" && cursor.bars === 0);
  return operand && (cursor.options.differentialBefore?.(next) ?? true);
}

function readDifferential(cursor: Cursor): Tree {
  const start = cursor.index;
  const partial = cursor.tokens[cursor.index++]!.text === "\\partial";
  let index = readIndex(cursor);
  const order = cursor.accept("^") ? Number(scriptIn(cursor.argument()).text) : 1;
  if (!Number.isInteger(order) || order < 1) cursor.fail("the order of a differential must be a whole number");
  index = orIndex(index, cursor);
  const operand = !index.text && atFactor(cursor) ? cursor.nested(() => readFactor(cursor)) : undefined;
  return cursor.finish(start, { kind: "differential", partial, order, index, ...(operand && { operand }) });
}

/** A bare argument, as in `\cos\omega t`, ends at a space, a bracket, another function or an exponential. */
function continuesArgument(cursor: Cursor): boolean {
  const { text, gap } = cursor.tokens[cursor.index]!;
  if (gap === "space" || text === "d" || (text === "e" && cursor.peek(1) === "^")) return false;
  return startsName(text) || /^\\(frac|sqrt|binom)$/.test(text);
}

function readCall(cursor: Cursor): Tree {
  const start = cursor.index;
  const name = cursor.tokens[cursor.index++]!.text.slice(1) as FunctionName;
  let index = readIndex(cursor);
  const power = cursor.accept("^") ? cursor.within(cursor.argument(), readSum) : undefined;
  index = orIndex(index, cursor);
  const { bars } = cursor;
  const argument = cursor.nested(() => {
    if (cursor.peek() === "{") return cursor.within(cursor.argument(), readSum);
    if ((cursor.peek() ?? "") in closers) return readGroup(cursor);
    cursor.bars = bars;
    return readProduct(cursor, (next) => (name === "Tr" ? !isFunctionCommand(next.peek()!) : continuesArgument(next)));
  });
  return cursor.finish(start, { kind: "call", name, index, ...(power && { power }), argument });
}

function readBound(cursor: Cursor): Tree {
  const start = cursor.index;
  if (/^(\\pm|[-+])$/.test(joinTokens(cursor.tokens.slice(start))))
    return cursor.finish(cursor.index++, { kind: "symbol", ...plainName(cursor.tokens[start]!.text) });
  const items = readList(cursor);
  return items.length > 1 ? cursor.finish(start, { kind: "group", open: "(", items }) : items[0]!;
}

/** What a sum or a limit acts on. It ends at the bar that closes a modulus around it. */
function readOperand(cursor: Cursor): Tree {
  const { bars } = cursor;
  return cursor.nested(() => {
    cursor.bars = bars;
    return readTerm(cursor);
  });
}

function readBig(cursor: Cursor): Tree {
  const start = cursor.index;
  const operator = cursor.tokens[cursor.index++]!.text;
  const bounds: { variable?: Tree; relation?: string; lower?: Tree; upper?: Tree } = {};
  while (cursor.peek() === "_" || cursor.peek() === "^") {
    if (cursor.accept("^")) bounds.upper = cursor.within(cursor.argument(), readSum);
    else if (cursor.accept("_")) {
      cursor.within(cursor.argument(), (inner) => {
        const first = readBound(inner);
        if (operator.endsWith("int")) bounds.lower = first;
        else bounds.variable = first;
        if (operator.endsWith("int") || !relations.has(inner.peek() ?? "")) return;
        const relation = inner.tokens[inner.index++]!.text;
        if (relation !== "=") bounds.relation = relation;
        bounds.lower = readBound(inner);
      });
    }
  }
  const body = readOperand(cursor);
  return cursor.finish(start, { kind: "big", operator, ...bounds, body });
}

function readLimit(cursor: Cursor): Tree {
  const start = cursor.index++;
  if (!cursor.accept("_")) cursor.fail("\\lim needs a subscript such as x \\to 0");
  const below: Token[] = cursor.argument();
  const approach = /\^\{?([-+])\}?$/.exec(joinTokens(below));
  const [variable, target] = cursor.within(below.slice(0, approach ? -approach[0].length : undefined), (inner) => {
    const name = readSum(inner);
    if (!inner.accept("\\to")) inner.fail("expected \\to under \\lim");
    return [name, readSum(inner)] as const;
  });
  const body = readOperand(cursor);
  return cursor.finish(start, { kind: "limit", variable, target, side: (approach?.[1] ?? "") as "", body });
}

/** The `_{x = 0, y = 1}` of an evaluation bar. */
export function readBindings(cursor: Cursor): { name?: Tree; value: Tree }[] {
  cursor.accept("_");
  return cursor.within(cursor.argument(), (inner) => {
    const bindings = [];
    do {
      const first = readSum(inner);
      bindings.push(inner.accept("=") ? { name: first, value: readSum(inner) } : { value: first });
    } while (inner.accept(","));
    return bindings;
  });
}
