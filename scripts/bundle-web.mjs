// Bundles the web page into dist/web, which any static host can serve.
import { build } from "esbuild";
import { readFileSync } from "node:fs";

/** Every browser that runs the page reads WOFF2, so KaTeX's other font files are left out. */
const onlyWoff2 = {
  name: "only-woff2",
  setup: ({ onLoad }) =>
    onLoad({ filter: /katex\.min\.css$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/,url\([^)]*\.(woff|ttf)\) format\("\w+"\)/g, ""),
      loader: "css",
    })),
};

export function bundleWeb() {
  return build({
    entryPoints: ["main.ts", "worker.ts", "style.css", "index.html"].map((file) => `apps/web/src/${file}`),
    outdir: "dist/web",
    assetNames: "fonts/[name]",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    loader: { ".html": "copy", ".yaml": "text", ".woff2": "file" },
    plugins: [onlyWoff2],
  });
}
