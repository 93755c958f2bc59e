declare module "nerdamer/all.min.js" {
  /** An integer, whose value is a number or a list of limbs. */
  export interface Integer {
    readonly value: unknown;
  }

  /** What nerdamer calls a symbol. In the group P it is a root of the number `value`. */
  export interface Term {
    readonly group: number;
    readonly value: unknown;
  }

  const nerdamer: {
    (expression: string): { text(format: "fractions"): string };
    flush(): void;
    clearVars(): void;
    getVars(format: "object"): Record<string, unknown>;
    getWarnings(): string[];
    reserved(asArray: true): (string | undefined)[];
    getCore(): {
      Symbol: { prototype: object };
      PARSER: object;
      Settings: object;
      groups: { P: number };
      bigInt(digits: string): Integer;
    };
  };
  export default nerdamer;
}
