// The entry of a worker thread.
import type { TallyData } from "@qderive/numeric/internal";
import { modelAt, Point, type Study } from "./study.js";

export interface Task {
  readonly study: Study;
  readonly index: number;
  readonly first: number;
  readonly end: number;
}

// A pool serves one study, so the index tells whether the compiled point still serves.
let compiled: { readonly index: number; readonly point: Point } | undefined;

export default function work({ study, index, first, end }: Task): TallyData {
  if (compiled?.index !== index) compiled = { index, point: new Point(study, modelAt(study, index)) };
  return compiled.point.run(first, end);
}
