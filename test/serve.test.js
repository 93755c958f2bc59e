import { request } from "node:http";
import { URL } from "node:url";
import { afterAll, expect, test } from "vitest";
import { qderive } from "./support/command.js";
import { serve } from "./support/server.js";

const { url, stop } = await serve();
const { hostname, port } = new URL(url);
afterAll(stop);

const ask = (path, options) =>
  new Promise((resolve, reject) =>
    request({ hostname, port, path, ...options }, (response) =>
      resolve([response.resume().statusCode, response.headers["content-type"]]),
    )
      .on("error", reject)
      .end(),
  );

test("it gives out the page on loopback", async () => {
  expect(hostname).toBe("127.0.0.1");
  expect(await ask("/?x=1")).toEqual([200, "text/html; charset=utf-8"]);
  expect(await ask("/worker.js")).toEqual([200, "text/javascript; charset=utf-8"]);
});

test.each(["/../cli.js", "/%2e%2e/cli.js", "/..\\cli.js", "/chunks", "/chunks/../../cli.js", "/%00", "/%"])(
  "%s is not found",
  async (path) => {
    expect((await ask(path))[0]).toBe(404);
  },
);

test("other methods, and other host names, are refused", async () => {
  expect((await ask("/", { method: "POST" }))[0]).toBe(405);
  expect((await ask("/", { headers: { host: "other.invalid" } }))[0]).toBe(403);
});

test("a port that is taken is named", () => {
  const { status, stderr } = qderive(["serve", "--port", port]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`port ${port}: it is taken`)]);
});
