// Closed forms of AᵀX + XA + Q − XGX = 0 for small explicit matrices. Every candidate is substituted back, and
// counts only if the closed loop A − GX is provably stable under the bounds in force.
import { UnsupportedError } from "../errors.js";
import { context } from "../scalar/context.js";
import { sqrt } from "../scalar/roots.js";
import { Scalar } from "../scalar/scalar.js";
import { isPositive, vanishes } from "../scalar/sign.js";
import { polynomialRoots } from "../scalar/solve.js";

type Grid = readonly (readonly Scalar[])[];

const tabulate = (size: number, entry: (j: number, k: number) => Scalar): Scalar[][] =>
  Array.from({ length: size }, (_, j) => Array.from({ length: size }, (_, k) => entry(j, k)));
const times = (a: Grid, b: Grid): Grid =>
  tabulate(a.length, (j, k) => Scalar.sum(a[j]!.map((value, m) => value.times(b[m]![k]!))));
const traceOf = (a: Grid): Scalar => Scalar.sum(a.map((row, j) => row[j]!));

/** The coefficients of det(s − A) from the highest power down, by the Faddeev–LeVerrier recursion. */
function characteristic(A: Grid): Scalar[] {
  const coefficients = [Scalar.one];
  let power: Grid = A;
  for (let k = 1; k <= A.length; k++) {
    const previous = power;
    coefficients.push(traceOf(previous).over(Scalar.of(-k)));
    if (k < A.length)
      power = times(
        A,
        tabulate(A.length, (j, m) => (j === m ? previous[j]![m]!.plus(coefficients[k]!) : previous[j]![m]!)),
      );
  }
  return coefficients;
}

/** The first column of Routh's table. A is stable just if all of it is positive. */
function* routhColumn(A: Grid): Generator<Scalar> {
  const coefficients = characteristic(A);
  let [upper, lower] = [0, 1].map((parity) => coefficients.filter((_, k) => k % 2 === parity)) as [Scalar[], Scalar[]];
  while (lower.length > 0) {
    yield lower[0]!;
    if (lower[0]!.isZero) return;
    const [ratio, row] = [upper[0]!.over(lower[0]!), lower];
    [upper, lower] = [row, upper.slice(1).map((value, k) => value.minus(ratio.times(row[k + 1] ?? Scalar.zero)))];
  }
}

function isStable(A: Grid): boolean {
  for (const value of routhColumn(A)) if (!isPositive(value)) return false;
  return true;
}

/** Solves rows of the form (coefficients…, right side). */
function solveLinear(given: Grid): Scalar[] {
  const rows = given.map((row) => [...row]);
  const count = rows[0]!.length - 1;
  for (let k = 0; k < count; k++) {
    const at = rows.findIndex((row, j) => j >= k && !vanishes(row[k]!));
    if (at < 0) throw new UnsupportedError("the steady state is not determined");
    [rows[k], rows[at]] = [rows[at]!, rows[k]!];
    const pivot = rows[k]!.map((value) => value.over(rows[k]![k]!));
    rows.forEach(
      (row, j) => (rows[j] = j === k ? pivot : row.map((value, m) => value.minus(row[k]!.times(pivot[m]!)))),
    );
  }
  return rows.slice(0, count).map((row) => row[count]!);
}

function lyapunovRoot(A: Grid, Q: Grid): Grid {
  const pairs = A.flatMap((_, j) => A.slice(j).map((_, k) => [j, j + k] as const));
  const place = (j: number, k: number): number =>
    pairs.findIndex(([a, b]) => a === Math.min(j, k) && b === Math.max(j, k));
  const rows = pairs.map(([j, k]) => [
    ...pairs.map((_, at) =>
      Scalar.sum(
        A.flatMap((row, m) => [...(place(m, k) === at ? [row[j]!] : []), ...(place(j, m) === at ? [row[k]!] : [])]),
      ),
    ),
    Q[j]![k]!.negate(),
  ]);
  const solution = solveLinear(rows);
  return tabulate(A.length, (j, k) => solution[place(j, k)]!);
}

/** The Hamiltonian matrix H has the polynomial p(s)p(−s), and (1; X) spans the kernel of p(H) for the stable p. */
function spectralRoot(A: Grid, G: Grid, Q: Grid): Grid {
  const H = tabulate(4, (j, k) =>
    j < 2 && k < 2 ? A[j]![k]! : (j < 2 ? G[j]![k - 2]! : k < 2 ? Q[j - 2]![k]! : A[k - 2]![j - 2]!).negate(),
  );
  const [, , even, , constant] = characteristic(H);
  const b = sqrt(constant!);
  const a = sqrt(b.times(Scalar.of(2)).minus(even!));
  const P = times(H, H).map((row, j) =>
    row.map((value, k) => Scalar.sum([value, a.times(H[j]![k]!), j === k ? b : Scalar.zero])),
  );
  const columns = [0, 1].map((k) => solveLinear(P.map((row) => [row[2]!, row[3]!, row[k]!.negate()])));
  return tabulate(2, (j, k) => columns[k]![j]!);
}

function candidates(A: Grid, G: Grid, Q: Grid): Grid[] {
  if (G.flat().every(({ isZero }) => isZero)) return [lyapunovRoot(A, Q)];
  if (A.length === 1)
    return (polynomialRoots([Q[0]![0]!, A[0]![0]!.times(Scalar.of(2)), G[0]![0]!.negate()]) ?? []).map((root) => [
      [root],
    ]);
  return A.length === 2 ? [spectralRoot(A, G, Q)] : [];
}

function blockRoot(A: Grid, G: Grid, Q: Grid): Grid {
  const root = context
    .tracking(() => candidates(A, G, Q))
    .value.find((X) => {
      const [XA, GX] = [times(X, A), times(G, X)];
      const solves = times(X, GX).every((row, j) =>
        row.every((value, k) => vanishes(Scalar.sum([XA[j]![k]!, XA[k]![j]!, Q[j]![k]!, value.negate()]))),
      );
      return solves && isStable(tabulate(A.length, (j, k) => A[j]![k]!.minus(GX[j]![k]!)));
    });
  if (!root) throw new UnsupportedError("no root was found that is provably stabilising under the stated bounds");
  return root.map((row) => row.map((value) => value.requireFinite()));
}

/** The sets of coordinates that the matrices couple. */
function blocksOf(...matrices: Grid[]): number[][] {
  const block = [...matrices[0]!.keys()];
  for (const matrix of matrices) {
    matrix.forEach((row, j) =>
      row.forEach((value, k) => {
        const [kept, merged] = [block[j]!, block[k]!];
        if (!value.isZero) block.forEach((own, at) => own === merged && (block[at] = kept));
      }),
    );
  }
  return [...new Set(block)].map((label) => [...block.keys()].filter((at) => block[at] === label));
}

const part = (matrix: Grid, members: readonly number[]): Grid => members.map((j) => members.map((k) => matrix[j]![k]!));

/** Scalars that are all positive just if A is stable. */
export function hurwitzConditions(A: Grid): Scalar[] {
  return blocksOf(A).flatMap((members) => [...routhColumn(part(A, members))]);
}

/** Solves each block of coupled coordinates apart. */
export function stabilisingRoot(A: Grid, G: Grid, Q: Grid): Grid {
  const X = tabulate(A.length, () => Scalar.zero);
  for (const members of blocksOf(A, G, Q))
    blockRoot(part(A, members), part(G, members), part(Q, members)).forEach((row, j) =>
      row.forEach((value, k) => (X[members[j]!]![members[k]!] = value)),
    );
  return X;
}
