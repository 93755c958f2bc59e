// Bundles the private workspaces into the one published package. Its types come from declarations.mjs.
import { build } from "esbuild";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleWeb } from "./bundle-web.mjs";
import { exportKey, subpaths } from "./subpaths.mjs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
for (const name of Object.keys(subpaths)) {
  const entry = JSON.stringify({ types: `./dist/types/${name}.d.ts`, default: `./dist/${name}.js` });
  if (JSON.stringify(manifest.exports[exportKey(name)]) !== entry)
    throw new Error(`the exports of package.json must hold "${exportKey(name)}": ${entry}`);
}

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist").filter((own) => own !== "types"))
  rmSync(join("dist", name), { recursive: true });
const { metafile } = await build({
  entryPoints: {
    cli: "apps/cli/src/main.ts",
    // Beside the chunks, since one of them starts it.
    "chunks/worker": "apps/cli/src/parallel/worker.ts",
    ...subpaths,
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  // Shared chunks keep `instanceof` true across subpaths.
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // All of mathjs takes seconds to load, so the few parts in use are bundled. It stays a dependency for its types.
  external: Object.keys(manifest.dependencies).filter((name) => name !== "mathjs"),
  metafile: true,
  loader: { ".md": "text" },
  define: { QDERIVE_VERSION: JSON.stringify(manifest.version) },
});
chmodSync("dist/cli.js", 0o755);

function writeNotices({ inputs }, file) {
  const bundled = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...bundled].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^(licen[sc]e|notice)(\.|$)/i.test(name))
      .map(
        (name) =>
          `== ${folder.replace(/.*node_modules\//, "")}: ${name}\n\n${readFileSync(join(folder, name), "utf8")}`,
      ),
  );
  writeFileSync(file, notices.join("\n"));
}
writeNotices(metafile, "dist/THIRD-PARTY-NOTICES.txt");
writeNotices((await bundleWeb()).metafile, "dist/web/THIRD-PARTY-NOTICES.txt");
