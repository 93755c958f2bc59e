// The built-in commands of the macro pass. None of them reads a file or runs a program.
import { choices } from "./choices.js";
import { conditionals, meaningText, readCommandName } from "./conditionals.js";
import { counters } from "./counters.js";
import { definers, expandedBody } from "./definitions.js";
import { derivatives } from "./derivatives.js";
import { environments } from "./environments.js";
import type { Expander } from "./expander.js";
import type { Syntax } from "./input.js";
import { layout } from "./layout.js";
import { loops } from "./loops.js";
import { matrices } from "./matrices.js";
import { acceptOneOf, readNumber } from "./numbers.js";
import { entries, ignoring, type Action, type Primitive } from "./primitive.js";
import { registers } from "./registers.js";
import { quantities } from "./siunitx.js";
import { renamed, spelled, tokenAt, type TexToken, type Tokens } from "./token.js";

/** Text as characters that have no effect. */
function insertCharacters(tex: Expander, owner: TexToken, texts: readonly string[]): void {
  for (const text of texts) tex.spend(text.length);
  tex.insert([...texts.join("")].map((one) => tokenAt(owner, /[${}#]/.test(one) ? `\\${one}` : one)));
}

function changingCase(change: (letter: string) => string, early = false): Action {
  return (tex, owner) => {
    const written: Tokens = tex.balancedText(owner);
    const tokens = early ? expandedBody(tex, written) : written;
    tex.insert(tokens.map((token) => (/^[A-Za-z]$/.test(token.text) ? renamed(token, change(token.text)) : token)));
  };
}

function switchingTo(syntax: Syntax): Action {
  return (tex) => tex.input.setSyntax(syntax);
}

const [AT_SIGN, LETTER] = [64, 11];

/** Of the category codes, only that of @ is followed. */
const catcode: Action = (tex) => {
  const character = readNumber(tex);
  acceptOneOf(tex, "=");
  const category = readNumber(tex);
  if (character === AT_SIGN) tex.input.setSyntax(category === LETTER ? "internal" : "document");
};

/** latexdiff prints the old text too, between two marks. */
const deletion: Action = (tex, owner) =>
  void tex.until([owner.text.endsWith("FL") ? "\\DIFdelendFL" : "\\DIFdelend"], owner, { long: true });

const expansions = entries("expansion", {
  expandafter: (tex) => {
    const [first, second] = [tex.take(), tex.take()];
    if (second && !tex.expand(second)) tex.insert([second]);
    if (first) tex.insert([first]);
  },
  csname: (tex, owner) => {
    const name = readCommandName(tex, owner);
    tex.insert([renamed(tex.whole(owner), name)]);
  },
  string: (tex, owner) => insertCharacters(tex, owner, [tex.take()?.text ?? ""]),
  meaning: (tex, owner) => insertCharacters(tex, owner, [meaningText(tex, tex.take() ?? owner)]),
  detokenize: (tex, owner) =>
    insertCharacters(
      tex,
      owner,
      tex.balancedText(owner).map(({ text }) => text),
    ),
  expanded: (tex, owner) => tex.insert(expandedBody(tex, tex.balancedText(owner))),
  unexpanded: (tex, owner) => tex.insert(tex.balancedText(owner)),
  noexpand: ignoring(),
  "@builtin": (tex, owner) => tex.insert(tex.argument(owner).map((token) => renamed(token, token.text, true))),
});

const commands = entries("command", {
  begingroup: (tex) => tex.macros.openGroup(),
  endgroup: (tex) => tex.macros.closeGroup(),
  uppercase: changingCase((letter) => letter.toUpperCase()),
  lowercase: changingCase((letter) => letter.toLowerCase()),
  MakeUppercase: changingCase((letter) => letter.toUpperCase(), true),
  MakeLowercase: changingCase((letter) => letter.toLowerCase(), true),
  mathchoice: (tex, owner) => tex.insert([0, 1, 2, 3].map(() => tex.argument(owner))[0]!),
  mathpalette: (tex, owner) =>
    tex.insert(spelled(owner, tex.argument(owner), "\\displaystyle{", tex.argument(owner), "}")),
  makeatletter: switchingTo("internal"),
  "makeatother ExplSyntaxOff": switchingTo("document"),
  "ExplSyntaxOn ProvidesExplPackage ProvidesExplClass": switchingTo("expl3"),
  catcode,
  "DIFdelbegin DIFdelbeginFL": deletion,
  "protect xspace ignorespaces ignorespacesafterend unskip leavevmode": ignoring(),
});

export const primitives: ReadonlyMap<string, Primitive> = new Map([
  ...definers,
  ...conditionals,
  ...choices,
  ...counters,
  ...registers,
  ...derivatives,
  ...loops,
  ...environments,
  ...layout,
  ...matrices,
  ...quantities,
  ...expansions,
  ...commands,
]);
