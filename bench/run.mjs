// Times what the docs give figures for. No test asserts a time. Arguments choose among: peers, commands, documents, memory, derivations, growth.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join } from "node:path";
import { best, chain, compared, filterStep, perTrajectory } from "./workloads.mjs";

const units = [
  [1, "s"],
  [1e-3, "ms"],
  [1e-6, "µs"],
  [1e-9, "ns"],
];
function time(seconds) {
  const [size, name] = units.find(([least]) => seconds >= least) ?? units.at(-1);
  return `${Number((seconds / size).toPrecision(3))} ${name}`;
}
const print = (name, ...cells) => console.log(name.padEnd(44) + cells.map((cell) => cell.padStart(11)).join(""));

function peers() {
  const runs = [process.env.PYTHON ?? "python3", "/usr/bin/python3"];
  let peer;
  for (const python of runs) {
    const { status, stdout } = peer ? {} : spawnSync(python, ["bench/peers.py"], { encoding: "utf8" });
    if (status === 0) peer = JSON.parse(stdout.trim().split("\n").at(-1));
  }
  print(peer?.versions ?? "QuTiP, SymPy or SciPy is not installed", "qderive", "peer", "ratio");
  for (const [name, measure] of Object.entries(compared)) {
    const own = measure();
    print(name, time(own), ...(peer ? [time(peer.seconds[name]), `${(peer.seconds[name] / own).toFixed(1)}×`] : []));
  }
  print("filter step, qubit", time(filterStep()));
  for (const efficiency of [1, 0.5])
    print(
      `8 qubits, 4 currents, η = ${efficiency}, per step`,
      time(
        perTrajectory(chain(8, 4, efficiency), 2, efficiency < 1 ? { times: [0, 0.02] } : {}, 1) /
          (efficiency < 1 ? 20 : 1000),
      ),
    );
}

const peakMemory = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
function command(name, args, input, repeats = 3, expected = 0) {
  let kilobytes;
  const seconds = best(() => {
    const { status, stderr } = spawnSync(process.execPath, ["--import", peakMemory, "dist/cli.js", ...args], {
      input,
      encoding: "utf8",
    });
    if (status !== expected) throw new Error(stderr);
    kilobytes = Number(stderr.trim().split("\n").at(-1));
  }, repeats);
  print(name, time(seconds), `${Math.round(kilobytes / 1024)} MB`);
}

function simulate(name, { levels = 50, step = 0.001, trajectories = 20, threads = 1 }) {
  // The same number of steps for more levels, but short enough to stay stable.
  const shrink = Math.min(1, (50 / levels) ** 3);
  const model = {
    systems: { a: { boson: levels } },
    hamiltonian: "0.1 a.n + 0.025 dag(a)^2 * a^2 + 2 (a + dag(a))",
    channels: [{ operator: "sqrt(1.2) * a", detect: "homodyne" }, { operator: "sqrt(0.2) * dag(a)" }],
    initial: { a: 0 },
    observe: { n: "a.n" },
    time: {
      stop: 10 * shrink,
      samples: 10,
      step: step * shrink,
    },
  };
  command(
    name,
    ["simulate", "-", "--trajectories", `${trajectories}`, "--threads", `${threads}`],
    JSON.stringify(model),
    2,
  );
}

function commands() {
  for (const args of [["--help"], ["paper"]]) command(`qderive ${args.join(" ")}`, args);
}

/** The files with an ending in a folder beside the checkout, where that folder exists. */
function beside(folder, ending) {
  const path = join("..", "shared", folder);
  const names = existsSync(path) ? readdirSync(path, { recursive: true }) : [];
  return names
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => join(path, name));
}

function documents() {
  for (const file of [...beside("paper", ".tex"), ...beside("corpus", ".tex")])
    if (/^\\documentclass(?![^}]*standalone)/m.test(readFileSync(file, "utf8")))
      command(`check ${basename(file)}`, ["check", file], undefined, 1);
  for (const count of [1000, 10_000]) {
    const claim = (n) => String.raw`\[ [\hat a, (\hat a^\dagger + ${n})^2] = 2\hat a^\dagger + ${2 * n} \]`;
    const text = Array.from({ length: count }, (_, n) => claim(n + 1)).join("\nSo,\n");
    command(
      `check, ${count} equations`,
      ["check", "-", "--as", "latex"],
      `$[\\hat a, \\hat a^\\dagger] = 1$\n${text}`,
      1,
    );
  }
  const refused = {
    "macros that call themselves": String.raw`\def\a{\a\a}` + String.raw`\[\a\]`.repeat(1000),
    "macros that make displays": String.raw`\def\a{\[x=y\]\a}` + String.raw`\a`.repeat(1000),
    "5 MB of open arguments": String.raw`\def\f#1{}` + String.raw`\f{`.repeat(1_600_000),
    "too many formulas": "$x$ ".repeat(250_000),
  };
  for (const [name, text] of Object.entries(refused))
    command(`check refuses ${name}`, ["check", "-", "--as", "latex"], text, 3, 2);
}

/** The heap after each of a thousand checks of ever new symbols, as under --watch. */
function memory() {
  const program = String.raw`
    import { checkDocument } from "./dist/checker.js";
    for (let n = 1; n <= 1000; n++) {
      const [x, A] = ["x_{" + n + "}", "A_{" + n + "}"];
      const text = "$$ \\frac{e^{" + x + "}}{" + x + " - " + n + "}[" + A + ", B] = " + A + "B $$";
      checkDocument(text, { directives: "real " + x + "\noperator B, " + A });
      if (n % 250 === 0) gc(), console.log(n, process.memoryUsage().heapUsed);
    }`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", program], {
    encoding: "utf8",
  });
  if (stderr) throw new Error(stderr);
  for (const [count, bytes] of stdout
    .trim()
    .split("\n")
    .map((line) => line.split(" ")))
    print(`heap after ${count} checks`, `${(bytes / 2 ** 20).toFixed(1)} MB`);
}

function derivations() {
  for (const file of beside("models", ".yaml"))
    for (const cut of [[], ["--order", "2"]])
      command(`derive ${[basename(file), ...cut].join(" ")}`, ["derive", file, "--strict", ...cut]);
}

function growth() {
  simulate("kerr-homodyne, 20 trajectories", {});
  simulate("  10 × the steps", { step: 0.0001 });
  simulate("  10 × the trajectories", { trajectories: 200 });
  simulate("  the same on 2 threads", { trajectories: 200, threads: 2 });
  simulate("  10 × the levels, 2 trajectories", { levels: 500, trajectories: 2 });
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const [name, part] of Object.entries({ peers, commands, documents, memory, derivations, growth }))
  if (process.argv.length < 3 || process.argv.includes(name)) part();
