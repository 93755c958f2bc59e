import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { root } from "./support/command.js";

test('`import "qderive"` gives the checker of `qderive/checker`, and nothing else', () => {
  const program = `
    import * as all from "qderive";
    import { checkDocument } from "qderive/checker";
    const { verdict } = all.checkDocument("$$ 1 + 1 = 3 $$").equations[0];
    console.log(JSON.stringify([Object.keys(all), all.checkDocument === checkDocument, verdict]));`;
  const run = spawnSync(process.execPath, ["--input-type=module", "--eval", program], { cwd: root, encoding: "utf8" });
  expect(run.stderr).toBe("");
  expect(JSON.parse(run.stdout)).toEqual([["checkDocument"], true, "refuted"]);
});
