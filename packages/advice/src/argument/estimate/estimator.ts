// Whether an equation seems to hold, in doubles. It guides a search, and decides nothing.
import {
  adjoint,
  difference,
  isOfSort,
  number,
  partsOf,
  unknownsIn,
  type Basis,
  type Equation,
  type Term,
} from "@qderive/meaning";
import { Grid } from "./grid.js";
import { exactly, MARGIN, plus, scattered, sizeOf, times, type Estimate } from "./numbers.js";
import { Point } from "./point.js";
import { Space } from "./space.js";

/** Sides that agree within their errors are equal only if those errors are this small. */
const LARGEST_ERROR = 1e-5;

export class Estimator {
  private readonly numbers = new Point();
  /** By the systems of their spaces. */
  private readonly points = new Map<string, Point | undefined>();

  constructor(private readonly bases: () => readonly Basis[]) {}

  /** Matrices take room, so they are kept for one step only. */
  dropMatrices(): void {
    this.points.clear();
  }

  private pointFor(term: Term): Point | undefined {
    if (this.numbers.value(term)) return this.numbers;
    const leaves = [
      ...unknownsIn(term).filter(({ op }) => op === "variable" || op === "component"),
      ...partsOf(term).filter(({ op }: Term) => op === "basis"),
    ];
    const systems = [...new Set(leaves.flatMap(({ free }) => [...free]))]
      .filter(({ kind }) => isOfSort(kind, "system"))
      .sort((a, b) => a.id - b.id);
    const key = systems.map(({ id }) => id).join();
    if (!this.points.has(key)) {
      const space = Space.of(systems, this.bases());
      this.points.set(key, space && new Point(space));
    }
    return this.points.get(key);
  }

  /** A number as it is, and an operator or a ket as one generic combination of its trusted entries. */
  private valueAt(point: Point | undefined, term: Term): Estimate | undefined {
    const value = point?.value(term);
    if (!(value instanceof Grid)) return value;
    const [rows, columns] = [value.height, value.width].map((size) => (size > 1 ? point!.space!.trusted : [0]));
    const weighted = rows!.flatMap((j) =>
      columns!.map((k) => times(exactly(scattered(j * value.width + k)), value.at(j, k))),
    );
    return point!.ifExact(value) && weighted.reduce(plus);
  }

  gap({ left, right }: Equation): Estimate | undefined {
    const term = difference(left, right);
    return this.valueAt(this.pointFor(term), term);
  }

  /** Undefined where doubles cannot tell. */
  holds(equation: Equation): boolean | undefined {
    const gap = this.gap(equation);
    if (!gap) return undefined;
    if (sizeOf(gap) > MARGIN * gap.error) return false;
    const size = sizeOf(this.gap({ left: equation.left, right: number(0) }) ?? exactly(1));
    return gap.error < LARGEST_ERROR * Math.max(size, LARGEST_ERROR) ||
      (size <= MARGIN * gap.error && gap.error < LARGEST_ERROR)
      ? true
      : undefined;
  }

  isReal(term: Term): boolean {
    return this.holds({ left: term, right: adjoint(term) }) ?? false;
  }

  /** Whether the gap of an equation changes with a number. It is taken to, where doubles cannot tell. */
  dependsOn({ left, right }: Equation, unknown: Term): boolean {
    const term = difference(left, right);
    const point = this.pointFor(term);
    const [gap, own] = [this.valueAt(point, term), this.valueAt(point, unknown)];
    const other = own && this.valueAt(point!.with(unknown, exactly(own.re * 1.07, own.im * 0.9)), term);
    return !gap || !other || Math.hypot(gap.re - other.re, gap.im - other.im) > MARGIN * (gap.error + other.error);
  }
}
