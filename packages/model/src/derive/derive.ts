import { Context, context, UnsupportedError, within, workBudget } from "@qderive/symbolic/internal";
import type { Model } from "../model.js";
import { CollisionText } from "./collision.js";
import { StateEquations } from "./equations.js";
import { gaveUp } from "./exact.js";
import { writeMoments } from "./moment-lines.js";
import { Moments, type Closure } from "./moments.js";
import { dynamicsOf, effectiveOf } from "./ports.js";
import { writeQuadratic } from "./quadratic.js";
import { Sheet, type DerivedLine, type DerivedNote } from "./sheet.js";
import { Symbols } from "./symbols.js";

export interface DeriveOptions {
  /** Cuts the hierarchy of moments by setting the cumulants above this order to zero. */
  readonly order?: number;
}

/** The equations of a model. They carry no verdict until `checkDocument` has read `markdown`. */
export interface Derivation {
  /** A document in which each equation is a claim against the collision model. */
  readonly markdown: string;
  readonly lines: readonly DerivedLine[];
  readonly notes: readonly DerivedNote[];
  /** Whether the moment equations close: exactly, only on average, not at all, or by the cut. Null if there are none. */
  readonly closure: Closure | null;
}

const highestOrder = 8;
/** For a whole derivation. The work is that of about a minute. */
const limits = { terms: 200_000, work: 60_000_000 };

/** Runs exact algebra on a model, within limits. */
export function withAlgebra<Result>(model: Model, order: number | undefined, calculate: () => Result): Result {
  if (order !== undefined && !(Number.isInteger(order) && order >= 1 && order <= highestOrder))
    throw new RangeError(`the order must be a whole number from 1 to ${highestOrder}, but it is ${order}`);
  try {
    return within(new Context({ terms: limits.terms, spend: workBudget(limits.work) }), calculate);
  } catch (error) {
    if (!gaveUp(error)) throw error;
    return model.root.fail(`cannot be derived: ${error.message}`);
  }
}

function writeModel(sheet: Sheet, { systems, domains, coefficients, names }: Symbols): void {
  const scalars = (["positive", "real", "complex"] as const)
    .map((domain) => [domain, [...domains].flatMap(([latex, own]) => (own === domain ? latex : []))] as const)
    .filter(([, symbols]) => symbols.length > 0);
  const bounds = context.bounds.map(({ text }) => text);
  sheet.section("Model");
  sheet.declare(
    ...scalars.map(([domain, symbols]) => `${domain} ${symbols.join(", ")}`),
    ...bounds.map((text) => `assume ${text}`),
    ...systems.map(
      ({ algebra }) => `${algebra.kind} ${algebra.name}${algebra.kind === "canonical" ? `, ${algebra.momentum}` : ""}`,
    ),
    "ket \\psi",
    "state \\rho",
  );
  const kinds = scalars.map(([domain, symbols]) => `$${symbols.join(", ")}$ ${domain}`);
  if (kinds.length > 0) sheet.note(`For ${[...kinds, ...bounds.map((text) => `$${text}$`)].join("; ")}.`);
  for (const [name, latex] of names.renamed) sheet.note(`The name \`${name}\` is written $${latex}$.`);
  for (const [text, { latex }] of coefficients) sheet.note(`The coefficient $${latex}$ stands for \`${text}\`.`);
  for (const { algebra, parts } of systems)
    if (algebra.kind === "canonical")
      sheet.define(
        "Lowering operator",
        `${parts.get("")!.latex} := \\frac{${algebra.name} + i${algebra.momentum}}{\\sqrt{2}}`,
      );
}

/**
 * Derives a model's equations, with its parameters kept as symbols: the master equation, the records, the Kraus
 * operators, the stochastic and linear equations, those with feedback, and those of the observed moments.
 * Throws a `ModelError` that names the place and the cause.
 */
export function derive(model: Model, options: DeriveOptions = {}): Derivation {
  const { order } = options;
  return withAlgebra(model, order, () => {
    const symbols = new Symbols(model, true);
    const dynamics = dynamicsOf(symbols);
    // The observables may bring in symbols of their own.
    for (const [, given] of model.observe) symbols.of(given);
    const sheet = new Sheet();
    const collision = new CollisionText(dynamics, symbols.names);
    const equations = new StateEquations(sheet, dynamics, collision, symbols.names);
    sheet.explain("<!-- qderive derivation, format 1 -->");
    sheet.explain("# Equations of the model");
    writeModel(sheet, symbols);
    collision.writeOperators(sheet);
    collision.writeCollisions(sheet);
    equations.master();
    if (dynamics.currents.length + dynamics.counters.length > 0) equations.records();
    equations.krausOperators();
    equations.conditional();
    equations.feedback();
    const effective = effectiveOf(dynamics);
    const moments = new Moments(effective);
    let closure: Closure | undefined;
    try {
      closure = writeMoments(sheet, symbols, dynamics, moments, order);
    } catch (error) {
      if (!(error instanceof UnsupportedError)) throw error;
      sheet.note(`The moments have no equations: ${error.message}.`);
    }
    writeQuadratic(sheet, symbols, dynamics, effective, moments);
    return { markdown: sheet.markdown, lines: sheet.lines, notes: sheet.notes, closure: closure ?? null };
  });
}
