#!/usr/bin/env node
// Arguments only. Each command loads its packages late, which keeps --help quick.
import { Command, CommanderError, Option } from "commander";
import { assignment, repeated, shard, sweep, wholeNumber } from "./arguments.js";
import { exitCodes, reportError } from "./exit.js";

declare const QDERIVE_VERSION: string;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

function withVerdictOptions(command: Command): Command {
  return command
    .option("-v, --verbose", "show every step, what it reduces to, and what it assumed")
    .option("--json", "write one JSON object to standard output")
    .option("--html <file>", "also write a report, as one self-contained page")
    .option("--strict", "also fail on undecided or unread equations, on warnings, and on a file without equations")
    .option("--seed <number>", "seed of the numeric judge", wholeNumber(0), 1);
}

function withDocumentOptions(command: Command): Command {
  return command
    .option("--with <file>", "read directives from a file; may be repeated", repeated)
    .option("--declare <directive>", "add one directive; may be repeated", repeated)
    .option("--allow <folder>", "let includes come from this folder too; may be repeated", repeated)
    .addOption(
      new Option("--as <format>", "the format, where the extension does not say").choices([
        "latex",
        "markdown",
        "notebook",
      ]),
    );
}

function withOutputOptions(command: Command): Command {
  return command
    .option("--json", "write one JSON object to standard output")
    .option("--out <file>", "also write the result, as .csv or .json");
}

function withModelOptions(command: Command): Command {
  return withOutputOptions(command)
    .argument("<model>", "a model in YAML or JSON")
    .option("--set <name=value>", "override a parameter; may be repeated", assignment);
}

const program = new Command("qderive")
  .description("Checks the operator derivations of continuously monitored quantum systems.")
  .version(QDERIVE_VERSION)
  .showSuggestionAfterError()
  .exitOverride()
  .addHelpText(
    "after",
    examples(
      "qderive paper",
      "qderive paper 95 --verbose",
      "qderive check thesis.tex",
      "qderive derive atom.yaml",
      "qderive serve",
    ),
  )
  .addHelpText(
    "after",
    "\nExit codes: 0 all is well, 1 something was refuted, 2 bad usage or input, 3 a fault in qderive.",
  );

withDocumentOptions(withVerdictOptions(program.command("check")))
  .description("check the equations in documents")
  .argument("<files...>", "LaTeX, Markdown or Jupyter documents, or - for standard input")
  .option("--all", "list every equation of a long document, not only those that need attention")
  .option("--inline", "also report the formulas in the running text of a LaTeX document")
  .option("--no-infer", "leave a symbol undeclared unless a directive declares it")
  .option("--no-repairs", "do not search for edits that mend a step")
  .addOption(new Option("--sarif", "write SARIF to standard output, for code review").conflicts("json"))
  .option("--watch", "check again whenever a file changes")
  .addHelpText(
    "after",
    examples(
      "qderive check thesis.tex",
      'qderive check notes.md --declare "boson a" --strict',
      "qderive check paper.tex --with paper.qderive --watch",
    ),
  )
  .action(async (files, options) => (await import("./commands/check.js")).check(files, options));

withDocumentOptions(program.command("init"))
  .description("write the guesses and justifications for a document as directives to edit")
  .argument("<file>", "a document, or - for standard input")
  .option("--out <file>", "write to a new file, not to standard output")
  .addHelpText("after", examples("qderive init paper.tex --out paper.qderive"))
  .action(async (file, options) => (await import("./commands/init.js")).init(file, options));

withVerdictOptions(program.command("paper"))
  .description("print the derivations of Albarelli and Genoni (2024), checked")
  .argument("[part]", "a section such as III, or an equation number such as 95")
  .option("--errata", "list the misprints, as Markdown")
  .addHelpText("after", examples("qderive paper", "qderive paper IV", "qderive paper 95 --verbose"))
  .action(async (part, options) => (await import("./commands/paper.js")).paper(part, options));

withVerdictOptions(program.command("derive"))
  .description("print the equations of a model, derived and checked")
  .argument("<model>", "a model in YAML or JSON")
  .option("--set <name=value>", "override a parameter; may be repeated", assignment)
  .option("--order <number>", "cut the moment equations: cumulants above this order are zero", wholeNumber(1, 8))
  .addOption(
    new Option("--format <name>", "what to print")
      .choices(["text", "latex", "json", "markdown", "qutip"])
      .default("text"),
  )
  .addHelpText(
    "after",
    examples(
      "qderive derive atom.yaml",
      "qderive derive kerr.yaml --order 2 --html kerr.html",
      "qderive derive atom.yaml --format qutip > atom.py",
    ),
  )
  .action(async (model, options) => (await import("./commands/derive.js")).derive(model, options));

const unsplittable = ["unconditional", "gaussian", "moments", "records"];

withModelOptions(program.command("simulate"))
  .description("average quantum trajectories, or solve the master equation")
  .option("--trajectories <number>", "how many to average (default: 100, or 1 with --records)", wholeNumber(1))
  .option("--seed <number>", "seed of the trajectories", wholeNumber(0), 1)
  .addOption(
    new Option("--unconditional", "solve the master equation instead").conflicts(["records", "linear", "method"]),
  )
  .addOption(
    new Option("--method <name>", "a fixed-step method").choices(["rouchon", "euler", "milstein", "collision"]),
  )
  .addOption(new Option("--gaussian", "follow the moments of a quadratic model").conflicts(["linear", "method"]))
  .addOption(
    new Option("--moments <order>", "integrate the moment equations, cut at this order")
      .argParser(wholeNumber(1, 8))
      .conflicts(["gaussian", "linear", "method", "records"]),
  )
  .addOption(new Option("--plot <file>", "also draw the result, as .svg").conflicts("shard"))
  .option("--linear", "draw ostensible records, and weight the trajectories")
  .option("--records <file>", "write the measurement record, as `filter` reads it")
  .addOption(
    new Option("--sweep <name=from:to:count>", "repeat for evenly spaced values of a parameter")
      .argParser(sweep)
      .conflicts("records"),
  )
  .option("--threads <number>", "how many (default: every core, for long work)", wholeNumber(1, 1024))
  .addOption(
    new Option("--shard <i/n>", "compute one part, for `merge`")
      .argParser(shard)
      .conflicts([...unsplittable, "engine", "shards", "parts"]),
  )
  .addOption(
    new Option("--engine <name>", "where to compute (default: local)")
      .choices(["local", "slurm"])
      .conflicts(unsplittable),
  )
  .addOption(
    new Option("--shards <number>", "compute in this many kept parts (default: 16)")
      .argParser(wholeNumber(1, 10000))
      .conflicts(unsplittable),
  )
  .addOption(
    new Option("--parts <folder>", "keep finished parts here, and resume from them (default: qderive-parts)").conflicts(
      unsplittable,
    ),
  )
  .option("--sbatch <option>", "an argument for sbatch, as in --sbatch=--time=30; may be repeated", repeated)
  .addHelpText(
    "after",
    examples(
      "qderive simulate atom.yaml --trajectories 1000 --out z.csv",
      "qderive simulate atom.yaml --unconditional --set Omega=3",
      "qderive simulate opo.yaml --sweep chi=0:0.45:10 --engine slurm --sbatch=--time=30",
    ),
  )
  .action(async (model, options) => (await import("./commands/simulate.js")).simulate(model, options));

withOutputOptions(program.command("merge"))
  .description("join the parts that `simulate --shard` wrote")
  .argument("<parts...>", "every part of one run, in any order")
  .addHelpText(
    "after",
    examples("qderive simulate atom.yaml --shard 1/2 --out part-1.json", "qderive merge part-*.json --out z.csv"),
  )
  .action(async (files, options) => (await import("./commands/merge.js")).merge(files, options));

program
  .command("slurm-task", { hidden: true })
  .argument("<study>")
  .action(async (study) => (await import("./parallel/slurm.js")).slurmTask(study));

withModelOptions(program.command("steady"))
  .description("print the observables of the steady state")
  .option("--gaussian", "solve for the moments of a quadratic model")
  .addHelpText("after", examples("qderive steady opo.yaml --set chi=0.3"))
  .action(async (model, options) => (await import("./commands/steady.js")).steady(model, options));

withModelOptions(program.command("filter"))
  .description("find the conditional state and the likelihood of a measured record")
  .argument("<record>", "a table with t, and dy or dN for each record")
  .option("--plot <file>", "also draw the result, as .svg")
  .option("--every-step", "report after every step, not at the model's sample times")
  .addHelpText("after", examples("qderive simulate atom.yaml --records run.csv", "qderive filter atom.yaml run.csv"))
  .action(async (model, record, options) => (await import("./commands/filter.js")).filter(model, record, options));

program
  .command("serve")
  .description("serve the web page on this computer")
  .option("--port <number>", "0 takes any free one", wholeNumber(0, 65535), 7410)
  .action(async (options) => (await import("./commands/serve.js")).serve(options));

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? exitCodes.ok : exitCodes.usage;
  else reportError(error);
}
