// The collision model of a model's channels, as the definitions that every derived equation is proved against.
import { conjugate, type Scalar } from "@qderive/symbolic/internal";
import { total, weighted } from "./latex.js";
import type { Names } from "./names.js";
import type { Channel, Dynamics, Port } from "./ports.js";
import type { Sheet } from "./sheet.js";

/** A tensor factor is named by letters alone. */
function factorName(at: number): string {
  return `port${at.toString(26).replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 26)))}`;
}

export class CollisionText {
  private readonly ports: readonly Port[];
  private readonly letters: Readonly<Record<"A" | "B" | "L" | "V" | "x", string>>;
  /** The letter of the Hamiltonian, if there is one. */
  readonly H: string | undefined;

  constructor(
    private readonly dynamics: Dynamics,
    names: Names,
  ) {
    this.ports = dynamics.channels.flatMap(({ ports }) => ports);
    const [A, B, L, V, x] = ["\\mathcal{A}", "B", "L", "V", "x"].map((letter) => names.added(letter));
    this.letters = { A: A!, B: B!, L: L!, V: V!, x: x! };
    this.H = dynamics.hamiltonian && names.added("H");
  }

  private ofPort(letter: "B" | "x", port: Port): string {
    return `${this.letters[letter]}_{${this.ports.indexOf(port) + 1}}`;
  }

  private ofChannel(letter: "A" | "L" | "V", channel: Channel): string {
    return `${this.letters[letter]}_{${this.dynamics.channels.indexOf(channel) + 1}}`;
  }

  private factor(port: Port): string {
    return `_\\text{${factorName(this.ports.indexOf(port))}}`;
  }

  private channelOf(port: Port): Channel {
    return this.dynamics.channels.find(({ ports }) => ports.includes(port))!;
  }

  writeOperators(sheet: Sheet): void {
    const { hamiltonian, channels } = this.dynamics;
    if (hamiltonian) sheet.define("Hamiltonian", `${this.H} := ${hamiltonian.latex}`);
    channels.forEach((channel, at) =>
      sheet.define(`Channel ${at + 1}`, `${this.ofChannel("L", channel)} := ${channel.operator.latex}`),
    );
  }

  writeCollisions(sheet: Sheet): void {
    if (this.ports.length === 0) return;
    sheet.explain(
      "In each step the system meets a fresh mode of each channel in turn. Beam splitters share that mode among empty " +
        "oscillators: one for each current or counter, and one for the light that is lost.",
    );
    sheet.declare(
      ...this.ports.map((port, at) => `boson ${this.ofPort("B", port)} in ${factorName(at)}`),
      ...this.dynamics.currents.map((port) => `quadrature ${this.ofPort("x", port)} of ${this.ofPort("B", port)}`),
    );
    for (const channel of this.dynamics.channels) {
      const [A, L, V] = (["A", "L", "V"] as const).map((letter) => this.ofChannel(letter, channel));
      const mode = channel.ports.flatMap((port) => [
        weighted(conjugate(port.u), this.ofPort("B", port)),
        weighted(port.v.negate(), `${this.ofPort("B", port)}^\\dagger`),
      ]);
      const vacuum = channel.ports.map((port) => `|0\\rangle${this.factor(port)}`).join("");
      const moment = (latex: string, value: Scalar): string =>
        `${this.projected(channel, () => "0", `${latex}${vacuum}`)} = ${total(weighted(value, ""))}`;
      const { bath } = channel;
      const checks = [
        `[${A}, ${A}^\\dagger] = 1`,
        ...(bath ? [moment(`${A}^\\dagger ${A}`, bath.number), moment(`${A}^2`, bath.squeezing)] : []),
      ];
      sheet.scaffold(
        [`${A} := ${total(...mode)}`, ...checks].join(", \\qquad "),
        `${V} := \\exp\\left[\\sqrt{dt}\\left(${L} ${A}^\\dagger - ${L}^\\dagger ${A}\\right)\\right]${vacuum}`,
      );
    }
  }

  private projected(channel: Channel, outcome: (port: Port) => string, state = this.ofChannel("V", channel)): string {
    return channel.ports.reduce(
      (inner, port) => `\\left({}${this.factor(port)}\\langle ${outcome(port)}|${inner}\\right)`,
      state,
    );
  }

  /** The state after the step, with all the light traced out. */
  get unwatched(): string {
    const state = this.dynamics.channels.reduce((inner, channel) => {
      const V = this.ofChannel("V", channel);
      return channel.ports.reduce(
        (joint, port) => `\\mathrm{Tr}${this.factor(port)}[${joint}]`,
        `${V} ${inner} ${V}^\\dagger`,
      );
    }, "\\rho");
    return this.H ? `e^{-i${this.H}\\,dt}\\,${state}\\,e^{i${this.H}\\,dt}` : state;
  }

  /** The mean of a port's quadrature or number after its collision. */
  signal(port: Port): string {
    const [B, V] = [this.ofPort("B", port), this.ofChannel("V", this.channelOf(port))];
    const read = port.role === "current" ? `(${B} + ${B}^\\dagger)` : `${B}^\\dagger ${B}`;
    return `\\langle ${V}^\\dagger ${read} ${V}\\rangle`;
  }

  /** What the step does to the system when one photon comes out of a port. */
  click(port: Port): string {
    return this.projected(this.channelOf(port), (own) => (own === port ? "1" : "0"));
  }

  /** The same when none is counted or lost, and the currents read dy; relative to the noise of the vacuum. */
  get silence(): string {
    const factors = this.dynamics.channels.map((channel) => {
      const currents = channel.ports.filter(({ role }) => role === "current");
      const element = this.projected(channel, (port) => (currents.includes(port) ? this.ofPort("x", port) : "0"));
      if (currents.length === 0) return element;
      const noise = currents.map(
        (port) => `\\left(\\langle ${this.ofPort("x", port)}|0\\rangle${this.factor(port)}\\right)`,
      );
      const outcomes = currents.map((port) => `${this.ofPort("x", port)} = dy${port.index}/\\sqrt{2dt}`);
      return `\\left(\\left.\\frac{${element}}{${noise.join("")}}\\right|_{${outcomes.join(", ")}}\\right)`;
    });
    return [...(this.H ? [`e^{-i${this.H}\\,dt}`] : []), ...factors].join("") || "1";
  }
}
