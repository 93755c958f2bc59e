// The matcher with which another project holds its derivations under test.
import { hasFailure } from "@qderive/library/internal";
import { toText } from "@qderive/report";
import { fileURLToPath } from "node:url";
import { checkFile } from "./documents.js";

export interface HoldOptions {
  /** Whether undecided and unread equations, and warnings, fail too. The default is true. */
  readonly strict?: boolean;
  /** How many equations must be proved at least. The default is 1. */
  readonly proved?: number;
  /** As the options of `qderive check` with these names. */
  readonly with?: readonly string[];
  readonly declare?: readonly string[];
  readonly allow?: readonly string[];
  readonly seed?: number;
}

/** For `declare module "vitest" { interface Matchers extends DerivationMatchers {} }`. */
export interface DerivationMatchers {
  toHold(options?: HoldOptions): void;
}

/** For `expect.extend`. `expect(path).toHold()` checks the document at a path or a file URL. */
export const matchers = {
  toHold(document: string | URL, options: HoldOptions = {}): { pass: boolean; message: () => string } {
    const { strict = true, proved = 1, ...reading } = options;
    if (typeof document !== "string" && !(document instanceof URL))
      throw new TypeError(`toHold needs the path or the file URL of a document, but got ${typeof document}`);
    const file = typeof document === "string" ? document : fileURLToPath(document);
    const result = checkFile(file, reading);
    const count = result.equations.filter(({ verdict }) => verdict === "proved").length;
    const sound = !hasFailure(result, strict);
    const pass = sound && count >= proved;
    const headline = pass ? "not to hold" : sound ? `to have ${proved} proved, but it has ${count}` : "to hold";
    return { pass, message: () => `expected ${file} ${headline}\n\n${toText(result, { strict })}` };
  },
};
