// Families of N members, tensor factors, and modes.
import * as math from "mathjs";
import {
  atMost,
  basisKet,
  commutator,
  dagger,
  equal,
  identity as unit,
  kron,
  lowering,
  partialTrace,
  pauli,
  plus,
  range,
  tex,
  times,
  together,
} from "./concrete.js";

const LENGTHS = [1, 2, 3, 5, 9, 17, 40];

/** Two of any number of modes: the same one, or distinct ones, by Jordan and Wigner for fermions. */
function twoModes(kind, same) {
  const [lower, string] = [lowering(2), kind === "fermion" ? pauli.z : unit(2)];
  const first = kron(lower, unit(2));
  return [first, same ? first : kron(string, lower)];
}

/** [a, b†] or {a, b†} in the vacuum, which does not feel the cut. */
function vacuumBracket(kind, same) {
  const [a, b] = twoModes(kind, same);
  return commutator(a, dagger(b), kind === "fermion" ? 1 : -1)[0][0];
}

export const members = {
  "a bound on a sum"(dice, write) {
    const [index, bound] = [dice.pick("i", "j", "k"), dice.pick("N", "N", 2, 4, 7, 12)];
    const sum = tex`\sum_{${index}=1}^{N}`;
    const [directive, term, largest] = dice.pick(
      ["real x", "1", 1],
      [tex`qubit \sigma^{(${index})}`, tex`\sigma_z^{(${index})}`, pauli.z[0][0]],
      [`fermion c_${index}`, `c_${index}${write.dagger} c_${index}`, times(dagger(lowering(2)), lowering(2))[1][1]],
    );
    const observe = () =>
      together(LENGTHS.map((N) => atMost(math.sum(range(N).map(() => largest)), bound === "N" ? N : bound)));
    return {
      directives: [directive, "positive N"],
      formula: write.atMost(`${sum} ${term}`, bound),
      identity: bound === "N",
      observe,
      trials: 1,
    };
  },

  "Cauchy and Schwarz"(dice, write) {
    const bound = dice.pick("N", 2, 4, 8);
    const sum = tex`\sum_{i=1}^N`;
    const observe = () =>
      together(
        LENGTHS.map((N) => {
          const x = range(N).map(() => dice.uniform(0.8, 1.2));
          return atMost(math.sum(x) ** 2, (bound === "N" ? N : bound) * math.dot(x, x));
        }),
      );
    const formula = write.atMost(`${write.round(`${sum} x_i`)}^2`, `${bound} ${sum} x_i^2`);
    return { directives: ["real x_i", "positive N"], formula, identity: bound === "N", observe };
  },

  "the square of a sum"(dice, write) {
    const [pairs, counts] = dice.pick(["i<j", (i, j) => i < j], [tex`i \neq j`, (i, j) => i !== j]);
    const factor = dice.integer(1, 2);
    const observe = () => {
      const x = range(dice.pick(...LENGTHS.slice(1))).map(() => dice.normal());
      const cross = math.sum(x.flatMap((a, i) => x.map((b, j) => (counts(i, j) ? a * b : 0))));
      return equal(math.sum(x) ** 2, math.dot(x, x) + factor * cross);
    };
    const right = tex`\sum_i x_i^2 + ${write.times(factor, tex`\sum_{${pairs}} x_i x_j`)}`;
    return {
      directives: ["real x_i"],
      formula: write.equals(`${write.round(tex`\sum_i x_i`)}^2`, right),
      identity: (factor === 2) === (pairs === "i<j"),
      observe,
    };
  },

  "a named member"(dice, write) {
    const [kind, member, value] = [
      dice.pick("boson", "fermion"),
      dice.pick(1, 2, 5, 9, 23),
      dice.pick("0", "1", "delta"),
    ];
    const bracket = kind === "fermion" ? write.anticommutator : write.commutator;
    const right = value === "delta" ? tex`\delta_{i,${member}}` : value;
    const claimed = (i) => (value === "delta" ? Number(i === member) : Number(value));
    const observe = () =>
      together([member, member + 1].map((i) => equal(vacuumBracket(kind, i === member), claimed(i))));
    const formula = `${bracket("c_i", `c_{${member}}${write.dagger}`)} = ${right}`;
    return { directives: [`${kind} c_i`], formula, identity: value === "delta", observe, trials: 1 };
  },

  "a condition on indices"(dice, write) {
    const [kind, value] = [dice.pick("boson", "fermion"), dice.pick(0, 1)];
    const [condition, cases] = dice.pick(
      [tex`i \neq j`, [false]],
      [tex`j \ne i`, [false]],
      ["i < j", [false]],
      [tex`i \le j`, [false, true]],
      ["", [false, true]],
    );
    const bracket = kind === "fermion" ? write.anticommutator : write.commutator;
    const formula = `${bracket("c_i", `c_j${write.dagger}`)} = ${value}${condition && write.provided(condition)}`;
    const observe = () => together(cases.map((same) => equal(vacuumBracket(kind, same), value)));
    return { directives: [`${kind} c_i`], formula, identity: value === 0 && cases.length === 1, observe, trials: 1 };
  },
};

export const tensors = {
  "the trace of a product with identities"(dice, write) {
    const matrices = range(dice.integer(2, 3)).map((at) =>
      at > 0 && dice.pick(true, false) ? unit(2) : range(2).map(() => range(2).map(() => dice.integer(2, 5))),
    );
    const factors = dice.pick(matrices, matrices.toReversed());
    const isUnit = (matrix) => matrix[0][1] === 0;
    const spell = (matrix) =>
      isUnit(matrix)
        ? tex`\mathbb{1}_2`
        : tex`\begin{pmatrix} ${matrix.map((row) => row.join(" & ")).join(tex` \\ `)} \end{pmatrix}`;
    const counted = dice.pick(
      factors,
      factors.filter((matrix) => !isUnit(matrix)),
    );
    const claimed = math.prod(counted.map((matrix) => math.trace(matrix)));
    const observe = () => equal(math.trace(kron(...factors)), claimed);
    const formula = `${write.trace(factors.map(spell).join(tex` \otimes `))} = ${claimed}`;
    return { formula, identity: counted.length === factors.length, observe, trials: 1 };
  },

  "Pauli matrices beside identities"(dice, write) {
    const axes = ["z", ...range(dice.integer(1, 2)).map(() => dice.pick("x", "y", "one"))];
    const claimed = 2 ** dice.integer(1, 4);
    const square = (axis) => (axis === "one" ? unit(2) : times(pauli[axis], pauli[axis]));
    const spelt = axes.map((axis) => (axis === "one" ? tex`\mathbb{1}` : tex`\sigma_${axis}^2`));
    const observe = () => equal(math.trace(kron(...axes.map(square))), claimed);
    const formula = `${write.trace(spelt.join(tex` \otimes `))} = ${claimed}`;
    return { directives: [tex`qubit \sigma`], formula, identity: claimed === 2 ** axes.length, observe, trials: 1 };
  },

  "an identity factor under a trace"(dice, write) {
    const [bath, first, counted] = [dice.pick(true, false), dice.pick(true, false), dice.pick(true, false)];
    const one = bath ? tex`\mathbb{1}_\text{bath}` : write.one;
    const product = first && !bath ? tex`${one} \otimes A` : tex`A \otimes ${one}`;
    const observe = () => {
      const [a, size] = [dice.matrix(3), 3];
      return equal(
        math.trace(first ? kron(unit(size), a) : kron(a, unit(size))),
        times(math.trace(a), counted ? 2 : 1),
      );
    };
    const formula = write.equals(write.trace(product), write.times(counted ? 2 : 1, write.trace("A")));
    return { directives: ["operator A", ...(bath ? ["operator B in bath"] : [])], formula, identity: false, observe };
  },

  "a partial trace"(dice, write) {
    const [over, kept] = [dice.integer(1, 2), dice.pick("A", "B")];
    const traced = kept === "A" ? "B" : "A";
    const named = over === 2 && dice.pick(true, false);
    const observe = () => {
      const values = { A: dice.matrix(3), B: dice.matrix(3) };
      return equal(partialTrace(kron(values.A, values.B), 3, over), times(math.trace(values[traced]), values[kept]));
    };
    const left = write.trace(tex`A \otimes B`, named ? tex`_\text{bath}` : `_${over}`);
    const directives = named ? ["operator A", "operator B in bath"] : ["operator A, B"];
    return {
      directives,
      formula: `${left} = ${kept} ${write.trace(traced)}`,
      identity: (over === 2) === (kept === "A"),
      observe,
    };
  },

  "a product of tensor products"(dice, write) {
    const [first, second] = [dice.pick("AC", "AC", "CA"), dice.pick("BD", "BD", "DB")];
    const swapped = dice.pick(false, false, true);
    const words = swapped ? [second, first] : [first, second];
    const observe = () => {
      const m = Object.fromEntries([..."ABCD"].map((name) => [name, dice.matrix(2)]));
      return equal(times(kron(m.A, m.B), kron(m.C, m.D)), kron(...words.map(([a, b]) => times(m[a], m[b]))));
    };
    const left = write.round(tex`A \otimes B`) + write.round(tex`C \otimes D`);
    const formula = write.equals(left, words.map(write.round).join(tex` \otimes `));
    return { directives: ["operator A, B, C, D"], formula, identity: words.join() === "AC,BD", observe };
  },

  "the ket of two modes"(dice, write) {
    const [m, n, mode] = [dice.integer(1, 2), dice.integer(0, 2), dice.pick("a", "b")];
    const claimed = dice.pick(m, n, 10 * m + n);
    const label = `${m}${dice.pick("", ",", ", ")}${n}`;
    const observe = () => {
      const [ket, count] = [kron(basisKet(3, m), basisKet(3, n)), times(dagger(lowering(3)), lowering(3))];
      return equal(times(dagger(ket), mode === "a" ? kron(count, unit(3)) : kron(unit(3), count), ket), claimed);
    };
    const formula = tex`\langle ${label}|${mode}${write.dagger} ${mode}|${label}\rangle = ${claimed}`;
    return { directives: ["boson a, b"], formula, identity: claimed === (mode === "a" ? m : n), observe, trials: 1 };
  },

  "a field beside a system"(dice, write) {
    const [weight, claimed] = [dice.integer(1, 3), dice.pick("none", "once", "square")];
    const extra = { none: 0, once: weight, square: weight ** 2 }[claimed];
    // The field is cut into bins of unit width, and both frequencies lie in one bin.
    const observe = () => {
      const [bin, system] = twoModes("boson", false);
      const total = plus(bin, times(weight, system));
      return equal(commutator(total, dagger(total))[0][0], 1 + extra);
    };
    const left = write.commutator(
      tex`b_\omega + ${write.times(weight, "a")}`,
      tex`b_\nu${write.dagger} + ${write.times(weight, `a${write.dagger}`)}`,
    );
    const formula = tex`${left} = \delta(\omega - \nu)${extra ? ` + ${extra}` : ""}`;
    return {
      directives: [tex`field b_\omega`, "boson a", tex`real \omega, \nu`],
      formula,
      identity: extra === weight ** 2,
      observe,
      trials: 1,
    };
  },
};
