// The HTML report, with KaTeX's fonts read into it.
import type { CheckResult } from "@qderive/library";
import { toHtml, type PageOptions } from "@qderive/report/html";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { writeAtomically } from "./files.js";

function katexStyle(): string {
  const sheet = createRequire(import.meta.url).resolve("katex/dist/katex.min.css");
  return readFileSync(sheet, "utf8").replace(
    /src:url\((fonts\/[^)]*\.woff2)\)[^;}]*/g,
    (_, font: string) => `src:url(data:font/woff2;base64,${readFileSync(join(dirname(sheet), font), "base64")})`,
  );
}

export function writeReport(file: string, result: CheckResult, options: Omit<PageOptions, "katexStyle">): void {
  writeAtomically(file, toHtml(result, { ...options, katexStyle: katexStyle() }));
}
