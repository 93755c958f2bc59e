// Matrices for the systems of an equation. An oscillator is cut off, so only its two lowest levels are trusted, and
// operators of no known kind act on those alone.
import { isOscillator, type Axis, type Basis, type StateLabel, type Variable } from "@qderive/meaning";
import { Grid } from "./grid.js";
import { exactly, raised, scattered, times, type Estimate } from "./numbers.js";

const LARGEST_SPACE = 40;
/** The levels of each oscillator, by how many there are. */
const OSCILLATOR_LEVELS = [6, 4, 3];
/** Of a spin, and of a space in which only operators of no known kind act. */
const [SPIN_LEVELS, PLAIN_LEVELS] = [4, 3];

interface System {
  readonly variable: Variable | undefined;
  readonly levels: number;
  readonly isCut: boolean;
}

export class Space {
  readonly size: number;
  /** The indices of the states in which no oscillator is above level 1. */
  readonly trusted: readonly number[];
  /** The longest word of ladder operators that is exact between those states. */
  readonly reach: number;

  private constructor(private readonly systems: readonly System[]) {
    this.size = systems.reduce((total, { levels }) => total * levels, 1);
    const all = Array.from({ length: this.size }, (_, k) => k);
    this.trusted = all.filter((k) => systems.every((own) => !own.isCut || this.levelOf(k, own) < 2));
    this.reach = Math.min(...systems.map(({ levels, isCut }) => (isCut ? 2 * levels - 3 : Infinity)));
  }

  static of(variables: readonly Variable[], bases: readonly Basis[]): Space | undefined {
    const labelsOf = (own: Variable): number | undefined => bases.find(({ system }) => system === own)?.labels?.length;
    const oscillators = variables.filter((own) => isOscillator(own) && !labelsOf(own));
    const systems = variables.map((variable) => {
      const isCut = oscillators.includes(variable);
      const usual = isCut ? OSCILLATOR_LEVELS[oscillators.length - 1]! : variable.kind === "spin" ? SPIN_LEVELS : 2;
      return { variable, isCut, levels: labelsOf(variable) ?? usual };
    });
    const size = systems.reduce((total, { levels }) => total * levels, 1);
    if (!(size <= LARGEST_SPACE) || variables.some(({ kind }) => kind === "fermion")) return undefined;
    return new Space(systems.length > 0 ? systems : [{ variable: undefined, levels: PLAIN_LEVELS, isCut: false }]);
  }

  private strideOf(system: System): number {
    return this.systems.slice(0, this.systems.indexOf(system)).reduce((total, { levels }) => total * levels, 1);
  }

  private levelOf(index: number, system: System): number {
    return Math.floor(index / this.strideOf(system)) % system.levels;
  }

  lowering(variable: Variable): Grid {
    const system = this.systems.find((own) => own.variable === variable)!;
    const stride = this.strideOf(system);
    const grid = Grid.of(this.size, this.size, (row, column) => {
      const level = column === row + stride ? this.levelOf(column, system) : 0;
      return [Math.sqrt(system.isCut ? level : level * (system.levels - level)), 0];
    });
    return grid.with(grid.error, Number(system.isCut));
  }

  /** Of a qubit, a spin, or a pair with [x, p] = iħ. */
  component(variable: Variable, axis: Axis, hbar: Estimate): Grid {
    const down = this.lowering(variable);
    const up = down.adjoint();
    const half =
      { qubit: exactly(1), spin: exactly(0.5) }[variable.kind as string] ??
      raised(times(exactly(0.5), hbar), exactly(0.5));
    const minus = (own: Grid): Grid => own.scaled(exactly(-1));
    if (axis === "+" || axis === "-") return axis === "+" ? up : down;
    if (axis === "z")
      return up
        .times(down)
        .plus(minus(down.times(up)))
        .scaled(half);
    const turn = exactly(0, variable.kind === "canonical" ? -1 : 1);
    return (axis === "x" ? up.plus(down) : down.plus(minus(up)).scaled(turn)).scaled(half);
  }

  /** Undefined unless it gives a low level of every system. */
  ket(labels: readonly StateLabel[]): Grid | undefined {
    const levels = this.systems
      .map((own) => labels.find(({ system }) => system === own.variable))
      .map((own) => (own && "level" in own ? own.level : NaN));
    const index = this.trusted.find((k) => this.systems.every((own, at) => this.levelOf(k, own) === levels[at]));
    return index === undefined ? undefined : Grid.of(this.size, 1, (row) => [Number(row === index), 0]);
  }

  generic({ id, kind }: Variable): Grid | undefined {
    const isKet = kind === "ket";
    const seed = (row: number, column: number): number => 2 * (id * LARGEST_SPACE ** 2 + row * this.size + column);
    const grid = Grid.of(this.size, isKet ? 1 : this.size, (row, column) =>
      this.trusted.includes(row) && this.trusted.includes(column)
        ? [scattered(seed(row, column)) - 1, scattered(seed(row, column) + 1) - 1]
        : undefined,
    );
    const square = grid.times(grid.adjoint());
    if (isKet || kind === "state")
      return (isKet ? grid : square).scaled(raised(square.trace(), exactly(isKet ? -0.5 : -1)));
    return kind === "operator" ? grid : kind === "hermitian" ? grid.plus(grid.adjoint()) : undefined;
  }
}
