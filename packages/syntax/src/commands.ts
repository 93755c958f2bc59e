// What each TeX command of a formula comes to, in the few tokens that the reader knows.
import { fontSwitch, lettering, operatorName, reference, specialFont } from "./lettering.js";
import { readLimits } from "./source.js";
import { negativeSpace, skip, space, spaceOfLength } from "./spacing.js";
import { brace, builtRelation, extensible, generalFraction, prescript, sideset, stacked, substack } from "./stacks.js";
import { otherOperatorNames } from "./symbols.js";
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

/** `\mathclose{\big\rangle}` only sets the space around one sign. More than a sign stays a group. */
function atomClass(use: Use): void {
  const { tokens } = use.output;
  const open = tokens.length;
  use.wrap(["{"], use.argument(), "}");
  const sign = tokens.length === open + 3 ? tokens[open + 1]! : undefined;
  if (sign && /^([-+|()[\]]|\\([|{}]|[lr]angle))$/.test(sign.text)) tokens.splice(open, 3, sign);
}

function becomes(...texts: string[]): Rule {
  return (use) => use.emit(...texts);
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
  output.lefts.push(use.peek() === "." ? { token: use.token, start: output.tokens.length } : undefined);
  if (use.peek() === "." || use.peek() === "<") delimiter(use);
  else if (output.hasOver && output.lefts.length <= readLimits.nesting) infixInBrackets(use);
}

/** `\left( a \over b \right)` needs no braces. */
function infixInBrackets(use: Use): void {
  const { tokens, next: start } = use;
  let [end, hasInfix] = [start, false];
  for (let depth = 0; end < tokens.length && (depth > 0 || tokens[end]!.text !== "\\right"); end++) {
    const { text } = tokens[end]!;
    depth += Number(text === "{" || text === "\\left") - Number(text === "}" || text === "\\right");
    hasInfix ||= depth === 0 && infixes.has(text);
  }
  if (!hasInfix || end === tokens.length) return;
  use.next = end;
  const [open, close] = [..."{}"].map((text) => ({ ...use.token, text }));
  use.wrap([], [tokens[start]!, open!, ...tokens.slice(start + 1, end), close!]);
}

/** `\left. … \right|_` is an evaluation bar. */
function right(use: Use): void {
  const { output } = use;
  if (use.peek() !== ".") output.size = use.token;
  const opener = output.lefts.pop();
  if (use.peek() === "." || use.peek() === ">") delimiter(use);
  else if (opener && use.peek() === "|" && /^[_^]$/.test(use.peek(1) ?? "")) {
    output.tokens.splice(opener.start, 0, { ...opener.token, gap: output.tokens[opener.start]?.gap, text: "\\left." });
    output.emit(use.take(), "\\right|");
  }
}

/** The commands that stand between their two arguments, each with the one that would stand before them. */
export const infixes: ReadonlyMap<string, string> = new Map([
  ["\\over", "\\frac"],
  ["\\choose", "\\binom"],
  ["\\atop", "\\overset"],
  ["\\brace", "\\overset"],
  ["\\brack", "\\overset"],
]);

/** `{a \over b}` is a fraction. */
function openBrace(use: Use): void {
  const { tokens } = use;
  const open = use.next - 1;
  const close = use.output.hasOver ? closingBrace(tokens, open) : open;
  for (let at = open + 1; at < close; at++) {
    if (tokens[at]!.text === "{") at = closingBrace(tokens, at);
    if (tokens[at]!.text === "\\buildrel") break;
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

/** Italic is the usual face, and one letter needs no braces. */
function italic(use: Use): void {
  const inside = use.argument();
  if (inside.length === 1) use.wrap([], inside);
  else use.wrap(["{"], inside, "}");
}

function boxWithOptions(use: Use): void {
  while (use.option());
  box(use);
}

/** All after plain TeX's `\eqno` is the number of the equation. */
function typedNumber(use: Use): void {
  while (use.peek() !== undefined && use.peek() !== "\\end") use.next++;
}

/** The dots across several columns of a matrix. */
function dotsAcross(use: Use): void {
  take(use, "om");
  use.emit("\\dots");
}

/** The accent that an author draws may be any sign, or another accent. */
function ownAccent(use: Use): void {
  const mark = use.argument().map((token) => (accentOf.has(token.text) ? { ...token, text: "-" } : token));
  use.wrap([use.command === "\\accentset" ? "\\overset" : "\\underset", "{"], mark, "}");
  use.wrap(["{"], use.argument(), "}");
}

/** mhchem's formulas and units follow a grammar of their own, and stay text. */
function chemical(use: Use): void {
  use.emit("\\mathrm", "{", "[", ...joinTokens(use.argument()).replace(/[^A-Za-z\d+.-]/g, ""), "]", "}");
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
  if (use.command === "\\begin" && /^(array|subarray|alignat|alignedat)$/.test(name)) use.argument();
  use.emit(`${use.command}{${name}}`);
}

function conjugateTerms(use: Use): void {
  const [rest] = /^\.[cC](\.|(?![A-Za-z_^(]))/.exec(use.ahead(3)) ?? [];
  use.emit(rest ? "\\hc" : use.command);
  use.next += rest?.length ?? 0;
}

/** `\Re e(z)` and `\Im m(z)` spell out the name. */
function spelledPart(letter: string): Rule {
  return (use) => {
    use.emit(use.command);
    if (use.peek() === letter && /^([([]|\\\{|\\left)$/.test(use.peek(1) ?? "")) use.next++;
  };
}

/** Text between two rows ends the first. */
function betweenRows(use: Use): void {
  take(use, "m");
  use.emit("\\\\");
}

/** `\root 3 \of x`. */
function plainRoot(use: Use): void {
  use.wrap(["\\sqrt", "["], use.upTo("\\of"), "]");
}

/** `\not\in` and `\not=` are one sign. */
function negation(use: Use): void {
  const sign = use.peek() ?? "";
  if (!relations.has(sign)) return use.emit(use.command);
  use.output.emit(use.take(), { "=": "\\neq", "\\in": "\\notin" }[sign] ?? `\\not${sign}`);
}

/** `\hat{=}` and `\dot{=}` are relations. */
function accentOrRelation(relation: string): Rule {
  return (use) => {
    // The dot on a dotless i only gives it back.
    if (use.command === "\\dot" && /^\{?\\imath/.test(use.ahead(2))) return use.wrap([], use.argument());
    if (!/^(=|\{=\})/.test(use.ahead(3))) return use.emit(use.command);
    use.argument();
    use.emit(relation);
  };
}

/** Commands, each in its standard spelling and parted by blanks, with their rule. */
const table: readonly (readonly [commands: string, rule: Rule])[] = [
  [String.raw`\, \thinspace`, space(3 / 18)],
  [String.raw`\: \> \medspace`, space(4 / 18)],
  [String.raw`\; \thickspace`, space(5 / 18)],
  [String.raw`~ \space \nobreakspace`, space(1 / 3)],
  [String.raw`\enspace \enskip`, space(1 / 2)],
  [String.raw`\qquad \hfill`, becomes("\\quad")],
  [String.raw`\hspace \mspace`, spaceOfLength],
  [String.raw`\!`, negativeSpace],
  [String.raw`\kern \mkern \hskip \mskip`, skip],
  [
    String.raw`$ \( \) \span \omit \hfil \hss \negthickspace \LARGE \huge \Huge \unboldmath \centering \protect
      \/ \negthinspace \negmedspace \nonumber \notag \numberthis \qedhere \relax \strut \mathstrut \qed
      \hline \limits \nolimits \allowbreak \nobreak \displaybreak \MoveEqLeft \boldmath \displaystyle \textstyle
      \scriptstyle \scriptscriptstyle \tiny \scriptsize \footnotesize \small \normalsize \large \Large`,
    dropped(),
  ],
  [
    String.raw`\tag \label \phantom \vphantom \hphantom \vspace \color
      \index \footnote \noalign \leftroot \uproot \cline \require`,
    dropped("sm"),
  ],
  [
    String.raw`\smash \mathop \ensuremath \lefteqn \mathclap \llap \rlap \clap \vcenter \shoveleft \shoveright`,
    around("m", ["{"], "}"),
  ],
  [String.raw`\mathrel \mathbin \mathord \mathopen \mathclose \mathpunct \mathinner`, atomClass],
  [String.raw`\mathit \mathnormal`, italic],
  [String.raw`\boxed \Aboxed \fbox`, box],
  [String.raw`\textcolor \class \style \cssId \href \htmlClass \htmlId \htmlStyle \htmlData`, around("mm", [])],
  [String.raw`\bbox \framebox`, boxWithOptions],
  [String.raw`\eqno \leqno`, typedNumber],
  [String.raw`\hdotsfor`, dotsAcross],
  [String.raw`\displaylines`, around("m", ["\\begin{gathered}"], "\\end{gathered}")],
  [String.raw`\bordermatrix`, around("m", ["\\begin{pmatrix}", "&"], "\\end{pmatrix}")],
  [String.raw`\accentset \underaccent`, ownAccent],
  [String.raw`\ce \pu`, chemical],
  [String.raw`\overset \underset \stackrel`, stacked],
  [String.raw`\underbrace \overbrace \underbracket \overbracket`, brace],
  [String.raw`\cancelto`, becomes("\\overset")],
  [String.raw`\rule`, dropped("omm")],
  [String.raw`\substack`, substack],
  [String.raw`\sideset`, sideset],
  [String.raw`\prescript`, prescript],
  [String.raw`\genfrac`, generalFraction],
  [
    String.raw`\middle \big \Big \bigg \Bigg \bigl \Bigl \biggl \Biggl \bigr \Bigr \biggr \Biggr \bigm \Bigm \biggm \Biggm`,
    size,
  ],
  [String.raw`\left`, left],
  [String.raw`\right`, right],
  [String.raw`\begin \end`, environment],
  [String.raw`\\`, rowEnd],
  ["{", openBrace],
  [String.raw`\not`, negation],
  [String.raw`\hat`, accentOrRelation("\\hateq")],
  [String.raw`\dot`, accentOrRelation("\\doteq")],
  [String.raw`\xrightarrow \xlongrightarrow`, extensible("\\to")],
  [String.raw`\xleftarrow \xlongleftarrow`, extensible("\\leftarrow")],
  [String.raw`\xleftrightarrow \xrightleftharpoons \xleftrightharpoons`, extensible("\\leftrightarrow")],
  [String.raw`\xRightarrow`, extensible("\\Rightarrow")],
  [String.raw`\xLeftrightarrow`, extensible("\\Leftrightarrow")],
  [String.raw`\xmapsto`, extensible("\\mapsto")],
  [String.raw`\xlongequal`, extensible("=")],
  [String.raw`\pmod \pod`, around("m", ["\\mod", "{"], "}")],
  [String.raw`\eqref \ref \cref \Cref \autoref \cite`, reference],
  [otherOperatorNames, operatorName],
  [String.raw`\binom \dbinom \tbinom`, becomes("\\binom")],
  [String.raw`\ket`, around("sm", ["|"], "\\rangle")],
  [String.raw`\bra`, around("sm", ["\\langle"], "|")],
  [String.raw`\braket`, braket],
  [String.raw`\ketbra`, ketbra],
  [String.raw`\openone`, becomes("\\mathbb", "{", "1", "}")],
  [String.raw`\bf`, fontSwitch("\\mathbf")],
  [String.raw`\rm \sf \tt`, fontSwitch("\\mathrm")],
  [String.raw`\it`, fontSwitch("\\textit")],
  [String.raw`\cal`, fontSwitch("\\mathcal")],
  [String.raw`\mathrm \mathbf`, lettering],
  [String.raw`\mathfrak \mathbb`, specialFont],
  ["h H c C", conjugateTerms],
  [String.raw`\Re`, spelledPart("e")],
  [String.raw`\Im`, spelledPart("m")],
  [String.raw`\because`, operatorName],
  [String.raw`\intertext \shortintertext`, betweenRows],
  [String.raw`\root`, plainRoot],
  [String.raw`\buildrel`, builtRelation],
  [String.raw`\matrix`, around("m", ["\\begin{matrix}"], "\\end{matrix}")],
  [String.raw`\pmatrix`, around("m", ["\\begin{pmatrix}"], "\\end{pmatrix}")],
  [String.raw`\cases`, around("m", ["\\begin{cases}"], "\\end{cases}")],
];

const rules: ReadonlyMap<string, Rule> = new Map([
  ...table.flatMap(([commands, rule]) => commands.split(/\s+/).map((command) => [command, rule] as const)),
  ...["\\ ", "\\\n", "\\\r"].map((command) => [command, space(1 / 3)] as const),
]);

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
