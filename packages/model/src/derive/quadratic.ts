// The section of a derivation on a quadratic model: A, D, B and E, and the steady states in closed form.
import {
  adjoint,
  conjugate,
  context,
  hurwitzConditions,
  isPositive,
  Operator,
  Scalar,
  scalarToLatex,
  stabilisingRoot,
  within,
  workBudget,
} from "@qderive/symbolic/internal";
import { matrix } from "./latex.js";
import type { Moments } from "./moments.js";
import type { Dynamics, Effective } from "./ports.js";
import type { Sheet } from "./sheet.js";
import { gaveUp, rootOf, type Exact } from "./exact.js";
import type { Symbols } from "./symbols.js";
import { valueAt } from "./values.js";

type Grid = readonly (readonly Scalar[])[];

/** Closed forms are sought for up to this many quadratures. */
const mostQuadratures = 4;
/** A longer condition for stability tells a reader nothing. */
const longestCondition = 300;
/** For each search for a closed form. The work is that of about 0.7 s. */
const searchLimits = { terms: 2000, work: 700_000 };

const show = (grid: Grid): string => matrix(grid.map((row) => row.map(scalarToLatex)));
const transposed = (grid: Grid): Grid => grid[0]!.map((_, k) => grid.map((row) => row[k]!));
/** XYᵀ. */
const outer = (X: Grid, Y: Grid): Grid =>
  X.map((x) => Y.map((y) => Scalar.sum(x.map((value, k) => value.times(y[k]!)))));
const added = (X: Grid, Y: Grid, sign: number): Grid =>
  X.map((row, j) => row.map((value, k) => value.plus(Y[j]![k]!.times(Scalar.of(sign)))));

function isQuadratic({ systems }: Symbols, { hamiltonian, currents, counters, lost }: Effective): boolean {
  const atMost = (degree: number, operator: Operator): boolean =>
    operator.list.every(([word]) => {
      const letters = word.flatMap(([, own]) => own);
      return (
        letters.every(({ kind }) => kind === "mode") && letters.reduce((sum, one) => sum + one.degree, 0) <= degree
      );
    });
  return (
    systems.every(({ kind }) => kind === "boson") &&
    atMost(2, hamiltonian) &&
    [...currents, ...counters, ...lost].every((operator) => atMost(1, operator))
  );
}

function matricesOf(
  r: readonly Exact[],
  effective: Effective,
  moments: Moments,
): Record<"A" | "b" | "D" | "B" | "E", Grid> {
  // For a linear X, [X, rⱼ] = i Σₖ xₖ Ωₖⱼ.
  const turned = (X: Operator, j: number): Scalar => X.commutator(r[j]!.operator).constant.times(Scalar.i);
  const coefficient = (X: Operator, k: number): Scalar => turned(X, k ^ 1).times(Scalar.of(k % 2 ? 1 : -1));
  const rates = r.map(({ operator }) => moments.heisenberg(operator));
  const column = (operators: readonly Operator[], entry: (X: Operator, j: number) => Scalar): Grid =>
    r.map((_, j) => operators.map((X) => entry(X, j)));
  const { currents, counters, lost } = effective;
  const kicks = column([...currents, ...counters, ...lost], turned);
  const spread = outer(
    kicks,
    kicks.map((row) => row.map(conjugate)),
  );
  const half = rootOf(Scalar.of(1, 2));
  return {
    A: rates.map((X) => r.map((_, k) => coefficient(X, k))),
    b: rates.map((X) => [X.constant]),
    D: added(spread, transposed(spread), 1),
    B: column(currents, (C, j) =>
      coefficient(C.plus(adjoint(C)), j)
        .times(half)
        .negate(),
    ),
    E: column(currents, (C, j) =>
      turned(C.minus(adjoint(C)), j)
        .times(half)
        .times(Scalar.i),
    ),
  };
}

/** Undefined where the search fails, or takes so much work that its result could be neither read nor proved. */
function sought<Found>(search: () => Found): Found | undefined {
  const [derivation, budget] = [context, workBudget(searchLimits.work)];
  const spend = (work: number): void => {
    derivation.spend(work);
    budget(work);
  };
  try {
    return within(derivation.branch({ terms: searchLimits.terms, spend }), search);
  } catch (error) {
    if (gaveUp(error)) return undefined;
    throw error;
  }
}

function writeSteadyState(sheet: Sheet, title: string, left: string, solve: () => Grid): void {
  const found = sought(solve);
  if (found) sheet.claim(title, `${left} = ${show(found)}`);
  else sheet.note(`${title}: no closed form was found. \`qderive steady --gaussian\` gives its numbers.`);
}

export function writeQuadratic(
  sheet: Sheet,
  symbols: Symbols,
  dynamics: Dynamics,
  effective: Effective,
  moments: Moments,
): void {
  if (!isQuadratic(symbols, effective)) return;
  sheet.section("Gaussian moments");
  const quadratures = symbols.systems.flatMap(({ parts }) => [parts.get("q")!, parts.get("p")!]);
  const grids = matricesOf(quadratures, effective, moments);
  const [r, sigma] = ["\\mathbf{r}", "\\boldsymbol{\\sigma}"];
  const [A, b, D, B, E] = ["A", "b", "D", "B", "E"].map((letter) => symbols.names.added(`\\mathbf{${letter}}`));
  const [T, centre] = ["^\\top", `\\langle ${r}\\rangle`];
  sheet.define(
    "Quadratures and their covariance",
    `${r} := ${matrix(quadratures.map(({ latex }) => [latex]))}, \\qquad ${sigma} := \\langle\\{${r}, ${r}${T}\\}\\rangle - 2${centre}${centre}${T}`,
  );
  const { currents, counters } = dynamics;
  if (currents.some(({ feedback }) => feedback)) sheet.note("The matrices include the feedback.");
  const driven = grids.b.some(([value]) => !value!.isZero);
  const drift = driven ? `(${A}${centre} + ${b})` : `${A}${centre}`;
  const defined = (...entries: (readonly [string | undefined, Grid])[]): string =>
    entries.map(([letter, grid]) => `${letter} := ${show(grid)}, \\qquad `).join("");
  const second = `\\langle\\{${r}, ${r}${T}\\}\\rangle`;
  const source = driven ? ` + 2${b}${centre}${T} + 2${centre}${b}${T}` : "";
  sheet.claim(
    "Drift",
    `${defined([A, grids.A], ...(driven ? [[b, grids.b] as const] : []))}\\mathbb{E}[d${centre}] = ${drift}\\,dt`,
  );
  sheet.claim(
    "Diffusion",
    `${defined([D, grids.D])}\\mathbb{E}[d${second}] = \\left(${A}${second} + ${second}${A}${T} + ${D}${source}\\right)dt`,
  );
  const filtered = currents.length > 0 && counters.length === 0;
  if (filtered) {
    const gain = `(${E} - ${sigma}${B})`;
    const noise = matrix(currents.map(({ index }) => [`dw${index}`]));
    sheet.claim(
      "Conditional mean",
      `${defined([B, grids.B], [E, grids.E])}d${centre} = ${drift}\\,dt + \\frac{1}{\\sqrt{2}}${gain}${noise}`,
    );
    sheet.claim(
      "Conditional covariance, whose noise vanishes in a Gaussian state",
      `\\mathbb{E}[d${sigma}] = \\left(${A}${sigma} + ${sigma}${A}${T} + ${D} - ${gain}${gain}${T}\\right)dt`,
    );
  }
  if (counters.length > 0)
    sheet.note("Counting does not keep a state Gaussian, so only the averaged moments are given.");
  if ([grids.A, grids.D, grids.B, grids.E].flat(2).some((value) => symbols.varies(value)))
    return sheet.note("The matrices change in time, so there is no steady state.");
  if (quadratures.length > mostQuadratures)
    return sheet.note("Steady states in closed form are sought for one or two modes only.");
  const conditions = sought(() => hurwitzConditions(grids.A).filter((value) => !isPositive(value)));
  if (!conditions || conditions.some((value) => scalarToLatex(value).length > longestCondition))
    return sheet.note(
      "No closed form of the steady states was found. `qderive steady --gaussian` gives their numbers.",
    );
  const stable = conditions.every((value) => valueAt(value, symbols.values).re > 0);
  const before = context.bounds.length;
  if (stable) for (const value of conditions) if (!sought(() => isPositive(value))) symbols.assume(value, true);
  const bounds = context.bounds.slice(before).map(({ text }) => text);
  sheet.declare(...bounds.map((text) => `assume ${text}`));
  if (bounds.length > 0) sheet.note(`The drift is stable for ${bounds.map((text) => `$${text}$`).join(" and ")}.`);
  const zero = added(grids.A, grids.A, -1);
  if (!stable) sheet.note("At the model's own values the drift is not stable, so the average has no steady state.");
  else
    writeSteadyState(
      sheet,
      "Unconditional steady state",
      `${sigma}_\\mathrm{unc} := \\mathrm{lyapunov}(${A}, ${D})`,
      () => stabilisingRoot(transposed(grids.A), zero, grids.D),
    );
  if (!filtered) return;
  const riccati = `\\mathrm{riccati}\\left((${A} + ${E}${B}${T})${T}, ${B}${B}${T}, ${D} - ${E}${E}${T}\\right)`;
  writeSteadyState(sheet, "Conditional steady state", `${sigma}_\\mathrm{c} := ${riccati}`, () =>
    stabilisingRoot(
      transposed(added(grids.A, outer(grids.E, grids.B), 1)),
      outer(grids.B, grids.B),
      added(grids.D, outer(grids.E, grids.E), -1),
    ),
  );
}
