// A project of its own: it derives a model's equations, has them proved, and solves the model.
import { checkDocument } from "qderive/checker";
import { derive, parseModel, toProblem } from "qderive/model";
import { evolve } from "qderive/numeric";
import { latexToUnicode } from "qderive/syntax";

const model = parseModel(`
systems: { s: qubit }
parameters: { k: 0.5 }
channels: [{ operator: sqrt(k) * s.z, detect: homodyne }]
initial: { s: { amplitudes: [0.6, 0.8] } }
observe: { x: s.x }
`);

const { markdown, lines } = derive(model);
const { equations } = checkDocument(markdown);
for (const { line, latex } of lines.filter(({ section }) => section === "Moments"))
  console.log(`${equations.find((equation) => equation.line === line).verdict}: ${latexToUnicode(latex)}`);

const { system, initial, observe } = toProblem(model);
console.log("x at t = 1:", evolve(system, { initial, observe, times: [0, 1] }).observables.x.mean[1]);
