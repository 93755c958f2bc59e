// The ways in which physicists write one thing.
import { tex } from "./concrete.js";

export function speller(dice) {
  const pick = (...ways) => dice.pick(...ways);
  const round = (body) => pick(`(${body})`, tex`\left(${body}\right)`, tex`\bigl(${body}\bigr)`);
  const square = (body) => pick(`[${body}]`, tex`\left[${body}\right]`);
  const trace = pick(tex`\mathrm{Tr}`, tex`\operatorname{Tr}`, tex`\text{Tr}`, tex`\mathrm{tr}`);
  const d = pick("d", "d", tex`\mathrm{d}`);
  return {
    round,
    d,
    traceName: trace,
    dagger: pick(tex`^\dagger`, tex`^{\dagger}`, tex`^\dag `),
    one: pick(tex`\mathbb{1}`, tex`\mathbb{I}`, "1"),
    /** A whole number before a factor. */
    times: (count, body) => (count === 1 ? body : `${count}${pick(" ", tex`\,`)}${body}`),
    fraction: (top, bottom) =>
      bottom === 1 ? `${top}` : tex`${pick(tex`\frac`, tex`\tfrac`, tex`\dfrac`)}{${top}}{${bottom}}`,
    commutator: (a, b) => square(`${a}, ${b}`),
    anticommutator: (a, b) => pick(tex`\{${a}, ${b}\}`, tex`\left\{${a}, ${b}\right\}`),
    mean: (body) => pick(tex`\langle ${body}\rangle`, tex`\left\langle ${body}\right\rangle`),
    modulus: (body) => pick(`|${body}|`, tex`\left|${body}\right|`, tex`\lvert ${body}\rvert`),
    trace: (body, over = "") => trace + over + pick(round, square)(body),
    average: (body) => tex`\mathbb{E}` + square(body),
    exp: (body) => pick(`e^{${body}}`, tex`\exp${round(body)}`),
    rate: (body) => pick(tex`\frac{${d}}{${d}t}`, tex`\partial_t`, tex`\frac{\partial}{\partial t}`) + round(body),
    order: (body) => pick("O", tex`\mathcal{O}`) + round(body),
    /** left ≤ right, from either end. */
    atMost: (left, right) =>
      pick(
        tex`${left} \le ${right}`,
        tex`${left} \leq ${right}`,
        tex`${right} \ge ${left}`,
        tex`${right} \geq ${left}`,
      ),
    equals: (left, right) => pick(`${left} = ${right}`, `${left} = ${right}`, `${right} = ${left}`),
    provided: (condition) =>
      pick(
        tex`, \quad ${condition}`,
        tex`, \qquad ${condition}`,
        tex` \quad (${condition})`,
        tex` \quad \text{for } ${condition}`,
      ),
  };
}

/** A claim as a Markdown or a LaTeX document. Its formula is the last display. */
export function documentOf({ directives = [], prose = "", before = [], formula }, dice) {
  const displays = [...before, formula];
  if (!prose && dice.pick(true, false)) {
    const text = ["```qderive", ...directives, "```", ...displays.map((own) => `$$ ${own} $$`)].join("\n");
    return { file: "claim.md", text };
  }
  const [open, close] = dice.pick([tex`\[`, tex`\]`], [tex`\begin{equation}`, tex`\end{equation}`]);
  const lines = [
    tex`\documentclass{article}\begin{document}`,
    ...directives.map((own) => `% qderive: ${own}`),
    prose,
    ...displays.map((own) => `${open} ${own} ${close}`),
    tex`\end{document}`,
  ];
  return { file: "claim.tex", text: lines.join("\n") };
}
