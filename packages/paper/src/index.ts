// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an ambient module cannot be imported
/// <reference path="./markdown.d.ts" />
import closed from "../documents/closed.md";
import continuum from "../documents/continuum.md";
import gaussian from "../documents/gaussian.md";
import control from "../documents/control.md";
import opo from "../documents/opo.md";
import baths from "../documents/baths.md";
import driving from "../documents/driving.md";
import feedback from "../documents/feedback.md";
import homodyne from "../documents/homodyne.md";
import inefficiency from "../documents/inefficiency.md";
import lindblad from "../documents/lindblad.md";
import linear from "../documents/linear.md";
import photodetection from "../documents/photodetection.md";
import { faults } from "./faults.js";

export const citation =
  "F. Albarelli and M. G. Genoni, A pedagogical introduction to continuously monitored quantum systems and measurement-based feedback, Phys. Lett. A 494, 129260 (2024), arXiv:2312.13214";

/** One derivation, as Markdown that `checkDocument` takes. Its `\tag`s are the paper's equation numbers. */
export interface PaperDocument {
  readonly file: string;
  /** The paper's section: a Roman numeral, or A for the appendix. */
  readonly section: string;
  readonly text: string;
}

export const documents: readonly PaperDocument[] = [
  { file: "closed.md", section: "II", text: closed },
  { file: "continuum.md", section: "II", text: continuum },
  { file: "lindblad.md", section: "II", text: lindblad },
  { file: "photodetection.md", section: "III", text: photodetection },
  { file: "homodyne.md", section: "III", text: homodyne },
  { file: "linear.md", section: "III", text: linear },
  { file: "inefficiency.md", section: "III", text: inefficiency },
  { file: "feedback.md", section: "IV", text: feedback },
  { file: "gaussian.md", section: "V", text: gaussian },
  { file: "control.md", section: "V", text: control },
  { file: "opo.md", section: "V", text: opo },
  { file: "baths.md", section: "A", text: baths },
  { file: "driving.md", section: "A", text: driving },
];

/** Slips of the source that leave no formula to judge, and so are transcribed mended. */
export const slips: readonly { readonly number: string; readonly text: string }[] = faults
  .filter(({ mended }) => mended)
  .flatMap(({ places, note }) => places.map((number) => ({ number, text: note })));
