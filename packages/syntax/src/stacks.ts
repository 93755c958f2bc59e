// Things set over and under each other.
import type { Use } from "./tidy.js";
import { joinTokens, type Token } from "./tokens.js";
import { isFunctionCommand, relations, standardSpelling } from "./vocabulary.js";

/** A script, which may be `_\text{…}` without braces of its own. */
function takeScript(use: Use): void {
  while (/^\\(math[a-z]+|substack)$/.test(use.peek() ?? "")) use.next++;
  use.argument();
}

/** A brace or a bracket over or under a part only comments on it. */
export function brace(use: Use): void {
  if (use.command.endsWith("bracket")) while (use.option());
  const inside = use.argument();
  use.accept("\\limits");
  if (use.accept(use.command.startsWith("\\under") ? "_" : "^")) takeScript(use);
  use.wrap(["{"], inside, "}");
}

/** What is left of some tokens in print, roughly. */
function printed(tokens: readonly Token[]): string {
  const texts = tokens.map(({ text }) => standardSpelling(text));
  return texts.filter((text) => !/^([{}~$]|\\(math(rm|clap|op|rel)|rm|tiny|script[a-z]+|[,;! ]))$/.test(text)).join("");
}

/** (3), (2.1a), (ii), (*) or `\eqref{…}`: it says where a step comes from, and does not limit it. */
function isReference(note: string): boolean {
  return /^(Eqs?\.?)?\(?(\\[a-zA-Z]*ref.*|[A-Z]?[\d.,]*\d[a-z]?)\)?$|^\(([a-z]|[ivx]+|\*+)\)$/.test(note);
}

function annotate(use: Use, command: string, note: readonly Token[], base: readonly Token[]): void {
  const [over, sign] = [printed(note), printed(base)];
  const isEquals = sign === "=";
  if ((isEquals || sign === "\\equiv") && /def|^\\(Delta|triangle)$/i.test(over)) return use.emit(":=");
  // A condition or a question over the sign takes the claim back.
  if (isEquals && /[!?=<>]|\\(to|approx|ll|gg)(?![a-z]{2})/.test(over) && !isReference(over)) return use.emit("\\cong");
  const isOperator = /^([-+]|\\(pm|mp|times|cdot))$/.test(sign);
  // No arrow is checked, whatever stands over it.
  const isArrow = /^\\(to|mapsto|leftarrow|leftrightarrow)$/.test(sign);
  if (isOperator || isArrow || over === "" || (relations.has(sign) && isReference(over))) return use.wrap([], base);
  if (command === "\\underset" && (isFunctionCommand(sign) || /^\\?(lim|sum|prod|int)$/.test(sign))) {
    use.wrap([], base, "_");
    return use.wrap(["{"], note, "}");
  }
  use.wrap([command, "{"], note, "}");
  if (relations.has(sign)) use.emit("{", sign, "}");
  else use.wrap(["{"], base, "}");
}

/** Words over a relation stay as `\overset{words}{=}`, and become a remark. Over anything else they are an accent. */
export function stacked(use: Use): void {
  annotate(use, use.command === "\\underset" ? "\\underset" : "\\overset", use.argument(), use.argument());
}

/** `\buildrel note \over =`. */
export function builtRelation(use: Use): void {
  annotate(use, "\\overset", use.upTo("\\over"), use.argument());
}

/** An arrow or an equals sign that is as long as what stands over and under it. */
export function extensible(sign: string): (use: Use) => void {
  return (use) =>
    annotate(use, "\\overset", [...(use.option() ?? []), ...use.argument()], [{ ...use.token, text: sign }]);
}

export function substack(use: Use): void {
  use.wrap(["{", "\\begin{subarray}"], use.argument(), "\\end{subarray}", "}");
}

/** `\sideset{}{'}\sum` primes the sum. Scripts on its left stay there. */
export function sideset(use: Use): void {
  const [before, after] = [use.argument(), use.argument()];
  use.wrap([], [...before, ...use.argument(), ...after]);
}

/** `\prescript{14}{6}{C}`. */
export function prescript(use: Use): void {
  const [upper, lower] = [use.argument(), use.argument()];
  use.emit("{", "}");
  if (upper.length > 0) use.wrap(["^", "{"], upper, "}");
  if (lower.length > 0) use.wrap(["_", "{"], lower, "}");
  use.wrap([], use.argument());
}

/** `\genfrac` is a fraction if it has a rule, and a binomial if it has round brackets and none. */
export function generalFraction(use: Use): void {
  const [open, close, rule] = [use.argument(), use.argument(), joinTokens(use.argument()), use.argument()];
  const hasRule = !/^0+(\.0*)?[a-z]{2}$|^\\z@$/.test(rule);
  const isBinomial = !hasRule && joinTokens([...open, ...close]) === "()";
  const fence = (tokens: Token[]): Token[] => (isBinomial ? [] : tokens.filter(({ text }) => text !== "."));
  use.wrap([], fence(open), isBinomial ? "\\binom" : hasRule ? "\\frac" : "\\overset");
  use.wrap(["{"], use.argument(), "}");
  use.wrap(["{"], use.argument(), "}");
  use.wrap([], fence(close));
}
