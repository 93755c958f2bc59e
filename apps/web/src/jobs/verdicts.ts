import { checkDocument } from "@qderive/library";
import { derive } from "@qderive/model";
import { equationHtml, escaped, itemsHtml, remarksHtml, sectionsOf } from "@qderive/report/html";
import { itemsOf, summaryLine } from "@qderive/report/internal";
import type { Hint, Job, Update } from "../messages.js";
import { readModel } from "./sliders.js";

export function* check({ text }: Job): Generator<Update> {
  const result = checkDocument(text, { file: "input", normalForms: true });
  const { equations } = result;
  const hints = equations.flatMap(({ steps, line, column }, at): Hint[] => {
    const unread = steps.find(({ verdict }) => verdict === "unread");
    const within = [line, Math.max(line, (equations[at + 1]?.line ?? Infinity) - 1)] as const;
    return unread
      ? [
          {
            message: unread.reason ?? "",
            line: unread.place?.line ?? line,
            column: unread.place?.column ?? column,
            within,
          },
        ]
      : [];
  });
  yield {
    html: equations.map((equation) => equationHtml(equation)).join("") + remarksHtml(result),
    status: summaryLine(equations),
    hints,
  };
}

export function* equations({ text, set }: Job & { kind: "equations" }): Generator<Update> {
  const { model, sliders } = readModel(text, set);
  yield { sliders };
  const derivation = derive(model);
  const result = checkDocument(derivation.markdown, { file: "derivation", infer: false, repairs: false });
  const html = sectionsOf(itemsOf(derivation, result)).map(
    ({ name, items }) => `<h2>${escaped(name)}</h2>${itemsHtml(items)}`,
  );
  yield { html: html.join(""), status: summaryLine(result.equations), hints: [] };
}
