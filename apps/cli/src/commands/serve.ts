// Gives out the web page on loopback. Its files are read once into a table, so no request ever names a path on disk.
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "../exit.js";

const loopback = "127.0.0.1";
const types: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".woff2": "font/woff2",
};

export async function serve({ port }: { port: number }): Promise<void> {
  // This file is bundled into dist/chunks.
  const folder = fileURLToPath(new URL("../web", import.meta.url));
  const names = (readdirSync(folder, { recursive: true }) as string[]).filter((name) => extname(name) in types);
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, "/")}`, readFileSync(join(folder, name))]));
  const server = createServer(({ method, url = "", headers }, response) => {
    const path = url.replace(/\?.*/, "").replace(/^\/$/, "/index.html");
    const file = files.get(path);
    // Another site may point its own name at loopback.
    const local = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? "");
    const status = !local ? 403 : method !== "GET" && method !== "HEAD" ? 405 : file ? 200 : 404;
    response.writeHead(status, {
      "Content-Type": types[status === 200 ? extname(path) : ".txt"],
      "X-Content-Type-Options": "nosniff",
      "Cache-Control": "no-cache",
    });
    response.end(status === 200 ? file : `${response.statusMessage}\n`);
  });
  await new Promise<void>((listening, failed) => {
    server.once("error", ({ code, message }: NodeJS.ErrnoException) =>
      failed(
        new UsageError(
          `cannot use port ${port}: ${code === "EADDRINUSE" ? "it is taken" : message}; choose another with --port`,
        ),
      ),
    );
    server.listen(port, loopback, listening);
  });
  console.log(`Open http://${loopback}:${(server.address() as AddressInfo).port}/ in a browser. Press Ctrl-C to stop.`);
}
