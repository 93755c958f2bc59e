// Formulas as one line of readable text.
import { withApplicationsPrinted, type Application } from "./applied.js";
import { fencesOf } from "./functions.js";
import type { Name } from "./name.js";
import { parseDisplay } from "./parse.js";
import { ReadError, wholeOf } from "./source.js";
import { otherDecorations } from "./symbols.js";
import { tokenize } from "./tokens.js";
import type { Tree } from "./tree.js";
import { accentOf, accents, fonts, characterOf, styled, subscripts, superscripts, type Accent } from "./vocabulary.js";

const marks = { dagger: "†", star: "*", transpose: "ᵀ", factorial: "!", degree: "°", percent: "%" } as const;
const brackets = { "(": "()", "[": "[]", "\\{": "{}" } as const;
const fractions: Readonly<Record<string, string>> = { "1/2": "½", "1/4": "¼", "3/4": "¾" };

/** Hats only say "operator", and terminals draw them badly. */
function accented(text: string, accent: Accent): string {
  return accent === "hat" ? text : text + accents[accent].mark;
}

function inFont(text: string, command: string): string {
  return [...text].map((character) => styled(command, character)).join("");
}

/** What stands under a font, an accent or another command of one argument. */
function under(command: string, inside: string): string {
  const accent = accentOf.get(command);
  if (accent) return accented(inside, accent);
  return otherDecorations.has(command) ? `${command.slice(1)}(${inside})` : inFont(inside, command);
}

/** Stand in for the ^ and _ of a script that is printed already. */
const [RAISED, LOWERED] = ["\ue000", "\ue001"];

/** A letter, script or sign that holds no formula of its own. */
function plain(latex: string): string {
  const printed = (inside: string, sign: "^" | "_"): string =>
    script(inside, sign).replace(sign, sign === "^" ? RAISED : LOWERED);
  let text = latex.replace(/\\[A-Za-z]+ ?/g, (name) => characterOf(name.trim()) ?? name).replaceAll("'", "′");
  for (let before = ""; before !== text;) {
    before = text;
    text = text
      .replace(/(\\(?!frac|overset|underset)[A-Za-z]+) ?\{([^{}]*)\}/g, (_, name: string, inside: string) =>
        under(name, inside),
      )
      .replace(/([_^])\{([^{}]*)\}/g, (_, sign: "_" | "^", inside: string) => printed(inside, sign))
      .replace(/\\(frac|overset|underset) ?\{([^{}]*)\} ?\{([^{}]*)\}/g, (_, name: string, a: string, b: string) =>
        name === "frac"
          ? [a, b].map((part) => (/.[-+]/.test(part) ? `(${part})` : part)).join("/")
          : b.trim() + printed(a.trim(), name === "overset" ? "^" : "_"),
      );
  }
  return text
    .replace(/([_^])(.)/g, (_, sign: "_" | "^", short: string) => script(short, sign))
    .replaceAll(RAISED, "^")
    .replaceAll(LOWERED, "_");
}

function script(text: string, sign: "^" | "_"): string {
  const [small, normal] = sign === "^" ? superscripts : subscripts;
  if (sign === "^" && text === "∘") return "°";
  const characters = [...text.replaceAll("−", "-")];
  if (characters.every((one) => normal.includes(one)))
    return characters.map((one) => small[normal.indexOf(one)]).join("");
  return /^([\p{L}\p{M}\d′]+|\([^()]*\))$/u.test(text) &&
    (sign === "_" || characters.length === 1 || text.startsWith("("))
    ? sign + text
    : `${sign}(${text})`;
}

export function nameToUnicode(name: Name): string {
  const { letter, font, bold, differential, index, primes, label } = name;
  const set = inFont(plain(letter), font ? fonts[font].command : "");
  const stem = name.accents.reduceRight(accented, bold ? inFont(set, "\\mathbf") : set);
  const scripts = script(plain(index.text), "_") + "′".repeat(primes) + script(plain(label.text), "^");
  return (differential ? "d" : "") + stem + scripts;
}

function isAtomic(tree: Tree): boolean {
  return !["sum", "product", "binary", "fraction", "big", "limit"].includes(tree.kind);
}

function tight(tree: Tree): string {
  return isAtomic(tree) ? toUnicode(tree) : `(${toUnicode(tree)})`;
}

function verbatim(text: string): string {
  if (!text.includes("\\")) return text;
  // A blank after a command only ends its name, unless the sign is set off on both sides.
  const printed = plain(text.trim())
    .replace(/\\([{}%#&_$])/g, "$1")
    .replaceAll("\\|", "‖");
  return text.startsWith(" ") && text.endsWith(" ") ? ` ${printed} ` : printed;
}

function application({ name, index, group: { items } }: Application): string {
  if (name === "normalorder") return `:${list(items)}:`;
  if (name === "binom") return `(${items.map(tight).join(" choose ")})`;
  return `⟨${list(items)}⟩${script(plain(index.text), "_")}`;
}

function product(written: readonly Tree[]): string {
  const factors = withApplicationsPrinted(written, application);
  return factors.reduce((text, factor, at) => {
    const previous = factors[at - 1];
    const printed = toUnicode(factor);
    const next =
      factor.kind === "fraction" && printed.length > 1 && !printed.startsWith("d/") ? `(${printed})` : printed;
    if (!previous) return next;
    const open = /[_^√][^\s()]*$/.test(text) || previous.kind === "root" || previous.kind === "fraction";
    const wordy = [previous, factor].some(
      (own) =>
        ["call", "differential", "big", "limit", "root", "at"].includes(own.kind) ||
        (own.kind === "symbol" && own.font === "upright" && /^\w\w/.test(own.letter)),
    );
    const called = factor.kind === "group" && (previous.kind === "symbol" || previous.kind === "differential");
    return !called &&
      (open || wordy || factor.kind === "number" || /\^\(.*\)$/.test(text.slice(-toUnicode(previous).length)))
      ? `${text} ${next}`
      : text + next;
  }, "");
}

function list(items: readonly Tree[]): string {
  return items.map(toUnicode).join(", ");
}

export function toUnicode(tree: Tree): string {
  switch (tree.kind) {
    case "number":
      return tree.digits;
    case "symbol":
      return nameToUnicode(tree);
    case "sum":
      return tree.terms
        .map(({ sign, value }, at) => {
          const printed = sign === "-" ? "−" : plain(sign);
          return (at > 0 ? ` ${printed} ` : sign === "+" ? "" : printed) + toUnicode(value);
        })
        .join("");
    case "product":
      return product(tree.factors);
    case "binary":
      return [toUnicode(tree.left), plain(tree.connective), toUnicode(tree.right)].join(
        tree.connective === "/" ? "" : " ",
      );
    case "fraction": {
      const negated = tree.numerator.kind === "sum" && tree.numerator.terms.length === 1;
      const top = tree.numerator.kind === "product" || negated ? toUnicode(tree.numerator) : tight(tree.numerator);
      const text = `${top}/${tight(tree.denominator)}`;
      return fractions[text] ?? text;
    }
    case "root": {
      const simple =
        tree.radicand.kind === "number" || ["symbol", "mean", "group", "differential"].includes(tree.radicand.kind);
      return `${tree.degree ? script(toUnicode(tree.degree), "^") : ""}√${simple ? toUnicode(tree.radicand) : `(${toUnicode(tree.radicand)})`}`;
    }
    case "power":
      return tight(tree.base) + script(toUnicode(tree.exponent), "^");
    case "mark":
      return tight(tree.base) + marks[tree.mark];
    case "indexed":
      return tight(tree.base) + script(plain(tree.index.text), "_");
    case "accent":
      return `${tree.accent.slice(1)}(${toUnicode(tree.base)})`;
    case "group":
      if (tree.items.length === 1 && tree.items[0]!.kind === "matrix") return toUnicode(tree.items[0]!);
      return brackets[tree.open][0]! + list(tree.items) + brackets[tree.open][1]!;
    case "mean":
      return `⟨${toUnicode(tree.body)}⟩`;
    case "modulus":
      return `|${toUnicode(tree.body)}|`;
    case "norm":
      return `‖${toUnicode(tree.body)}‖`;
    case "ket":
      return `|${list(tree.labels)}⟩${script(plain(tree.index.text), "_")}`;
    case "bra":
      return `${script(plain(tree.index.text), "_")}⟨${list(tree.labels)}|`;
    case "braket":
      return (
        toUnicode(tree.bra) +
        (tree.middle ? toUnicode(tree.middle) + toUnicode(tree.ket) : toUnicode(tree.ket).slice(1))
      );
    case "call": {
      const fences = fencesOf(tree);
      if (fences) return plain(fences[0]) + toUnicode(tree.argument) + plain(fences[1]);
      const head =
        tree.name + script(plain(tree.index.text), "_") + (tree.power ? script(toUnicode(tree.power), "^") : "");
      if (tree.argument.kind === "group") return head + toUnicode(tree.argument);
      return tree.argument.kind === "symbol"
        ? `${head} ${nameToUnicode(tree.argument)}`
        : `${head}(${toUnicode(tree.argument)})`;
    }
    case "matrix":
      return `[${tree.rows.map(list).join("; ")}]`;
    case "cases":
      return `{${tree.rows.map(({ value, condition }) => `${toUnicode(value)} ${plain(condition)}`).join("; ")}}`;
    case "big": {
      const below = [tree.variable, tree.lower]
        .flatMap((part) => (part ? [toUnicode(part)] : []))
        .join(plain(tree.relation ?? "="));
      const range = [below, ...(tree.conditions ?? []).map(toUnicode)].join(", ");
      return `${plain(tree.operator)}${script(range, "_")}${tree.upper ? script(toUnicode(tree.upper), "^") : ""} ${toUnicode(tree.body)}`;
    }
    case "limit":
      return `lim(${toUnicode(tree.variable)}→${toUnicode(tree.target)}${script(tree.side, "^")}) ${toUnicode(tree.body)}`;
    case "differential": {
      const head =
        (tree.partial ? "∂" : "d") +
        script(plain(tree.index.text), "_") +
        (tree.order > 1 ? script(`${tree.order}`, "^") : "");
      return head + (tree.operand ? toUnicode(tree.operand) : "");
    }
    case "at":
      return `${tight(tree.body)}|(${tree.bindings.map(({ name, value }) => (name ? `${toUnicode(name)} = ` : "") + toUnicode(value)).join(", ")})`;
    case "conjugate":
      return "h.c.";
    case "opaque":
      return tree.pieces.map((piece) => (typeof piece === "string" ? verbatim(piece) : toUnicode(piece))).join("");
  }
}

/** LaTeX mathematics as Unicode text. What cannot be read is returned as it is. */
export function latexToUnicode(latex: string): string {
  const span = wholeOf(latex);
  try {
    return parseDisplay(tokenize(span), span)
      .map(({ sides, relations }) =>
        sides.map((side, at) => (at > 0 ? ` ${plain(relations[at - 1]!)} ` : "") + toUnicode(side)).join(""),
      )
      .join(",  ");
  } catch (error) {
    if (error instanceof ReadError) return characterOf(latex) ?? latex;
    throw error;
  }
}
