// A step as the claims that it stands for, with what it was read under.
import type { Readings, Relation } from "../claim/claim.js";
import { prepare } from "../claim/prepare.js";
import type { Meaning, Origin, Scope } from "../scope.js";
import type { Term } from "../terms/term.js";
import { isFlipped, linkToLatex, sidesOf, type Link } from "./links.js";
import { measuredReadings, withScalesDoubted } from "./measured.js";
import { writtenOrder } from "./written-order.js";

export interface Reading {
  readonly link: Link;
  readonly left: Term;
  readonly relation: Relation;
  readonly right: Term;
  readonly readings: Readings;
  /** The definitions written with = that it rests on. */
  readonly origins: readonly Origin[];
  /** Whether it only says again what a definition said. */
  readonly repeats: boolean;
  readonly scope: Scope;
}

/** Prepares a step, or a variant of it, in the scope where it stands. */
export type Read = (variant: Link) => Reading;

/** `known` keeps the meanings of sides that were read before. */
export function readLink(link: Link, scope: Scope, known?: Map<string, Meaning>): Reading {
  const [left, relation, right] = sidesOf(link, scope, known);
  const [first] = scope.trail;
  const written = measuredReadings(link, [left, relation, right], scope) ?? {
    ...prepare(left, relation, right, scope, writtenOrder(link, scope)),
    flipped: isFlipped(link),
  };
  const readings = withScalesDoubted(written, link, [left, right], scope);
  const repeats = left === right || first?.text === linkToLatex(link);
  return { link, left, relation, right, readings, origins: [...scope.trail], repeats, scope };
}
