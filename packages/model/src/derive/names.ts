// LaTeX for the names of a model, and for the symbols that a derivation adds. No two may read as one symbol.
import { latexToUnicode, letters, nameToLatex, parseFormula, ReadError, stemToLatex } from "@qderive/syntax/internal";

/** What the checker gives a meaning of its own. */
const builtIn = /^([deiOot]|d\w|\\pi|\\rho|\\varrho|\\psi|\\mathrm\{(\w|lyapunov|riccati|hc|cc)\})$/;

const commands = new Map([...letters].map(([command, sign]) => [sign, command]));

function spelled(word: string): string {
  if (commands.has(word)) return commands.get(word)!;
  return /^[A-Za-z]{2,}$/.test(word) && /^[\p{Script=Greek}ħℓ]$/u.test(latexToUnicode(`\\${word}`))
    ? `\\${word}`
    : /^([A-Za-z]|\d+)$/.test(word)
      ? word
      : `\\mathrm{${word.replace(/[^A-Za-z\d]/g, "")}}`;
}

/** A letter below the line is upright, since an italic one would be an index or a time. */
export function subscript(word: string): string {
  return `_{${/^[A-Za-z]$/.test(word) ? `\\mathrm{${word}}` : spelled(word)}}`;
}

function symbolIn(latex: string): { stem: string; whole: string } | undefined {
  try {
    const tree = parseFormula(latex);
    return tree.kind === "symbol" ? { stem: stemToLatex(tree), whole: nameToLatex(tree) } : undefined;
  } catch (error) {
    if (error instanceof ReadError) return undefined;
    throw error;
  }
}

export class Names {
  /** The names that could not be kept, each with what stands for it. */
  readonly renamed: [name: string, latex: string][] = [];
  private readonly taken = new Set<string>();
  private readonly stems = new Set<string>();

  /** A name of the model. A qubit or a spin needs its stem to itself, for its components. */
  own(name: string, components = false): string {
    const [, word, index = ""] = /^(.+?)(?:_(.+)|(?<=\D)(?=\d+$)(.+))?$/
      .exec(name)!
      .filter((part) => part !== undefined);
    const [stem, below] = [spelled(word!), index && subscript(index)];
    for (let attempt = 0; ; attempt++) {
      const spelling = [stem + below, `\\tilde{${stem}}${below}`][attempt] ?? `u_{${attempt - 1}}`;
      const symbol = symbolIn(spelling);
      if (!symbol || (builtIn.test(symbol.stem) && !/^t_\d$/.test(symbol.whole)) || this.taken.has(symbol.whole))
        continue;
      if (components && !index && this.stems.has(symbol.stem)) continue;
      if (attempt > 0) this.renamed.push([name, symbol.whole]);
      this.taken.add(symbol.whole);
      this.stems.add(symbol.stem);
      return symbol.whole;
    }
  }

  /** A letter of the derivation, with an accent where the model has that letter. It may take any subscript. */
  added(letter: string): string {
    const spellings = [letter, ...["check", "breve", "mathring"].map((accent) => `\\${accent}{${letter}}`)];
    const free = spellings.find((own) => !this.stems.has(own))!;
    this.stems.add(free);
    return free;
  }
}
