import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";

/** Starts Debian's Chromium, or the one in CHROMIUM. A page fails its test if it logs an error or asks for anything outside `home`. */
export async function startBrowser(home) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  afterAll(() => browser.close());
  return async (url, viewport = { width: 1280, height: 800 }) => {
    const context = await browser.newContext({ viewport });
    const faults = [];
    context.on(
      "request",
      (request) => [home, "data:"].some((start) => request.url().startsWith(start)) || faults.push(request.url()),
    );
    const page = await context.newPage();
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export const narrow = { width: 360, height: 700 };
export const overflow = (page) => page.locator("html").evaluate((html) => html.scrollWidth - html.clientWidth);
