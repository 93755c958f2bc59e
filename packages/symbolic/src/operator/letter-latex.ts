import { context } from "../scalar/context.js";
import { joinFactors, raised, scalarToLatex } from "../scalar/latex.js";
import { operatorToLatex } from "./latex.js";
import { isState, type Letter, type LetterOf, type SystemState } from "./letter.js";

function power(base: string, count: number): string {
  return count === 0 ? "" : count === 1 ? base : raised(base, `${count}`);
}

/** σ and x give σ_x; a name that has a subscript takes the axis as a superscript. */
export function componentToLatex(name: string, axis: string): string {
  const [, stem, label] = /^(.*?)(\^.*)?$/.exec(name)!;
  return name.includes("_") ? raised(name, axis) : `${stem}_${axis}${label ?? ""}`;
}

function modeToLatex({ system, powers }: LetterOf<"mode">): string {
  const { name } = system;
  if (system.kind === "qubit") return componentToLatex(name, "xyz"[powers[0]! - 1]!);
  const generators =
    system.kind === "canonical"
      ? [name, system.momentum]
      : system.kind === "spin"
        ? [..."+z-"].map((axis) => componentToLatex(name, axis))
        : [raised(name, "\\dagger"), name];
  return joinFactors(generators.map((generator, at) => power(generator, powers[at]!)));
}

function stateLabel(state: SystemState): string {
  if ("level" in state) return state.system.kind === "qubit" ? "ge"[state.level]! : `${state.level}`;
  return scalarToLatex("amplitude" in state ? state.amplitude : state.position);
}

function letterToLatex(one: Letter): string {
  switch (one.kind) {
    case "generic": {
      const real = one.is === "matrix";
      const mark = one.transposed ? (one.conjugated && !real ? "\\dagger" : "\\top") : one.conjugated ? "*" : "";
      const marked = mark ? raised(one.name, mark) : one.name;
      return one.inverted ? raised(marked, "-1") : marked;
    }
    case "vector":
    case "basis": {
      if (one.kind === "vector" && one.real) return one.bra ? raised(one.name, "\\top") : one.name;
      const label = one.kind === "vector" ? one.name : one.states.map(stateLabel).join(", ");
      return one.bra ? `\\langle ${label}|` : `|${label}\\rangle`;
    }
    case "mode":
      return modeToLatex(one);
    case "gaussian":
      return one.name;
    case "unit":
      return `E_{${one.row + 1}${one.column + 1}}`;
    case "exp":
      return `e^{${operatorToLatex(one.argument)}}`;
    case "inverse":
      return `(${operatorToLatex(one.argument)})^{-1}`;
    case "flow":
      return `e^{${operatorToLatex(one.generator)}}(${operatorToLatex(one.argument)})`;
  }
}

export function lettersToLatex(letters: readonly Letter[]): string {
  const runs: { one: Letter; count: number }[] = [];
  for (const one of letters) {
    if (runs.at(-1)?.one.key === one.key) runs.at(-1)!.count++;
    else runs.push({ one, count: 1 });
  }
  return joinFactors(runs.map(({ one, count }) => power(letterToLatex(one), count)));
}

export function traceToLatex(letters: readonly Letter[]): string {
  const [first, ...rest] = letters;
  const mean =
    first?.kind === "generic" &&
    isState(first) &&
    !first.transposed &&
    first.name === (context.state ?? first.name) &&
    !rest.some(isState);
  return mean ? `\\langle ${lettersToLatex(rest)}\\rangle` : `\\operatorname{Tr}[${lettersToLatex(letters)}]`;
}

export function bracketToLatex(letters: readonly Letter[]): string {
  const text = lettersToLatex(letters);
  return letters[0]?.kind === "vector" && letters[0].real ? `(${text})` : text.replace("||", "|");
}
