#!/usr/bin/env bash
# Installs the package elsewhere, from a tarball and from a git URL, and uses it as another project would.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)
for source in "$work"/qderive-*.tgz "git+file://$root"; do
  project=$(mktemp -d -p "$work")
  cd "$project"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent "$source"
  npx --no-install qderive paper --strict | tail -n 1
  cat >use.ts <<'TS'
import { checkDocument } from "qderive";
import { collide, declare, homodyne, toLatex } from "qderive/symbolic";

const { c, rho } = declare({ c: "operator", rho: "state" });
const drift: string = toLatex(collide({ coupling: c }).measure(homodyne()).normalise(rho).drift);
// @ts-expect-error The types are real: this is no kind of symbol.
export const wrong = () => declare({ c: "banana" });
if (drift !== "\\mathcal{D}[c]\\rho" || checkDocument("$$ 1 + 1 = 2 $$").equations[0]?.verdict !== "proved") throw new Error(drift);
TS
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
  node use.js
  node -p 'Object.keys(require("qderive/package.json").exports).filter((path) => path !== "./package.json")
    .map((path) => `export * as ${path.slice(2) || "index"} from "qderive${path.slice(1)}";`).join("\n")' >subpaths.ts
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 subpaths.ts
  node subpaths.js
  cp "$root/examples/own-project/index.js" .
  node index.js | tail -n 1
  npx --no-install qderive derive "$root/examples/cat.yaml" --strict --html cat.html | tail -n 1
  npx --no-install qderive simulate "$root/examples/cat.yaml" --plot cat.svg | tail -n 1
  test -s node_modules/qderive/dist/web/index.html
done
echo "Both installs work."
