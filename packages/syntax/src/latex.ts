import { withApplicationsPrinted, type Application } from "./applied.js";
import { fencesOf, functionToLatex } from "./functions.js";
import { nameToLatex, subscriptToLatex } from "./name.js";
import type { Statement, Tree } from "./tree.js";

const closers = { "(": ")", "[": "]", "\\{": "\\}" } as const;
const marks = {
  dagger: "^\\dagger",
  star: "^*",
  transpose: "^\\top",
  factorial: "!",
  degree: "^\\circ",
  percent: "\\%",
} as const;

/** Joins two pieces of LaTeX without letting a command run into a letter. */
export function adjoin(left: string, right: string): string {
  return /\\[A-Za-z]+$/.test(left) && /^[A-Za-z]/.test(right) ? `${left} ${right}` : left + right;
}

function isBracketed(tree: Tree): boolean {
  return tree.kind === "group";
}

/** Whether the printed tree ends in a function argument that a following factor would join. */
function endsOpen(tree: Tree): boolean {
  return tree.kind === "call" && !isBracketed(tree.argument) && !fencesOf(tree);
}

function scriptBase(tree: Tree): string {
  const stacked =
    tree.kind === "power" ||
    tree.kind === "mark" ||
    (tree.kind === "symbol" && (tree.primes > 0 || tree.label.text !== ""));
  return stacked || endsOpen(tree) || tree.kind === "differential" ? `{${toLatex(tree)}}` : toLatex(tree);
}

function application({ name, index, group: { items } }: Application): string {
  if (name === "normalorder") return `{:}${list(items)}{:}`;
  if (name === "binom") return `\\binom${items.map((item) => `{${toLatex(item)}}`).join("")}`;
  return `${adjoin("\\langle", list(items))}\\rangle${subscriptToLatex(index)}`;
}

function product(written: readonly Tree[]): string {
  const factors = withApplicationsPrinted(written, application);
  return factors.reduce((text, factor, at) => {
    const [previous, next] = [factors[at - 1], toLatex(factor)];
    if (!previous) return next;
    if (endsOpen(previous) || factor.kind === "differential") return `${text}\\,${next}`;
    return /[\w}]$/.test(text) && /^\w/.test(next) && previous.kind !== "number"
      ? `${text} ${next}`
      : adjoin(text, next);
  }, "");
}

function list(items: readonly Tree[]): string {
  return items.map(toLatex).join(", ");
}

/** Prints a tree so that reading the text gives the same tree. */
export function toLatex(tree: Tree): string {
  switch (tree.kind) {
    case "number":
      return tree.digits;
    case "symbol":
      return nameToLatex(tree);
    case "sum":
      return tree.terms
        .map(({ sign, value }, at) =>
          at > 0 ? ` ${sign} ${toLatex(value)}` : adjoin(sign === "+" ? "" : sign, toLatex(value)),
        )
        .join("");
    case "product":
      return product(tree.factors);
    case "binary":
      return [toLatex(tree.left), tree.connective, toLatex(tree.right)].join(tree.connective === "/" ? "" : " ");
    case "fraction":
      return `\\frac{${toLatex(tree.numerator)}}{${toLatex(tree.denominator)}}`;
    case "root":
      return `\\sqrt${tree.degree ? `[${toLatex(tree.degree)}]` : ""}{${toLatex(tree.radicand)}}`;
    case "power": {
      const exponent = toLatex(tree.exponent);
      if (tree.base.kind === "mark" && tree.base.mark === "dagger" && tree.exponent.kind === "number") {
        return `${scriptBase(tree.base.base)}^{\\dagger ${exponent}}`;
      }
      return `${scriptBase(tree.base)}^${exponent.length === 1 ? exponent : `{${exponent}}`}`;
    }
    case "mark":
      if (tree.mark === "factorial" && tree.base.kind === "mark" && tree.base.mark === "factorial")
        return `${toLatex(tree.base)}!`;
      return scriptBase(tree.base) + marks[tree.mark];
    case "indexed":
      return ("index" in tree.base ? `{${toLatex(tree.base)}}` : scriptBase(tree.base)) + subscriptToLatex(tree.index);
    case "accent":
      return `${tree.accent === "\\bar" ? "\\overline" : tree.accent}{${toLatex(tree.base)}}`;
    case "group": {
      const body = list(tree.items);
      const tall = /\\frac|\\begin|\\int|\\sum/.test(body);
      return tall ? `\\left${tree.open}${body}\\right${closers[tree.open]}` : tree.open + body + closers[tree.open];
    }
    case "mean":
      return `${adjoin("\\langle", toLatex(tree.body))}\\rangle`;
    case "modulus":
      return `\\left|${toLatex(tree.body)}\\right|`;
    case "norm":
      return `\\|${toLatex(tree.body)}\\|`;
    case "ket":
      return `|${list(tree.labels)}\\rangle${subscriptToLatex(tree.index)}`;
    case "bra":
      return `${tree.index.text && `{}${subscriptToLatex(tree.index)}`}${adjoin("\\langle", list(tree.labels))}|`;
    case "braket":
      return toLatex(tree.bra) + (tree.middle ? toLatex(tree.middle) + toLatex(tree.ket) : toLatex(tree.ket).slice(1));
    case "call": {
      const fences = fencesOf(tree);
      if (fences) return adjoin(fences[0], toLatex(tree.argument)) + fences[1];
      const name = functionToLatex(tree.name);
      const head = name + subscriptToLatex(tree.index) + (tree.power ? `^{${toLatex(tree.power)}}` : "");
      return isBracketed(tree.argument) ? head + toLatex(tree.argument) : `${head}{${toLatex(tree.argument)}}`;
    }
    case "matrix":
      return `\\begin{pmatrix}${tree.rows.map((row) => row.map(toLatex).join(" & ")).join(" \\\\ ")}\\end{pmatrix}`;
    case "cases":
      return `\\begin{cases}${tree.rows.map((row) => `${toLatex(row.value)} & ${row.condition}`).join(" \\\\ ")}\\end{cases}`;
    case "big": {
      const indices =
        tree.variable?.kind === "group" ? list(tree.variable.items) : tree.variable && toLatex(tree.variable);
      const listed = tree.lower?.kind === "group" && tree.lower.open === "(" && tree.lower.items.length > 1;
      const lower = listed ? list(tree.lower.items) : tree.lower && toLatex(tree.lower);
      const first = [indices, lower].filter(Boolean).join(tree.relation ? ` ${tree.relation} ` : "=");
      const below = [first, ...(tree.conditions ?? []).map(toLatex)].join(", ");
      return `${tree.operator}${below && `_{${below}}`}${tree.upper ? `^{${toLatex(tree.upper)}}` : ""} ${toLatex(tree.body)}`;
    }
    case "limit":
      return `\\lim_{${toLatex(tree.variable)} \\to ${toLatex(tree.target)}${tree.side && `^${tree.side}`}} ${toLatex(tree.body)}`;
    case "differential": {
      const letter = tree.partial
        ? "\\partial"
        : tree.operand &&
            /^[A-Za-z\\(|]/.test(toLatex(tree.operand)) &&
            !/^\\(frac|sqrt|left\|)/.test(toLatex(tree.operand))
          ? "d"
          : "\\mathrm{d}";
      const head = letter + subscriptToLatex(tree.index) + (tree.order > 1 ? `^{${tree.order}}` : "");
      return adjoin(head, tree.operand ? toLatex(tree.operand) : "");
    }
    case "at":
      return `\\left.${toLatex(tree.body)}\\right|_{${tree.bindings.map(({ name, value }) => (name ? `${toLatex(name)} = ` : "") + toLatex(value)).join(", ")}}`;
    case "conjugate":
      return "\\mathrm{h.c.}";
    case "opaque":
      return tree.pieces.map((piece) => (typeof piece === "string" ? piece : toLatex(piece))).reduce(adjoin, "");
  }
}

export function statementToLatex({ sides, relations, qualifier }: Statement): string {
  const chain = sides.map((side, at) => (at > 0 ? ` ${relations[at - 1]} ` : "") + toLatex(side)).join("");
  return qualifier ? `${chain} \\quad ${qualifier}` : chain;
}
