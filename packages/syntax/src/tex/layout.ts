// Commands of a formula whose options only concern its layout, and would otherwise be read as factors.
import { ReadError } from "../source.js";
import { isSymbolCommand } from "../vocabulary.js";
import type { Expander } from "./expander.js";
import { readLength } from "./numbers.js";
import { entries, ignoring, type Action } from "./primitive.js";
import { renamed } from "./token.js";

const unit = "(?:true\\s*)?(?:pt|pc|in|bp|cm|mm|dd|cc|sp|em|ex|mu|px)";
const writtenLength = new RegExp(String.raw`^\[[-+\s]*[\d.,]+\s*${unit}(\s*(plus|minus)[^\]]*)?\s*\]`);
const namedLength = /^\[[-+\s]*[\d.,]*\s*(\\[A-Za-z@]+)\s*\]|^\[\s*\\dimexpr/;

/** Whether the bracket after `\\` holds a length. A row may also start with a commutator. */
function lengthFollows(tex: Expander): boolean {
  const next = tex.input.peek();
  if (next?.text !== "[") return false;
  const text = tex.input.ahead(60);
  const named = namedLength.exec(text);
  if (!named) return writtenLength.test(text);
  return !named[1] || /skip|jot|sep|amount/.test(named[1]) || (!next.spaced && !isSymbolCommand(named[1]));
}

const rowEnd: Action = (tex, owner) => {
  if (!tex.input.peek()?.spaced) tex.accept("*");
  if (lengthFollows(tex)) tex.optional(owner);
  tex.insert([renamed(owner, ROW_END)]);
};

/** What `\\` becomes once its options are gone. */
export const ROW_END = "\\\\ ";

/** `\arraycolsep=2pt`. */
const lengthAssignment: Action = (tex) => {
  if (tex.accept("=") || /^[-\d.]$/.test(tex.input.peek()?.text ?? "")) readLength(tex);
};

/** An option that is a digit or a length. Any other bracket opens the formula. */
const withSizeOption: Action = (tex, owner) => {
  if (/^\s*\[\s*[\d.]+\s*\]/.test(tex.input.ahead(12))) tex.optional(owner);
};

/** A box is set as text, so a formula inside it has delimiters of its own. They must not close the one around it. */
const boxContents: Action = (tex, owner) => {
  const contents = tex.argument(owner);
  tex.insert(tex.inFormula ? contents.filter(({ text }) => !/^(\$|\\[()])$/.test(text)) : contents);
};

/** `\aftergroup\egroup\right)` closes a group after the delimiter. No other use is followed. */
const afterGroup: Action = (tex, owner) => {
  const [token, next] = [tex.argument(owner), tex.input.peek()];
  if (next && tex.builtInName(next) === "\\right") tex.insert([tex.take()!, ...tex.argument(owner), ...token]);
  else if (tex.inFormula) throw new ReadError(`${owner.text} is not followed here`, owner);
};

export const layout = entries("command", {
  "\\ tabularnewline": rowEnd,
  cr: (tex, owner) => tex.insert([renamed(owner, ROW_END)]),
  "displaybreak allowdisplaybreaks pagebreak nopagebreak linebreak nolinebreak MoveEqLeft": withSizeOption,
  "setlength addtolength settowidth settoheight settodepth": ignoring("mm"),
  "newlength raisetag": ignoring("m"),
  "@setlength": lengthAssignment,
  "@boxcontents": boxContents,
  aftergroup: afterGroup,
});
