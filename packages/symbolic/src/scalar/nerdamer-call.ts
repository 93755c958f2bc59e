// Runs nerdamer within a bound on its work, and apart from its global state. It has no limit of its own and can
// search for ever, so the methods that its loops must pass through are wrapped for the length of one call.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the bundle of nerdamer has no types of its own
/// <reference path="../nerdamer.d.ts" />
import nerdamer, { type Integer, type Term } from "nerdamer/all.min.js";
import { context } from "./context.js";
import { COST } from "./work.js";

/** The work after which a question is given up. */
const mostWork = 1_000_000;

/** nerdamer factors a number under a root by trial division, in a loop that cannot be counted. */
const largestRadicand = 1e12;

type Undo = () => void;

/** Lets `observe` see each result of a method, and the object that gave it. */
function watch<Owner, Result>(owner: object, name: string, observe: (self: Owner, result: Result) => void): Undo {
  const methods = owner as Record<string, (this: Owner, ...args: unknown[]) => Result>;
  const original = methods[name]!;
  methods[name] = function (...args) {
    const result = original.apply(this, args);
    observe(this, result);
    return result;
  };
  return () => void (methods[name] = original);
}

/** Reports every copy of a term and every operation on integers. */
function watchWork(count: (work: number) => void): Undo[] {
  const { Symbol: Term, PARSER, bigInt, groups } = nerdamer.getCore();
  const limbs = ({ value }: Integer): number => (Array.isArray(value) ? value.length : 1);
  const countArithmetic = (self: Integer, result: Integer): void =>
    count(COST.nerdamerInteger + COST.nerdamerLimbPair * limbs(self) * limbs(result));
  // Short and long integers are two classes.
  const integerClasses = [bigInt("1"), bigInt("1e40")].map((sample) => Object.getPrototypeOf(sample) as object);
  return [
    watch(Term.prototype, "clone", () => count(COST.nerdamerCopy)),
    watch(PARSER, "multiply", (_, { group, value }: Term) => {
      if (group === groups.P && Math.abs(Number(value)) > largestRadicand) throw new RangeError("too large a radicand");
    }),
    ...integerClasses.flatMap((methods) =>
      ["subtract", "multiply", "square", "divide", "mod"].map((name) => watch(methods, name, countArithmetic)),
    ),
  ];
}

/** Hides the variables that others have set in nerdamer, and prepares to undo what a call leaves there. */
function isolate(): Undo {
  const { Settings } = nerdamer.getCore();
  const [reserved, warnings, variables] = [nerdamer.reserved(true), nerdamer.getWarnings(), nerdamer.getVars("object")];
  const saved = { settings: { ...Settings }, reserved: [...reserved], warnings: warnings.length };
  nerdamer.clearVars();
  return () => {
    Object.assign(Settings, saved.settings);
    nerdamer.clearVars();
    Object.assign(nerdamer.getVars("object"), variables);
    // A substitution u = g(x) that is cut short keeps its name reserved, and names decide the order of terms.
    reserved.splice(0, reserved.length, ...saved.reserved);
    warnings.length = saved.warnings;
    nerdamer.flush();
  };
}

/** nerdamer's answer, or undefined where it fails or takes too much work. */
export function ask(question: string): string | undefined {
  let work: number = COST.question;
  let answer: string | undefined;
  const undos = [
    isolate(),
    ...watchWork((step) => {
      if ((work += step) > mostWork) throw new RangeError("too many steps");
    }),
  ];
  try {
    answer = nerdamer(question).text("fractions");
  } catch {
    // Whatever is thrown inside nerdamer means that it has no answer.
  } finally {
    for (const undo of undos) undo();
  }
  // Only now, since nerdamer catches errors and would swallow one from `spend`.
  context.spend(work);
  return answer;
}
