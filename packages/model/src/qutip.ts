// A model as a Python script for QuTiP 4.7 or 5. Formulas are printed from their trees, so no text of the model is code.
import { partsIn, type Formula } from "./formula.js";
import { written, type Model, type ModelChannel, type Subsystem, type Written } from "./model.js";
import { initialOf, toProblem } from "./problem.js";
import type { Pair } from "./scalars.js";

const reserved = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield abs complex float print round min max len
  zip range list np qt json sys on one operators generator initial observe times result means hermitian_function H
  currents jumps L C F name values dims enumerate int bool options __debug__ __name__ __builtins__`.split(/\s+/),
);

const infix: Readonly<Record<string, string>> = { add: "+", subtract: "-", multiply: "*", divide: "/" };
const comparisons: Readonly<Record<string, string>> = {
  smaller: "<",
  smallerEq: "<=",
  larger: ">",
  largerEq: ">=",
  equal: "==",
  unequal: "!=",
  and: "and",
  or: "or",
};
const numpyNames: Readonly<Record<string, string>> = {
  sqrt: "emath.sqrt",
  log: "emath.log",
  dag: "conj",
  re: "real",
  im: "imag",
  arg: "angle",
  xor: "logical_xor",
  not: "logical_not",
};

const number = ({ re, im }: Pair): string => (im === 0 ? `${re}` : `complex(${re}, ${im})`);

class Script {
  private readonly identifiers = new Map<string, string>();

  constructor(readonly model: Model) {}

  /** Python reads identifiers in their NFKC form. */
  identifier(name: string, part = ""): string {
    const key = `${name}.${part}`;
    if (!this.identifiers.has(key)) {
      let free = (part ? `${name}_${part}` : name).normalize("NFKC").replace(/[^\p{ID_Continue}]/gu, "_");
      while (reserved.has(free) || [...this.identifiers.values()].includes(free)) free += "_";
      this.identifiers.set(key, free);
    }
    return this.identifiers.get(key)!;
  }

  /** With brackets, unless it binds at least as tightly as `needed`: 1 for a sum, 2 for a product, 4 for a symbol. */
  private python(formula: Formula, needed = 0): string {
    const bound = (text: string, binding: number): string => (binding < needed ? `(${text})` : text);
    if (formula.kind === "number") return bound(`${formula.value}`, formula.value < 0 ? 1 : 4);
    const { name } = formula;
    if (formula.kind === "name") {
      if (this.model.parameters.has(name) || this.model.systemNames.includes(name))
        return this.identifier(name, formula.part);
      return { t: "t", i: "1j", pi: "np.pi", e: "np.e" }[name] ?? "(2 * np.pi)";
    }
    const arg = (at: number, binding = 0): string => this.python(formula.args[at]!, binding);
    const all = (): string => formula.args.map((_, at) => arg(at)).join(", ");
    const onOperator = this.model.holdsSystem(formula);
    if (name === "pow" && onOperator)
      return bound(`${arg(0, 4)} ** ${/^\d+$/.test(arg(1)) ? arg(1) : `int(${arg(1)})`}`, 3);
    if (name === "pow") return bound(`${arg(0, 4)} ** ${arg(1, 3)}`, 3);
    if (infix[name]) {
      const binding = /add|subtract/.test(name) ? 1 : 2;
      return bound(`${arg(0, binding)} ${infix[name]} ${arg(1, binding + 1)}`, binding);
    }
    if (comparisons[name]) return `float(bool(${arg(0, 1)} ${comparisons[name]} ${arg(1, 1)}))`;
    if (name === "unaryMinus") return bound(`-${arg(0, 3)}`, 2);
    if (name === "unaryPlus") return arg(0, needed);
    if (name === "?") return `(${arg(1, 1)} if ${arg(0, 1)} else ${arg(2, 1)})`;
    if (onOperator && name === "dag") return `${arg(0, 4)}.dag()`;
    if (onOperator && /^expm?$/.test(name)) return `${arg(0, 4)}.expm()`;
    if (onOperator) return `hermitian_function(np.${name === "sqrt" ? "emath.sqrt" : name}, ${arg(0)})`;
    if (name === "sech") return `(1 / np.cosh(${arg(0)}))`;
    if (name === "round") return `np.floor(${arg(0, 1)} + 0.5)`;
    if (name === "complex") return `complex(${all()})`;
    if (name === "min" || name === "max") return `${name}([${all()}])`;
    const call = `np.${numpyNames[name] ?? name.replace(/^a(?=sin|cos|tan)/, "arc")}(${all()})`;
    return /not|xor/.test(name) ? `float(${call})` : call;
  }

  scalar(given: Written, needed = 0): string {
    return this.python(this.model.plain(given), needed);
  }

  operator(given: Written): string {
    return this.model.holdsSystem(this.model.plain(given)) ? this.scalar(given) : `one * ${this.scalar(given, 3)}`;
  }

  system({ name, kind, levels }: Subsystem, at: number): string[] {
    const [own, part] = [this.identifier(name), (axis: string): string => this.identifier(name, axis)];
    const [sum, difference] = [`${own} + ${own}.dag()`, `1j * (${own} - ${own}.dag())`];
    if (kind === "boson")
      return [
        `${own} = on(${at}, qt.destroy(${levels}))`,
        `${part("q")}, ${part("p")}, ${part("n")} = (${sum}) / 2**0.5, -${difference} / 2**0.5, ${own}.dag() * ${own}`,
      ];
    const half = kind === "spin" ? " / 2" : "";
    return [
      // Level 0 is the lowest here, so what QuTiP calls raising lowers.
      `${own} = on(${at}, qt.jmat(${(levels - 1) / 2}, "+"))`,
      `${part("x")}, ${part("y")}, ${part("z")} = (${sum})${half}, ${difference}${half}, qt.commutator(${own}.dag(), ${own})${half}`,
    ];
  }

  state({ name, levels }: Subsystem): string {
    const { form, field } = initialOf(this.model, name) ?? {};
    const value = (given = field!): string => number(this.model.number(written(given)));
    if (form === "coherent") return `qt.coherent_dm(${levels}, ${value()}, method="analytic").unit()`;
    if (form === "thermal") return `qt.thermal_dm(${levels}, ${value()})`;
    if (form !== "amplitudes") return `qt.fock_dm(${levels}, ${form ? value() : 0})`;
    return `qt.ket2dm((${field!
      .items()
      .map((item, at) => `${value(item)} * qt.basis(${levels}, ${at})`)
      .join(" + ")}).unit())`;
  }

  channel({ operator, detect, efficiency, phase, feedback, bath }: ModelChannel): string[] {
    const noisy = bath.number ?? bath.squeezing ?? bath.amplitude;
    if (noisy && (detect || bath.amplitude))
      noisy.field.fail("is written for QuTiP only as noise on a channel without a detector");
    const start = `L = ${this.operator(operator)}`;
    if (noisy) {
      const [N, M] = [bath.number, bath.squeezing].map((own) => (own ? this.scalar(own, 4) : "0"));
      return [
        start,
        `jumps += [((${N} + 1) * L - ${M} * L.dag()) / np.sqrt(${N} + 1), np.sqrt(max(0, ${N} - abs(${M})**2 / (${N} + 1))) * L.dag()]`,
      ];
    }
    if (!detect) return [start, "jumps.append(L)"];
    const eta = efficiency && this.scalar(efficiency, 2);
    const lost = efficiency ? [`jumps.append(np.sqrt(1 - ${eta}) * L)`] : [];
    const share = detect === "heterodyne" ? `np.sqrt(${eta ?? 1} / 2)` : eta && `np.sqrt(${eta})`;
    const seen = [share, phase && detect !== "photon" && `np.exp(1j * ${this.scalar(phase, 3)})`, "L"]
      .filter(Boolean)
      .join(" * ");
    if (detect === "photon")
      return [
        start,
        `jumps.append(${feedback[0] ? `(-1j * (${this.operator(feedback[0])})).expm() * ` : ""}${seen})`,
        ...lost,
      ];
    const currents = (detect === "heterodyne" ? [seen, `1j * ${seen}`] : [seen]).flatMap((C, at) =>
      feedback[at]
        ? [
            `C, F = ${C}, ${this.operator(feedback[at])}`,
            "H = H + (C.dag() * F + F * C) / 2",
            "currents.append(C - 1j * F)",
          ]
        : `currents.append(${C})`,
    );
    return [start, ...currents, ...lost];
  }
}

/** A script that solves the model's master equation with QuTiP, and prints the observables as `simulate --json` does. */
export function toQutip(model: Model): string {
  // The solver's own reading finds unknown names and bad values.
  toProblem(model);
  const script = new Script(model);
  const { systems, hamiltonian, channels, observe } = model;
  const given = [hamiltonian, ...channels.flatMap(({ operator, feedback }) => [operator, ...feedback])];
  const varies = given.some((own) => own && partsIn(own.formula).some(({ text }) => text === "t"));
  const [stop, samples] = [model.times?.at(-1) ?? 1, model.times?.length ?? 101];
  const parameters = [...model.parameters].map(([name, value]) => `${script.identifier(name)} = ${number(value)}`);
  const operators = systems.flatMap((system, at) => script.system(system, at));
  const body = [
    `H = ${hamiltonian ? script.operator(hamiltonian) : "0 * one"}`,
    "currents, jumps = [], []",
    ...channels.flatMap((own) => script.channel(own)),
  ];
  const observed = observe.map(([name, own]) => `    ${JSON.stringify(name)}: lambda t: ${script.operator(own)},`);
  const helper = [...body, ...observed].some((line) => line.includes("hermitian_function("))
    ? `

def hermitian_function(f, A):
    values, vectors = np.linalg.eigh(A.full())
    return qt.Qobj((vectors * f(values)) @ vectors.conj().T, dims=A.dims)
`
    : "";
  return `# qderive script for QuTiP, format 1
import json
import numpy as np
import qutip as qt

${[...parameters, `dims = [${systems.map(({ levels }) => levels).join(", ")}]`].join("\n")}
one = qt.tensor([qt.qeye(size) for size in dims])


def on(position, A):
    return qt.tensor([A if at == position else qt.qeye(size) for at, size in enumerate(dims)])
${helper}

${operators.join("\n")}


def operators(t):
    """H, the homodyned operators (sc_ops of smesolve) and the other jump operators, with any feedback folded in."""
${body.map((line) => `    ${line}`).join("\n")}
    return H, currents, jumps


def generator(t, args=None):
    H, currents, jumps = operators(t)
    return qt.liouvillian(H, currents + jumps)


initial = qt.tensor([${systems.map((system) => script.state(system)).join(", ")}])
observe = {
${observed.join("\n")}
}
times = np.linspace(0, ${stop}, ${samples})

if __name__ == "__main__":
    options = {"atol": 1e-12, "rtol": 1e-10, "nsteps": 10**7${varies ? `, "max_step": ${Math.min(model.step ?? stop, stop / 1000)}` : ""}}
    if qt.__version__.startswith("4"):
        options = qt.Options(**options)
    result = qt.mesolve(generator${varies ? "" : "(0)"}, initial, times, options=options)
    means = {name: np.array([qt.expect(A(t), rho) for t, rho in zip(times, result.states)]) for name, A in observe.items()}
    values = {name: {"mean": list(own.real), "imaginary": {"mean": list(own.imag)}} for name, own in means.items()}
    print(json.dumps({"times": list(times), "observables": values}))
`;
}
