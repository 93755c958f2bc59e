// The terms that master equations and Schrödinger equations are made of, for ports C = size · body.
import { conjugate, Scalar, type Signed } from "@qderive/symbolic/internal";
import { asFactor, dagger, mean, minus, plus, product, times, total, weighted, type Printed } from "./latex.js";
import type { Dynamics, Port } from "./ports.js";

/** size · body, for print alone. */
export interface Shown {
  readonly size: Scalar;
  readonly body: Printed;
}

export const [half, minusI] = [Scalar.of(1, 2), Scalar.i.negate()];
export const rate = ({ size }: Shown): Scalar => size.times(size);
export const numberOf = ({ body }: Shown): string => product(dagger(body), body).latex;
export const quadratureOf = ({ turn, plain }: Port): string =>
  total(
    gathered([
      [turn, asFactor(plain)],
      [conjugate(turn), asFactor(dagger(plain))],
    ]),
  );
export const sandwich = ({ body }: Shown, state: string): string =>
  `${asFactor(body)} ${state} ${asFactor(dagger(body))}`;
export const twoSided = ({ turn, plain }: Port, state: string): string =>
  total(
    weighted(turn, `${asFactor(plain)} ${state}`),
    weighted(conjugate(turn), `${state} ${asFactor(dagger(plain))}`),
  );

/** Σ weight · text, with the weights of equal texts added up. */
export function gathered(terms: readonly (readonly [weight: Scalar, text: string])[]): Signed[] {
  const sums = new Map<string, Scalar>();
  for (const [weight, text] of terms) sums.set(text, weight.plus(sums.get(text) ?? Scalar.zero));
  return [...sums].flatMap(([text, weight]) => weighted(weight, text));
}

export const dissipators = (ports: readonly Shown[], state: string): Signed[] =>
  gathered(ports.map((port) => [rate(port), `\\mathcal{D}[${port.body.latex}]${state}`]));

export const commutator = (hamiltonian: readonly Signed[], state: string): Signed[] =>
  hamiltonian.length > 0 ? minus(`i[${total([...hamiltonian])}, ${state}]`) : [];

/** A port without its phase, which changes neither 𝒟[C] nor C†C. */
export const unturned = ({ size, plain }: Port): Shown => ({ size, body: plain });

/** The jump operator e^{−iF}C of a counter. */
export function kicked(port: Port): Shown {
  if (!port.feedback) return port;
  const kick = `e^{${total(weighted(minusI.times(port.feedback.size), asFactor(port.feedback.body)))}}`;
  return { size: port.size, body: product({ latex: kick, binding: "power" }, port.body) };
}

/** The operator C − iF of a current. */
export function displaced(port: Port): Shown {
  if (!port.feedback) return port;
  const { size, body } = port.feedback;
  const latex = total(weighted(port.size, asFactor(port.body)), weighted(minusI.times(size), asFactor(body)));
  return { size: Scalar.one, body: { latex, binding: "sum" } };
}

/** The Hamiltonian (C†F + FC)/2 that feedback of a current adds. */
export function shift({ size, body, feedback }: Port): Signed[] {
  if (!feedback) return [];
  const text = `(${product(dagger(body), feedback.body).latex} + ${product(feedback.body, body).latex})`;
  return weighted(size.times(feedback.size).times(half), text);
}

/** The drift −i[F, Cρ + ρC†] + 𝒟[F]ρ that feedback of a current adds. */
export function feedbackDrift(port: Port): Signed[] {
  if (!port.feedback) return [];
  const { size, body } = port.feedback;
  return [
    ...weighted(minusI.times(size).times(port.size), `[${body.latex}, ${twoSided(port, "\\rho")}]`),
    ...dissipators([port.feedback], "\\rho"),
  ];
}

/** dρ for the normalised state. */
export function stochasticMaster({ currents, counters, lost }: Dynamics, H: Signed[], fed: boolean): string {
  const drift = [
    ...commutator(H, "\\rho"),
    ...dissipators([...currents, ...lost].map(unturned), "\\rho"),
    ...(fed ? currents.flatMap(feedbackDrift) : []),
    ...gathered(counters.map((port) => [rate(port).times(half).negate(), `\\mathcal{H}[${numberOf(port)}]\\rho`])),
  ];
  const noise = currents.map(({ size, body, feedback, index }) => {
    const kick = fed && feedback ? weighted(minusI.times(feedback.size), `[${feedback.body.latex}, \\rho]`) : [];
    return times([...weighted(size, `\\mathcal{H}[${body.latex}]\\rho`), ...kick], `dw${index}`);
  });
  const jumps = counters.map((port) => {
    const after = `\\frac{${sandwich(fed ? kicked(port) : port, "\\rho")}}{${mean(numberOf(port))}}`;
    return times([...plus(after), ...minus("\\rho")], `dN${port.index}`);
  });
  return total(times(drift, "dt"), ...noise, ...jumps);
}

/** dρ̄ for the unnormalised state, where currents are noise alone and counters click at unit rate. */
export function linearMaster({ currents, counters, lost }: Dynamics, H: Signed[], state: string): string {
  const drift = [
    ...commutator(H, state),
    ...dissipators([...currents, ...lost].map(unturned), state),
    ...gathered(counters.map((port) => [rate(port).times(half).negate(), `\\{${numberOf(port)}, ${state}\\}`])),
    ...weighted(Scalar.of(counters.length), state),
  ];
  return total(
    times(drift, "dt"),
    ...currents.map((port) => times(weighted(port.size, `(${twoSided(port, state)})`), `dy${port.index}`)),
    ...counters.map((port) =>
      times([...weighted(rate(port), sandwich(port, state)), ...minus(state)], `dN${port.index}`),
    ),
  );
}

/** d|ψ⟩, where no light is lost. */
export function stochasticSchroedinger({ currents, counters }: Dynamics, H: Signed[], fed: boolean): string {
  const inPsi = (latex: string): string => `\\langle\\psi|${latex}|\\psi\\rangle`;
  const energy = [...H, ...(fed ? currents.flatMap(shift) : [])];
  const watched = currents.map((port) => {
    const own = fed ? displaced(port) : port;
    // Feedback leaves the mean of the quadrature as it is.
    const signal = (weight: Scalar, power = ""): Signed[] =>
      weighted(weight, `${inPsi(`(${quadratureOf(port)})`)}${power}`);
    const both = own.size.times(port.size).times(half);
    return {
      drift: [
        ...weighted(rate(own).times(half).negate(), numberOf(own === port ? unturned(port) : own)),
        ...signal(both).map((term) => ({ ...term, text: `${term.text}\\,${asFactor(own.body)}` })),
        ...signal(rate(port).times(Scalar.of(-1, 8)), "^2"),
      ],
      noise: times(
        [
          ...(own === port ? weighted(own.size, asFactor(own.body)) : plus(own.body.latex)),
          ...signal(port.size.times(half).negate()),
        ],
        `dw${port.index}`,
      ),
    };
  });
  const drift = [
    ...(energy.length > 0
      ? minus(energy.length > 1 || energy[0]!.negative ? `i(${total(energy)})` : `i${total(energy)}`)
      : []),
    ...watched.flatMap((own) => own.drift),
    ...counters.flatMap((port) => weighted(rate(port).times(half), `(${inPsi(numberOf(port))} - ${numberOf(port)})`)),
  ];
  const jumps = counters.map((port) => {
    const after = `\\frac{${(fed ? kicked(port) : port).body.latex}}{\\sqrt{${inPsi(numberOf(port))}}}`;
    return times([...plus(after), ...minus("")], `dN${port.index}`);
  });
  const terms = [times(drift, "dt"), ...watched.map(({ noise }) => noise), ...jumps].flat();
  return terms.length > 1 ? `\\left[${total(terms)}\\right]|\\psi\\rangle` : total(times(terms, "|\\psi\\rangle"));
}
