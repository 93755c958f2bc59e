// Changes to the source text of a formula.
import { Source, type Span, type Tree } from "@qderive/syntax/internal";

export interface Splice {
  readonly span: Span;
  readonly text: string;
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** A span with the braces that it cuts through, or that a font switch in it needs. */
export function balanced(span: Span): Span {
  const { text } = span.source;
  let { start, end } = span;
  let [open, unopened] = [0, 0];
  for (const [brace] of textOf(span).matchAll(/\\[^]|[{}]/g)) {
    if (brace === "{") open++;
    else if (brace === "}" && open-- === 0) [open, unopened] = [0, unopened + 1];
  }
  const switched = unopened === 0 && /^\\(bf|rm|sf|cal|it)\b/.test(textOf(span)) && text[start - 1] === "{";
  for (let count = unopened + Number(switched); count > 0; count--)
    start = Math.max(0, text.lastIndexOf("{", start - 1));
  for (let count = open + Number(switched); count > 0; count--) end = text.indexOf("}", end) + 1 || end;
  return { source: span.source, start, end };
}

/** The signs before a term of a sum. There are two where one is repeated across rows. */
export function signsBefore(parent: Tree, at: number): Span[] {
  if (parent.kind !== "sum") return [];
  const { source, start: end } = parent.terms[at]!.value.span;
  const from = at > 0 ? parent.terms[at - 1]!.value.span.end : parent.span.start;
  return [
    ...source.text.slice(from, end).matchAll(/%.*|\\(?:label|tag)\s*\{[^}]*\}|\\m?kern\s*-|\[-|([-+−])/g),
  ].flatMap((match) => (match[1] ? [{ source, start: from + match.index, end: from + match.index + 1 }] : []));
}

/** The text of `within` after the splices, or undefined if one of them lies outside it or overlaps another. */
export function spliced(within: Span, splices: readonly Splice[]): string | undefined {
  let [result, position] = ["", within.start];
  const append = (piece: string): void => {
    const joins = /\\[A-Za-z]+$/.test(result) && /^[A-Za-z]/.test(piece);
    result += joins ? ` ${piece}` : result.endsWith(" ") && piece.startsWith(" ") ? piece.slice(1) : piece;
  };
  for (const { span, text } of splices.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end)) {
    if (span.source !== within.source || span.start < position || span.end > within.end) return undefined;
    append(within.source.text.slice(position, span.start));
    append(text);
    position = span.end;
  }
  append(within.source.text.slice(position, within.end));
  return result;
}

/** Commands whose braces belong to the same script, as in `A^\mathrm{T}`. */
const FONT = /^\\(math[a-z]+|text[a-z]*|boldsymbol|bm|operatorname)$/;

/** Whether some base has two superscripts or two subscripts. */
function hasDoubleScript(latex: string): boolean {
  // For the last base at each depth of braces, the scripts that it has so far.
  const outer: string[] = [];
  let [scripts, awaitsScript] = ["", false];
  for (const [token] of latex.replace(/(?<!\\)%.*/g, "").matchAll(/\\[A-Za-z]+|\\[^]|\S/g)) {
    if (token === "^" || token === "_" || token === "'") {
      // Primes open a superscript, which what follows at once may join.
      const raised = scripts.includes("^") || (scripts.includes("'") && !scripts.endsWith("'"));
      if (token === "_" ? scripts.includes("_") : raised) return true;
      [scripts, awaitsScript] = [scripts + token, token !== "'"];
    } else if (token === "{") {
      outer.push(awaitsScript ? scripts : "");
      [scripts, awaitsScript] = ["", false];
    } else if (token === "}") scripts = outer.pop() ?? "";
    else if (awaitsScript) awaitsScript = FONT.test(token);
    else scripts = "";
  }
  return false;
}

/** A root or a fraction without braces as the argument of another, or a root as a script. */
const BARE_ARGUMENT =
  /\\(?:[dt]?frac\s*(?:\w|\\[A-Za-z]+|\{(?:[^{}]|\{[^{}]*\})*\})?|sqrt)\s*\\(?:sqrt|[dt]?frac|binom)|(?<!\\)[_^]\s*\\sqrt/;

/** Whether a formula has what our reader forgives, and TeX does not. */
export function isRefusedByTex(latex: string): boolean {
  return hasDoubleScript(latex) || BARE_ARGUMENT.test(latex);
}

export function asSpan(text: string, like: Span): Span {
  return { source: new Source(like.source.file, text), start: 0, end: text.length };
}
