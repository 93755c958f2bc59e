// The text in a row, and what it does there: it names a quantity, joins two equations, or makes a remark.
import { closingBrace, type Token } from "./tokens.js";

export interface Text {
  /** With one blank between each two. */
  readonly words: string;
  /** The index of its closing brace. */
  readonly end: number;
}

/** The `\text{…}` that starts at `index`, unless it is a script. */
export function textAt(tokens: readonly Token[], index: number): Text | undefined {
  if (tokens[index]?.text !== "\\mathrm" || tokens[index + 1]?.text !== "{") return undefined;
  if (/^[_^]$/.test(tokens[index - (tokens[index - 1]?.text === "{" ? 2 : 1)]?.text ?? "")) return undefined;
  const end = closingBrace(tokens, index + 1);
  const inside = tokens.slice(index + 2, end).filter(({ text }) => !/^([{}]|\\math[a-z]+|\\quad)$/.test(text));
  return { words: inside.map(({ text, gap }, at) => (at > 0 && gap ? ` ${text}` : text)).join(""), end };
}

const connectives = new Set(
  `and or with where so that such hence thus then therefore while whereas but also i.e e.g equivalently similarly
  likewise consequently which gives giving yields yielding implies implying we have get obtain find is s.t
  und oder mit wobei et ou avec donc donde`.split(/\s+/),
);

/** Whether words only lead from one equation to the next. Those of other scripts are taken to. */
export function isConnective(words: string): boolean {
  if (/^([,.;]|[ \u0080-\uffff]+)$/.test(words)) return true;
  const parts = words
    .toLowerCase()
    .replace(/^[,;. ]+|[,;.: ]+$/g, "")
    .split(/,? |,/);
  return parts.every((part) => connectives.has(part)) && !/^(is|that|we|have|get|find)$/.test(parts[0]!);
}

export function isDisjunction(words: string): boolean {
  return /^[,; ]*(or|oder|ou)$/i.test(words);
}

/** Whether words open a remark, which limits the claim or explains it. */
export function opensRemark(words: string): boolean {
  const keywords =
    /^[,; ]*((if|iff|for|forall|when|whenever|otherwise|else|by|since|because|using|provided|assuming|unless|f\\ddotur|falls|wenn|pour|lorsque|para|cuando)\b|(as|at|in)( |$))/i;
  return words.startsWith("(") || keywords.test(words);
}

/** Whether words can be no name of a quantity or a unit: there are several, or they have punctuation. */
export function isProse(words: string): boolean {
  return /[A-Za-z]{2} | [A-Za-z]{2}|[():]|^-[a-z]/.test(words);
}
