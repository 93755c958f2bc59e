// The named functions of a formula. docs/extending.md shows how to add one.

interface FunctionEntry {
  /**
   * A primitive function has a rule in each judge. A defined one is written out with others before they see it.
   * The rest can be read and printed, and leave a step undecided.
   */
  readonly meaning: "primitive" | "defined" | "none";
  /** Whether LaTeX has a command for it. The others are printed with `\operatorname`. */
  readonly command: boolean;
}

const entries = {
  ln: { meaning: "primitive", command: true },
  arctan: { meaning: "primitive", command: true },
  erf: { meaning: "primitive", command: false },

  exp: { meaning: "defined", command: true },
  log: { meaning: "defined", command: true },
  sin: { meaning: "defined", command: true },
  cos: { meaning: "defined", command: true },
  tan: { meaning: "defined", command: true },
  cot: { meaning: "defined", command: true },
  sec: { meaning: "defined", command: true },
  csc: { meaning: "defined", command: true },
  sinh: { meaning: "defined", command: true },
  cosh: { meaning: "defined", command: true },
  tanh: { meaning: "defined", command: true },
  coth: { meaning: "defined", command: true },
  sech: { meaning: "defined", command: false },
  arcsin: { meaning: "defined", command: true },
  arccos: { meaning: "defined", command: true },
  csch: { meaning: "defined", command: false },
  arsinh: { meaning: "defined", command: false },
  arcosh: { meaning: "defined", command: false },
  artanh: { meaning: "defined", command: false },
  arcsinh: { meaning: "defined", command: false },
  arccosh: { meaning: "defined", command: false },
  arctanh: { meaning: "defined", command: false },
  erfc: { meaning: "defined", command: false },
  det: { meaning: "defined", command: true },
  Tr: { meaning: "defined", command: false },
  Re: { meaning: "defined", command: false },
  Im: { meaning: "defined", command: false },
  diag: { meaning: "defined", command: false },

  max: { meaning: "defined", command: true },
  min: { meaning: "defined", command: true },
  sup: { meaning: "none", command: true },
  inf: { meaning: "none", command: true },
  arg: { meaning: "defined", command: true },
  dim: { meaning: "none", command: true },
  ker: { meaning: "none", command: true },
  sgn: { meaning: "defined", command: false },
  sinc: { meaning: "defined", command: false },
  floor: { meaning: "defined", command: false },
  ceil: { meaning: "defined", command: false },
} as const satisfies Record<string, FunctionEntry>;

export type FunctionName = keyof typeof entries;
type WithMeaning<Meaning> = {
  [Name in FunctionName]: (typeof entries)[Name]["meaning"] extends Meaning ? Name : never;
}[FunctionName];
export type PrimitiveFunction = WithMeaning<"primitive">;
export type DefinedFunction = WithMeaning<"defined">;

export function isFunctionName(word: string): word is FunctionName {
  return Object.hasOwn(entries, word);
}

export function isPrimitiveFunction(name: FunctionName): name is PrimitiveFunction {
  return entries[name].meaning === "primitive";
}

export function isDefinedFunction(name: FunctionName): name is DefinedFunction {
  return entries[name].meaning === "defined";
}

/** The brackets that stand for a function, as ⌊ and ⌋ do. */
export function fencesOf(call: {
  name: string;
  index: { text: string };
  power?: object;
}): [string, string] | undefined {
  const isFenced = (call.name === "floor" || call.name === "ceil") && !call.index.text && !call.power;
  return isFenced ? [`\\l${call.name}`, `\\r${call.name}`] : undefined;
}

export function functionToLatex(name: string): string {
  return isFunctionName(name) && entries[name].command ? `\\${name}` : `\\operatorname{${name}}`;
}
