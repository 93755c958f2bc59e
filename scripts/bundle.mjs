// Bundles the private workspaces into the one published package, and gathers their declarations.
import { build } from "esbuild";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const packages = readdirSync("packages").filter((name) => `./${name}` in manifest.exports);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    cli: "apps/cli/src/main.ts",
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
  external: Object.keys(manifest.dependencies),
  loader: { ".md": "text" },
  define: { QDERIVE_VERSION: JSON.stringify(manifest.version) },
});
chmodSync("dist/cli.js", 0o755);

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
