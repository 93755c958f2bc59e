// What each TeX command of a formula comes to, in the few tokens that the reader knows.
import { isFunctionName } from "./functions.js";
import type { Use } from "./tidy.js";
import { closingBrace, joinTokens, type Token } from "./tokens.js";
import { accentOf, isSymbolCommand, relations, standardSpelling } from "./vocabulary.js";

type Rule = (use: Use) => void;

/** Takes the arguments of a signature: `s` is an optional star, `o` an option in brackets, and `m` is mandatory. */
function take(use: Use, signature: string): Token[] {
  let last: Token[] = [];
  for (const letter of signature) {
    if (letter === "s") use.accept("*");
    else if (letter === "o") use.option();
    else last = use.argument();
  }
  return last;
}

/** A command that prints nothing of the formula. */
function dropped(signature = ""): Rule {
  return (use) => void take(use, signature);
}

/** A command that stands for its last argument between these tokens. */
function around(signature: string, before: readonly string[], ...after: string[]): Rule {
  return (use) => use.wrap(before, take(use, signature), ...after);
}

function becomes(...texts: string[]): Rule {
  return (use) => use.emit(...texts);
}

/** Two tokens that make one sign, such as `:` and `=`. */
function joinsNext(second: string, joined: string): Rule {
  return (use) => (use.peek() === second ? use.output.emit(use.take(), joined) : use.emit(use.command));
}

/** After `\left` or `\big`, < and > are angles, and a full stop is no delimiter. */
function delimiter(use: Use): void {
  const token = use.take();
  if (token.text !== ".") use.output.emit(token, token.text === "<" ? "\\langle" : "\\rangle");
}

function size(use: Use): void {
  use.output.size = use.token;
  if (/^[<>.]$/.test(use.peek() ?? "") && !use.command.endsWith("m")) delimiter(use);
}

function left(use: Use): void {
  const { output } = use;
  if (use.peek() !== ".") output.size = use.token;
  output.lefts.push(use.peek() === "." ? output.tokens.length : -1);
  if (use.peek() === "." || use.peek() === "<") delimiter(use);
}

/** `\left. … \right|_` is an evaluation bar. */
function right(use: Use): void {
  const { output } = use;
  if (use.peek() !== ".") output.size = use.token;
  const start = output.lefts.pop() ?? -1;
  if (use.peek() === "." || use.peek() === ">") delimiter(use);
  else if (start >= 0 && use.peek() === "|" && use.peek(1) === "_") {
    output.tokens.splice(start, 0, { ...(output.tokens[start] ?? use.token), text: "\\left." });
    output.emit(use.take(), "\\right|");
  }
}

/** The commands that stand between their two arguments, each with the one that would stand before them. */
export const infixes: ReadonlyMap<string, string> = new Map([
  ["\\over", "\\frac"],
  ["\\choose", "\\binom"],
]);

/** `{a \over b}` is a fraction. */
function openBrace(use: Use): void {
  const { tokens } = use;
  const open = use.next - 1;
  const close = use.output.hasOver ? closingBrace(tokens, open) : open;
  for (let at = open + 1; at < close; at++) {
    if (tokens[at]!.text === "{") at = closingBrace(tokens, at);
    const prefix = infixes.get(tokens[at]!.text);
    if (!prefix) continue;
    use.next = close + 1;
    use.wrap(["{", prefix, "{"], tokens.slice(open + 1, at), "}");
    return use.wrap(["{"], tokens.slice(at + 1, close), "}", "}");
  }
  use.emit("{");
}

function holdsRelation(tokens: readonly Token[]): boolean {
  return tokens.some(({ text }) => relations.has(standardSpelling(text)));
}

/** A box may stand around a whole equation. */
function box(use: Use): void {
  const inside = use.argument();
  if (holdsRelation(inside)) use.wrap([], inside);
  else use.wrap(["{"], inside, "}");
}

function stacked(use: Use): void {
  const [above, inside] = [joinTokens(use.argument()), use.argument()];
  const equals = joinTokens(inside) === "=";
  if (equals && /def/.test(above)) use.emit(":=");
  // A condition or a question over the sign takes the claim back.
  else if (equals && /[!?=<>]|\\(to|rightarrow|approx|ll|gg)/.test(above)) use.emit("\\cong");
  else if (holdsRelation(inside) || /^([-+]|\\(pm|mp|times|cdot))$/.test(joinTokens(inside))) use.wrap([], inside);
  // Over anything else it is an accent or a script, which the reader does not know.
  else use.emit(use.command);
}

function brace(script: "_" | "^"): Rule {
  return (use) => {
    const inside = use.argument();
    if (use.accept(script)) use.argument();
    use.wrap(["{"], inside, "}");
  };
}

function skip(use: Use): void {
  while (/^[-\d.]$/.test(use.peek() ?? "")) use.next++;
  if (/^(mu|pt|em|ex|cm|mm|in)$/.test(use.ahead(2))) use.next += 2;
}

function rowEnd(use: Use): void {
  use.emit("\\\\");
  use.next += /^\[-?[\d.]+(pt|em|ex|mm|cm)\]/.exec(use.ahead(10))?.[0].length ?? 0;
}

function braket(use: Use): void {
  const first = use.argument();
  const barred = first.some(({ text }) => standardSpelling(text) === "|");
  if (barred || use.peek() !== "{") return use.wrap(["\\langle"], first, "\\rangle");
  use.wrap(["\\langle"], first, "|");
  use.wrap([], use.argument(), "\\rangle");
}

function ketbra(use: Use): void {
  use.wrap(["|"], use.argument(), "\\rangle");
  use.wrap(["\\langle"], use.argument(), "|");
}

/** `\begin{name}` and `\end{name}` become one token each. */
function environment(use: Use): void {
  const name = joinTokens(use.argument()).replace("*", "");
  if (use.command === "\\begin" && /^(array|alignat|alignedat)$/.test(name)) use.argument();
  use.emit(`${use.command}{${name}}`);
}

/** `\bf` and its kin last to the end of their braces. */
function fontSwitch(font: string): Rule {
  return (use) => {
    const { tokens, token, next: start } = use;
    for (let open = 0; use.next < tokens.length && (open > 0 || use.peek() !== "}"); use.next++)
      open += Number(use.peek() === "{") - Number(use.peek() === "}");
    const inside = tokens.slice(start, use.next);
    const close = { ...(inside.at(-1) ?? token), text: "}", gap: undefined };
    use.wrap([], [{ ...token, text: font }, { ...token, text: "{" }, ...inside, close]);
  };
}

function inScript({ output: { tokens } }: Use): boolean {
  return /^[_^]$/.test((tokens.at(-1)?.text === "{" ? tokens.at(-2) : tokens.at(-1))?.text ?? "");
}

/** Upright or bold text may be a function, h.c., or the d of a differential. */
function lettering(use: Use): void {
  const inside = take(use, "sm");
  const spelled = joinTokens(inside).replace(/\\[, ]|[~{}]/g, "");
  const word = spelled === "tr" ? "Tr" : spelled;
  const upright = use.command === "\\mathrm";
  if (upright && isFunctionName(word))
    use.output.emit({ ...use.token, end: Math.max(use.token.end, use.tokens[use.next - 1]!.end) }, `\\${word}`);
  else if (/^[hc]\.?c\.?$/i.test(word) && word.includes(".")) use.emit("\\hc");
  else if (upright && word === "d") use.emit("\\d");
  else if (/^d[A-Za-z]$/.test(word) && !inScript(use)) {
    if (upright) use.wrap(["d"], inside.slice(1));
    else use.wrap(["d", use.command, "{"], inside.slice(1), "}");
  } else if (upright && accentOf.has(standardSpelling(inside[0]?.text ?? ""))) use.wrap(["{"], inside, "}");
  else use.wrap([use.command, "{"], inside, "}");
}

function fraktur(use: Use): void {
  use.emit(/^\{(Re|Im)\}/.test(use.ahead(4)) ? `\\${joinTokens(use.argument())}` : use.command);
}

function conjugateTerms(use: Use): void {
  if (use.ahead(3) !== ".c.") return use.emit(use.command);
  use.emit("\\hc");
  use.next += 3;
}

function arrow(use: Use): void {
  take(use, "om");
  use.emit("\\to");
}

/** Commands, each in its standard spelling and parted by blanks, with their rule. */
const table: readonly (readonly [commands: string, rule: Rule])[] = [
  [String.raw`\, \; \: \> ~ \enspace \thinspace \medspace \thickspace`, space],
  [String.raw`\qquad`, becomes("\\quad")],
  [String.raw`\kern \mkern \hskip \mskip`, skip],
  [
    String.raw`\! \/ \negthinspace \negmedspace \nonumber \notag \numberthis \qedhere \relax \strut \mathstrut \hfill
      \hline \limits \nolimits \allowbreak \nobreak \displaybreak \MoveEqLeft \boldmath \displaystyle \textstyle
      \scriptstyle \scriptscriptstyle \tiny \scriptsize \footnotesize \small \normalsize \large \Large`,
    dropped(),
  ],
  [
    String.raw`\tag \label \phantom \vphantom \hphantom \hspace \vspace \mspace \color \intertext \shortintertext
      \index \footnote \noalign`,
    dropped("sm"),
  ],
  [
    String.raw`\smash \mathop \mathrel \mathbin \mathord \mathopen \mathclose \ensuremath \lefteqn \mathit \mathnormal
      \mathclap \substack \shoveleft \shoveright`,
    around("m", ["{"], "}"),
  ],
  [String.raw`\boxed \Aboxed \fbox`, box],
  [String.raw`\textcolor`, around("mm", [])],
  [String.raw`\overset \underset \stackrel`, stacked],
  [String.raw`\underbrace`, brace("_")],
  [String.raw`\overbrace`, brace("^")],
  [String.raw`\middle \big \Big \bigg \Bigg \bigl \Bigl \biggl \Biggl \bigr \Bigr \biggr \Biggr \bigm \Bigm`, size],
  [String.raw`\left`, left],
  [String.raw`\right`, right],
  [String.raw`\begin \end`, environment],
  [String.raw`\\`, rowEnd],
  ["{", openBrace],
  [String.raw`\not`, joinsNext("=", "\\neq")],
  [String.raw`\xrightarrow`, arrow],
  [String.raw`\binom \dbinom \tbinom`, becomes("\\binom")],
  [String.raw`\ket`, around("sm", ["|"], "\\rangle")],
  [String.raw`\bra`, around("sm", ["\\langle"], "|")],
  [String.raw`\braket`, braket],
  [String.raw`\ketbra`, ketbra],
  [String.raw`\openone`, becomes("\\mathbb", "{", "1", "}")],
  [String.raw`\bf`, fontSwitch("\\mathbf")],
  [String.raw`\rm \sf \it`, fontSwitch("\\mathrm")],
  [String.raw`\cal`, fontSwitch("\\mathcal")],
  [String.raw`\mathrm \mathbf`, lettering],
  [String.raw`\mathfrak`, fraktur],
  ["h H c", conjugateTerms],
];

const rules: ReadonlyMap<string, Rule> = new Map([
  ...table.flatMap(([commands, rule]) => commands.split(/\s+/).map((command) => [command, rule] as const)),
  ...["\\ ", "\\\n", "\\\r"].map((command) => [command, space] as const),
]);

function space(use: Use): void {
  use.output.spaced = true;
}

/** Whether the reader knows what a command means without a definition. */
export function isKnownCommand(command: string): boolean {
  return rules.has(command) || isSymbolCommand(command);
}

/** An unknown command around a whole equation is a frame if its name says so: its style file may be missing. */
function withoutRule(use: Use): void {
  const { command, tokens, next } = use;
  const isFrame =
    /^\\.*(box|frame|highlight|emph|result)/i.test(command) &&
    !isKnownCommand(command) &&
    use.peek() === "{" &&
    holdsRelation(tokens.slice(next + 1, closingBrace(tokens, next)));
  if (isFrame) use.wrap([], use.argument());
  else use.emit(command);
}

export function ruleFor(command: string): Rule {
  return rules.get(command) ?? withoutRule;
}
