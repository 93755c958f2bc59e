// Parts the formulas of a row from the remarks before, between and after them.
import { filler, holdsRelation, isInfix, isRelation, isSeparator, joiners, outermost, trimEnd } from "./outline.js";
import { argumentAt, joinTokens, type Token } from "./tokens.js";
import { isProse, opensRemark, textAt } from "./words.js";

export interface Clause {
  readonly formula: Token[];
  readonly remarks: Token[];
  /** Whether a remark without a formula is about the row before it alone, as "for x > 0" is. */
  readonly looksBack?: boolean;
}

/** An equation's number or an item's letter, typed by hand: (3), (2.1a), (ii), (b), (*). */
const ITEM = /^(\\mathrm\{)?\((\\mathrm\{)?([A-Z]?[\d.]*\d[a-z]?|[a-e]|[iv]+|\*+)\}?\)\}?$/;

/** The index of the first token from `from` on that is no gap or punctuation, or the length. */
function contentFrom(tokens: readonly Token[], from: number): number {
  let at = from;
  while (at < tokens.length && isSeparator(tokens[at]!)) at++;
  return at;
}

/** Whether a comma or a wide gap stands just before `index`. A single & only aligns, unless words follow it. */
function isSetOff(tokens: readonly Token[], index: number): boolean {
  const [before, last] = [tokens[index - 2]?.text, tokens[index - 1]?.text];
  if (last === "&")
    return before === "&" || before === "," || before === "\\quad" || textAt(tokens, index) !== undefined;
  return last === "\\quad" || last === "," || last === ";";
}

function isKeyword(tokens: readonly Token[], index: number): boolean {
  return /^\\(forall|exists)$/.test(tokens[index]?.text ?? "") || opensRemark(textAt(tokens, index)?.words ?? "");
}

/** Whether a gap or a comma stands at `index`, and a whole equation after it. */
function startsEquation(tokens: readonly Token[], index: number): boolean {
  const next = contentFrom(tokens, index);
  if (next === index || isInfix(tokens[next]) || isKeyword(tokens, next)) return false;
  const rest = tokens.slice(next, next + 200);
  const outer = outermost(rest, true);
  return rest.some((token, at) => outer[at] && token.text === "=");
}

function holdsProse(tokens: readonly Token[]): boolean {
  return tokens.some((_, at) => isProse(textAt(tokens, at)?.words ?? ""));
}

/** Words over a relation are a remark on it, and a modulus holds for the whole chain. */
function withoutNotes(tokens: readonly Token[]): Clause {
  const [formula, remarks]: [Token[], Token[]] = [[], []];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const [note, next] = /^\\(over|under)set$/.test(token.text) ? argumentAt(tokens, at + 1) : [];
    if (note && next && (isRelation(tokens[next]) || tokens[next]?.text === ",")) {
      // In upright braces it is never taken for a list of conditions.
      const mark = (text: string): Token => ({ ...token, text, gap: undefined });
      remarks.push(mark("\\mathrm"), mark("{"), ...note, mark("}"));
      at = next - 1;
    } else formula.push(token);
    if (token.text === "\\mod") remarks.push(token);
  }
  return { formula, remarks };
}

/** The end of the label or condition that opens a row, as in `\text{(a)} \quad …` and `\forall j: …`. Otherwise −1. */
function openingEnd(tokens: readonly Token[], start: number): number {
  const outer = outermost(tokens, true);
  const lastRelation = tokens.findLastIndex((token, at) => outer[at] && isRelation(token));
  const leadsToEquation = (at: number): boolean => {
    const next = contentFrom(tokens, at);
    return (
      at > start && outer[at - 1]! && next < lastRelation && (!isInfix(tokens[next]) || tokens[next]!.text === "-")
    );
  };
  const text = textAt(tokens, start);
  const isCondition = isKeyword(tokens, start) && !text?.words.startsWith("(");
  const ends = [...tokens.keys()].filter((at) => isSeparator(tokens[at]!) && leadsToEquation(at));
  const colon = ends.find((at) => tokens[at]!.text === ":");
  if (colon !== undefined) {
    const isLabel =
      filler.has(tokens[colon + 1]!.text) || text?.end === colon - 1 || holdsProse(tokens.slice(0, colon));
    if (isCondition || isLabel) return colon;
  }
  if (text && /:$|^\(.*\)$/.test(text.words) && leadsToEquation(text.end + 1)) return text.end + 1;
  if (isCondition && !/ .* /.test(text?.words ?? "")) {
    const afterSubject = ends.filter((at) => at > contentFrom(tokens, (text?.end ?? start) + 1));
    return afterSubject.find((at) => filler.has(tokens[at]!.text)) ?? afterSubject.at(-1) ?? -1;
  }
  const gap = ends.find((at) => tokens[at]!.text === "\\quad" || tokens[at + 1]!.text === "&") ?? -1;
  const head = tokens.slice(start, Math.max(gap, 0));
  const isBracket = head[0]?.text === "(" && outer.indexOf(true, start) === gap - 1;
  const hasText = head.some((_, at) => textAt(head, at));
  if (isBracket && (hasText || holdsRelation(head) || ITEM.test(joinTokens(head)))) return gap;
  if (head.length > 0 && !holdsRelation(head) && (text?.end === gap - 1 || holdsProse(head))) return gap;
  const isSentence = text && isProse(text.words) && !/^[(_^[]$/.test(tokens[text.end + 1]?.text ?? "");
  return isSentence && !filler.has(tokens[text.end + 1]?.text ?? "") && leadsToEquation(text.end + 1)
    ? text.end + 1
    : -1;
}

/** Where a closing remark starts: `\forall t`, `\text{for } t > 0`, `\quad (n = 1, 2)` or `, n = 1, 2`. Otherwise −1. */
function closingStart(tokens: readonly Token[]): number {
  const outer = outermost(tokens, true);
  const opening = contentFrom(tokens, 0);
  // A row that goes on with a sum has no relation of its own.
  const first =
    joiners.has(tokens[opening]?.text ?? "") && filler.has(tokens[opening - 1]?.text ?? "")
      ? opening
      : tokens.findIndex((token, at) => outer[at] && isRelation(token));
  const lastRelation = tokens.findLastIndex((token, at) => outer[at] && isRelation(token));
  const starts = (token: Token, index: number): boolean => {
    if (first < 0 || index <= first + 1 || !outer[index - 1] || isSeparator(token)) return false;
    // What follows ⇐ is the reason for what stands before it.
    if (token.text === "\\Leftarrow") return true;
    // "← by linearity" comments on the row, and "| · 2" says what is done to it next.
    const isNote =
      token.text === "\\leftarrow"
        ? textAt(tokens, index + 1)
        : token.text === "|" && /^(\\(cdot|times)|[:/])$/.test(tokens[index + 1]?.text ?? "");
    if (isNote && isSetOff(tokens, index)) return true;
    const [keyword, setOff] = [isKeyword(tokens, index), isSetOff(tokens, index)];
    if (!keyword && !setOff) return false;
    const before = tokens.findLast((own, at) => at < index && !isSeparator(own))!;
    if (isInfix(before) || isInfix(token)) return false;
    if (keyword) return true;
    const rest = trimEnd(tokens.slice(index, index + 200));
    if (/^[([]$/.test(token.text)) {
      const end = outer.indexOf(true, index) + 1;
      const bracket = tokens.slice(index, end);
      const says = bracket.some((own) => isRelation(own) || /^\\(mathrm|forall)$/.test(own.text));
      if (bracket.length !== rest.length) return says && startsEquation(tokens, end);
      return says || (ITEM.test(joinTokens(rest)) && tokens[index - 1]!.text !== ",");
    }
    if (/^[^,=]{1,9}(,[^,=]{1,9})?=(-|\\pm)?\d+,(-?\d|\\pm|\\dots)/.test(joinTokens(rest))) return true;
    // One word after a number is its unit.
    const isLabel = textAt(rest, 0)?.end === rest.length - 1 && rest.length > 5 && !/^\d$/.test(before.text);
    return index > lastRelation && (isLabel || holdsProse(rest));
  };
  return tokens.findIndex(starts);
}

/** Words between two equations part them, and may limit either. */
function withoutProseBetween(tokens: readonly Token[]): Clause {
  const outer = outermost(tokens, true);
  const related = [...tokens.keys()].filter((at) => outer[at] && isRelation(tokens[at]));
  const [formula, remarks]: [Token[], Token[]] = [[], []];
  for (let at = 0; at < tokens.length; at++) {
    const text = at > related[0]! + 1 && at < related.at(-1)! && outer[at - 1] ? textAt(tokens, at) : undefined;
    const isApart = text && (isProse(text.words) || (isSetOff(tokens, at) && filler.has(tokens[text.end + 1]!.text)));
    const next = text && tokens[contentFrom(tokens, text.end + 1)];
    if (text && isApart && !isInfix(trimEnd(formula).at(-1)) && (!isInfix(next) || next!.text === "-")) {
      remarks.push(...tokens.slice(at, text.end + 1));
      formula.push({ ...tokens[at]!, text: "," });
      at = text.end;
    } else formula.push(tokens[at]!);
  }
  return { formula, remarks };
}

/** In "f = x for x > 0, f = −x for x < 0", the index in the first remark at which the second equation starts, or −1. */
function nextCase(remark: readonly Token[]): number {
  const outer = outermost(remark, true);
  const opener = textAt(remark, 0);
  if (!opener || /^\(.*\)$/.test(opener.words)) {
    const end = opener ? opener.end + 1 : /^[([]$/.test(remark[0]?.text ?? "") ? outer.indexOf(true) + 1 : 0;
    return end > 0 && startsEquation(remark, end) ? end : -1;
  }
  const again = remark.findIndex(
    (_, at) => at > opener.end && outer[at - 1] && textAt(remark, at) && isKeyword(remark, at),
  );
  const relation = remark.findLastIndex((token, at) => at < again && outer[at] && isRelation(token));
  const cut = remark.findLastIndex(({ text }, at) => at < relation - 1 && outer[at] && /^([,;]|\\quad)$/.test(text));
  return holdsRelation(remark.slice(0, Math.max(cut, 0))) ? cut + 1 : -1;
}

/** Whether a row is only words, or only a condition such as "for x > 0". */
function isRemarkAlone(tokens: readonly Token[], start: number): boolean {
  const text = textAt(tokens, start);
  if (isInfix(tokens[contentFrom(tokens, (text?.end ?? start) + 1)])) return false;
  return isKeyword(tokens, start) || (!holdsRelation(tokens) && isProse(text?.words ?? ""));
}

/** A remark ends in a comma, so that others can follow it. */
function listed(remark: readonly Token[]): Token[] {
  return remark[0] ? [...remark, { ...remark[0], text: ",", gap: undefined }] : [];
}

function unlessItem(remark: readonly Token[]): Token[] {
  const trimmed = trimEnd(remark);
  return ITEM.test(joinTokens(trimmed)) ? [] : trimmed;
}

/** The square or the tick after a finished proof says nothing. */
function withoutEndMark(row: readonly Token[]): readonly Token[] {
  const [before, last] = trimEnd(row).slice(-2);
  const isMark =
    last && /^\\(Box|blacksquare|checkmark)$/.test(last.text) && (isSeparator(before!) || last.gap === "space");
  return isMark ? row.slice(0, row.indexOf(last)) : row;
}

/** The formulas of a row, each with its remarks. There is one, unless the row lists cases. */
export function clausesOf(row: readonly Token[]): Clause[] {
  const clauses: Clause[] = [];
  const { formula: whole, remarks: notes } = withoutNotes(withoutEndMark(row));
  for (let rest = whole; trimEnd(rest).length > 0;) {
    const start = contentFrom(rest, 0);
    const end = openingEnd(rest, start);
    if (end < 0 && isRemarkAlone(rest, start))
      return [
        ...clauses,
        { formula: [], remarks: listed(trimEnd(rest.slice(start))), looksBack: isKeyword(rest, start) },
      ];
    const opening = end < 0 ? [] : unlessItem(rest.slice(start, end));
    const body = end < 0 ? rest : rest.slice(contentFrom(rest, end));
    const cut = closingStart(body);
    const closing = cut < 0 ? [] : body.slice(cut);
    const next = nextCase(closing);
    const { formula, remarks: between } = withoutProseBetween(cut < 0 ? body : body.slice(0, cut));
    const remarks = [opening, notes, between, unlessItem(next < 0 ? closing : closing.slice(0, next))];
    clauses.push({ formula, remarks: remarks.flatMap(listed) });
    rest = next < 0 ? [] : closing.slice(next);
  }
  return clauses;
}
