// Subscripts and superscripts: which belong to a name, and which are operations.
import type { Cursor } from "./cursor.js";
import { readSum } from "./expression.js";
import { hasLetter, hasLetterIn } from "./name.js";
import { asWritten, freely, opaque } from "./opaque.js";
import { noScript, scriptFromTokens, scriptOf, type Script } from "./script.js";
import { argumentAt, closingBrace, joinTokens, type Token } from "./tokens.js";
import type { Mark, Tree } from "./tree.js";
import { letters } from "./vocabulary.js";

/** A script without its upright font, so that `_\text{fb}`, `_{\sf fb}` and `_{fb}` name the same thing. */
export function scriptIn(tokens: readonly Token[]): Script {
  const keeps: boolean[] = [];
  const kept = tokens.filter(({ text }, index) => {
    if (text === "{") {
      const before = tokens[index - (tokens[index - 1]?.text === "\\mathrm" ? 2 : 1)]?.text ?? "";
      const owned = /^([_^}]|\\(math(?!rm)|hat|tilde|bar|dot|vec|frac|sqrt).*)$/.test(before);
      const single = /^[_^]$/.test(before) && tokens[index + 2]?.text === "}";
      keeps.push(owned && !single);
      return keeps.at(-1);
    }
    return text === "}" ? keeps.pop() : text !== "\\mathrm";
  });
  const texts = kept.map(({ text }) => text);
  return scriptFromTokens(
    texts.flatMap((text, at) => {
      const before = texts[at - 1] ?? "";
      if (text === "^" && texts[at + 1] === "\\prime") return [];
      if (text === "\\prime" && before === "^") return ["'"];
      return /^\\math[a-z]+$/.test(before) && /^[A-Za-z]$/.test(text) ? ["{", text, "}"] : [text];
    }),
  );
}

export function readIndex(cursor: Cursor): Script {
  return cursor.accept("_") ? scriptIn(cursor.argument()) : noScript;
}

/** The index that was read already, or else the one that follows. */
export function orIndex(index: Script, cursor: Cursor): Script {
  return index.text ? index : readIndex(cursor);
}

interface Superscript {
  primes: number;
  label: Script;
  readonly before: Mark[];
  readonly after: Mark[];
  readonly exponent: Token[];
}

const marks: Readonly<Record<string, Mark>> = { "\\dagger": "dagger", "*": "star", "\\top": "transpose" };

const labelSigns = /^([-+<>]|\\(pm|mp|perp|parallel|uparrow|downarrow))$/;

/** Whether a superscript is one letter or number in brackets, which nobody writes for an exponent. */
function isEnclosed(tokens: readonly Token[], open: "(" | "["): boolean {
  return tokens[0]?.text === open && /^.(\d+|[A-Za-z]|\\[A-Za-z]+)[)\]]$/.test(joinTokens(tokens));
}

/** Takes `(j)\dagger 2` apart into a label, marks and an exponent. */
function splitSuperscript(tokens: Token[], labelled: boolean): Superscript {
  const script: Superscript = { primes: 0, label: noScript, before: [], after: [], exponent: [...tokens] };
  const rest = script.exponent;
  while (rest[0]?.text === "{" && closingBrace(rest, 0) === rest.length - 1)
    rest.splice(0, rest.length, ...rest.slice(1, -1));
  while (labelled && rest[0]?.text === "\\prime" && rest.shift()) script.primes++;
  const upright = rest[0]?.text === "\\mathrm" ? closingBrace(rest, 1) + 1 : 0;
  const length = upright || (rest[0]?.text === "(" ? rest.findIndex(({ text }) => text === ")") + 1 : 0);
  const head = scriptIn(rest.slice(0, length));
  // The upright i of a^{ix} is the imaginary unit, and no label.
  if (upright && head.text === "i" && rest.slice(length).some(({ text }) => !(text in marks))) return script;
  if (upright && head.text === "T") {
    script.before.push("transpose");
    rest.splice(0, length);
  } else if (labelled && length > 0 && (upright || /^\(([\w,]|\\[A-Za-z]+|[-+](?=\)))+\)$/.test(head.text))) {
    script.label = head;
    rest.splice(0, length);
  } else if (labelled) {
    const end = rest.findLastIndex(({ text }) => !(text in marks)) + 1;
    const own = rest.slice(0, end);
    // No exponent is a list, or only signs.
    const isList =
      own.some(({ text }) => text === ",") && own.every(({ text }) => /^[-+\w,]$/.test(text) || letters.has(text));
    const isInverse = own.length === 1 && own[0]!.text === "-" && end < rest.length;
    if (isList || isEnclosed(own, "[") || (!isInverse && own.every(({ text }) => labelSigns.test(text))))
      script.label = scriptIn(rest.splice(0, end));
  }
  while (labelled && (script.primes || script.label.text) && /^('|\\prime)$/.test(rest[0]?.text ?? "") && rest.shift())
    script.primes++;
  while (rest[0] && rest[0].text in marks) script.before.push(marks[rest.shift()!.text]!);
  // `a^{\dagger^2}` is a common way to type a†².
  if (script.before.length > 0 && rest[0]?.text === "^" && rest[1] && argumentAt(rest, 1)[1] === rest.length)
    rest.shift();
  while (rest.at(-1) && rest.at(-1)!.text in marks && !/^[_^]$/.test(rest.at(-2)?.text ?? "")) {
    script.after.unshift(marks[rest.pop()!.text]!);
  }
  return script;
}

/** Attaches the scripts that follow `base`, which began at token `start`. */
export function readScripts(cursor: Cursor, start: number, base: Tree): Tree {
  let tree = base;
  const operations: ((operand: Tree) => Tree)[] = [];
  const mark = (kind: Mark): number =>
    operations.push((operand) => cursor.finish(start, { kind: "mark", mark: kind, base: operand }));
  let [raised, lowered] = [false, false];
  for (;;) {
    cursor.checkDepth(operations.length);
    // x^a{}^b puts one script after another.
    if (cursor.peek() === "{" && cursor.peek(1) === "}" && cursor.peek(2) === "^") {
      cursor.index += 2;
      raised = false;
    }
    const at = cursor.here;
    const from = cursor.index;
    if (cursor.accept("_")) {
      if (lowered) cursor.fail("a second subscript", at);
      lowered = true;
      const index = scriptIn(cursor.argument());
      const named = (tree.kind === "symbol" || tree.kind === "ket" || tree.kind === "bra") && !tree.index.text;
      // The braces of `{\bf dy}_t` only end the bold face.
      const operand =
        tree.kind === "differential" && tree.operand?.kind === "symbol" && !tree.operand.index.text
          ? tree.operand
          : undefined;
      if (operand) tree = cursor.finish(start, { ...tree, operand: { ...operand, index } } as Tree);
      else if (index.text)
        tree = cursor.finish(start, named ? ({ ...tree, index } as Tree) : { kind: "indexed", base: tree, index });
    } else if (tree.kind === "symbol" && cursor.accept("'")) {
      tree = cursor.finish(start, { ...tree, primes: tree.primes + 1 });
    } else if (cursor.accept("'")) {
      const prime = asWritten(cursor, from, "script");
      operations.push((operand) => opaque(cursor, start, "script", operand, prime));
    } else if (cursor.accept("^")) {
      const labelled =
        tree.kind === "symbol" &&
        !hasLetter(tree, "e") &&
        !hasLetterIn(tree, "upright", "e") &&
        operations.length === 0;
      const { primes, label, before, after, exponent } = splitSuperscript(cursor.argument(), labelled);
      if (raised && exponent.length > 0) cursor.fail("a second exponent; add braces or brackets", at);
      raised ||= exponent.length > 0;
      if ((primes || label.text) && tree.kind === "symbol")
        tree = cursor.finish(start, {
          ...tree,
          primes: tree.primes + primes,
          label: scriptOf(...tree.label.atoms, ...label.atoms),
        });
      before.forEach(mark);
      if (exponent.length > 0) {
        const read = freely(cursor, exponent, "script", readSum);
        // The (2) of |ψ⟩⁽²⁾ or ⟨A⟩⁽²⁾ is an order or a label.
        const isLabel = isEnclosed(exponent, "(") && /^(ket|bra|braket|mean|indexed|accent)$/.test(tree.kind);
        const power: Tree = isLabel ? { kind: "opaque", notation: "script", pieces: [read], span: read.span } : read;
        operations.push((operand) => cursor.finish(start, { kind: "power", base: operand, exponent: power }));
      }
      after.forEach(mark);
    } else if (cursor.accept("!")) mark("factorial");
    else return operations.reduce((operand, operation) => operation(operand), tree);
  }
}
