// Prose that may change the meaning of a step leaves it undecided. The marks are those of claims.js.
import { checkDocument } from "@qderive/library";
import { describe, expect, test } from "vitest";
import { testClaims } from "./table.js";

describe("a convention in running text", () =>
  testClaims(String.raw`
> qubit \tau
+ [\tau_+, \tau_-] = \tau_z
# We define $\tau_\pm = \tau_x \pm i\tau_y$.
? [\tau_+, \tau_-] = \tau_z
? [\tau_+, \tau_-] = 4\tau_z

> qubit \tau
# We recall that $\tau_z\tau_z = 1$ holds, and we take $\tau_z = 1$ at the start.
+ [\tau_+, \tau_-] = \tau_z
- [\tau_+, \tau_-] = 4\tau_z

> operator L
> state \rho
# Our dissipator is $\mathcal{D}[L]\rho = 2L\rho L^\dagger - \{L^\dagger L, \rho\}$.
? \mathcal{D}[L]\rho = L\rho L^\dagger - \frac12\{L^\dagger L, \rho\}
+ (L\rho)^\dagger = \rho L^\dagger

> operator F, G
> state \rho
+ \langle F, G\rangle = \langle FG\rangle - \langle F\rangle\langle G\rangle
# We write $\langle F, G\rangle$ for the Hilbert-Schmidt product.
? \langle F, G\rangle = \langle FG\rangle - \langle F\rangle\langle G\rangle

> real y
# Let $y$ become very small.
+ \frac{1}{1 - y} = 1 + y + O(y^2)
# Now $y$ grows without bound.
? \frac{1}{1 - y} = 1 + y + O(y^2)

> boson c
? [c, c^*] = 1
- [c, c^*] = 2
? \frac{1}{90}(c^\dagger c)^2 - c^\dagger c \ge -22.5
- c = \sum_{n=1}^{45}\sqrt{n}\ket{n-1}\bra{n}

> operator F, G
+ (FG)^* = F^*G^*
# An asterisk is the complex conjugate.
+ (FG)^* = F^*G^*
# Mathematicians use it otherwise, and so an asterisk now is the adjoint.
? (FG)^* = F^*G^*
+ (FG)^\dagger = G^\dagger F^\dagger

> boson c, d
+ c^\dagger c\ket{3,1} = 3\ket{3,1}
# In kets the second mode is listed first.
? c^\dagger c\ket{3,1} = 3\ket{3,1}

> real u, v, h
+ h(u + v) - h(u - v) = 2hv
# The field has the value $h(u + v)$ there.
? h(u + v) - h(u - v) = 2hv

> state \rho
- \rho^2 = \rho
# The state is pure.
? \rho^2 = \rho
+ \rho^\dagger = \rho

> positive u, v
? \lim_{u\to0}\lim_{v\to0}\frac{u}{u + v} = 1
? \lim_{u\to0}\lim_{v\to0}\frac{u}{u + v} = \frac12

> real u
? \sqrt{(1 - u^2)^2} = 1 - u^2, \quad u^2 < 1

> spin S
# We keep all units, so that $[S_y, S_z] = i\hbar S_x$.
? [S_z, S_-] = -S_-

> wiener dW
> positive D
# The noise obeys $dW^2 = D\,dt$.
? \mathbb{E}[dW^2] = D\,dt

> real x
# We define $\mathrm{sinc}(x) = \sin(\pi x)/(\pi x)$.
? \mathrm{sinc}(2\pi) = 0
+ \sin(2\pi) = 0

> qubit \tau
# The ground state has the eigenvalue $-1$.
+ \tau_z\ket{g} = -\ket{g}
# Other authors let the excited state have the eigenvalue $-1$.
? \tau_z\ket{g} = -\ket{g}

> wiener dW
# Each increment has variance $dt$.
+ dW^2 = dt
# From here on it has variance $\kappa\,dt$.
? dW^2 = dt

> canonical q, k
# We set $\hbar = 1$.
+ [q^3, k] = 3iq^2
# From here on $\hbar = 1/2$.
? [q^3, k] = 3iq^2

> boson b
# We truncate $b$ to two levels.
? [b, b^\dagger b^\dagger] = 2b^\dagger

# Let $\sigma_x, \sigma_y$ be the spin-1 matrices.
? \sigma_x^2 = 1

# The collective modes obey $[b, b^\dagger] = 1$ only on average.
? [b, b^\dagger b] = b

# Here $z$ is a pole whose imaginary part is positive.
? z^* = z

> operator F, G
# Braces denote the commutator.
+ (FG)^\dagger = G^\dagger F^\dagger
# In this section curly brackets stand for half the anticommutator.
? \{F, G\} = FG + GF

? \mathrm{Tr}[3\rho] = 3

> operator F, G
# Here $F \otimes G$ denotes the tensor product, and $[F, G]$ denotes the graded bracket.
? [F, G] = FG - GF
+ (F \otimes G)^\dagger = F^\dagger \otimes G^\dagger

> complex z
- \ln z^* = (\ln z)^*

# Let $\sigma_y, \sigma_z$ be the Pauli matrices, each divided by two.
? \sigma_y^2 = 1

> hermitian H
> real t
# The drive makes the Hamiltonian time-dependent.
? \frac{d}{dt}e^{iHt} = iHe^{iHt}

> real y
# Here $dW$ is a complex increment.
? dW^2 = dt
# An asterisk marks the optimum.
? y^* = y

# Let $F, G$ be Hermitian.
+ (FG)^\dagger = GF
`));

describe("words that change the reading", () =>
  testClaims(String.raw`
> wiener dW
> real y
# All equations are meant in the sense of Stratonovich.
: dy := y\,dW
? \mathbb{E}[dy] = 0
# We now read it in the sense of Itô.
+ \mathbb{E}[dy] = 0

> wiener dW, dV
+ dW\,dV = 0
# Now the two noises are correlated.
? dW\,dV = 0
+ dW^2 = dt

> hermitian G
> real t
# The generator $G$ depends on time.
? \frac{d}{dt}e^{iGt} = iGe^{iGt}
+ (iG)^\dagger = -iG

> boson b
> real t, s
# The Hilbert space of the mode is infinite-dimensional, and it holds at most two photons after one step.
+ [b, b^\dagger b] = b
# It acquires a time-dependent phase $e^{it}$, where $s$ is the initial time.
+ \frac{d}{dt}(t - s)^2 = 2(t - s)

> positive y
# Entropies are given in bits.
? \log e^y = y
+ \ln e^y = y
# For $y \gg 1$,
? y^3 = O(y^2)

> real u_k
~ \sum_k u_{k+1} = \sum_k u_k
# We turn to open boundary conditions.
? \sum_k u_{k+1} = \sum_k u_k
`));

describe("a condition in running text", () => {
  const stepAfter = (prose, formula) =>
    checkDocument(`\`\`\`qderive\nreal y, \\delta\n\`\`\`\n\n${prose}\n\n$$ ${formula} $$\n`).equations.at(-1).steps[0];

  test("is offered as the premise that a failing step needs", () => {
    expect(stepAfter("For $y < 0$,", "|y| = -y")).toMatchObject({ verdict: "undecided", needs: ["assume y < 0"] });
    expect(stepAfter("We set $\\delta = 0$. Then", "y + \\delta = y").needs).toEqual(["assume \\delta = 0"]);
  });

  test("does not save a step that fails under it too", () => {
    expect(stepAfter("For $y < 0$,", "|y| = y").verdict).toBe("refuted");
  });
});

describe("places that sampling passes over", () =>
  testClaims(String.raw`
> real y
> positive r
? \frac{d}{dy}\mathrm{sgn}(y) = 0
? \frac{d^2}{dy^2}|y| = 0
+ \frac{d^2}{dr^2}|r| = 0
+ \frac{d}{dy}|y|^2 = 2y
? \sum_{n=0}^\infty \frac{r^n}{3^n} = \frac{3}{3-r}

> nonnegative \kappa
> real t
- \lim_{t\to\infty}(1 - e^{-2\kappa t}) = 1

> real y, t
? \lim_{t\to\infty}e^{-(y^2+i)t} = 0

> boson b
> state \rho
- |\langle b^2\rangle|^2 \le \langle b^\dagger b\rangle(\langle b^\dagger b\rangle + 0.8)

> boson b
? b + b^\dagger \le 60

> real \mu, \nu
? \int_0^\infty e^{-\mu t + i\nu t}\,dt = \frac{1}{\mu - i\nu}

> positive \delta
> small \delta
? \int_0^2\frac{\delta}{y^2+\delta^2}\,dy = \frac\pi2 + O(\delta)

> spin S
- S_x^2 \le 7(S_y^2 + S_z^2)

> integer N
? \sum_{k=1}^N \max(k, 20) = 20N

> positive \nu
? \lim_{t\to\infty}\frac{\cos\nu t}{t} = 0

> boson b_k
? [b_j, \sum_{k=1}^N b_k^\dagger] = 1, \quad j > N
? [b_j, \sum_{k=1}^N b_k^\dagger] = 1, \quad 0 \le j \le N
+ [b_j, \sum_{k=1}^N b_k^\dagger] = 1, \quad 1 \le j \le N
`));

test("a proof says that it takes a free index to lie within the sum", () => {
  const text = "```qderive\nboson b_k\n```\n$$ [b_j, \\sum_{k=1}^N b_k^\\dagger] = 1 $$";
  expect(checkDocument(text).equations[0].steps[0].assumptions.join()).toContain("between the ends");
});
