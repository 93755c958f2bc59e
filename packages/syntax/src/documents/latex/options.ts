// The options of classes and packages, as LaTeX and kvoptions declare and process them.
import type { Expander } from "../../tex/expander.js";
import { spelled, tokenAt, type TexToken, type Tokens } from "../../tex/token.js";

export const listOf = (text: string): string[] => text.split(",").flatMap((item) => item.trim() || []);

/** The code of an option, for the text after its equals sign. */
type Handler = (value: string | undefined) => Tokens;

interface Library {
  /** Each option by its key, with its value. */
  readonly given: ReadonlyMap<string, string | undefined>;
  readonly declared: Map<string, Handler>;
  /** What kvoptions puts before the name of an option to name its macro. */
  prefix: string;
}

function keyed(options: readonly string[]): Map<string, string | undefined> {
  return new Map(options.map((option) => option.split(/\s*=\s*/)).map(([key, value]) => [key!, value]));
}

export class Options {
  ofClass: readonly string[] = [];
  private readonly passed = new Map<string, readonly string[]>();
  /** By their files. */
  private readonly libraries = new Map<string, Library>();

  constructor(private readonly tex: Expander) {}

  /** False if the file has been read before. */
  begin(file: string, name: string, options: readonly string[]): boolean {
    if (this.libraries.has(file)) return false;
    const given = keyed([...this.ofClass, ...(this.passed.get(name) ?? []), ...options]);
    this.libraries.set(file, { given, declared: new Map(), prefix: `${name.replace(/^.*\//, "")}@` });
    return true;
  }

  /** Carries out a command. False if it is not about options. */
  run(token: TexToken): boolean {
    const { tex } = this;
    if (token.text === "\\PassOptionsToPackage" || token.text === "\\PassOptionsToClass") {
      const [options, name] = [listOf(tex.name(token)), tex.name(token)];
      this.passed.set(name, [...(this.passed.get(name) ?? []), ...options].slice(-100));
      return true;
    }
    const library = token.text.includes("Option") ? this.libraries.get(token.source.file) : undefined;
    if (!library) return false;
    switch (token.text) {
      case "\\DeclareOption":
      case "\\DeclareVoidOption": {
        const [name, code] = [tex.accept("*") ? "*" : tex.name(token), tex.argument(token)];
        library.declared.set(name, () => code);
        break;
      }
      case "\\SetupKeyvalOptions":
        library.prefix = keyed(listOf(tex.name(token))).get("prefix") ?? library.prefix;
        break;
      case "\\DeclareBoolOption":
      case "\\DeclareStringOption":
        this.declareValue(library, token);
        break;
      case "\\DeclareComplementaryOption": {
        const [name, other] = [tex.name(token), library.declared.get(tex.name(token))];
        library.declared.set(name, (value) => other?.(value === "false" ? "true" : "false") ?? []);
        break;
      }
      case "\\ExecuteOptions":
        this.process(library, keyed(listOf(tex.name(token))));
        break;
      case "\\ProcessOptions":
      case "\\ProcessKeyvalOptions":
      case "\\ProcessLocalKeyvalOptions":
        this.process(library, library.given);
        break;
      default:
        return false;
    }
    return true;
  }

  /** `\DeclareBoolOption[true]{name}` makes a switch, and `\DeclareStringOption[start]{name}[default]` a macro. */
  private declareValue(library: Library, token: TexToken): void {
    const { tex } = this;
    const [start, name] = [tex.optional(token) ?? [], tex.name(token)];
    const command = (before: string, after = ""): Tokens => [
      tokenAt(token, `\\${before}${library.prefix}${name}${after}`),
    ];
    if (token.text === "\\DeclareBoolOption") {
      library.declared.set(name, (value) => command("", value ?? "true"));
      return tex.insert(spelled(token, "\\newif", command("if"), command("", tex.words(start) || "false")));
    }
    const fallback = tex.optional(token) ?? [];
    const setting = (value: string | Tokens): Tokens => spelled(token, "\\def", command(""), "{", value, "}");
    library.declared.set(name, (value) => setting(value ?? fallback));
    tex.insert(setting(start));
  }

  private process({ declared }: Library, chosen: Library["given"]): void {
    this.tex.charge(declared.size);
    for (const [name, handler] of [...declared].reverse())
      if (chosen.has(name)) this.tex.insert(handler(chosen.get(name)));
  }
}
