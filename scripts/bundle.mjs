// Bundles the private workspaces into the one published package, and gathers their declarations.
import { build } from "esbuild";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundleWeb } from "./bundle-web.mjs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const packages = readdirSync("packages").filter((name) => `./${name}` in manifest.exports);

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    cli: "apps/cli/src/main.ts",
    vitest: "apps/cli/src/vitest.ts",
    // Beside the chunks, since one of them starts it.
    "chunks/worker": "apps/cli/src/parallel/worker.ts",
    ...Object.fromEntries(packages.map((name) => [name, `packages/${name}/src/index.ts`])),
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

for (const name of packages) {
  const from = join("packages", name, "dist");
  for (const file of readdirSync(from, { recursive: true }).filter((path) => path.endsWith(".d.ts"))) {
    const to = join("dist", "types", name, file);
    mkdirSync(dirname(to), { recursive: true });
    // Workspace names become relative paths, which also reach the declarations that are not exported.
    const up = "../".repeat(file.split(/[\\/]/).length);
    const relink = (_, workspace, entry = "index") => `"${up}${workspace}/${entry}.js"`;
    writeFileSync(to, readFileSync(join(from, file), "utf8").replace(/"@qderive\/(\w+)(?:\/(\w+))?"/g, relink));
  }
}
copyFileSync("apps/cli/dist/vitest.d.ts", "dist/types/vitest.d.ts");
