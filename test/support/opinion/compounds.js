// Formulas of any shape, whose names differ only in a script, an accent or an argument. The right side is the left one
// rewritten by the laws of algebra, and perhaps spoilt in one place.
import { commutator, dagger, equal, I, kron, mean, minus, partialTrace, plus, tex, times } from "./concrete.js";

/** Names that a careless reading takes for one, with their declarations. */
const LOOKALIKES = [
  { names: ["A(t)", "A(s)", tex`A(t+\tau)`, "A(0)"], declared: "A" },
  { names: ["A_1(t)", "A_2(t)", "A_1(s)"], declared: "A_1, A_2" },
  { names: ["A", tex`\tilde A`, tex`\bar A`], declared: tex`A, \tilde A, \bar A` },
  { names: ["A^{(1)}", "A^{(2)}", "A_1"], declared: "A^{(1)}, A^{(2)}, A_1" },
  { names: ["A_i", "A_j", "A_{i+1}", "A_7"], declared: "A_i" },
  { names: [tex`A_\text{in}`, tex`A_\text{out}`, "A'"], declared: tex`A_\text{in}, A_\text{out}, A'` },
];
const SIZE = 4;

// A formula is a name, or a list of an operation and its operands.
const OPERATIONS = {
  sum: { value: plus, spell: (write, a, b) => write.round(`${a} + ${b}`) },
  difference: { value: minus, spell: (write, a, b) => write.round(`${a} - ${b}`) },
  product: { value: times, spell: (write, a, b) => write.round(`${a} ${b}`) },
  commutator: { value: commutator, spell: (write, a, b) => write.commutator(a, b) },
  anticommutator: { value: (a, b) => commutator(a, b, 1), spell: (write, a, b) => write.anticommutator(a, b) },
  adjoint: { value: dagger, spell: (write, a) => write.round(a) + write.dagger },
  turned: { value: (a) => times(I, a), spell: (write, a) => write.round(`i ${a}`) },
  negative: { value: (a) => times(-1, a), spell: (write, a) => write.round(`-${a}`) },
};
const UNARY = ["adjoint", "turned", "negative"];
const BINARY = Object.keys(OPERATIONS).filter((name) => !UNARY.includes(name));

const isName = (formula) => typeof formula === "string";

function drawFormula(dice, names, depth) {
  if (depth === 0) return dice.pick(...names);
  const operand = () => drawFormula(dice, names, dice.integer(0, depth - 1));
  return dice.integer(0, 2) === 0 ? [dice.pick(...UNARY), operand()] : [dice.pick(...BINARY), operand(), operand()];
}

function fold(formula, ofName, ofOperation) {
  if (isName(formula)) return ofName(formula);
  const [operation, ...operands] = formula;
  return ofOperation(
    OPERATIONS[operation],
    operands.map((own) => fold(own, ofName, ofOperation)),
  );
}

const adjoint = (a) => ["adjoint", a];
const LAWS = {
  sum: (a, b) => ["sum", b, a],
  difference: (a, b) => ["negative", ["difference", b, a]],
  product: (a, b) => ["sum", ["product", b, a], ["commutator", a, b]],
  commutator: (a, b) => ["difference", ["product", a, b], ["product", b, a]],
  anticommutator: (a, b) => ["sum", ["product", b, a], ["product", a, b]],
  adjoint: (a) => (a[0] === "product" ? ["product", adjoint(a[2]), adjoint(a[1])] : adjoint(a)),
  turned: (a) => adjoint(["negative", ["turned", adjoint(a)]]),
  negative: (a) => ["turned", ["turned", a]],
};

function rewritten(dice, formula) {
  if (isName(formula)) return formula;
  const [operation, ...operands] = formula;
  const fresh = operands.map((own) => rewritten(dice, own));
  return dice.integer(0, 2) > 0 ? LAWS[operation](...fresh) : [operation, ...fresh];
}

/** One name becomes one that looks like it. */
function spoilt(dice, formula, names) {
  if (isName(formula)) return dice.pick(...names.filter((other) => other !== formula));
  const at = dice.integer(1, formula.length - 1);
  return formula.with(at, spoilt(dice, formula[at], names));
}

function compound(dice, write, around) {
  const { names, declared } = dice.pick(...LOOKALIKES);
  const [left, sound] = [drawFormula(dice, names, dice.integer(1, 3)), dice.pick(true, false)];
  const right = sound ? rewritten(dice, left) : spoilt(dice, rewritten(dice, left), names);
  const observe = () => {
    const [values, rho] = [Object.fromEntries(names.map((name) => [name, dice.matrix(SIZE)])), dice.state(SIZE)];
    const valueOf = (side) =>
      fold(
        side,
        (name) => values[name],
        ({ value }, operands) => value(...operands),
      );
    return equal(around.value(valueOf(left), rho), around.value(valueOf(right), rho));
  };
  const spelt = (side) => around.spell(fold(side, String, ({ spell }, operands) => spell(write, ...operands)));
  const directives = [tex`real t, s, \tau`, `operator ${declared}`, tex`state \rho`];
  return { directives, formula: `${spelt(left)} = ${spelt(right)}`, identity: sound, observe };
}

export const compounds = {
  "an operator": (dice, write) => compound(dice, write, { value: (a) => a, spell: String }),
  "a mean": (dice, write) => compound(dice, write, { value: mean, spell: write.mean }),
  "a partial trace"(dice, write) {
    const bath = dice.state(SIZE);
    const claim = compound(dice, write, {
      value: (a) => partialTrace(kron(a, bath), SIZE, 2),
      spell: (a) => write.trace(tex`${a} \otimes \mu`, tex`_\text{bath}`),
    });
    return { ...claim, directives: [...claim.directives, tex`state \mu in bath`] };
  },
};
