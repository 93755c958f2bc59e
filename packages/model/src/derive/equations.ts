// The equations for the state. Each is assembled port by port, and claimed against the collision model.
import { Scalar, type Signed } from "@qderive/symbolic/internal";
import type { CollisionText } from "./collision.js";
import { asFactor, mean, minus, plus, times, total, weighted } from "./latex.js";
import type { Names } from "./names.js";
import { whenPerfect, type Dynamics, type Port } from "./ports.js";
import type { Sheet } from "./sheet.js";
import * as terms from "./terms.js";

const normalised = (state: string): string => `\\frac{${state}}{\\mathrm{Tr}[${state}]}`;

export class StateEquations {
  private readonly H: Signed[];
  private readonly letters: Readonly<Record<"M" | "R" | "U" | "K", string>>;

  constructor(
    private readonly sheet: Sheet,
    private readonly dynamics: Dynamics,
    private readonly collision: CollisionText,
    names: Names,
  ) {
    this.H = collision.H ? plus(collision.H) : [];
    const [M, R, U, K] = ["M", "R", "U", "K"].map((letter) => names.added(letter));
    this.letters = { M: M!, R: R!, U: U!, K: K! };
  }

  private get jumps(): Port[] {
    return [...this.dynamics.counters, ...this.dynamics.lost];
  }

  /** The Kraus operator for a photon in a port, or for none. */
  private kraus(port?: Port): string {
    return `${this.letters.M}_{${port ? this.jumps.indexOf(port) + 1 : 0}}`;
  }

  private after(port?: Port): string {
    return `${this.kraus(port)}\\rho ${this.kraus(port)}^\\dagger`;
  }

  /** One value if no counter clicks, and one for each that may. */
  private byOutcome(quiet: string, click: (port: Port) => string): string {
    const { counters } = this.dynamics;
    if (counters.length === 0) return quiet;
    const none = `(${total(plus("1"), ...counters.map(({ index }) => minus(`dN${index}`)))})\\,${quiet}`;
    return total(plus(none), ...counters.map((port) => plus(`dN${port.index}\\,${click(port)}`)));
  }

  master(): void {
    const { currents, counters, lost } = this.dynamics;
    this.sheet.section("Master equation");
    this.sheet.scaffold(`\\rho(t+dt) := ${this.collision.unwatched}`);
    const ports = [...currents, ...counters, ...lost].map(terms.unturned);
    const rate = total(terms.commutator(this.H, "\\rho"), terms.dissipators(ports, "\\rho"));
    const fed = [...currents, ...counters].some(({ feedback }) => feedback);
    this.sheet.claim(`Lindblad equation${fed ? ", without feedback" : ""}`, `\\frac{d\\rho}{dt} = ${rate}`);
  }

  records(): void {
    const { sheet, collision } = this;
    sheet.section("Records");
    for (const port of this.dynamics.currents) {
      const noise = `dw${port.index}`;
      const record = total(times(weighted(port.size, mean(terms.quadratureOf(port))), "dt"), plus(noise));
      sheet.declare(`wiener ${noise}`);
      sheet.claim("Current", `dy${port.index} := ${record}`, ` = \\sqrt{dt}\\,${collision.signal(port)} + ${noise}`);
    }
    for (const port of this.dynamics.counters) {
      const rate = weighted(terms.rate(port), mean(terms.numberOf(port)));
      sheet.declare(`poisson dN${port.index} rate ${total(rate)}`);
      sheet.claim(
        "Clicks",
        `\\mathbb{E}[dN${port.index}] = ${total(times(rate, "dt"))}`,
        ` = ${collision.signal(port)}`,
      );
    }
  }

  krausOperators(): void {
    const { sheet, collision } = this;
    const { currents, counters, lost } = this.dynamics;
    sheet.section("Kraus operators");
    const decay = [...currents, ...counters, ...lost].map(terms.unturned);
    const drift = [
      ...this.H.flatMap(({ text }) => minus(`i${text}`)),
      ...terms.gathered(decay.map((port) => [terms.rate(port).times(terms.half).negate(), terms.numberOf(port)])),
    ];
    const read = currents.map(({ size, body, index }) => times(weighted(size, asFactor(body)), `dy${index}`));
    const title = this.jumps.length > 0 ? "No photon counted or lost" : "One step";
    sheet.claim(
      title,
      `${this.kraus()} := ${total(plus("1"), times(drift, "dt"), ...read)}`,
      ` = ${collision.silence}`,
    );
    for (const port of this.jumps)
      sheet.claim(
        port.role === "lost" ? "A photon lost" : "A photon counted",
        `${this.kraus(port)} := ${total(times(weighted(port.size, asFactor(port.body)), "\\sqrt{dt}"))}`,
        ` = ${collision.click(port)}`,
      );
  }

  private pureState(fed: boolean): void {
    const perfect = whenPerfect(this.dynamics);
    if (!perfect) return;
    const { K, U } = this.letters;
    // The size of a click may be negative, which would change the sign of the ket.
    const step = this.byOutcome(
      this.kraus(),
      (port) => `\\frac{${this.kraus(port)}}{${total(weighted(port.size, "\\sqrt{dt}"))}}`,
    );
    this.sheet.scaffold(
      `${K} := \\left.\\left(${fed ? `${U}\\left(${step}\\right)` : step}\\right)\\right|_{\\rho = |\\psi\\rangle\\langle\\psi|}`,
      `|\\psi(t+dt)\\rangle := \\frac{${K}|\\psi\\rangle}{\\sqrt{\\langle\\psi|${K}^\\dagger ${K}|\\psi\\rangle}}`,
    );
    this.sheet.declare(...perfect.parameters.map((name) => `where ${name} = 1`));
    const kind = this.dynamics.channels.length > 0 ? "Stochastic " : "";
    this.sheet.claim(
      `${kind}Schrödinger equation${perfect.parameters.length > 0 ? ", for perfect detection" : ""}`,
      `d|\\psi\\rangle = ${terms.stochasticSchroedinger(perfect.dynamics, this.H, fed)}`,
    );
  }

  private get conditioned(): string {
    return this.byOutcome(normalised(this.letters.R), (port) => normalised(this.after(port)));
  }

  conditional(): void {
    const { sheet, dynamics } = this;
    const { currents, counters, lost } = dynamics;
    const watched = currents.length + counters.length > 0;
    sheet.section(watched ? "Conditional state" : "Pure states");
    if (!watched)
      return lost.length > 0
        ? sheet.note("No channel has a detector, so nothing keeps the state pure.")
        : this.pureState(false);
    const { R } = this.letters;
    sheet.explain("The Kraus operators of the outcome act on the state, which is then normalised.");
    sheet.scaffold(
      `${R} := ${[undefined, ...lost].map((port) => this.after(port)).join(" + ")}`,
      `\\rho(t+dt) := ${this.conditioned}`,
    );
    sheet.claim("Stochastic master equation", `d\\rho = ${terms.stochasticMaster(dynamics, this.H, false)}`);
    this.pureState(false);
    sheet.explain(
      "For the linear equation, each outcome is divided by a probability that does not depend on the state: " +
        "currents are noise alone, and counters click at unit rate. The step is linear, so unit trace loses nothing.",
    );
    const quiet =
      counters.length > 0 ? `\\frac{${R}}{${total(plus("1"), weighted(Scalar.of(-counters.length), "dt"))}}` : R;
    const step = this.byOutcome(quiet, (port) => `\\frac{${this.after(port)}}{dt}`);
    sheet.scaffold("\\bar\\rho := \\rho", `d\\bar\\rho := ${step} - \\bar\\rho`);
    sheet.claim(
      "Linear equation, for the unnormalised state",
      `d\\bar\\rho = ${terms.linearMaster(dynamics, this.H, "\\bar\\rho")}`,
    );
    if (!whenPerfect(dynamics))
      sheet.note("Some light is lost, so the state does not stay pure and has no Schrödinger equation.");
  }

  feedback(): void {
    const { sheet, dynamics, H } = this;
    const { currents, counters, lost } = dynamics;
    const turn = (ports: readonly Port[], record: string): string => {
      const kicks = ports.flatMap(({ feedback, index }) =>
        feedback ? times(weighted(terms.minusI.times(feedback.size), asFactor(feedback.body)), record + index) : [],
      );
      return kicks.length > 0 ? `e^{${total(kicks)}}` : "";
    };
    const unitary = turn(counters, "dN") + turn(currents, "dy");
    if (!unitary) return;
    const { U } = this.letters;
    sheet.section("Feedback");
    sheet.define("Feedback unitary, applied after the measurement", `${U} := ${unitary}`);
    sheet.scaffold(`\\rho(t+dt) := ${U}\\left(${this.conditioned}\\right)${U}^\\dagger`);
    sheet.claim("Stochastic master equation", `d\\rho = ${terms.stochasticMaster(dynamics, H, true)}`);
    this.pureState(true);
    const average = (...rate: Signed[][]): string => `\\mathbb{E}[d\\rho] = ${total(times(rate.flat(), "dt"))}`;
    const jumps = counters.map(terms.kicked);
    const driven = currents.some(({ feedback }) => feedback);
    sheet.claim(
      driven ? "Averaged equation" : "Averaged equation, in Lindblad form",
      average(
        terms.commutator(H, "\\rho"),
        terms.dissipators([...[...currents, ...lost].map(terms.unturned), ...jumps], "\\rho"),
        currents.flatMap(terms.feedbackDrift),
      ),
    );
    if (!driven) return;
    sheet.claim(
      "Its Lindblad form",
      average(
        terms.commutator([...H, ...currents.flatMap(terms.shift)], "\\rho"),
        terms.dissipators([...currents.map(terms.displaced), ...lost, ...jumps], "\\rho"),
      ),
    );
  }
}
