// Boxes that are set and kept. What one holds is printed only where it is used, and a box that is never used hides it.
import type { Expander } from "../../tex/expander.js";
import { peekExpanded, readNumber } from "../../tex/numbers.js";
import type { TexToken } from "../../tex/token.js";
import type { Block } from "../blocks.js";

const uses = /^\\(usebox|box|copy|un[hv](box|copy)|vsplit)$/;

export class Boxes {
  /** Each box that is being filled, with the depth of groups around it and the count of blocks before it. */
  private readonly open: { name: string; depth: number; start: number }[] = [];
  private readonly kept = new Map<string, Block[]>();

  constructor(
    private readonly tex: Expander,
    private readonly blocks: Block[],
  ) {}

  /** Carries out a command. False if it is not about boxes. */
  run(token: TexToken): boolean {
    const { tex } = this;
    // A class may print its boxes in ways that are not followed, so what they hold is read where it stands.
    if (/^\\(setbox|sbox)$/.test(token.text) && !token.library) {
      const name = this.name(token);
      tex.accept("=");
      if (/^\\([hv]box|vtop)$/.test(tex.input.peek()?.text ?? "")) tex.take();
      const next = peekExpanded(tex);
      if (next && tex.builtInName(next) === "{") this.begin(name);
    } else if (this.kept.size === 0) return false;
    else if (uses.test(token.text)) this.print(this.name(token));
    else if (/^\\(wd|ht|dp)$/.test(token.text)) this.name(token);
    // An unknown command that is given the box may print it.
    else if (this.kept.has(token.text)) this.print(token.text);
    else return false;
    return true;
  }

  /** Before the group of an environment opens. */
  environment(token: TexToken, name: string): void {
    if (name === "lrbox" && !token.library) this.begin(this.name(token));
  }

  /** After a group has closed. */
  close(): void {
    while ((this.open.at(-1)?.depth ?? -1) >= this.tex.macros.depth) {
      const { name, start } = this.open.pop()!;
      const inside = this.blocks.splice(start);
      this.tex.charge(inside.length);
      const formulas = inside.filter(({ kind }) => kind === "display");
      for (const block of inside) if (block.kind !== "display") this.blocks.push(block);
      if (formulas.length > 0) this.kept.set(name, formulas);
    }
  }

  private print(name: string): void {
    for (const block of this.kept.get(name) ?? []) this.blocks.push(block);
    this.kept.delete(name);
  }

  private begin(name: string): void {
    this.open.push({ name, depth: this.tex.macros.depth, start: this.blocks.length });
  }

  /** A number, or the command that `\newsavebox` has made. */
  private name(owner: TexToken): string {
    const { tex } = this;
    const isNumber = /^(\d|\\z@)$/.test(tex.input.peek()?.text ?? "");
    return isNumber ? `${readNumber(tex)}` : tex.name(owner).replace("\\z@", "0");
  }
}
