import { joinParts } from "../parallel/parts.js";
import { checkOut, deliverSeries, type ModelFlags } from "./models.js";

export function merge(files: readonly string[], flags: ModelFlags): void {
  checkOut(flags, files);
  const { study, series } = joinParts(files);
  deliverSeries(flags, series, true, study.sweep);
}
