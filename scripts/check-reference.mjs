// Fails where docs/api shows what a reader cannot use. Run it after `npm run docs:api`.
import { readFileSync } from "node:fs";
import { subpaths } from "./subpaths.mjs";

for (const name of Object.keys(subpaths)) {
  const page = `docs/api/${name}.md`;
  const exported = await import(`../dist/${name}.js`);
  let heading = "";
  for (const [at, line] of readFileSync(page, "utf8").split("\n").entries()) {
    const report = (fault) => {
      console.error(`${page}:${at + 1}: ${heading} ${fault}`);
      process.exitCode = 1;
    };
    if (line.startsWith("### ")) heading = line.slice(4);
    if (line.includes("__namedParameters"))
      report("shows __namedParameters; name the parameter, and destructure it in the body");
    // An @internal constructor is stripped from the declarations, which leaves the implicit one in its place.
    const [, constructed] = /^new (\w+)\(\)/.exec(line) ?? [];
    if (exported[constructed]?.length > 0)
      report("shows a constructor without the arguments that it needs; make the constructor private");
  }
}
