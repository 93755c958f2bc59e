import assert from "node:assert/strict";
import { checkDocument, isFailure } from "qderive/checker";
import { citation, documents, slips, type PaperDocument } from "qderive/paper";

assert.match(citation, /Albarelli/);
const places = documents.map(({ section, file }) => `${section} ${file}`);
for (const place of [
  "II closed.md",
  "II continuum.md",
  "II lindblad.md",
  "III photodetection.md",
  "III homodyne.md",
  "III linear.md",
  "III inefficiency.md",
  "IV feedback.md",
  "V gaussian.md",
  "V control.md",
  "V opo.md",
  "A baths.md",
  "A driving.md",
])
  assert(places.includes(place), place);
const closed: PaperDocument | undefined = documents.find(({ file }) => file === "closed.md");
assert(closed);
const { equations } = checkDocument(closed.text, { file: closed.file, repairs: false });
assert(equations.length > 0 && !equations.some((equation) => isFailure(equation, { strict: true })));
assert(slips.some(({ number, text }) => number === "103" && text.length > 0));
