import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { narrow, overflow, startBrowser } from "../support/browser.js";
import { qderive, scratchFolder } from "../support/command.js";
import { models } from "../support/models.js";

const { folder, write } = scratchFolder();
const open = await startBrowser(pathToFileURL(folder).href);

function report(...args) {
  const file = join(folder, `${args[0]}.html`);
  qderive([...args, "--html", file]);
  return pathToFileURL(file).href;
}

test("the paper's report is typeset, filters, unfolds, and has its figures", async () => {
  const page = await open(report("paper"));
  expect(await page.locator(".formula > code").allTextContents()).toEqual([]);
  expect(await page.locator("figure svg").count()).toBe(3);
  expect(await page.evaluate("document.fonts.load('1em KaTeX_Main').then((found) => found.length)")).toBeGreaterThan(0);
  for (const verdict of ["proved", "definition"]) await page.getByLabel(verdict).uncheck();
  expect(await page.locator("article:visible").count()).toBe(await page.locator("article.refuted").count());
  const misprint = page.locator("article.refuted", { hasText: "(95)" });
  const [residual, repair] = await Promise.all(
    [".residual", ".repair"].map((part) => misprint.locator(part).boundingBox()),
  );
  expect([repair.y, repair.x > residual.x]).toEqual([residual.y, true]);
  expect(await misprint.locator("ol").isVisible()).toBe(false);
  await misprint.locator("summary").press("Enter");
  expect(await misprint.locator("ol").isVisible()).toBe(true);
  await page.getByRole("link", { name: "Figures" }).click();
  expect(page.url()).toMatch(/#figures$/);
  await page.setViewportSize(narrow);
  expect(await overflow(page)).toBe(0);
});

test("a document's text stays text", async () => {
  const attack = "<img src=x onerror=alert(1)><script>alert(2)</script>";
  const file = write(
    "notes.md",
    `# ${attack}\n\n**${attack}** ${attack} $\\href{javascript:alert(3)}{x}$\n\n$$ 1 + 1 = 2 \\tag{${attack}} $$\n\n$$ \\text{${attack}} = ( $$\n`,
  );
  const page = await open(report("check", file));
  expect(await page.locator("img, script, main a").count()).toBe(0);
  expect(await page.locator("h2").textContent()).toBe(attack);
  expect(await page.locator("article").count()).toBe(2);
});

test("a derivation folds its collision model away", async () => {
  const page = await open(report("derive", write("model.yaml", models["an atom in a cavity, with two detectors"])));
  expect(await page.locator(".formula > code").allTextContents()).toEqual([]);
  const before = await page.locator("article:visible").count();
  await page.getByText("From the collision model").first().click();
  expect(await page.locator("article:visible").count()).toBeGreaterThan(before);
});
