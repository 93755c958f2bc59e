// A whole report as one page, which loads nothing and runs no script.
import type { CheckResult, Verdict } from "../results.js";
import { holds, type Item } from "../derivation.js";
import { summarise } from "../json.js";
import { summaryLine } from "../text.js";
import { equationHtml, escaped, prose } from "./equation.js";
import { equationStyle, reportStyle } from "./style.js";

export { equationHtml, escaped };

export interface PageOptions {
  readonly title: string;
  readonly introduction?: string;
  /** KaTeX's style sheet, with its fonts inside. */
  readonly katexStyle: string;
  /** For a derivation, in place of the result's own equations. */
  readonly items?: readonly Item[];
  readonly figures?: readonly { readonly svg: string; readonly caption: string }[];
}

const folded = (item: Item | undefined): boolean =>
  item !== undefined && "latex" in item && item.latex === null && holds(item.equation);

/** A run of equations that only the proofs need is folded away. */
export function itemsHtml(items: readonly Item[]): string {
  return items
    .map((item, at) => {
      if ("note" in item) return prose(item.note);
      const before =
        folded(item) && !folded(items[at - 1]) ? "<details><summary>From the collision model</summary>" : "";
      return (
        before + equationHtml(item.equation, item.latex) + (folded(item) && !folded(items[at + 1]) ? "</details>" : "")
      );
    })
    .join("\n");
}

export function sectionsOf(items: readonly Item[]): { name: string; items: Item[] }[] {
  const sections: { name: string; items: Item[] }[] = [];
  for (const item of items) {
    if (sections.at(-1)?.name !== item.section) sections.push({ name: item.section, items: [] });
    sections.at(-1)!.items.push(item);
  }
  return sections;
}

export function remarksHtml({ warnings, inferred }: CheckResult): string {
  const kinds = inferred.map(
    ({ directive, reason }) => `<li><code>${escaped(directive)}</code> ${escaped(reason)}</li>`,
  );
  return [
    ...warnings.map(
      ({ file, line, column, message }) => `<p>${escaped(`${file}:${line}:${column}: warning: ${message}`)}</p>`,
    ),
    kinds.length > 0
      ? `<details><summary>Inferred kinds (${kinds.length})</summary><ul>${kinds.join("")}</ul></details>`
      : "",
  ].join("");
}

export function toHtml(
  result: CheckResult,
  { title, introduction, katexStyle, items, figures = [] }: PageOptions,
): string {
  const sections = sectionsOf(
    items ?? result.equations.map((equation) => ({ section: equation.section ?? equation.file, equation })),
  );
  const counts = Object.entries(summarise(result.equations)).filter(([, count]) => count > 0) as [Verdict, number][];
  const filter = counts.map(
    ([verdict, count]) =>
      `<label class="${verdict}"><input type="checkbox" id="show-${verdict}" checked> ${verdict} (${count})</label>`,
  );
  // The filter is style alone: a section shows while it holds a verdict that is ticked.
  const rules = counts.map(
    ([verdict]) =>
      `body:has(#show-${verdict}:not(:checked)) article.${verdict} { display: none; }\n` +
      `body:has(#show-${verdict}:checked) section:has(article.${verdict}) { display: block; }`,
  );
  const contents = sections.map(({ name, items: own }, at) => {
    const refuted = own.filter((item) => "equation" in item && item.equation.verdict === "refuted").length;
    return `<li><a href="#section-${at + 1}">${escaped(name)}</a>${refuted ? ` <small class="refuted">✗ ${refuted}</small>` : ""}</li>`;
  });
  const drawn = figures.map(
    ({ svg, caption }) =>
      `<figure role="img" aria-label="${escaped(caption)}">${svg}<figcaption>${escaped(caption)}</figcaption></figure>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="qderive report, format 1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; font-src data:">
<title>${escaped(title)}</title>
<style>${katexStyle}${equationStyle}${reportStyle}
section:where(:has(article)) { display: none; }
${rules.join("\n")}</style>
</head>
<body>
<header><h1>${escaped(title)}</h1>${introduction ? prose(introduction) : ""}<p>${summaryLine(result.equations)}</p>${remarksHtml(result)}</header>
<nav aria-label="Filter and contents"><fieldset><legend>Show</legend>${filter.join("")}</fieldset>
<ol>${contents.join("")}${drawn.length > 0 ? '<li><a href="#figures">Figures</a></li>' : ""}</ol></nav>
<main>
${sections.map(({ name, items: own }, at) => `<section id="section-${at + 1}"><h2>${escaped(name)}</h2>\n${itemsHtml(own)}</section>`).join("\n")}
${drawn.length > 0 ? `<section id="figures"><h2>Figures</h2>${drawn.join("\n")}</section>` : ""}
</main>
</body>
</html>
`;
}
