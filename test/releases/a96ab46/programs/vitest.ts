import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { matchers, type DerivationMatchers, type HoldOptions } from "qderive/vitest";

const options: HoldOptions = {
  strict: true,
  proved: 3,
  with: ["cavity.qderive"],
  declare: ["real x"],
  allow: ["."],
  seed: 2,
};
assert(matchers.toHold("cavity.tex", options).pass);
assert(matchers.toHold(pathToFileURL("notes.md")).pass);
assert(!matchers.toHold("notes.md", { proved: 99 }).pass);
assert(!matchers.toHold("unread.md", { proved: 0 }).pass);
assert(matchers.toHold("unread.md", { proved: 0, strict: false }).pass);
const { pass, message } = matchers.toHold("slip.md");
assert(!pass && message().includes("slip.md"));
export const use = (expectation: DerivationMatchers): void => expectation.toHold({ proved: 2 });
