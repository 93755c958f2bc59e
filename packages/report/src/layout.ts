// Text for a terminal: safe characters, widths, wrapping and colour.

export interface TextStyle {
  /** Columns to wrap to. The default is 100. */
  readonly width?: number;
  readonly colour?: boolean;
}

/** Replaces control and direction characters, so that a document cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\t/g, " ").replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

function characterWidth(character: string): number {
  return /\p{M}/u.test(character)
    ? 0
    : /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60]/.test(character)
      ? 2
      : 1;
}

export function widthOf(text: string): number {
  return [...text].reduce((total, character) => total + characterWidth(character), 0);
}

/** The longest start of a text that fits. */
function head(text: string, width: number): string {
  let [kept, used] = ["", 0];
  for (const character of text) {
    if ((used += characterWidth(character)) > width) break;
    kept += character;
  }
  return kept;
}

export function truncate(text: string, width: number): string {
  return widthOf(text) <= width ? text : `${head(text, width - 1).trimEnd()}…`;
}

export function pad(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}

/** The last of the signs after `from` that stand inside the fewest brackets, or −1. */
function bestBreak(text: string, from: number): number {
  let [best, least, depth] = [-1, Infinity, 0];
  for (const match of text.matchAll(/[([{]|[)\]}]| [+−=≈] /g)) {
    if (match[0].length === 1) depth += "([{".includes(match[0]) ? 1 : -1;
    else if (match.index > from && depth <= least) [best, least] = [match.index, depth];
  }
  return best;
}

/** Breaks before a sign or a relation where it can, and otherwise at a blank. Later lines hang by two columns. */
export function wrap(text: string, indent: number, width: number): string[] {
  const lines: string[] = [];
  for (let rest = printable(text.replace(/\s+/g, " ")); rest !== "";) {
    const margin = indent + (lines.length ? 2 : 0);
    const room = Math.max(16, width - margin);
    const fits = head(rest, room);
    const sign = bestBreak(head(rest, room + 2), fits.length / 2);
    const cut =
      fits === rest ? rest.length : sign > 0 ? sign : fits.lastIndexOf(" ") > 0 ? fits.lastIndexOf(" ") : fits.length;
    lines.push(" ".repeat(margin) + rest.slice(0, cut));
    rest = rest.slice(cut).trimStart();
  }
  return lines;
}

const codes = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
export type Colour = keyof typeof codes;

export function paint(text: string, colour: Colour, { colour: enabled }: TextStyle): string {
  return enabled && text ? `\u001b[${codes[colour]}m${text}\u001b[0m` : text;
}
