// Horizontal space. Only its width matters: a thin space ends a function's argument, and a wide one parts equations.
import type { Use } from "./tidy.js";
import { joinTokens } from "./tokens.js";

/** In em: a space that parts two equations, and one that may. */
export const [WIDE, MIDDLING] = [0.95, 0.55];

/** In em, for type of ten points. */
const units: Readonly<Record<string, number>> = { mu: 1 / 18, pt: 0.1, em: 1, ex: 0.43, mm: 0.28, cm: 2.8, in: 7.2 };

/** A length that is not written out, such as `\fill` or `0.1\textwidth`, counts as wide. */
function widthOf(length: string): number {
  const [, size = "", unit = ""] = /^\+?(-?[\d.]*)([a-z]{2})?/.exec(length)!;
  return size.startsWith("-") ? 0 : Number(size) * (units[unit] ?? NaN) || Number(!unit);
}

export function space(width: number): (use: Use) => void {
  return (use) => use.output.widen(use.token, width);
}

/** `\hspace{1cm}`. */
export function spaceOfLength(use: Use): void {
  use.accept("*");
  use.output.widen(use.token, widthOf(joinTokens(use.argument())));
}

/** `\hskip 1cm`. A thin kern only mends the look of its neighbours. */
export function skip(use: Use): void {
  let size = "";
  while (/^[-+\d.]$/.test(use.peek() ?? "")) size += use.take().text;
  const unit = use.ahead(2);
  if (!Object.hasOwn(units, unit)) return;
  use.next += 2;
  if (widthOf(size + unit) >= WIDE) use.emit("\\quad");
}

/** `1\!\!1` and `1\!l` are drawn together to look like 𝟙. */
export function negativeSpace(use: Use): void {
  const start = use.next;
  while (use.accept("\\!"));
  const { tokens } = use.output;
  // p\!\!\!/ is drawn together to look like a slashed p.
  if (use.next - start >= 2 && /^[A-Za-z]$|^\\(partial|nabla)$/.test(tokens.at(-1)?.text ?? "") && use.accept("/")) {
    const letter = tokens.pop()!;
    return use.output.emit(letter, "\\slashed", "{", letter.text, "}");
  }
  const [stroke] = /^([1l]|\\mathrm\{[lI]\})/.exec(use.ahead(4)) ?? [];
  if (!stroke || tokens.at(-1)?.text !== "1" || /^[\d_^]$/.test(tokens.at(-2)?.text ?? "")) return;
  use.next += stroke.length > 1 ? 4 : 1;
  use.output.emit(tokens.pop()!, "\\mathbb", "{", "1", "}");
}
