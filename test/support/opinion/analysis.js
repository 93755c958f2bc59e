// Orders, inequalities and limits.
import * as math from "mathjs";
import {
  atMost,
  commutator,
  dagger,
  equal,
  I,
  isOfOrder,
  lowering,
  mean,
  minus,
  plus,
  range,
  tex,
  times,
  together,
} from "./concrete.js";

/** Each function with its leading term, sign · x^power / divisor, and the power of the next. */
const SERIES = [
  { latex: (x) => tex`1 - \cos ${x}`, f: (x) => x.cos().neg().plus(1), power: 2, divisor: 2, next: 4 },
  { latex: (x) => tex`${x} - \sin ${x}`, f: (x) => x.minus(x.sin()), power: 3, divisor: 6, next: 5 },
  { latex: (x) => `e^{${x}} - 1 - ${x}`, f: (x) => x.exp().minus(1).minus(x), power: 2, divisor: 2, next: 3 },
  { latex: (x) => tex`\sqrt{1 + ${x}} - 1`, f: (x) => x.plus(1).sqrt().minus(1), power: 1, divisor: 2, next: 2 },
  { latex: (x) => tex`${x} - \ln(1 + ${x})`, f: (x) => x.minus(x.plus(1).ln()), power: 2, divisor: 2, next: 3 },
];

const powerOf = (x, power) => (power === 1 ? x : `${x}^${power}`);

function leadingTerm(dice, write) {
  const [series, x, factor] = [
    dice.pick(...SERIES),
    dice.pick(tex`\epsilon`, "x", tex`\lambda`),
    dice.pick(1, 1, 1, 2, 7),
  ];
  const term = write.fraction(write.times(factor, powerOf(x, series.power)), series.divisor);
  const error = (small) => series.f(small).minus(small.pow(series.power).times(factor).div(series.divisor));
  return { series, x, factor, term, error, setting: { directives: [`positive ${x}`, `small ${x}`], trials: 1 } };
}

export const orders = {
  "a series with its remainder"(dice, write) {
    const { series, x, factor, term, error, setting } = leadingTerm(dice, write);
    const order = dice.integer(series.power + 1, series.next + 1);
    const formula = `${series.latex(x)} = ${term} + ${write.order(powerOf(x, order))}`;
    return {
      ...setting,
      formula,
      identity: factor === 1 && order <= series.next,
      observe: () => isOfOrder(error, order),
    };
  },

  "an approximation"(dice, write) {
    const { series, x, factor, term, error, setting } = leadingTerm(dice, write);
    const sides = [series.latex(x), term];
    const formula = dice.pick(sides, sides.toReversed()).join(tex` \approx `);
    return { ...setting, formula, identity: factor === 1, observe: () => isOfOrder(error, series.power + 1) };
  },

  "a remainder on the left"(dice, write) {
    const [power, own, claimed, divided] = [
      dice.integer(1, 3),
      dice.integer(2, 4),
      dice.integer(1, 4),
      dice.pick(0, 1),
    ];
    // The left remainder is any function of its order.
    const observe = () => {
      const weight = dice.uniform(1, 2);
      return isOfOrder(
        (x) =>
          x
            .pow(power)
            .plus(x.pow(own).times(weight.toFixed(3)))
            .div(x.pow(divided)),
        claimed,
      );
    };
    const sum = `${powerOf("x", power)} + ${write.order(powerOf("x", own))}`;
    const formula = `${divided ? write.fraction(sum, "x") : sum} = ${write.order(powerOf("x", claimed))}`;
    return {
      directives: ["positive x"],
      formula,
      identity: Math.min(power, own) - divided >= claimed,
      observe,
      trials: 1,
    };
  },

  "a written dt²"(dice, write) {
    const [power, claimed] = [dice.integer(2, 4), dice.pick(1, 3, 6, 7)];
    const error = (dt) => dt.plus(1).pow(power).minus(dt.times(power).plus(1)).minus(dt.pow(2).times(claimed));
    const formula = tex`${write.round(tex`1 + x\,dt`)}^${power} = 1 + ${power}x\,dt + ${write.times(claimed, tex`x^2\,dt^2`)}`;
    return {
      directives: ["real x"],
      formula,
      identity: claimed === math.combinations(power, 2),
      observe: () => isOfOrder(error, 3),
      trials: 1,
    };
  },
};

const LEVELS = 16;
const a = lowering(LEVELS);
const [x, p] = [times(Math.SQRT1_2, plus(a, dagger(a))), times(I, Math.SQRT1_2, minus(dagger(a), a))];
const [xx, pp] = [times(x, x), times(p, p)];
const fockMean = (operator, level) => operator[level][level];

export const sampling = {
  "an uncertainty product"(dice, write) {
    const eighths = dice.pick(1, 2, 2, 3, 4, 8);
    const observe = () => together(range(4).map((n) => atMost(eighths / 8, times(fockMean(xx, n), fockMean(pp, n)))));
    const formula = write.atMost(write.fraction(eighths, 8), write.mean("x^2") + write.mean("p^2"));
    return { directives: ["canonical x, p", tex`state \rho`], formula, identity: eighths <= 2, observe, trials: 1 };
  },

  "a bound on the purity"(dice, write) {
    const [tenths, upper] = [dice.pick(0, 3, 5, 9, 10), dice.pick(true, false)];
    const purity = write.trace(tex`\rho^2`);
    const states = () => [dice.state(2, 1), math.diag(range(12).map(() => 1 / 12)), dice.state(3)];
    const sides = (value, bound) => (upper ? [value, bound] : [bound, value]);
    const observe = () => together(states().map((rho) => atMost(...sides(mean(rho, rho), tenths / 10))));
    const formula = write.atMost(...sides(purity, write.fraction(tenths, 10)));
    return { directives: [tex`state \rho`], formula, identity: tenths === (upper ? 10 : 0), observe, trials: 1 };
  },

  "a bound on the photon number"(dice, write) {
    const [bound, upper, inMean] = [dice.pick(0, 1, 10, 50, 300), dice.pick(true, false), dice.pick(true, false)];
    const sides = (value) => (upper ? [value, bound] : [bound, value]);
    const count = `a${write.dagger} a`;
    // a†a is diagonal, with the levels as its entries.
    const observe = () => together(range(401).map((level) => atMost(...sides(level))));
    const formula = write.atMost(...sides(inMean ? write.mean(count) : count));
    return { directives: ["boson a", tex`state \rho`], formula, identity: !upper && bound === 0, observe, trials: 1 };
  },

  "a bound that fails in a small window"(dice, write) {
    const [centre, dip] = [dice.pick(1, 3, 12, 40), dice.pick(0, 0, 4, 100)];
    const depth = dip ? 1 / dip : 0;
    const observe = () => together(range(101).map((r) => atMost(2 * centre * r + depth, r ** 2 + centre ** 2)));
    const formula = write.atMost(`${2 * centre}r${dip ? ` + ${write.fraction(1, dip)}` : ""}`, `r^2 + ${centre ** 2}`);
    return { directives: [`${dice.pick("real", "positive")} r`], formula, identity: dip === 0, observe, trials: 1 };
  },

  "an assumed commutator"(dice, write) {
    const power = dice.integer(2, 3);
    const claimed = dice.pick(power, -power, power + 1);
    const observe = () => {
      const corner = (matrix) => matrix.slice(0, 8).map((row) => row.slice(0, 8));
      const [X, P] = [corner(x), corner(p)];
      const lowest = (matrix) => matrix.slice(0, 3).map((row) => row.slice(0, 3));
      return equal(lowest(commutator(math.pow(X, power), P)), lowest(times(claimed, I, math.pow(X, power - 1))));
    };
    const directives = ["hermitian X, P", tex`${dice.pick("real", "positive")} \hbar`, tex`assume [X, P] = i\hbar`];
    const formula = tex`${write.commutator(`X^${power}`, "P")} = ${claimed} i\hbar ${powerOf("X", power - 1)}`;
    return { directives, formula, identity: claimed === power, observe, trials: 1 };
  },

  "a limit that depends on a sign"(dice, write) {
    const kind = dice.pick("real", "positive");
    const [body, value, f] = dice.pick(
      [write.exp(tex`-\Delta t`), 0, (y) => Math.exp(-y)],
      [write.fraction(1, tex`1 + e^{-\Delta t}`), 1, (y) => 1 / (1 + Math.exp(-y))],
      [tex`\tanh(\Delta t)`, 1, Math.tanh],
    );
    const observe = () => together((kind === "real" ? [-1, 1] : [0.5, 1]).map((delta) => equal(f(delta * 100), value)));
    const formula = tex`\lim_{t \to \infty} ${body} = ${value}`;
    return { directives: ["real t", tex`${kind} \Delta`], formula, identity: kind === "positive", observe, trials: 1 };
  },
};
