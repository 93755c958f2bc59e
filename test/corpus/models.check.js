// Models that are not part of the project, and lie in a folder `shared` beside it.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { qderive, root } from "../support/command.js";

const folder = join(root, "..", "shared", "models");

test.skipIf(!existsSync(folder))("the Markdown of each model passes a strict check, with every result proved", () => {
  for (const name of readdirSync(folder).filter((own) => own.endsWith(".yaml")))
    for (const cut of [[], ["--order", "2"]]) {
      const input = qderive(["derive", join(folder, name), "--format", "markdown", ...cut]).stdout;
      const { status, json } = qderive(["check", "--strict", "--json", "-"], { input });
      const results = json.equations.filter(({ labels }) => labels.length > 0).map(({ verdict }) => verdict);
      expect([name, status, [...new Set(results)]]).toEqual([name, 0, ["proved"]]);
    }
});
