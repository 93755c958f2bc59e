// A table of words has an entry for each code, so the compiler names any that is missing.

type Coded = { readonly code: string };

export type Wording<Data extends Coded> = {
  readonly [Code in Data["code"]]: string | ((data: Data & { readonly code: Code }) => string);
};

export function inWords<Data extends Coded>(wording: Wording<Data>, data: Data): string {
  const entry = wording[data.code as Data["code"]];
  return typeof entry === "string" ? entry : entry(data);
}

export function quoted(directives: readonly string[]): string {
  return directives.map((directive) => `\`${directive}\``).join(", ");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count > 1 ? "s" : ""}`;
}
