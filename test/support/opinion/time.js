// Things that depend on time: matrices, solutions of differential equations, and simulated paths.
import * as math from "mathjs";
import { commutator, dagger, derivative, equal, I, integral, minus, plus, range, tex, times } from "./concrete.js";

const TIMES = [
  ["t", ({ t }) => t],
  ["s", ({ s }) => s],
  [tex`t+\tau`, ({ t, tau }) => t + tau],
  [tex`\tau + t`, ({ t, tau }) => t + tau],
  ["t-s", ({ t, s }) => t - s],
  ["2t", ({ t }) => 2 * t],
  ["-t", ({ t }) => -t],
  ["0", () => 0],
  ["t_1", ({ t1 }) => t1],
];
const CLOCK = tex`real t, s, \tau, t_1, \omega`;

const drawTimes = (dice) => Object.fromEntries(["t", "s", "tau", "t1"].map((name) => [name, dice.uniform(0.2, 1.5)]));

function movingMatrix(dice) {
  const [still, moving, waving] = range(3).map(() => dice.matrix(3));
  return (t) => plus(still, times(t, moving), times(Math.sin(t), waving));
}

export const time = {
  "an operator at two times"(dice, write) {
    const [[first, at], [second, later]] = [dice.pick(...TIMES), dice.pick(...TIMES)];
    const name = dice.pick("A", tex`\hat A`, "X");
    const [a, b] = [`${name}(${first})`, `${name}(${second})`];
    const [identity, formula, sides] = dice.pick(
      [first === second, `${write.commutator(a, b)} = 0`, (x, y) => [commutator(x, y), 0]],
      [first === second, `${a} ${b} = ${b} ${a}`, (x, y) => [times(x, y), times(y, x)]],
      [first === second, `${a} - ${b} = 0`, (x, y) => [x, y]],
      [
        true,
        `${write.commutator(a, b)} = -${write.commutator(b, a)}`,
        (x, y) => [commutator(x, y), times(-1, commutator(y, x))],
      ],
    );
    const observe = () => {
      const [matrix, now] = [movingMatrix(dice), drawTimes(dice)];
      return equal(...sides(matrix(at(now)), matrix(later(now))));
    };
    return { directives: [CLOCK, `operator ${name}`], formula, identity, observe };
  },

  "a free boson at two times"(dice, write) {
    const [[first, at], [second, later]] = [dice.pick(...TIMES), dice.pick(...TIMES)];
    const value = dice.pick(0, 1);
    const observe = () => {
      const [now, lower] = [
        drawTimes(dice),
        [
          [0, 1],
          [0, 0],
        ],
      ];
      const a = (t) => times(math.exp(times(I, -t)), lower);
      // The vacuum's entry does not feel the cut.
      return equal(commutator(a(at(now)), dagger(a(later(now))))[0][0], value);
    };
    const formula = `${write.commutator(`a(${first})`, `a${write.dagger}(${second})`)} = ${value}`;
    return { directives: [CLOCK, "boson a"], formula, identity: first === second && value === 1, observe };
  },

  "the derivative of a product"(dice, write) {
    const [factor, slope, f, df] = dice.pick(
      ["t", "", (t) => t, () => 1],
      ["t^2", "2t", (t) => t * t, (t) => 2 * t],
      [write.exp("3t"), `3${write.exp("3t")}`, (t) => Math.exp(3 * t), (t) => 3 * Math.exp(3 * t)],
    );
    const [kind, whole] = [dice.pick("real", "operator"), dice.pick(true, false)];
    const rest = whole ? ` + ${factor} ${dice.pick(tex`\dot x(t)`, write.rate("x(t)"))}` : "";
    const observe = () => {
      const [matrix, t] = [movingMatrix(dice), dice.uniform(0.2, 1)];
      const x = kind === "real" ? (own) => matrix(own)[0][0].re : matrix;
      const right = plus(times(df(t), x(t)), times(whole ? f(t) : 0, derivative(x, t)));
      return equal(
        derivative((own) => times(f(own), x(own)), t),
        right,
      );
    };
    const formula = tex`${write.rate(tex`${factor}\,x(t)`)} = ${slope} x(t)${rest}`;
    return { directives: [CLOCK, `${kind} x`], formula, identity: whole, observe };
  },

  "a solution of the dynamics"(dice, write) {
    const [rate, claimed] = [dice.integer(1, 2), dice.integer(1, 2)];
    const decay = (span) => write.exp(`-${write.times(claimed, tex`\gamma ${span}`)}`);
    const same = rate === claimed;
    const [identity, formula, sides] = dice.pick(
      [same, `x(t) = x(0) ${decay("t")}`, (x, g, t) => [x(t), x(0) * Math.exp(-claimed * g * t)]],
      [same, `x(t+s) = x(t) ${decay("s")}`, (x, g, t, s) => [x(t + s), x(t) * Math.exp(-claimed * g * s)]],
      [
        same,
        tex`${write.rate("x^2")} = -${2 * claimed}\gamma x^2`,
        (x, g, t) => [derivative((u) => x(u) ** 2, t), -2 * claimed * g * x(t) ** 2],
      ],
      [false, "x(s) = s x", (x, g, t, s) => [x(s), s * x(t)]],
      [false, "x(t+s) = x(t)", (x, g, t, s) => [x(t + s), x(t)]],
      [false, tex`\int_0^s x(t)\,dt = s\,x(t)`, (x, g, t, s) => [integral(x, 0, s), s * x(t)]],
      [false, tex`\lim_{t\to\infty} x(t) = x(0)`, (x) => [x(1e3), x(0)]],
    );
    const observe = () => {
      const [gamma, start, { t, s }] = [dice.uniform(0.3, 1), dice.uniform(1, 2), drawTimes(dice)];
      return equal(...sides((own) => start * Math.exp(-rate * gamma * own), gamma, t, s));
    };
    const before = [tex`\dot x := -${write.times(rate, tex`\gamma x`)}`];
    return { directives: ["real x, t, s", tex`positive \gamma`], before, formula, identity, observe };
  },
};

const STEPS = 40_000;
/** A sum of squared increments strays by about 1/√STEPS, and a wrong term in dt adds up to about 1. */
const ALONG_A_PATH = { holds: 0.05, fails: 0.25 };

/** Adds up both sides along a path of dx = dt + noise · dw from 0 to 1. `sides` gets x, the next x, dw and dt. */
function alongPath(dice, noise, sides) {
  const dt = 1 / STEPS;
  let [x, gap] = [1, 0];
  for (let step = 0; step < STEPS; step++) {
    const dw = dice.normal() * Math.sqrt(dt);
    const next = x + dt + noise * dw;
    gap += sides(x, next, dw, dt).reduce((left, right) => left - right);
    x = next;
  }
  return equal(gap, 0, ALONG_A_PATH);
}

function diffusion(dice, write) {
  const [noise, w] = [dice.integer(1, 2), dice.pick("w", "W")];
  const [dw, dt] = [write.d + w, `${write.d}t`];
  const before = [`dx := ${dt} + ${write.times(noise, dw)}`];
  return { noise, dw, dt, setting: { directives: ["real x", `wiener d${w}`], before, trials: 1 } };
}

export const noise = {
  "Itô's rule"(dice, write) {
    const { noise, dw, dt, setting } = diffusion(dice, write);
    const extra = dice.pick(noise ** 2, noise ** 2, 0, 2 * noise ** 2);
    const formula = tex`${write.d}${write.round("x^2")} = 2x\,${write.d}x${extra ? ` + ${write.times(extra, dt)}` : ""}`;
    const spelt = dice.pick(formula, tex`${write.d}(x^2) = (2x + ${extra})\,${dt} + ${2 * noise}x\,${dw}`);
    const observe = () =>
      alongPath(dice, noise, (x, next, _, step) => [next ** 2 - x ** 2, 2 * x * (next - x) + extra * step]);
    return { ...setting, formula: spelt, identity: extra === noise ** 2, observe };
  },

  "Stratonovich's midpoint"(dice, write) {
    const { noise, dw, dt, setting } = diffusion(dice, write);
    const halves = dice.pick(noise, noise, 0, 0, -noise, 2 * noise);
    const correction = halves ? tex` ${halves < 0 ? "-" : "+"} ${write.fraction(Math.abs(halves), 2)}\,${dt}` : "";
    const observe = () =>
      alongPath(dice, noise, (x, next, kick, step) => [((x + next) / 2) * kick, x * kick + (halves / 2) * step]);
    return {
      ...setting,
      formula: write.equals(tex`x \circ ${dw}`, tex`x\,${dw}${correction}`),
      identity: halves === noise,
      observe,
    };
  },

  "Stratonovich's chain rule"(dice, write) {
    const { noise, dt, setting } = diffusion(dice, write);
    const extra = dice.pick(0, noise ** 2);
    const formula = tex`${write.d}(x^2) = 2x \circ ${write.d}x${extra ? ` + ${write.times(extra, dt)}` : ""}`;
    const observe = () =>
      alongPath(dice, noise, (x, next, _, step) => [next ** 2 - x ** 2, (x + next) * (next - x) + extra * step]);
    return { ...setting, formula, identity: extra === 0, observe };
  },

  "a moment of an increment"(dice, write) {
    const half = dice.integer(1, 3);
    const [right, claimed] = [[1, 3, 15][half - 1], dice.pick(1, 3, 5, 15)];
    const density = (z) => Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI);
    const formula = `${write.average(`dw^${2 * half}`)} = ${write.times(claimed, half === 1 ? "dt" : `dt^${half}`)}`;
    const observe = () =>
      equal(
        integral((z) => z ** (2 * half) * density(z), -12, 12),
        claimed,
      );
    return { directives: ["wiener dw"], formula, identity: claimed === right, observe, trials: 1 };
  },

  "two times of one ensemble"(dice, write) {
    const [first, second] = dice.pick(["t_1", "t_2"], ["t", "s"], ["t", tex`t+\tau`]);
    const average = (body) => tex`\mathbb{M}[${body}]`;
    const commuted = dice.pick(true, false);
    const right = commuted ? average(`x(${second}) x(${first})`) : average(`x(${first})`) + average(`x(${second})`);
    const observe = () => {
      const early = range(2000).map(() => dice.normal());
      const late = early.map((x) => x + dice.normal());
      const joint = math.mean(math.dotMultiply(early, late));
      const claimed = commuted ? math.mean(math.dotMultiply(late, early)) : math.mean(early) * math.mean(late);
      return equal(minus(joint, claimed), 0, ALONG_A_PATH);
    };
    const directives = [tex`real x, t, s, \tau, t_1, t_2`, "wiener dw", "random x"];
    const formula = write.equals(average(`x(${first}) x(${second})`), right);
    return { directives, before: ["dx := dw"], formula, identity: commuted, observe, trials: 1 };
  },
};
