// A YAML or JSON file as values that know where they stand.
import { show, type Path } from "@qderive/numeric/internal";
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from "yaml";
import { ModelError } from "./errors.js";
import { suggestion } from "./suggest.js";

export class Field {
  private constructor(
    private readonly node: unknown,
    readonly path: Path,
    private readonly offset: number,
    private readonly source: { readonly file: string; readonly lines: LineCounter; readonly document: Document },
  ) {}

  static parse(text: string, file: string): Field {
    const lines = new LineCounter();
    // JSON may be indented with tabs, which YAML forbids; a no-break space is pasted in by accident.
    const clean = text.replace(/^\ufeff/, "").replaceAll("\u00a0", " ");
    const document = parseDocument(/^\s*\{/.test(clean) ? clean.replaceAll("\t", " ") : clean, {
      lineCounter: lines,
      prettyErrors: false,
    });
    const source = { file, lines, document };
    const [error] = document.errors;
    if (error) new Field(undefined, [], error.pos[0], source).fail(`this is not valid YAML or JSON: ${error.message}`);
    return new Field(document.contents, [], 0, source);
  }

  private child(node: unknown, step: string | number, anchor: unknown): Field {
    const resolved = isAlias(node) ? node.resolve(this.source.document) : node;
    return new Field(resolved, [...this.path, step], (isNode(anchor) && anchor.range?.[0]) || this.offset, this.source);
  }

  /** file:line:column: key.path */
  get place(): string {
    const { line, col } = this.source.lines.linePos(this.offset);
    const name = this.path
      .map((part, at) => (typeof part === "number" ? `[${part}]` : at ? `.${part}` : part))
      .join("");
    return `${this.source.file}:${line || 1}:${col || 1}:${name && ` ${name}`}`;
  }

  fail(problem: string): never {
    throw new ModelError(`${this.place} ${problem}`);
  }

  get isAbsent(): boolean {
    return this.node === undefined || this.node === null || (isScalar(this.node) && this.node.value === null);
  }

  /** The key stands in the file with nothing after it. */
  get isBlank(): boolean {
    return isScalar(this.node) && this.node.source === "" && this.node.value === null;
  }

  get isMap(): boolean {
    return isMap(this.node);
  }

  get isList(): boolean {
    return isSeq(this.node);
  }

  /** The value, where it is a number, a text or a boolean. */
  get value(): unknown {
    return isScalar(this.node) ? this.node.value : undefined;
  }

  get shown(): string {
    return this.isAbsent ? "missing" : this.isMap ? "a map" : this.isList ? "a list" : show(this.value);
  }

  /** The entries of a map, in order. With `allowed`, any other key is refused. */
  entries(allowed?: readonly string[]): [string, Field][] {
    if (this.isAbsent) return [];
    if (!isMap(this.node))
      this.fail(`${this.path.length ? "" : "a model "}must be a map of names to values, but it is ${this.shown}`);
    return this.node.items.map(({ key, value }) => {
      const name = String(isScalar(key) ? key.value : key);
      const field = this.child(value, name, key);
      // In { a: 0,5 } the comma ends the entry.
      if (/^\d/.test(name) && field.isAbsent) field.fail("has no value; if this is a decimal comma, write a point");
      if (allowed && !allowed.includes(name)) field.fail(`is not a known key${suggestion(name, allowed)}`);
      return [name, field];
    });
  }

  /** The fields of a map under the given keys; a key that is not there gives an absent field. */
  fields<Key extends string>(...keys: Key[]): Record<Key, Field> {
    const present = new Map(this.entries(keys));
    return Object.fromEntries(
      keys.map((key) => [key, present.get(key) ?? this.child(undefined, key, undefined)]),
    ) as Record<Key, Field>;
  }

  items(): Field[] {
    if (this.isAbsent) return [];
    if (!isSeq(this.node)) this.fail(`must be a list, but it is ${this.shown}`);
    return this.node.items.map((item, at) => this.child(item, at, item));
  }

  /** The field that a path leads to, or the last one on the way. */
  find([step, ...rest]: Path): Field {
    const next =
      typeof step === "number"
        ? this.isList
          ? this.items()[step]
          : undefined
        : this.isMap
          ? this.entries().find(([name]) => name === step)?.[1]
          : undefined;
    return next ? next.find(rest) : this;
  }
}
