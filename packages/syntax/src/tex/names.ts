// Which names LaTeX has without a definition, and which definitions are followed.
import { isKnownCommand } from "../commands.js";
import { accentOf, letters, signs } from "../vocabulary.js";
import type { Expander } from "./expander.js";
import type { Meaning } from "./macros.js";
import type { TexToken } from "./token.js";

function commands(names: string): ReadonlySet<string> {
  return new Set(names.split(/\s+/).map((name) => `\\${name}`));
}

/** What gives a document its form. A class redefines these to change their look, with more of TeX than is followed. */
const structure = commands(`[ ] ( ) par part chapter section subsection subsubsection paragraph subparagraph appendix
  input include includeonly subfile import subimport usepackage RequirePackage documentclass LoadClass endinput
  ref eqref pageref autoref cref Cref cite label tag item caption footnote footnotetext verb url href title author date
  thanks address affiliation email maketitle abstract endabstract tableofcontents listoffigures listoftables
  bibliography thebibliography endthebibliography bibitem figure endfigure table endtable tabular endtabular
  itemize enditemize enumerate endenumerate description enddescription widetext endwidetext
  subequations endsubequations document enddocument newpage clearpage cleardoublepage newtheorem`);

/** Besides those, and the symbols. */
const standard = commands(`frac sqrt left right mathrm mathbf mathcal mathsf mathit mathtt text textbf textit textrm
  emph quad qquad sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln lim det dim ker max min
  sup inf arg deg Pr Re Im a b c d H i j k l L o O P r S t u v pdfoutput pdftexversion eTeXversion numexpr`);

/** Boxes, registers and category codes draw a symbol, and say nothing of what it means. */
const lowLevel = commands(`setbox mathcode catcode lccode ooalign mathpalette settoheight vbox sbox raisebox futurelet
  mathaccent`);

function isStandard(tex: Expander, name: string): boolean {
  return [structure, standard, letters, signs, accentOf].some((known) => known.has(name)) || !!tex.primitiveNamed(name);
}

/** Whether TeX has a meaning for a name, as far as the document shows. */
export function isDefined(tex: Expander, name: string): boolean {
  return name[0] !== "\\" || tex.macros.defined(name) !== undefined || isStandard(tex, name);
}

/** LaTeX takes a name that means `\relax` to be free. */
export function isFree(tex: Expander, name: string): boolean {
  const meaning = tex.macros.defined(name);
  return meaning ? "alias" in meaning && meaning.alias === "\\relax" : !isStandard(tex, name);
}

/** Whether a name means something here even if no definition of it is followed. */
export function hasBuiltInMeaning(tex: Expander, name: string): boolean {
  return isKnownCommand(name) || structure.has(name) || !!tex.primitiveNamed(name);
}

/** Many style files give up the delimiters of formulas for brackets, as in `\def\({\left(}`. */
function isBracket(name: string, meaning: Meaning): boolean {
  const last = "body" in meaning && meaning.body.length <= 2 ? meaning.body.at(-1)?.text : undefined;
  return name.length === 2 && last === name[1];
}

/** Whether a definition would only hide what a name is known to mean. */
export function hidesMeaning(tex: Expander, name: string, meaning: Meaning, owner: TexToken): boolean {
  if (tex.isBuiltIn) return false;
  // The marks of latexdiff are defined as colours, and mean that text is added or gone.
  if (/^\\(begin|end|left|right|DIF(add|del)(begin|end)?(FL)?)$/.test(name)) return true;
  const isLoading = owner.library && (tex.input.role === "library" || !tex.input.inFile);
  if (isLoading && (structure.has(name) || tex.primitiveNamed(name))) return !isBracket(name, meaning);
  if (!("body" in meaning)) return "alias" in meaning && meaning.alias.includes("@") && hasBuiltInMeaning(tex, name);
  const draws = meaning.body.some(({ text }) => lowLevel.has(text));
  if (draws && tex.macros.get(name)?.assumed) return true;
  return hasBuiltInMeaning(tex, name) && (draws || meaning.body.some(({ text }) => text.includes("@")));
}
