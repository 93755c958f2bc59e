// Steps that follow from earlier ones. Each has a near miss, which must be flagged and must not follow.
import { checkDocument } from "@qderive/library";
import { describe, expect, test } from "vitest";

const lastStep = (text) => checkDocument(text, { format: "latex" }).equations.at(-1).steps.at(-1);
const display = (formula) => `\\[ ${formula} \\]`;

/** Lines that start with $$ are displays. In the last one, «right|wrong» gives the step and its near miss. */
const derivations = String.raw`
substitution
The quality factor is
$$ Q = \nu/\mu
where $\mu = \mu_1 + \mu_2$. This gives
$$ \frac{1}{Q} = \frac{\mu_1}{\nu} «+|-» \frac{\mu_2}{\nu}

substitution
With $[b, b^\dagger] = 1$, the state obeys
$$ \partial_t\rho = \mu\mathcal{D}[b]\rho + \nu\mathcal{D}[b^\dagger]\rho
\section{Means}
We write $n = \langle b^\dagger b\rangle$ and find
$$ \dot n = (\nu - \mu)n + «\nu|2\nu»

substitution
The amplitude obeys
$$ \dot{\hat c} = -\mu\hat c + \hat c_{\mathrm{in}}
and with $\hat O[\omega] = \int dt\, e^{i\omega t}\hat O(t)$ we find
$$ \hat c[\omega] = \frac{\hat c_{\mathrm{in}}[\omega]}{\mu «-|+» i\omega}

steady-state
The populations obey
$$ \dot u = \mu - \nu u + v, \quad \dot v = -\kappa v - u
In the steady state we find
$$ u_{\mathrm{ss}} = \frac{\mu\kappa}{\nu\kappa «+|-» 1}

solution
The velocity obeys
$$ m\dot v = mg - m\mu v
and with $v(0) = 0$ the solution is
$$ v(t) = \frac{g}{\mu}\left(1 - e^{-«\mu|2\mu» t}\right)

frame
With $[b, b^\dagger] = 1$,
$$ H = \omega_0 b^\dagger b + g(b e^{i\omega_d t} + b^\dagger e^{-i\omega_d t})
In the frame of the drive this becomes
$$ H' = (\omega_0 «-|+» \omega_d) b^\dagger b + g(b + b^\dagger)

rotating-wave
With $[b, b^\dagger] = 1$,
$$ H = \frac{\nu}{2}\sigma_z + g(b + b^\dagger)\sigma_x
The rotating-wave approximation gives
$$ H_1 = \frac{\nu}{2}\sigma_z + «g|2g»(b\sigma_+ + b^\dagger\sigma_-)

eigenvalue
The drift is
$$ A = \begin{pmatrix} -\mu & g \\ g & -\mu \end{pmatrix}
and we find the eigenvalues
$$ \lambda_\pm = -«\mu|2\mu» \pm g

series
The gap is
$$ G = \sqrt{\nu^2 + g^2}
For $g \ll \nu$ this gives
$$ G \approx \nu + \frac{g^2}{«2|4»\nu}

solution
The amplitudes obey
$$ \dot u = -\mu v, \quad \dot v = \mu u - 2\mu v
and with $u(0) = 1$ and $v(0) = 0$ we find
$$ u(t) = (1 + «\mu|2\mu» t)e^{-\mu t}

extremum
The cost is
$$ K = \frac{\mu}{\tau} + \nu\tau
which is smallest at
$$ \tau_{\mathrm{opt}} = \sqrt{\frac{«\mu|2\mu»}{\nu}}

matrix
The amplitudes obey
$$ \dot u = -\mu u + g v, \quad \dot v = -\nu v - g u
so that the drift matrix is
$$ A = \begin{pmatrix} -\mu & g \\ «-g|g» & -\nu \end{pmatrix}

adiabatic
Three levels are coupled by
$$ H = \Delta|3\rangle\langle 3| + g(|1\rangle\langle 3| + |3\rangle\langle 1|) + h(|2\rangle\langle 3| + |3\rangle\langle 2|)
Eliminating the third gives
$$ H_{\mathrm{eff}} = -\frac{g^2}{\Delta}|1\rangle\langle 1| «-|+» \frac{h^2}{\Delta}|2\rangle\langle 2| - \frac{gh}{\Delta}(|1\rangle\langle 2| + |2\rangle\langle 1|)

limit
The response is
$$ F = \frac{e^{-\mu x} - e^{-\nu x}}{\nu - \mu}
For $\nu \to \mu$ this becomes
$$ F = «x|2x» e^{-\mu x}

spectrum
The amplitude obeys
$$ \dot{\hat c} = -\mu\hat c + \sqrt{2\mu}\,\hat c_{\mathrm{in}}
and with $\hat O[\omega] = \int dt\, e^{i\omega t}\hat O(t)$ and a vacuum input we find
$$ S_c(\omega) = \frac{«2|4»\mu}{\mu^2 + \omega^2}

substitution
With $[b, b^\dagger] = 1$ and $\langle b_{\mathrm{in}}^\dagger(t) b_{\mathrm{in}}(t')\rangle = N\delta(t - t')$, the mode obeys
$$ \dot b = -\mu b + \sqrt{2\mu}\, b_{\mathrm{in}}
and so we find
$$ \frac{d}{dt}\langle b^\dagger b\rangle = -2\mu\langle b^\dagger b\rangle + «2\mu|\mu» N

substitution
The signal is
$$ p = \cos^2(\nu\tau)
\section{Slope}
Its slope is therefore
$$ \frac{\partial p}{\partial \nu} = -\tau«\sin|\cos»(2\nu\tau)

substitution
The width obeys
$$ \dot V = A V + V A^\top
with
$$ A = \begin{pmatrix} 0 & 1 \\ -\nu & 0 \end{pmatrix}, \quad V = \begin{pmatrix} u & c \\ c & v \end{pmatrix}
This gives
$$ \dot c = v «-|+» \nu u

steady-state
The width obeys
$$ \dot V = \nu - \mu V^2
It settles at
$$ V^\infty = \sqrt{\frac{\nu}{«\mu|2\mu»}}

substitution
The response is
$$ \chi(\omega) = \frac{1}{\mu - i\omega}
This gives
$$ \frac{1}{|\chi|^2} = \mu^2 «+|-» \omega^2

substitution
The line has the height
$$ L = \frac{g^2\mu}{\mu^2 + \Delta^2}
On resonance this becomes
$$ L = \frac{g^2}{«\mu|2\mu»}
`
  .trim()
  .split("\n\n")
  .map((block) => {
    const [move, ...lines] = block.split("\n");
    const text = lines.map((line) => (line.startsWith("$$") ? display(line.slice(2)) : line)).join("\n");
    return { move, title: lines[0], right: text.replace(/«(.*)\|.*»/, "$1"), wrong: text.replace(/«.*\|(.*)»/, "$1") };
  });

describe.each(derivations)("$move, after '$title'", ({ move, right, wrong }) => {
  test("the step follows, and is not called proved", () => {
    const { follows, verdict, slip } = lastStep(right);
    expect(follows?.directives.at(-1)).toBe(`by ${move}`);
    expect(follows.from.length).toBeGreaterThan(0);
    expect([verdict, slip]).toEqual([expect.stringMatching(/undecided|definition/), undefined]);
  });

  test("its near miss is a slip", () => {
    expect(lastStep(wrong)).toMatchObject({ follows: null, slip: true, verdict: "undecided" });
  });
});

describe("what is no slip", () => {
  const motion = display(String.raw`\dot v = g - \mu v`);

  test("a new model", () => {
    expect(
      lastStep(`${motion} In a gas we use instead ${display(String.raw`\dot v = g - 2\mu v`)}`).slip,
    ).toBeUndefined();
  });

  test("what would hold for another system", () => {
    const other = `For a sphere this would give ${display(String.raw`\dot v = g - 2\mu v`)}`;
    expect(lastStep(`${motion} ${other}`).slip).toBeUndefined();
  });

  test("a step that follows from a slip once that is mended", () => {
    const slip = `In the steady state we find ${display(String.raw`v_{\mathrm{ss}} = \frac{2g}{\mu}`)}`;
    const step = lastStep(
      `${motion} ${slip} This gives ${display(String.raw`\mu^2 v_{\mathrm{ss}}^2 + g = g(g + 1)`)}`,
    );
    expect(step.reason).toContain("with the slip before it mended");
  });

  test("a drive whose amplitude may be real", () => {
    expect(lastStep(display(String.raw`H = i\bar\beta(\hat c - \hat c^\dagger)`)).slip).toBeUndefined();
  });

  test("the record of another detector than that of the state", () => {
    const counting = display(String.raw`\dot\rho = \mathcal{D}[c]\rho`);
    const record = display(String.raw`dy = \sqrt{\eta}\langle c + c^\dagger\rangle dt + dW`);
    expect(lastStep(counting + record).slip).toBeUndefined();
  });

  test("a premise that the text lays down", () => {
    expect(lastStep(`We parametrise the rates as ${display(String.raw`\mu + \nu = 2\kappa`)}`).verdict).toBe("given");
  });
});

describe("from, by and accept", () => {
  const drift = display(String.raw`A = \begin{pmatrix} 0 & g \\ g & 0 \end{pmatrix}`);
  const after = (directives, formula) =>
    lastStep(`${drift}\n${directives.map((own) => `% qderive: ${own}\n`).join("")}Also gilt ${display(formula)}`);

  test("name a justification that no word announces", () => {
    expect(after([], "z = -g").follows).toBeNull();
    expect(after(["by eigenvalue"], "z = -g")).toMatchObject({ verdict: "definition", needs: ["positive g"] });
  });

  test("prove a step and refute a slip, once the guesses are accepted", () => {
    const directives = ["by eigenvalue", "accept positive g"];
    expect(after(directives, "z = -g")).toMatchObject({
      verdict: "proved",
      assumptions: expect.arrayContaining([String.raw`\text{accepted: positive g}`]),
    });
    expect(after(directives, "z = -2g").verdict).toBe("refuted");
  });

  test("an accepted guess refutes no premise", () => {
    expect(after(["accept positive g", "accept positive h"], "g^2 + h^2 = 1").verdict).not.toBe("refuted");
  });

  test("cannot bring in an equation that the document does not state", () => {
    expect(after(["from h = g", "by substitution"], "h g = g^2").follows).toBeNull();
  });
});

describe("agreement with another statement", () =>
  test.each([
    [
      String.raw`The record is \[ dy = \sqrt{\eta}\langle c + c^\dagger\rangle dt + dW \] and the state obeys`,
      String.raw`d\rho = \mathcal{D}[c]\rho\,dt + «\sqrt{\eta}|\eta»\mathcal{H}[c]\rho\,dW`,
      "record",
    ],
    [
      String.raw`With $[b, b^\dagger] = 1$ and $[\hat x, \hat p] = i$, \[ \hat x = (b + b^\dagger)/\sqrt2 \] and`,
      String.raw`\hat p = «-i|i»(b - b^\dagger)/\sqrt2`,
      "commutator",
    ],
  ])("%s", (before, formula, words) => {
    const [right, wrong] = ["$1", "$2"].map((choice) =>
      lastStep(before + display(formula.replace(/«(.*)\|(.*)»/, choice))),
    );
    expect(right.slip).toBeUndefined();
    expect(wrong).toMatchObject({ slip: true, reason: expect.stringContaining(words) });
  }));

test("a stray bracket is a slip, and an interval is none", () => {
  const stepsOf = (formula) => checkDocument(display(formula), { format: "latex" }).equations[0].steps;
  expect(stepsOf("(1 + 2)^2) = 9")).toMatchObject([
    { verdict: "unread", slip: true },
    { reason: expect.stringContaining("it holds") },
  ]);
  expect(stepsOf("I = (0, 1]").some(({ slip }) => slip)).toBe(false);
});

describe("faults of form", () =>
  test.each([
    [String.raw`dy = -\mu y^2 u + \nu\,dW`, String.raw`dy = -\mu y^2 u\,dt + \nu\,dW`, "has no dt"],
    [String.raw`\dot y = -\mu y\,dt + \nu`, String.raw`\dot y = -\mu y + \nu`, "has a dt"],
    [String.raw`y(t + dt) = -\mu y\,dt + \nu\,dW`, String.raw`y(t + dt) = y - \mu y\,dt + \nu\,dW`, "old value"],
    [
      String.raw`\dot\rho = L\rho L^\dagger + \frac12\{L^\dagger L, \rho\}`,
      String.raw`\dot\rho = L\rho L^\dagger - \frac12\{L^\dagger L, \rho\}`,
      "trace",
    ],
    [
      String.raw`H = \nu b^\dagger b + ig(b + b^\dagger)`,
      String.raw`H = \nu b^\dagger b + ig(b - b^\dagger)`,
      "Hermitian",
    ],
  ])("%s", (wrong, right, words) => {
    expect(lastStep(display(wrong))).toMatchObject({ slip: true, reason: expect.stringContaining(words) });
    expect(lastStep(display(right)).slip).toBeUndefined();
  }));
