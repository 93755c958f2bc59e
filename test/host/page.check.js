import { afterAll, expect, test } from "vitest";
import { narrow, overflow, startBrowser } from "../support/browser.js";
import { serve } from "../support/server.js";

const { url, stop } = await serve();
afterAll(stop);
const open = await startBrowser(url);

const panel = (page) => page.locator("[role=tabpanel]:visible");
const editor = (page) => panel(page).locator("textarea");
const status = (page, text) => panel(page).locator(".bar [role=status]", { hasText: text }).waitFor();
const boson = "```qderive\nboson a\n```\n";

test("a derivation is typeset and judged as it is typed", async () => {
  const page = await open(url);
  await status(page, "1 proved");
  await editor(page).fill(`${boson}$$ [a, a^\\dagger a] = -a $$`);
  await status(page, "1 refuted");
  expect(await page.locator("article.refuted .formula .katex").count()).toBeGreaterThan(0);
  expect(await page.locator(".repair").textContent()).toContain("the sign");
});

test("a half-typed formula gets a located hint, and the last good result stays", async () => {
  const page = await open(url);
  await editor(page).fill(`${boson}$$ [a, a^\\dagger] = 1 $$`);
  await status(page, /^1 proved$/);
  for (let back = 0; back < 3; back++) await editor(page).press("ArrowLeft");
  await editor(page).pressSequentially(" + \\frac{");
  await status(page, "last good result");
  expect(await panel(page).locator(".hint").textContent()).toMatch(/Line 4, column \d+/);
  expect(await page.locator("article.proved").count()).toBe(1);
  await editor(page).pressSequentially("1}{2}");
  await status(page, "1 refuted");
  expect(await panel(page).locator(".hint").isVisible()).toBe(false);
});

test("long work leaves the page alive, and can be cancelled or overtaken", async () => {
  const page = await open(url);
  const slow = boson + Array.from({ length: 300 }, (_, n) => `$$ (a + a^\\dagger)^{${200 + n}} = a $$`).join("\n\n");
  await editor(page).fill(slow);
  await status(page, "Working");
  await page.keyboard.press("Escape");
  await status(page, "Cancelled");
  await page.getByRole("button", { name: "Run again" }).click();
  await status(page, "Working");
  await editor(page).fill("$$ 1 + 1 = 2 $$\n\n$$ 2 + 2 = 4 $$");
  await status(page, "2 proved");
});

test("the model view works by keyboard, and its link restores it", async () => {
  const page = await open(url);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await status(page, "1000 of 1000");
  const curves = (own) =>
    own.locator("#model svg path").evaluateAll((paths) => paths.map((path) => path.getAttribute("d")).join());
  const before = await curves(page);
  await page.getByRole("slider", { name: "Omega" }).press("End");
  await expect.poll(() => curves(page), { timeout: 120_000 }).not.toBe(before);
  await status(page, "1000 of 1000");
  await page.getByRole("button", { name: "Share link" }).press("Enter");
  await page.waitForURL(/#1\./);
  const other = await open(page.url());
  await status(other, "1000 of 1000");
  expect(await other.getByRole("slider", { name: "Omega" }).inputValue()).toBe("6");
  expect(await curves(other)).toBe(await curves(page));
});

test("a link of format 1 opens, and a damaged one says so", async () => {
  const page = await open(`${url}#1.eJyrVirLTC1XslJKzkhNzlbSUSpJrShRslJSUVEwVNBWMFSwVTBSUFFR0lEqTi1RsqqurQUAZEcNYQ`);
  await status(page, /^1 proved$/);
  expect(await editor(page).inputValue()).toBe("$$ 1 + 1 = 2 $$");
  await (await open(`${url}#1.eJyr`)).getByText("cut short").waitFor();
});

test("every example runs, on a narrow screen too", async () => {
  const page = await open(url, narrow);
  for (const [tab, done] of [
    ["Check a derivation", /proved/],
    ["Run a model", "1000 of 1000"],
  ]) {
    await page.getByRole("tab", { name: tab }).click();
    for (const name of await panel(page).locator("option").allTextContents()) {
      await panel(page).locator("select").selectOption(name);
      await panel(page).locator(".result[aria-busy=false]").waitFor();
      await status(page, done);
      expect([name, await panel(page).locator(".hint").isVisible(), await overflow(page)]).toEqual([name, false, 0]);
    }
  }
  await page.getByLabel("Equations").check();
  await status(page, /^\d+ proved, \d+ definitions$/);
});

test("a bad model keeps the last plot, and its names stay text", async () => {
  const page = await open(url);
  await page.getByRole("tab", { name: "Run a model" }).click();
  const model = 'systems: { s: qubit }\nobserve: { "<img src=x onerror=alert(1)>": s.z }\ntime: { stop: 1 }\n';
  await editor(page).fill(model);
  await status(page, "No channel has a detector");
  await editor(page).fill(`${model}hamiltonian: s.w`);
  await status(page, "last good result");
  expect(await panel(page).locator(".hint").textContent()).toMatch(/Line 4, column \d+: hamiltonian uses s.w/);
  expect([await page.locator("img").count(), await page.locator("#model svg").count()]).toEqual([0, 1]);
});
