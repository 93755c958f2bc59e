// Times what the docs give figures for. No test asserts a time.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";

function seconds(args) {
  const times = Array.from({ length: 3 }, () => {
    const start = performance.now();
    spawnSync(process.execPath, ["dist/cli.js", ...args], { stdio: "ignore" });
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; wall time, best of three`);
for (const args of [["--help"], ["paper"]])
  console.log(`qderive ${args.join(" ")}`.padEnd(24), `${seconds(args).toFixed(2)} s`);
