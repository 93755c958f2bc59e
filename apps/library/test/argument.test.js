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

  test("a premise that the text lays down", () => {
    expect(lastStep(`We parametrise the rates as ${display(String.raw`\mu + \nu = 2\kappa`)}`).verdict).toBe("given");
  });
});

describe("from and by", () => {
  const steady = (directives) =>
    lastStep(`${display(String.raw`\dot v = g - \mu v`)}\n${directives}\nAlso gilt ${display(String.raw`\mu v = g`)}`);

  test("name a justification that no word announces", () => {
    expect(steady("").follows).toBeNull();
    expect(steady("% qderive: from \\dot v = g - \\mu v\n% qderive: by steady-state").follows).not.toBeNull();
  });

  test("cannot bring in an equation that the document does not state", () => {
    expect(steady("% qderive: from v = g/\\mu\n% qderive: by substitution").follows).toBeNull();
  });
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
