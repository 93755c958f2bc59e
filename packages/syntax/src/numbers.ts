// Numbers, and the ways to write one that look like a product.
import type { Cursor } from "./cursor.js";
import { asWritten } from "./opaque.js";
import type { Tree } from "./tree.js";

const signs = [String.raw`\%`, String.raw`\degree`, String.raw`^ { \circ }`, String.raw`{ } ^ { \circ }`].map((sign) =>
  sign.split(" "),
);

/** The next few tokens, with ~ for a spacing command and a blank for white space before one. */
function ahead({ tokens, index }: Cursor): string {
  const gaps = { space: "~", blank: " " };
  return tokens
    .slice(index, index + 12)
    .map(({ text, gap }) => (gap ? gaps[gap] : "") + (text.length === 1 ? text : "\\"))
    .join("");
}

/** What follows the digits and still belongs to the number: 1{,}000 or 0{,}5, the error of 2.50(3), and 1.5e-3. */
function tailOf(digits: string, text: string): string | undefined {
  const isDecimal = digits.includes(".");
  const tail =
    /^\{,\}\d+/.exec(text) ??
    (isDecimal ? /^\(\d+\)/.exec(text) : null) ??
    (isDecimal || digits === "1" ? /^[eE][-+]?\d+/ : /^[eE]\d+/).exec(text);
  return tail?.[0];
}

function readNumber(cursor: Cursor): Tree {
  const start = cursor.index;
  let digits = "";
  for (;;) {
    const token = cursor.tokens[cursor.index];
    const point = token?.text === "." && !digits.includes(".") && /^\d$/.test(cursor.peek(1) ?? "");
    if (!token || !(point || /^\d$/.test(token.text))) break;
    // Thin spaces part the thousands of 1\,000\,000.
    if (digits && token.gap && !(/^~\d{3}(?![\d^_])/.test(ahead(cursor)) && cursor.peek(-1) !== ".")) break;
    digits += cursor.tokens[cursor.index++]!.text;
  }
  // The point of "2. \times 10^3" ends the number.
  if (cursor.peek() === "." && !digits.includes(".") && /^\\(times|cdot)$/.test(cursor.peek(1) ?? "")) cursor.index++;
  const tail = /^[{(eE]$/.test(cursor.peek() ?? "") ? tailOf(digits, ahead(cursor)) : undefined;
  if (!tail) return cursor.finish(start, { kind: "number", digits });
  cursor.index += tail.length;
  for (let more; (more = /^\{,\}\d+/.exec(ahead(cursor)));) cursor.index += more[0].length;
  return asWritten(cursor, start, "number");
}

/** A number, with its degree or percent sign. In 20°C, 30°15′ and 7 % 3 the sign is something else. */
export function readQuantity(cursor: Cursor): Tree {
  const start = cursor.index;
  const base = readNumber(cursor);
  const next = cursor.tokens.slice(cursor.index, cursor.index + 7).map(({ text }) => text);
  const sign = signs.find((own) => own.every((text, at) => next[at] === text));
  if (!sign) return base;
  const [mark, rest] = [sign[0] === "\\%" ? "percent" : "degree", next.slice(sign.length).join("")] as const;
  const isOther = mark === "degree" ? /^(\d|\{?(\\mathrm\{)?[CFKNSEW])/ : /^[\dA-Za-z(]/;
  cursor.index += sign.length;
  return isOther.test(rest) ? asWritten(cursor, start, "number") : cursor.finish(start, { kind: "mark", mark, base });
}
