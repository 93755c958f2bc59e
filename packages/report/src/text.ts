import type { CheckResult, Equation } from "./results.js";
import { inferredLines } from "./inferred.js";
import { summarise } from "./json.js";
import { pad, paint, printable, truncate, widthOf, wrap, type TextStyle } from "./layout.js";
import { crosscheckText, formulaText, marks, stepDetails } from "./steps.js";

export interface TextOptions extends TextStyle {
  /** Also print the prose, every definition and step, what each proof reduces to, and what it used. */
  readonly verbose?: boolean;
  /** List every equation, however many there are. */
  readonly all?: boolean;
  /** List all that would fail a strict check. */
  readonly strict?: boolean;
  /** Name equations by number and title under their headings, as for a publication, and not by file and line. */
  readonly numbered?: boolean;
}

const SETTLED = ["proved", "definition", "given"];

/** Whether some of its steps follow from earlier ones, and none is left open. */
function isFollowed({ steps }: Equation): boolean {
  return (
    steps.some(({ follows }) => follows) && steps.every(({ follows, verdict }) => follows ?? SETTLED.includes(verdict))
  );
}

function needsAttention(equation: Equation): boolean {
  const { verdict, expected, warnings } = equation;
  return !(SETTLED.includes(verdict) || isFollowed(equation)) || expected !== null || warnings.length > 0;
}

/** What is shown even of a long document. */
function isUrgent({ verdict, expected, kind, steps, crosscheck }: Equation): boolean {
  const surprising = (verdict === "refuted") !== (expected === "refuted");
  return (
    surprising || kind === "directive" || steps.some(({ slip }) => slip) || (crosscheck?.agrees === false && !expected)
  );
}

/** Up to this many equations are all listed. */
const fewEquations = 20;

function chosen(equations: readonly Equation[], { all, verbose, numbered, strict }: TextOptions): readonly Equation[] {
  if (all || verbose || numbered || equations.length <= fewEquations) return equations;
  const open = equations.filter((equation) => needsAttention(equation) && !equation.expected);
  const listed = new Set(strict || open.length <= fewEquations / 2 ? open : []);
  return equations.filter((equation) => listed.has(equation) || isUrgent(equation));
}

/** A corrected twin carries the number of a misprint, with a prime. */
export function isCorrection({ labels }: Equation): boolean {
  return labels.some((label) => label.endsWith("'"));
}

export function numberOf({ labels }: Equation): string {
  return labels.length > 0 ? `(${labels.join(", ").replaceAll("'", "′")})` : "";
}

function headline(equation: Equation, full: boolean, options: TextOptions): string {
  const { width = 100, numbered } = options;
  const [mark, colour] = marks[isFollowed(equation) ? "proved" : equation.verdict];
  const place = printable(`${equation.file}:${equation.line}`);
  const name = printable(
    numbered
      ? `${pad(numberOf(equation), 5)} ${equation.title ?? ""}`
      : [
          (isFollowed(equation) ? "follows" : equation.verdict) +
            (equation.steps.some(({ slip }) => slip) ? ", a likely slip" : ""),
          numberOf(equation),
          equation.title ?? "",
        ]
          .filter(Boolean)
          .join(" "),
  );
  const location = numbered ? "" : `${place}:${equation.column}: `;
  const start = `${location}${paint(mark, colour, options)} `;
  if (full) {
    const note = numbered
      ? place
      : equation.expected
        ? equation.verdict === "refuted"
          ? "as expected"
          : "a refutation was expected"
        : "";
    const left = numbered ? truncate(name, width - 3 - widthOf(note)) : name;
    return (
      start +
      paint(left, "bold", options) +
      (note &&
        " ".repeat(numbered ? Math.max(1, width - 2 - widthOf(left) - widthOf(note)) : 2) + paint(note, "dim", options))
    );
  }
  const column = numbered ? Math.min(44, width - 2) : widthOf(name) + 1;
  const room = width - 3 - column - widthOf(location);
  const formula = room < 16 ? "" : ` ${truncate(printable(formulaText(equation)), room)}`;
  return (start + pad(numbered ? truncate(name, formula ? column : width - 2) : name, column) + formula).trimEnd();
}

function crosscheckLines({ crosscheck }: Equation, style: TextStyle): string[] {
  if (!crosscheck) return [];
  return wrap(crosscheckText(crosscheck), 8, style.width ?? 100).map((line) =>
    paint(line, crosscheck.agrees ? "dim" : "red", style),
  );
}

function followsLines({ steps }: Equation, options: TextOptions): string[] {
  const reasons = steps.flatMap(({ follows, reason }) => (follows && reason ? [reason] : []));
  return reasons.flatMap((reason) => wrap(reason, 4, options.width ?? 100).map((line) => paint(line, "dim", options)));
}

function equationLines(equation: Equation, options: TextOptions): string[] {
  const { width = 100, verbose = false, numbered } = options;
  const full = verbose || needsAttention(equation) || (numbered === true && isCorrection(equation));
  if (!full)
    return numbered && equation.labels.length === 0
      ? []
      : [headline(equation, false, options), ...followsLines(equation, options), ...crosscheckLines(equation, options)];
  const prose = (equation.prose ?? "")
    .replace(/\*\*.*?\*\*\s*/g, "")
    .split(/\n\s*\n/)
    .filter((paragraph) => paragraph.trim());
  const explanation = verbose ? prose : numbered && equation.expected ? prose.slice(-1) : [];
  const steps = equation.steps.filter(
    (step) => verbose || isCorrection(equation) || !SETTLED.includes(step.verdict) || equation.verdict === step.verdict,
  );
  return [
    ...(verbose ? [""] : []),
    headline(equation, true, options),
    ...explanation.flatMap((paragraph) =>
      wrap(paragraph, 4, width).map((line) => paint(line.replace(/^ {6}/, "    "), "dim", options)),
    ),
    ...steps.flatMap((step) => stepDetails(step, verbose, options)),
    ...crosscheckLines(equation, options),
    ...equation.warnings.flatMap((warning) =>
      wrap(`warning: ${warning}`, 4, width).map((line) => paint(line, "yellow", options)),
    ),
  ];
}

export function summaryLine(equations: readonly Equation[], style: TextStyle = {}): string {
  const expected = equations.filter(({ verdict, expected: wanted }) => verdict === "refuted" && wanted).length;
  const missed = equations.filter(({ verdict, expected: wanted }) => verdict !== "refuted" && wanted).length;
  const parts = Object.entries(summarise(equations))
    .filter(([, count]) => count > 0)
    .map(([verdict, count]) => {
      const text = `${count} ${verdict}${verdict === "definition" && count > 1 ? "s" : ""}`;
      const note =
        verdict !== "refuted" || expected === 0
          ? ""
          : expected === count
            ? " as expected"
            : ` (${expected} as expected)`;
      return paint(text + note, marks[verdict as Equation["verdict"]][1], style);
    });
  const steps = equations.flatMap((equation) => equation.steps);
  const proved = steps.filter(({ verdict }) => verdict === "proved").length;
  const slips = steps.filter(({ slip }) => slip).length;
  const inside = equations.some(
    ({ verdict, steps: own }) => /undecided|unread/.test(verdict) && own.some((step) => step.verdict === "proved"),
  );
  const followed = equations.filter(isFollowed).length;
  if (followed > 0)
    parts.push(paint(`${followed} of them follow${followed > 1 ? "" : "s"} from earlier ones`, "green", style));
  if (slips > 0) parts.push(paint(`${slips} likely slip${slips > 1 ? "s" : ""}`, "yellow", style));
  if (inside) parts.push(`${proved} step${proved > 1 ? "s" : ""} proved in all`);
  return (
    [...parts, ...(missed ? [paint(`${missed} not refuted although expected`, "red", style)] : [])].join(", ") ||
    "no equations found"
  );
}

/** What needs attention in full, and a count of the rest. A short document gets a line for each equation. */
export function toText(result: CheckResult, options: TextOptions = {}): string {
  const { equations, warnings } = result;
  const shown = chosen(equations, options);
  const lines = shown.flatMap((equation, at) => {
    const heading =
      options.numbered && equation.section && equation.section !== shown[at - 1]?.section
        ? ["", paint(printable(equation.section), "bold", options)]
        : [];
    return [...heading, ...equationLines(equation, options)];
  });
  const notices = warnings.map(({ file, line, column, message }) =>
    paint(printable(`${file}:${line}:${column}: warning: ${message}`), "yellow", options),
  );
  const more = shown.length < equations.length ? [paint("--all lists every equation.", "dim", options)] : [];
  const parts = [
    [...lines, ...notices],
    inferredLines(result, Boolean(options.all || options.verbose), options),
    [summaryLine(equations, options), ...more],
  ];
  return `${parts
    .filter((part) => part.length > 0)
    .map((part) => part.join("\n"))
    .join("\n\n")
    .trimStart()}\n`;
}
