import { spawn } from "node:child_process";
import { once } from "node:events";
import { entry } from "./command.js";

/** Starts `qderive serve` on a free port. */
export async function serve() {
  const child = spawn(process.execPath, [entry, "serve", "--port", "0"]);
  const [line] = await once(child.stdout, "data");
  return { url: /http:\S+/.exec(line)[0], stop: () => child.kill() };
}
