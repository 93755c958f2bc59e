// The warnings about a document as a whole.
import type { DocumentWarning } from "@qderive/syntax/internal";
import { inWords, type Wording } from "./table.js";

const wording: Wording<DocumentWarning> = {
  "missing-file": ({ name }) => `${name} was not found, and is left out`,
  "excluded-file": ({ name }) => `${name} is not listed in \\includeonly, and is left out`,
  "refused-file": ({ name, cause }) => `${name} is left out: ${cause}`,
  "unfollowed-file": ({ command, name }) =>
    `${command} names the file ${name}, which is left out; ${command.startsWith("\\") ? `define ${command} with \\input, or ` : ""}check that file too`,
  "mathematics-in-code": ({ info }) =>
    `${info ? `the block ${info} is not known` : "text indented by four blanks is code"}, so its mathematics is left out`,
  "missing-tag": ({ name, tag }) => `${name} has no part between %<*${tag}> and %</${tag}>`,
  "undecided-condition": ({ command }) => `the condition of ${command} cannot be evaluated, and is taken to be false`,
  unclosed: ({ opener, closer }) => `${opener} is never closed by ${closer}, so the rest of the file is left out`,
  "unknown-environment": ({ name }) =>
    `the environment ${name} is unknown, and its mathematics is left out; define it with \\newenvironment`,
  "unknown-display": ({ command }) =>
    `the command ${command} is unknown, and the mathematics after it is left out; its style file may be missing`,
  unreadable: ({ message }) => message,
};

export function warningText(warning: DocumentWarning): string {
  return inWords(wording, warning);
}
