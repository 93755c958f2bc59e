// Notation with two readings, conditions and premises, and what the prose says.
import * as math from "mathjs";
import { commutator, dagger, equal, I, mean, minus, pauli, plus, range, tex, times, together } from "./concrete.js";

export const notation = {
  "a bare argument"(dice, write) {
    const [name, sign] = [dice.pick("cos", "sin"), dice.pick("+", "-")];
    const [first, second] =
      name === "cos"
        ? [
            ["cos", "cos"],
            ["sin", "sin"],
          ]
        : [
            ["sin", "cos"],
            ["cos", "sin"],
          ];
    const call = (f, time) => `\\${f}` + dice.pick(tex`(\omega ${time})`, tex`\omega ${time}`);
    const product = ([f, g]) => tex`${call(f, "t")}\,${call(g, "s")}`;
    const left = `\\${name}` + dice.pick(tex`\omega(t - s)`, tex`[\omega(t - s)]`);
    const observe = () => {
      const [w, t, s] = range(3).map(() => dice.normal());
      const value = ([f, g]) => math[f](w * t) * math[g](w * s);
      return equal(math[name](w * (t - s)), value(first) + (sign === "+" ? 1 : -1) * value(second));
    };
    const formula = write.equals(left, `${product(first)} ${sign} ${product(second)}`);
    return { directives: [tex`real t, s, \omega`], formula, identity: (name === "cos") === (sign === "+"), observe };
  },

  "a trace without its bracket"(dice, write) {
    const weight = dice.pick(1, 1, 2);
    const observe = () => {
      const [a, b, rho] = [dice.matrix(3), dice.matrix(3), dice.state(3)];
      return equal(mean(plus(a, b), rho), plus(mean(a, rho), times(weight, mean(b, rho))));
    };
    const left = dice.pick(tex`${write.traceName}${write.round("A + B")}\rho`, write.trace(tex`(A + B)\rho`));
    const formula = write.equals(left, `${write.mean("A")} + ${write.times(weight, write.mean("B"))}`);
    return { directives: ["operator A, B", tex`state \rho`], formula, identity: weight === 1, observe };
  },

  "a part of a function's value"(dice, write) {
    const [part, n, claimed] = [dice.pick("Re", "Im"), dice.integer(2, 4), dice.pick("Re", "Im")];
    const values = { Re: [`x^2 - ${n * n}`, (x) => x * x - n * n], Im: [`${2 * n}x`, (x) => 2 * n * x] };
    const observe = () => {
      const x = dice.normal();
      return equal(math[part.toLowerCase()](math.pow(math.complex(x, n), 2)), values[claimed][1](x));
    };
    const name = dice.pick(tex`\operatorname{${part}}`, tex`\mathrm{${part}}\,`);
    const formula = `${name} ${dice.pick("w(x)", write.round("w(x)"))} = ${values[claimed][0]}`;
    return { directives: ["real x"], before: [`w(x) := (x + ${n}i)^2`], formula, identity: part === claimed, observe };
  },

  "a double factorial"(dice) {
    const n = dice.integer(3, 7);
    const double = math.prod(range(Math.ceil(n / 2)).map((k) => n - 2 * k));
    const claimed = dice.pick(double, double, math.factorial(n), ...(n === 3 ? [720] : []));
    return {
      formula: `${n}!! = ${claimed}`,
      identity: claimed === double,
      observe: () => equal(double, claimed),
      trials: 1,
    };
  },

  "a value between two ends"(dice) {
    const [low, high, power] = [dice.integer(0, 2), dice.integer(3, 4), dice.integer(2, 3)];
    const change = high ** power - low ** power;
    const claimed = dice.pick(change, change, low ** power, low ** (power * high));
    const formula = tex`\left. x^${power} \right|_{${dice.pick("x=", "x = ")}${low}}^{${high}} = ${claimed}`;
    return {
      directives: ["real x"],
      formula,
      identity: claimed === change,
      observe: () => equal(change, claimed),
      trials: 1,
    };
  },

  "a trailing bound"(dice, write) {
    const [condition, admits, side] = dice.pick(
      [tex`x \ge 0`, (x) => x >= 0, 1],
      ["x > 1", (x) => x > 1, 1],
      ["0 < x", (x) => x > 0, 1],
      ["x < 0", (x) => x < 0, -1],
      ["x > -1", (x) => x > -1, 0],
      [tex`x \neq 0`, (x) => x !== 0, 0],
    );
    const sign = dice.pick(1, -1);
    const observe = () => together([-2, -0.5, 0.5, 2].filter(admits).map((x) => equal(Math.abs(x), sign * x)));
    const formula = `${dice.pick(tex`\sqrt{x^2}`, write.modulus("x"))} = ${sign < 0 ? "-" : ""}x${write.provided(condition)}`;
    return { directives: ["real x"], formula, identity: sign === side, observe, trials: 1 };
  },
};

export const premises = {
  "both signs of ±"(dice, write) {
    const [cross, signOf] = dice.pick(
      [tex`\pm`, (s) => s],
      [tex`\pm`, (s) => s],
      [tex`\mp`, (s) => -s],
      ["+", () => 1],
      ["-", () => -1],
    );
    const rooted = dice.pick(true, false);
    const observe = () => {
      const [u, v] = [dice.normal(), dice.normal()];
      return together([1, -1].map((s) => equal((u + s * v) ** 2, u * u + signOf(s) * 2 * u * v + v * v)));
    };
    const expanded = `u^2 ${cross} 2uv + v^2`;
    const formula = rooted ? tex`${write.modulus(tex`u \pm v`)} = \sqrt{${expanded}}` : tex`(u \pm v)^2 = ${expanded}`;
    return { directives: ["real u, v"], formula, identity: cross === tex`\pm`, observe };
  },

  "a premise that fixes a relation"(dice, write) {
    const [slope, offset] = [dice.integer(2, 4), dice.integer(1, 3)];
    const claimed = dice.pick(2 * slope * offset, slope * offset);
    const observe = () => {
      const x = dice.normal();
      return equal((slope * x + offset) ** 2, slope ** 2 * x * x + claimed * x + offset ** 2);
    };
    const formula = write.equals("y^2", `${slope ** 2}x^2 + ${claimed}x + ${offset ** 2}`);
    return {
      directives: ["real x, y", `assume y = ${slope}x + ${offset}`],
      formula,
      identity: claimed === 2 * slope * offset,
      observe,
    };
  },

  "premises that no point satisfies"(dice) {
    const [first, second, admits] = dice.pick(
      ["x > 2", "x < 1", (x) => x > 2 && x < 1],
      ["x = 1", "x < 0", (x) => x === 1 && x < 0],
      ["x^2 = 4", "x^2 < 1", (x) => x * x === 4 && x * x < 1],
    );
    const [formula, sides] = dice.pick(
      ["x^2 = 1", (x) => [x * x, 1]],
      [tex`\sqrt{x^2} = x`, (x) => [Math.abs(x), x]],
      [tex`x \ge 2`, (x) => [Math.max(x, 2), x]],
    );
    // With no such point the premises are no evidence, and the claim stands alone.
    const points = range(13, -6).map((k) => k / 2);
    const observe = () => (points.some(admits) ? "unclear" : together(points.map((x) => equal(...sides(x)))));
    return {
      directives: ["real x", `assume ${first}`, `assume ${second}`],
      formula,
      identity: false,
      observe,
      trials: 1,
    };
  },

  "an element of a declared state"(dice, write) {
    const [entry, halves] = [dice.pick("01", "11"), dice.pick(-2, -1, 1)];
    const observe = () => {
      const [rho, c] = [
        dice.state(2),
        [
          [0, 1],
          [0, 0],
        ],
      ];
      const change = minus(times(c, rho, dagger(c)), times(0.5, commutator(times(dagger(c), c), rho, 1)));
      return equal(change[entry[0]][entry[1]], times(halves / 2, rho[entry[0]][entry[1]]));
    };
    const directives = [
      "basis 0, 1",
      tex`state \rho`,
      tex`positive \mu`,
      tex`define \dot\rho := \mu\mathcal{D}[|0\rangle\langle 1|]\rho`,
    ];
    const formula = tex`\dot\rho_{${entry}} = ${halves < 0 ? "-" : ""}${write.fraction(Math.abs(halves), 2)}\mu\rho_{${entry}}`;
    return { directives, formula, identity: halves === (entry === "01" ? -1 : -2), observe };
  },
};

export const prose = {
  "an adjective of an operator"(dice, write) {
    const [adjective, draw] = dice.pick(
      ...["Hermitian", "self-adjoint"].map((word) => [word, () => dice.hermitian(3)]),
      ...["non-Hermitian", "nonhermitian", "non Hermitian", "not necessarily Hermitian"].map((word) => [
        word,
        () => dice.matrix(3),
      ]),
      ...["anti-Hermitian", "antihermitian", "skew-Hermitian"].map((word) => [word, () => times(I, dice.hermitian(3))]),
    );
    const name = dice.pick("H", "K", "G");
    const sentence = dice.pick(
      `The ${adjective} operator $${name}$ gives`,
      `Let $${name}$ be ${adjective}. Then`,
      `Since $${name}$ is ${adjective},`,
    );
    const observe = () => {
      const cube = math.pow(draw(), 3);
      return equal(dagger(cube), cube);
    };
    const formula = `${write.round(`${name}^3`)}${write.dagger} = ${name}^3`;
    return { prose: sentence, formula, identity: /^(Hermitian|self-adjoint)$/.test(adjective), observe };
  },

  "an adjective of a number"(dice, write) {
    const [adjective, noun] = [
      dice.pick("real", "complex", "complex-valued", "imaginary"),
      dice.pick("detuning", "frequency", "decay rate", "phase"),
    ];
    const name = dice.pick(tex`\Delta`, tex`\omega`, tex`\Gamma`, tex`\phi`);
    const draw =
      { real: () => dice.normal(), imaginary: () => times(I, dice.normal()) }[adjective] ?? (() => dice.complex());
    const observe = () => equal(math.abs(math.exp(times(I, draw()))) ** 2, 1);
    const formula = `${write.modulus(`e^{i${name}}`)}^2 = 1`;
    return { prose: `The ${adjective} ${noun} $${name}$ gives`, formula, identity: adjective === "real", observe };
  },

  "one instant"(dice) {
    const turns = dice.integer(1, 2);
    const [formula, identity, f] = dice.pick(
      [tex`\cos^2(\Omega t) = 1`, false, (angle) => Math.cos(angle) ** 2],
      [tex`\cos(2\Omega t) = 1`, false, (angle) => Math.cos(2 * angle)],
      [tex`\cos^2(\Omega t) + \sin^2(\Omega t) = 1`, true, (angle) => Math.cos(angle) ** 2 + Math.sin(angle) ** 2],
    );
    const instant = tex`$t = ${turns === 1 ? "" : turns}\pi/\Omega$`;
    const first = dice.pick(
      `A swap takes ${instant}.`,
      `The pulse ends at ${instant}.`,
      `At ${instant} the atom is back.`,
    );
    return {
      prose: `${first} We now turn to free evolution. At any time $t$,`,
      formula,
      identity,
      observe: () => equal(f(dice.normal()), 1),
    };
  },

  "the author's own σ±"(dice, write) {
    const [halved, claimed] = [dice.pick(true, false), dice.pick(1, 4)];
    const sum = tex`\sigma_x \pm i\sigma_y`;
    const observe = () => {
      const [up, down] = [1, -1].map((sign) => times(halved ? 0.5 : 1, plus(pauli.x, times(sign, I, pauli.y))));
      return equal(commutator(up, down), times(claimed, pauli.z));
    };
    const sentence = tex`${dice.pick("We use", "Here", "With")} $\sigma_\pm = ${halved ? `(${sum})/2` : sum}$ for the Pauli matrices,`;
    const formula = `${write.commutator(tex`\sigma_+`, tex`\sigma_-`)} = ${write.times(claimed, tex`\sigma_z`)}`;
    return { prose: sentence, formula, identity: claimed === (halved ? 1 : 4), observe, trials: 1 };
  },

  "the author's own 𝒟"(dice, write) {
    const [stated, claimed] = [dice.integer(1, 2), dice.integer(1, 2)];
    const spelt = (scale, c) =>
      scale === 2
        ? tex`2${c}\rho ${c}^\dagger - ${c}^\dagger ${c}\rho - \rho ${c}^\dagger ${c}`
        : tex`${c}\rho ${c}^\dagger - \tfrac12 ${write.anticommutator(tex`${c}^\dagger ${c}`, tex`\rho`)}`;
    const observe = () => {
      const [c, rho] = [dice.matrix(3), dice.state(3)];
      const usual = minus(times(c, rho, dagger(c)), times(0.5, commutator(times(dagger(c), c), rho, 1)));
      return equal(times(stated, usual), times(claimed, usual));
    };
    const sentence = tex`${dice.pick("We write", "Here", "With")} $\mathcal{D}[L]\rho = ${spelt(stated, "L")}$ for the dissipator, so`;
    return {
      directives: ["operator c", tex`state \rho`],
      prose: sentence,
      formula: tex`\mathcal{D}[c]\rho = ${spelt(claimed, "c")}`,
      identity: stated === claimed,
      observe,
    };
  },
};
