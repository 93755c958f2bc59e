// One case of a claim with indices: each index gets its value, and each sum is written out.
import { levelKet } from "../elaborate/elements.js";
import { aboutMember, memberName, memberVariable } from "../elaborate/families.js";
import { entryMeaning, lookUp } from "../elaborate/names.js";
import { problem } from "../problem.js";
import { isTerm, Scope } from "../scope.js";
import { integerOf, isZero, number, power, product, rationalOf, sum } from "../terms/build.js";
import type { Term } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import type { Variable } from "../terms/variable.js";
import { isIndex } from "./index-degree.js";

export interface IndexSetting {
  /** The range of a sum without ends, and of an open index. */
  readonly range: readonly number[];
  /** Set where the range is a ring, on which indices are taken modulo its length. */
  readonly periodic: boolean;
  readonly values: ReadonlyMap<Variable, Term>;
  /** Gives what an index is worth where it stands as a number. */
  readonly worth: (value: number) => Term;
  readonly scope: Scope;
}

export function whole(term: Term): number {
  const value = integerOf(term);
  if (value === undefined) throw problem("index-not-whole");
  return value;
}

export function writtenOut(root: Term, setting: IndexSetting): Term {
  const { range, periodic, values, worth, scope } = setting;
  const onRing = (value: number): number =>
    range[(((value - range[0]!) % range.length) + range.length) % range.length]!;
  const at = (index: Term): number => (periodic ? onRing : Number)(whole(substitute(index, values)));
  return rewrite(root, (part, recurse) => {
    const [first, ...others] = part.args as [Term, ...Term[]];
    if (part.op === "variable" && values.has(part.variable))
      return isIndex(part.variable) ? worth(at(part)) : values.get(part.variable);
    if (part.op === "kronecker") return number(Number(at(first) === at(others[0]!)));
    if (part.op === "before") return number(Number(at(first) < at(others[0]!)));
    if (part.op === "axis") return recurse(others[at(first) - 1] ?? number(0));
    if (part.op === "level") return levelKet(part.variable, range.indexOf(at(first)));
    const [exponent, logarithm] = part.op === "exp" && first.op === "product" ? first.args : [];
    const count =
      logarithm?.op === "function" && logarithm.name === "ln" && first.args.length === 2
        ? integerOf(recurse(exponent!))
        : undefined;
    if (count !== undefined) return power(recurse(logarithm!.args[0]!), count);
    if (part.op === "product") {
      // A term that a condition leaves out need have no value.
      const weight = partsOf(first).some(({ op }) => op === "kronecker" || op === "before") && first.depth < 5;
      return weight && rationalOf(recurse(first))?.numerator === 0n ? number(0) : undefined;
    }
    if (part.op === "member") {
      const { variable } = partsOf(first).find((own) => "variable" in own && own.variable.family) as Term & {
        variable: Variable;
      };
      const entries = others.map(at);
      const name = memberName(variable.family!, entries);
      const own = variable.kind === "ket" ? undefined : lookUp(name, scope);
      if (own?.kind === "value" && isTerm(own.meaning)) return entryMeaning(own, name) as Term;
      const declared = own?.kind === "symbol" && own.variable.kind === variable.kind;
      return recurse(aboutMember(first, declared ? own.variable : memberVariable(variable, entries), variable.family));
    }
    if (part.op !== "series") return undefined;
    const [from, to] = others.length
      ? [at(others[0]!), others[1]!.op === "infinity" ? range.at(-1)! : at(others[1]!)]
      : [];
    if (to! - from! > 40) throw problem("sum-too-long-to-write");
    const steps = from === undefined ? range : Array.from({ length: Math.max(0, to! - from + 1) }, (_, k) => from + k);
    const terms = steps.map((value) =>
      writtenOut(first, { ...setting, values: new Map([...values, [part.bound, number(value)]]) }),
    );
    return part.multiplies ? product(...terms) : sum(...terms.filter((term) => !isZero(term)));
  });
}
