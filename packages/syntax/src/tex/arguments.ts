// Reads the arguments of a macro, by the kinds of its parameters.
import { ReadError, readLimits } from "../source.js";
import type { Expander } from "./expander.js";
import type { Parameter } from "./macros.js";
import {
  braceStep,
  FALSE,
  NO_VALUE,
  PARAGRAPH,
  placed,
  spelled,
  splitAt,
  tokenAt,
  TRUE,
  type TexToken,
  type Tokens,
} from "./token.js";

/** The macro that holds the name of the innermost environment of the author's own. */
export const CURRENT_ENVIRONMENT = "\\@currenvir";

/** The tokens before the first one outside all braces that `ends` picks. */
function before(tex: Expander, ends: (token: TexToken, count: number) => boolean): TexToken[] {
  const tokens: TexToken[] = [];
  for (let [depth, token] = [0, tex.input.peek()]; token; token = tex.input.peek()) {
    if (depth === 0 && (token.text === "}" || token.text === PARAGRAPH || ends(token, tokens.length))) break;
    depth += braceStep(token);
    tex.charge(4);
    tokens.push(tex.takeAny()!);
  }
  return tokens;
}

/** All before the `\end` of an environment, and that `\end` itself with its name. Undefined if it is missing. */
export function environmentBody(tex: Expander, name: string): { body: TexToken[]; end: TexToken[] } | undefined {
  const body: TexToken[] = [];
  tex.charge(tex.input.waiting >> 4);
  const comeBack = tex.input.mark();
  for (let [depth, token] = [0, tex.takeAny()]; token && body.length <= readLimits.argument; token = tex.takeAny()) {
    const isMark = (token.text === "\\begin" || token.text === "\\end") && tex.input.peek()?.text === "{";
    const written = isMark ? tex.argument(token) : undefined;
    const tokens = written ? spelled(token, [token], "{", written, "}") : [token];
    if (written && tex.words(written) === name && (depth += token.text === "\\end" ? -1 : 1) < 0)
      return { body, end: tokens };
    for (const own of tokens) body.push(own);
  }
  comeBack();
  tex.charge(4 * body.length);
  return undefined;
}

function body(tex: Expander, owner: TexToken): Tokens {
  const name = tex.words([tokenAt(owner, CURRENT_ENVIRONMENT)]);
  const found = environmentBody(tex, name);
  if (!found) throw new ReadError(`\\begin{${name}} is never closed by \\end{${name}}`, owner);
  // The call reaches over the \end, so that its text can be expanded again by itself.
  const end = found.end.at(-2) ?? owner;
  const last = placed(tokenAt(end, "}"), { ...end, end: end.source.text.indexOf("}", end.end) + 1 || end.end });
  tex.insert([last, ...found.end]);
  tex.take();
  return found.body;
}

function skipSize(tex: Expander, owner: TexToken): void {
  tex.accept("*");
  const next = tex.input.peek()?.text ?? "";
  if (/^\\[bB]igg?$/.test(next)) tex.take();
  else if (next === "[" && /^\[\s*(\\[A-Za-z]+\s*)?\]/.test(tex.input.ahead(16))) tex.optional(owner);
}

function embellishments(tex: Expander, marks: readonly string[], owner: TexToken): (Tokens | undefined)[] {
  const values: (Tokens | undefined)[] = marks.map(() => undefined);
  for (;;) {
    const at = marks.indexOf(tex.input.peek()?.text ?? "");
    if (at < 0 || values[at]) return values;
    tex.take();
    values[at] = tex.argument(owner);
  }
}

/** Adds the values of one parameter to `values`. */
function read(tex: Expander, parameter: Parameter, owner: TexToken, values: Tokens[]): unknown {
  // A default may use the arguments before it.
  const absent = (fallback?: Tokens): Tokens =>
    fallback ? tex.substitute(fallback, values, owner) : [tokenAt(owner, NO_VALUE)];
  const apart = "adjacent" in parameter && parameter.adjacent && tex.input.peek()?.spaced;
  switch (parameter.kind) {
    case "required":
      return values.push(tex.argument(owner));
    case "optional":
      return values.push(
        (apart ? undefined : tex.optional(owner, parameter.open, parameter.close)) ?? absent(parameter.fallback),
      );
    case "flag":
      return values.push([tokenAt(owner, !apart && tex.accept(parameter.token) ? TRUE : FALSE)]);
    case "until":
      return values.push(tex.until(parameter.delimiter, owner, { long: parameter.long }));
    case "until-space": {
      const tokens = before(tex, ({ spaced }, count) => count > 0 && spaced === true);
      return values.push(splitAt(tokens, "")[0]!);
    }
    case "until-brace":
      return values.push(before(tex, ({ text }) => text === "{"));
    case "verbatim": {
      const open = tex.input.peek()?.text ?? "{";
      const text = tex.optional(owner, open, open === "{" ? "}" : open) ?? [];
      return values.push(text.filter((token) => /^[^\\$]$/.test(token.text)));
    }
    case "embellishments":
      return embellishments(tex, parameter.marks, owner).map((value, at) =>
        values.push(value ?? absent(parameter.fallbacks[at])),
      );
    case "body":
      return values.push(body(tex, owner));
    case "size":
      return skipSize(tex, owner);
  }
}

function split(value: Tokens, { separator, count }: NonNullable<Parameter["split"]>, owner: TexToken): Tokens {
  const parts = splitAt(value, separator);
  if (value[0]?.text === NO_VALUE && count === undefined) return value;
  return Array.from({ length: count ?? parts.length }, (_, at) =>
    spelled(owner, "{", parts[at] ?? NO_VALUE, "}"),
  ).flat();
}

export function readArguments(tex: Expander, parameters: readonly Parameter[], owner: TexToken): Tokens[] {
  const values: Tokens[] = [];
  tex.spend(parameters.length);
  for (const parameter of parameters) {
    read(tex, parameter, owner, values);
    if (parameter.split && values.length > 0) values.push(split(values.pop()!, parameter.split, owner));
  }
  return values;
}
