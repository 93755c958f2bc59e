// Each channel as the vacuum oscillators that its light ends up in: currents, counters, and what is lost.
import { show } from "@qderive/numeric/internal";
import { adjoint, conjugate, Operator, Scalar, scalarToLatex, substituteSymbols } from "@qderive/symbolic/internal";
import type { ModelChannel, Written } from "../model.js";
import { asFactor, dagger, product, total, weighted } from "./latex.js";
import { exponential, rootOf, type Exact, type Scaled } from "./exact.js";
import type { Symbols } from "./symbols.js";

/** The port of C = uL + vL†, which is size · body. */
export interface Port extends Scaled {
  readonly role: "current" | "counter" | "lost";
  /** The body is turn · plain, where the turn is the phase of the detector. */
  readonly turn: Scalar;
  readonly plain: Exact;
  readonly u: Scalar;
  readonly v: Scalar;
  /** The number of its record among all, as a subscript. */
  readonly index: string;
  readonly feedback?: Scaled;
}

export interface Channel {
  readonly operator: Exact;
  readonly ports: readonly Port[];
  readonly efficiency?: Scalar;
  readonly bath?: { readonly number: Scalar; readonly squeezing: Scalar };
}

export interface Dynamics {
  readonly hamiltonian?: Exact;
  readonly channels: readonly Channel[];
  readonly currents: readonly Port[];
  readonly counters: readonly Port[];
  readonly lost: readonly Port[];
}

export const whole = ({ size, body }: Scaled): Operator => body.operator.scale(size);

function requireHermitian(operator: Operator, { field }: Written): void {
  if (!operator.minus(adjoint(operator)).isZero) field.fail("must be Hermitian, for all values of its parameters");
}

function turned(body: Exact, turn: Scalar): Exact {
  if (turn.equals(Scalar.one)) return body;
  const latex = scalarToLatex(turn);
  const printed = product({ latex, binding: /^-| [-+] /.test(latex) ? "sum" : "product" }, body);
  return { ...printed, operator: body.operator.scale(turn) };
}

/** In a bath with ⟨B†B⟩ = N and ⟨BB⟩ = M: √(N + 1) L − M L†/√(N + 1), and √(N − |M|²/(N + 1)) L†. */
function bathChannel(symbols: Symbols, { operator, bath }: ModelChannel): Omit<Channel, "operator"> {
  const [N, M] = [bath.number, bath.squeezing].map((own) => (own ? symbols.scalar(own) : Scalar.zero)) as [
    Scalar,
    Scalar,
  ];
  const rest = N.minus(M.times(conjugate(M)).over(N.plus(Scalar.one)));
  const [n, m] = [
    bath.number ? symbols.model.real(bath.number) : 0,
    bath.squeezing && symbols.model.number(bath.squeezing),
  ];
  if (n < 0 || (m && m.re ** 2 + m.im ** 2 > n * (n + 1) * (1 + 1e-12)))
    (n < 0 ? bath.number : bath.squeezing)!.field.fail("must keep N ≥ 0 and |M|² ≤ N(N + 1)");
  symbols.assumeNotNegative(N);
  symbols.assumeNotNegative(rest);
  const { size, body } = symbols.scaled(operator);
  const raised = { ...dagger(body), operator: adjoint(body.operator) };
  const [u, v] = [rootOf(N.plus(Scalar.one)), rootOf(rest)];
  const share = M.over(N.plus(Scalar.one)).negate();
  const mixture: Exact = {
    latex: total(weighted(Scalar.one, body.latex), weighted(share, asFactor(raised))),
    binding: "sum",
    operator: body.operator.plus(raised.operator.scale(share)),
  };
  const first = M.isZero ? body : mixture;
  const ports: Port[] = [
    { role: "lost", index: "", u, v: share.times(u), size: size.times(u), body: first, plain: first, turn: Scalar.one },
    { role: "lost", index: "", u: Scalar.zero, v, size: size.times(v), body: raised, plain: raised, turn: Scalar.one },
  ];
  return {
    ports: ports.filter((port) => !port.size.isZero),
    bath: { number: N, squeezing: M },
  };
}

function channelOf(symbols: Symbols, channel: ModelChannel, nextIndex: () => string): Channel {
  const { detect, efficiency, phase, bath } = channel;
  const operator = symbols.of(channel.operator);
  if (!symbols.model.holdsSystem(symbols.model.plain(channel.operator)))
    channel.operator.field.fail("must hold an operator of a system, but it is a number");
  bath.amplitude?.field.fail("is not derived; add i (conj(β) L − β dag(L)) to the Hamiltonian instead");
  const noisy = bath.number ?? bath.squeezing;
  if (noisy)
    return detect
      ? noisy.field.fail("is derived only on a channel without a detector")
      : { operator, ...bathChannel(symbols, channel) };
  const given = efficiency ? symbols.model.real(efficiency) : 1;
  if (!(given >= 0 && given <= 1)) efficiency!.field.fail(`must lie in [0, 1], but it is ${show(given)}`);
  const eta = !detect ? Scalar.zero : efficiency ? symbols.scalar(efficiency) : Scalar.one;
  symbols.assumeNotNegative(eta);
  symbols.assumeNotNegative(Scalar.one.minus(eta));
  if (phase) symbols.model.real(phase);
  const imaginary = (angle: Scalar): Operator => Operator.scalar(angle.times(Scalar.i));
  const angle = phase && detect !== "photon" ? symbols.inExponent(() => symbols.scalar(phase), imaginary) : Scalar.zero;
  const turn = exponential(imaginary(angle)).constant;
  const { size, body } = symbols.scaled(channel.operator);
  const port = (role: Port["role"], share: Scalar, own = Scalar.one, drive?: Written): Port => {
    const kick = (scaled: Scaled): Operator => (role === "counter" ? whole(scaled).scale(Scalar.i) : Operator.zero);
    const feedback = drive && symbols.inExponent(() => symbols.scaled(drive), kick);
    if (feedback) requireHermitian(whole(feedback), drive);
    const root = rootOf(share);
    const index = role === "lost" ? "" : nextIndex();
    return {
      role,
      index,
      u: root.times(own),
      v: Scalar.zero,
      size: size.times(root),
      body: turned(body, own),
      plain: body,
      turn: own,
      // A number as feedback turns only the global phase.
      feedback: feedback && !whole(feedback).asScalar ? feedback : undefined,
    };
  };
  const turns = !detect ? [] : detect === "heterodyne" ? [turn, turn.times(Scalar.i)] : [turn];
  const seen = turns.map((own, at) =>
    port(detect === "photon" ? "counter" : "current", eta.over(Scalar.of(turns.length)), own, channel.feedback[at]),
  );
  // A current of pure noise is still a record; a counter that cannot click is none.
  const ports = [...seen, port("lost", Scalar.one.minus(eta))].filter(
    (own) => own.role === "current" || !whole(own).isZero,
  );
  return { operator, ports, efficiency: eta };
}

export function dynamicsOf(symbols: Symbols): Dynamics {
  const { model } = symbols;
  const hamiltonian = model.hamiltonian && symbols.of(model.hamiltonian);
  if (hamiltonian) requireHermitian(hamiltonian.operator, model.hamiltonian!);
  const records = model.channels.reduce(
    (count, { detect }) => count + (detect === "heterodyne" ? 2 : detect ? 1 : 0),
    0,
  );
  let count = 0;
  const channels = model.channels
    .map((channel) => channelOf(symbols, channel, () => (records > 1 ? `_{${++count}}` : "")))
    .filter(({ ports }) => ports.length > 0);
  const having = (role: Port["role"]): Port[] =>
    channels.flatMap(({ ports }) => ports).filter((port) => port.role === role);
  return { hamiltonian, channels, currents: having("current"), counters: having("counter"), lost: having("lost") };
}

/** The dynamics with each efficiency that is a parameter set to 1, and those parameters, if no light is then lost. */
export function whenPerfect(dynamics: Dynamics): { dynamics: Dynamics; parameters: string[] } | undefined {
  const atoms = dynamics.channels.flatMap(({ efficiency }) =>
    (efficiency?.symbols ?? []).filter((atom) => efficiency!.equals(Scalar.atom(atom))),
  );
  const ones = new Map(atoms.map((atom) => [atom, Scalar.one]));
  const perfect = (ports: readonly Port[]): Port[] =>
    ports.map((port) => ({ ...port, size: substituteSymbols(Operator.scalar(port.size), ones).constant }));
  if (perfect(dynamics.lost).some(({ size }) => !size.isZero)) return undefined;
  return {
    dynamics: { ...dynamics, currents: perfect(dynamics.currents), counters: perfect(dynamics.counters), lost: [] },
    parameters: [...ones.keys()].map((atom) => scalarToLatex(Scalar.atom(atom))),
  };
}

/** The operators of the same dynamics with feedback folded in. */
export interface Effective {
  /** H + Σ (C†F + FC)/2. */
  readonly hamiltonian: Operator;
  /** C − iF. */
  readonly currents: readonly Operator[];
  /** e^{−iF} C. */
  readonly counters: readonly Operator[];
  readonly lost: readonly Operator[];
}

export function effectiveOf({ hamiltonian, currents, counters, lost }: Dynamics): Effective {
  const drive = ({ feedback }: Port): Operator => (feedback ? whole(feedback) : Operator.zero);
  const shifts = currents.map((port) => drive(port).times(whole(port)).scale(Scalar.of(1, 2)));
  return {
    hamiltonian: Operator.sum([hamiltonian?.operator ?? Operator.zero, ...shifts, ...shifts.map(adjoint)]),
    currents: currents.map((port) => whole(port).minus(drive(port).scale(Scalar.i))),
    counters: counters.map((port) => exponential(drive(port).scale(Scalar.i.negate())).times(whole(port))),
    lost: lost.map(whole),
  };
}
