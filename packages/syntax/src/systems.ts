// Arrays that hold no matrix: cases behind a brace of their own, and systems of equations.
import {
  endOfEnvironment,
  filler,
  holdsRelation,
  implications,
  isRelation,
  outermost,
  punctuation,
} from "./outline.js";
import type { Token } from "./tokens.js";

const TABLE = /^\\begin\{(array|matrix|aligned(at)?|split|l?gathered|[dr]{0,2}cases)\}$/;

/** `\left\{ \begin{array} … \end{array} \right.` is `cases`, and so is an array with only a brace on its right. */
function withBracesAsCases(written: readonly Token[]): Token[] {
  const tokens: (Token | undefined)[] = [...written];
  written.forEach((token, begin) => {
    const end = TABLE.test(token.text) ? endOfEnvironment(written, begin) : -1;
    if (end < 0) return;
    const margin = Number(written[begin - 1]?.text === "{" && written[end + 1]?.text === "}");
    const [before, after] = [begin - 1 - margin, end + 1 + margin];
    const [opens, closes] = [written[before]?.text === "\\{", written[after]?.text === "\\}"];
    const isCases = token.text.endsWith("cases}");
    if (!isCases && opens === closes) return;
    if (!isCases)
      tokens.fill(undefined, opens ? before : before + 1, begin).fill(undefined, end + 1, closes ? after + 1 : after);
    tokens[begin] = { ...token, text: "\\begin{cases}" };
    tokens[end] = { ...written[end]!, text: "\\end{cases}" };
  });
  return tokens.filter((token) => token !== undefined);
}

/** Takes the frame off an array or cases whose rows are equations, and that is itself no side of one. */
export function withSystemsOpened(written: readonly Token[]): Token[] {
  const tokens = withBracesAsCases(written);
  const isContent = ({ text }: Token): boolean =>
    !filler.has(text) && !/^\\(\\|(begin|end)\{(align|split|gather|eq).*)$/.test(text);
  const opened: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const end = /^\\begin\{(cases|array|matrix)\}$/.test(tokens[at]!.text) ? endOfEnvironment(tokens, at) : -1;
    if (end < 0) {
      opened.push(tokens[at]!);
      continue;
    }
    const inside = tokens.slice(at + 1, end);
    const [before, after] = [
      opened.findLast(isContent),
      tokens.find((token, index) => index > end && isContent(token)),
    ];
    const standsAlone = [before, after].every(
      (token) =>
        !token ||
        punctuation.has(token.text) ||
        implications.has(token.text) ||
        (token === after && token.text === "\\mathrm"),
    );
    if (standsAlone && holdsRelation(inside)) {
      // What stands beside the system is about all its rows, so they become one.
      const isOneRow = isRelation(before) || (after !== undefined && !punctuation.has(after.text));
      opened.push(...(isOneRow ? asOneRow(inside) : inside));
    } else opened.push(...tokens.slice(at, end + 1));
    at = end;
  }
  return opened;
}

function asOneRow(tokens: readonly Token[]): Token[] {
  const outer = outermost(tokens, false);
  return tokens.map((token, at) => (outer[at] && token.text === "\\\\" ? { ...token, text: "," } : token));
}
