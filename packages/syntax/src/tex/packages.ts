// What the commands of common packages mean, in the commands that the formula reader knows.
import { Source } from "../source.js";
import { Expander } from "./expander.js";
import { Input } from "./input.js";
import { MacroTable } from "./macros.js";

/** Each entry is names, a signature and a body. */
function definitions(entries: string): string {
  return entries
    .trim()
    .split("\n")
    .flatMap((line) => {
      const [names, signature, body] = line.split(" : ");
      return names!
        .trim()
        .split(" ")
        .map((name) => `\\NewDocumentCommand\\${name}{${signature}}{${body}}`);
    })
    .join("\n");
}

/** In force in every document unless it defines them itself, since the class that loads them is often missing. */
const common = definitions(String.raw`
  abs absolutevalue : s m : \left|#2\right|
  norm : s m : \left\|#2\right\|
  comm commutator : s m m : [#2,#3]
  acomm anticommutator : s m m : \{#2,#3\}
  expval ev expectationvalue : s s m g : \IfNoValueTF{#4}{\langle#3\rangle}{\langle#4|#3|#4\rangle}
  mel matrixel matrixelement : s s m m m : \langle#3|#4|#5\rangle
  ip innerproduct : s m g : \langle#2|\IfNoValueTF{#3}{#2}{#3}\rangle
  dyad op ketbra outerproduct : s m g : |#2\rangle\langle\IfNoValueTF{#3}{#2}{#3}|
  dd differential : o : \mathrm{d}\IfValueT{#1}{^{#1}}
  dv derivative odv : s o m g : \slope{\mathrm{d}}{#2}{#3}{#4}
  pdv pderivative partialderivative : s o m g g : \IfNoValueTF{#5}{\slope{\partial}{#2}{#3}{#4}}{\frac{\partial}{\partial#4}\frac{\partial}{\partial#5}(#3)}
  slope : m m m m : \frac{#1\IfValueT{#2}{^{#2}}\IfValueT{#4}{#3}}{#1\IfNoValueTF{#4}{#3}{#4}\IfValueT{#2}{^{#2}}}
  order : s m : \mathcal{O}(#2)
  eval evaluated : s m : \left.#2\right|
  pqty : s m : (#2)
  bqty : s m : [#2]
  Bqty : s m : \{#2\}
  vqty : s m : \left|#2\right|
  mqty matrixquantity : s d() o d|| g : \IfValueT{#2}{\pmqty{#2}}\IfValueT{#3}{\pmqty{#3}}\IfValueT{#4}{\vmqty{#4}}\IfValueT{#5}{\pmqty{#5}}
  pmqty bmqty smqty spmqty sbmqty : m : \begin{pmatrix}#1\end{pmatrix}
  vmqty mdet : m : \begin{vmatrix}#1\end{vmatrix}
  vb vectorbold : s m : \mathbf{#2}
  va vectorarrow : s m : \vec{#2}
  vu vectorunit : s m : \hat{\mathbf{#2}}
  vdot dotproduct :  : \cdot
  cross crossproduct :  : \times
  flatfrac nicefrac sfrac : m m : \frac{#1}{#2}
  qq qqtext : s m : \quad\text{#2}\quad
  qc qcomma :  : ,\quad
  qand :  : \quad\text{and}\quad
  qcc :  : \mathrm{c.c.}
  SI : o m m : #2\,\mathrm{unit}
  num : o m : #2
`);

/** Names that mean something else without their package. */
const packages: Readonly<Record<string, string>> = {
  physics: definitions(String.raw`
    braket : s m g : \langle#2|\IfNoValueTF{#3}{#2}{#3}\rangle
    qty quantity : g : \IfValueT{#1}{\{#1\}}
  `),
};

function load(text: string, macros: MacroTable): MacroTable {
  const input = new Input();
  input.open(new Source("built-in", text));
  for (const tex = new Expander(input, macros); tex.next(););
  return macros;
}

let builtIn: MacroTable | undefined;

/** The macros of a document that has defined none yet. */
export function startingMacros(): MacroTable {
  return (builtIn ??= load(common, new MacroTable())).snapshot()();
}

export function loadKnownPackage(name: string, macros: MacroTable): void {
  if (Object.hasOwn(packages, name)) load(packages[name]!, macros);
}
