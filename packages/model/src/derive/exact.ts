// Exact operators with their LaTeX, and those that each kind of system has.
import {
  adjoint,
  component,
  componentToLatex,
  exp,
  Expression,
  LimitError,
  modeOperator,
  type Operator,
  Scalar,
  sqrt,
  UndefinedError,
  UnsupportedError,
  type Axis,
  type System,
} from "@qderive/symbolic/internal";
import type { Subsystem } from "../model.js";
import { symbol, type Printed } from "./latex.js";

export interface Exact extends Printed {
  readonly operator: Operator;
}

/** size · body, where the size is a real scalar. */
export interface Scaled {
  readonly size: Scalar;
  readonly body: Exact;
}

export interface ExactSystem extends Subsystem {
  readonly algebra: System;
  /** Its operators by part; the lowering operator is under "". */
  readonly parts: ReadonlyMap<string, Exact>;
}

/** Whether an error is the algebra giving up, and no fault. */
export const gaveUp = (error: unknown): error is Error =>
  [LimitError, UnsupportedError, UndefinedError].some((kind) => error instanceof kind);

export const rootOf = (value: Scalar): Scalar => sqrt(Expression.of(value)).scalar("a root");
export const exponential = (operator: Operator): Operator => exp(Expression.of(operator)).operator("an exponential");

/** With the names of q and p, it is written in those. */
export function oscillator(system: Subsystem, name: string, [q, p]: readonly string[]): ExactSystem {
  const algebra: System =
    q && p ? { kind: "canonical", name: q, momentum: p, hbar: Scalar.one } : { kind: "boson", name };
  const [first, second] = [modeOperator(algebra, 1, 0), modeOperator(algebra, 0, 1)];
  const half = rootOf(Scalar.of(1, 2));
  const a = q ? first.plus(second.scale(Scalar.i)).scale(half) : second;
  const raising = `${name}^\\dagger`;
  const quadrature = (own: string | undefined, spelt: string, operator: Operator): Exact =>
    own ? { ...symbol(own, own), operator } : { latex: `\\frac{${spelt}}{\\sqrt{2}}`, binding: "product", operator };
  const parts = new Map<string, Exact>([
    ["", { ...symbol(name, raising), operator: a }],
    ["q", quadrature(q, `${name} + ${raising}`, a.plus(adjoint(a)).scale(half))],
    ["p", quadrature(p, `i(${raising} - ${name})`, adjoint(a).minus(a).scale(half.times(Scalar.i)))],
    ["n", { latex: `${raising} ${name}`, binding: "product", operator: adjoint(a).times(a) }],
  ]);
  return { ...system, algebra, parts };
}

export function spin(system: Subsystem, name: string): ExactSystem {
  const algebra: System = { kind: system.kind, name };
  const part = (axis: Axis, mirror: Axis = axis): Exact => ({
    ...symbol(componentToLatex(name, axis), componentToLatex(name, mirror)),
    operator: component(algebra, axis),
  });
  const parts = new Map([
    ["", part("-", "+")],
    ...(["x", "y", "z"] as const).map((axis) => [axis, part(axis)] as const),
  ]);
  return { ...system, algebra, parts };
}
