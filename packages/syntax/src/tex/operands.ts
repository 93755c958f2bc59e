// Follows where a built-in command of a formula waits for an argument. A macro there is the whole argument: with
// \def\k{2a}, \frac\k3 is 2a/3.
import { braceStep, DIRECTIVE, type TexToken } from "./token.js";

/** Only those that are macros in LaTeX. A primitive, such as ^ or \overline, takes the first token of the expansion. */
const arities = new Map<string, number>(
  [
    `hat check tilde acute grave dot ddot dddot breve bar vec mathring Hat Tilde Bar Vec Dot Ddot overrightarrow
     mathrm mathbf mathcal mathsf mathit mathtt mathbb mathfrak mathscr boldsymbol bm pmb text operatorname
     ket bra Ket Bra boxed underbrace overbrace phantom vphantom hphantom label tag ensuremath`,
    "frac dfrac tfrac binom dbinom tbinom overset underset stackrel",
  ].flatMap((names, at) => names.split(/\s+/).map((name) => [`\\${name}`, at + 1] as const)),
);

export class Operands {
  /** The commands that still lack arguments, each with the depth of braces at which it stands. */
  private readonly waiting: { readonly depth: number; missing: number }[] = [];
  private depth = 0;

  get isAwaited(): boolean {
    return this.waiting.at(-1)?.depth === this.depth;
  }

  /** Takes note of a token that the expander has handed on. */
  see(token: TexToken): void {
    const { waiting } = this;
    if (token.text === DIRECTIVE || (token.text === "*" && this.isAwaited)) return;
    if (this.isAwaited && --waiting.at(-1)!.missing === 0) waiting.pop();
    this.depth += braceStep(token);
    while (waiting.length > 0 && waiting.at(-1)!.depth > this.depth) waiting.pop();
    const missing = token.text.length > 2 ? arities.get(token.text) : undefined;
    if (missing) waiting.push({ depth: this.depth, missing });
  }

  clear(): void {
    if (this.waiting.length > 0) this.waiting.length = 0;
  }
}
