// Each argument, script, order and remark gets a meaning, or leaves its step undecided. The marks are those of claims.js.
import { checkDocument } from "@qderive/library";
import { describe, expect, test } from "vitest";
import { testClaims } from "./table.js";

describe("time", () =>
  testClaims(String.raw`
> operator B, C
> hermitian H
> boson b
> qubit \tau
> state \rho
> real t, s, u, \nu, f, y
? [B(t+s), B(t)] = 0
- B(2t)C(t) = C(t)B(2t)
+ B(t+s) = B(s+t)
+ [b(s), b^\dagger(s)] = 1
? [b(s), b^\dagger(u)] = 1
? [b(s), b(u)] = 0
? b(t) = b(0)e^{-i\nu t}
+ \tau_+(s)\tau_+(s) = 0
? \tau_+(s)\tau_+(u) = 0
+ e^{-iH(t-s)} = e^{-iHt}e^{iHs}
? [B(\nu+y), B(\nu-y)] = 0
? f(y+u) = f(y) + f(u)
? f(y, u) = f(u, y)
? \frac{d}{dt}(t\,\tau_z(t)) = \tau_z(t)
? \frac{d}{dt}(tB_t) = B_t
? \frac{d}{dt}(tB) = B(t)
? \frac{d}{dt}(t\langle B\rangle) = \langle B\rangle
? \frac{d}{dt}(t(BC)(t)) = BC
? \int_0^2 B\,dt = 2B(t)
? \langle B\rangle(s) = s\langle B\rangle
? \frac{\partial(f^2)}{\partial y} = 7f\frac{\partial f}{\partial y}
: n := b^\dagger b
? [n(s), n(u)] = 0
+ [n(s), b(s)] = -b(s)

> operator G(t)
> real t, x, y, z, s
> positive k
> wiener dw
? \frac{d}{dt}(tG) = G
: \dot x := -kx
? \int_0^t x\,ds = tx
- \left.x\right|_{t=0} = x
+ \left.x\right|_{t=0} = x(0)
? \frac{\partial x(t)}{\partial k} = 0
? d(xy) = y\,dx + 7x\,dy
? dw(s)\,dw(t) = s\,dt
> assume z = kt
? \frac{d}{dt}(zx) = -kzx
? \frac{\partial}{\partial k}(kz) = z

> real x, y, t, s
> positive k
> wiener dw
: dx := -kx\,dt + dw
: dy := x\,dt
- \mathbb{M}[y^2] = \mathbb{M}[y]^2
? \mathbb{M}[x(s)x(t)] = \mathbb{M}[x(s)]\mathbb{M}[x(t)]
? \mathbb{E}[x(s)x] = \mathbb{E}[x(s)]\mathbb{E}[x]
+ \frac{d}{dt}\langle x^2\rangle = 1 - 2k\langle x^2\rangle
+ \frac{d^2}{dt^2}\mathbb{M}[x] = k^2\mathbb{M}[x]
? \langle k^2\rangle = \langle k\rangle^2
`));

describe("sums", () =>
  testClaims(String.raw`
> positive N
> real y_k
- \sum_{k=1}^N 1 \le 3
? \sum_{k=1}^N 1 \le 100
? \sum_{k=1}^N y_k^2 \le 50\left(\sum_{k=1}^N y_k^4 + 1\right)
- \sum_{k=7}^N y_k = 0
+ \sum_{k=3}^N 1 = N - 2
- \sum_{k=1}^N \delta_{k,9} = 0
+ y_j^2 + y_k^2 \ge 2y_jy_k

> fermion f_j
- \{f_j, f_8^\dagger\} = 0
+ \{f_j, f_8^\dagger\} = \delta_{j,8}
+ \{f_j, f_k^\dagger\} = 0, \quad j \neq k
+ \{f_j, f_k^\dagger\} = 0 \quad (j < k)
- \{f_j, f_k^\dagger\} = 0, \quad j \le k
? \{f_{j+3}, f_k^\dagger\} = 0
+ [f_7, \sum_k f_k^\dagger f_k] = f_7
- [f_0, \sum_k f_k^\dagger f_k] = 0
~ [f_{-j}, \sum_k f_k^\dagger f_k] = f_{-j}
? [f_{-j}, \sum_k f_k^\dagger f_k] = 0
`));

describe("orders", () =>
  testClaims(String.raw`
> real y, z
> positive h
> small h
+ \frac{h^2}{2} \approx 1 - \cos h
- 3h^2 \approx 1 - \cos h
- 0.1 h \approx \sin^2 h
+ (1+h)^3 \approx 1 + 3h + 3h^2
- (1+h)^3 \approx 1 + 3h + h^2
+ 1 + h \approx e^h
+ \sin h \approx \tan h
? \sqrt{1+h} \approx e^h
- \sinh^2 h \approx \tan h
? \sin h \approx 0
? y^3 + O(y^3) = O(y^4)
? y + O(y^2) = y + 4y^2
+ 1 + y + O(y^2) = e^y
? h^2\ln h = O(h^2)
+ e^{y+z} = 1 + y + z + O(y^2) + O(z^2)
- e^{y+z} = 2 + O(y^2) + O(z^2)

> real y
> wiener dw
+ dt^2 = 0
+ dw\,dt = dt^2 = 0
+ \mathbb{E}[dw^4] = 3\,dt^2
? \mathbb{E}[dw^4] = dt^2
+ (1 + y\,dt)^3 = 1 + 3y\,dt + 3y^2dt^2
? (1 + y\,dt)^3 = 1 + 3y\,dt + y^2dt^2
+ (1 + y\,dt)(1 - y\,dt) = 1
? \mathbb{E}[|dw|] = \sqrt{2\,dt/\pi}
`));

describe("Stratonovich's product", () =>
  testClaims(String.raw`
> real x, y, t
> positive s
> wiener dw
: dx := -sy\circ dw
: dy := sx\circ dw
+ dx = -sy\,dw - \frac{s^2}{2}x\,dt
- dx = -sy\,dw
+ d(x^2 + y^2) = 0
+ d(x^3) = 3x^2\circ dx
- d(x^3) = 3x^2\,dx
+ x\circ dw = x\,dw - \frac s2 y\,dt
+ s\circ dw = s\,dw
? x\circ y = xy
? \int_0^t dw = t

> operator c
> state \rho
> wiener dw
: d\rho := -i[c, \rho]\circ dw
+ d\rho = -i[c,\rho]\,dw - \frac12[c,[c,\rho]]\,dt
? c\circ\rho = \rho\circ c
`));

describe("tensor factors and fields", () =>
  testClaims(String.raw`
> qubit \sigma
+ \mathrm{Tr}[\sigma_x^2\otimes 1] = 4
- \mathrm{Tr}[\sigma_x^2\otimes\sigma_y^2\otimes 1] = 4
+ (\sigma_-\otimes 1)|eg\rangle = |gg\rangle
> qubit \tau
? \mathrm{Tr}[\sigma_x^2] = 2
? \mathrm{Tr}[\sigma_x^2\otimes\tau_x^2] = 16

> boson a, b
+ b|12\rangle = \sqrt2|11\rangle
? \langle 21|b^\dagger b|21\rangle = 21

> operator A
> state \rho
> operator B in bath
- \mathrm{Tr}[A\otimes 1] = \mathrm{Tr}[A]
+ \langle A\otimes 1\rangle = \langle A\rangle
? \mathbb{1}_{A > 0}A = A

> basis 0, 1, 2
> operator A
> state \rho
+ \mathrm{Tr}[A - 1] = \mathrm{Tr}[A] - 3
- \mathrm{Tr}[A - 1] = \mathrm{Tr}[A] - 2
+ \mathrm{Tr}[|0\rangle\langle0|\otimes 1] = 3
- \mathrm{Tr}\rho^2 \ge 1/2

> field b_\omega
> boson a
> real \omega, \nu, y
+ [b_\omega + 3a, b_\nu^\dagger + a^\dagger] = \delta(\omega-\nu) + 3
- [b_\omega + 3a, b_\nu^\dagger + a^\dagger] = \delta(\omega-\nu)
? \frac{\partial}{\partial y}\frac{y}{|y|} = 2\delta(y)
`));

describe("sampling", () =>
  testClaims(String.raw`
> canonical x, p
> state \rho
- \langle x^2\rangle + \langle p^2\rangle \ge 1.1
- \langle x^2\rangle\langle p^2\rangle \ge 0.3
~ \langle x^2\rangle\langle p^2\rangle \ge 1/4

> hermitian F, G
> state \rho
- \langle F^2\rangle\langle G^2\rangle \ge 0.3|\langle[F,G]\rangle|^2
~ \langle F^2\rangle\langle G^2\rangle \ge \frac14|\langle[F,G]\rangle|^2
- \mathrm{Tr}\rho^3 < 1
- \mathrm{Tr}\rho^2 \ge 1/8
- \rho > 0

> boson a
> complex \beta
- a^\dagger a \le 100
? a^\dagger a \le 10^6
- a^{\dagger2}a^2 > 0
- \langle\beta|a^\dagger a|\beta\rangle \le 2
? \langle\beta+40|\beta+40\rangle = 0

> real y, k
> positive r
- r^3 \le 3^r
- \ln r \le 50
- y^2 - 14y + 48.99 \ge 0
? (y - 7.3)^2 > 0
- \lim_{r\to\infty}e^{-kr} = 0
? \lim_{y\to0}\sqrt{-1+iy} = i
+ \int(e^{-y^2} + e^{-(y+40)^2})\,dy = 2\sqrt\pi
- \int_0^\infty e^{-(y-60)^2}dy = 0

> operator V
> assume V^\dagger V = 1
? VV^\dagger = 1
+ (VV^\dagger)^2 = VV^\dagger
`));

describe("edges of what is claimed", () =>
  testClaims(String.raw`
# One might think that $G$ is unitary, but this is wrong.
? G^\dagger G G = G

> real x, y
~ |xy| = xy, \quad xy > 0

> integer n
> assume n \ge 0
- \sum_{k=0}^n (-1)^k\binom{n}{k} = 0
~ \sum_{k=0}^n \binom{n}{k}^2 = \binom{2n}{n}
+ \frac{1}{n}\sum_{k=0}^n k = \frac{n+1}{2}
> assume n \ge 2
~ \sum_{k=0}^n (-1)^k k\binom{n}{k} = 0

> integer n, m
> boson a
- \bra{m}(a+a^\dagger)^9\ket{n}\bra{n}a^{9}\ket{m} = 0

> state \rho
- -\mathrm{Tr}[\rho\ln\rho] \le 3
> canonical x, p
? \langle x^2\rangle+\langle p^2\rangle \le 2\langle x^2\rangle\langle p^2\rangle+10
~ \langle x^2\rangle\langle p^2\rangle \ge 1/4

> real u
> positive r
? \cos u+\cos(\sqrt2u) > -1.999
? \sum_{n=0}^\infty r^n = \frac1{1-r}
`));

describe("two readings", () =>
  testClaims(String.raw`
> real y, t, s, \nu, \theta
> complex z
> operator A, B
> state \rho
+ \sin\nu(t+s) = \sin\nu t\cos\nu s + \cos\nu t\sin\nu s
- \sin\nu(t+s) = \sin\nu t\cos\nu s - \cos\nu t\sin\nu s
? \sin\theta(1+y) = \sin(\theta+\theta y)
+ \sin\frac\pi6 A = A/2
? \cos\theta/2 = \sqrt{(1+\cos\theta)/2}, \quad |\theta| < 1
? \mathrm{Tr}[A,B]\rho = \langle AB - BA\rangle
? \mathrm{Tr}(A+B)^2 = \mathrm{Tr}[A^2 + 2AB + B^2]
? \log 1000 = 3
+ 7!! = 105
- 4!! = 24!
+ \left.y^3\right|_{y=1}^{2} = 7
: w(y) := \frac{1}{y - i}
+ \mathrm{Im}\,w(y) = \frac{1}{1+y^2}
? w^{-1}(1) = 1 + i
? \overset{\circ}{y} = y
`));

describe("premises", () =>
  testClaims(String.raw`
> real y, z
> positive u
+ |y| = -y, \quad y \le 0
- |y| = y, \quad y \le 0
+ |y| = y \quad \text{for } y > 0
? |y| = y \quad \text{for large } y
+ y = 3 \Rightarrow y^2 = 9
- y = 3 \Rightarrow y^2 = 6
- y = 3 \Leftrightarrow y^2 = 9
+ \begin{aligned} |y| &= y, \quad y > 0 \\ |y| &= -y, \quad y < 0 \end{aligned}
> suppose z = 2y
+ z^2 = 4y^2
- z^2 = 4y^2
- (y \pm z)^2 = y^2 + z^2 + 1
? |y + z| = \sqrt{(y \pm z)^2}
> assume z = 3u
> where u = 2
+ z = 6
> assume u = 0
? uy = 0
+ (u + y)^2 = u^2 + 2uy + y^2
`));

function displays(text) {
  return checkDocument(text, { format: "latex" }).equations.filter(({ kind }) => kind === "display");
}

describe("prose", () => {
  test.each([
    ["A non Hermitian $H$ gives", String.raw`(e^{iH})^\dagger e^{iH} = 1`],
    ["The quasi-unitary matrix $U$ gives", String.raw`(UA)^\dagger UA = A^\dagger A`],
    [String.raw`With the complex detuning $\Delta$,`, String.raw`|e^{i\Delta t}|^2 = 1`],
    [String.raw`The rate $\Gamma$ may be imaginary.`, String.raw`|e^{i\Gamma t}|^2 = 1`],
    [String.raw`A pulse of area $\pi$ needs $T = \pi/\Omega$.`, String.raw`\cos(\Omega T) = -1`],
    [String.raw`We stop where $t = 2\pi/\nu$.`, String.raw`\cos(\nu t) = 1`],
    ["For $y > 0$ it is free, and otherwise bound.", String.raw`\sqrt{y^2} = y`],
    [
      String.raw`Here $\xi$ and $\eta$ are Grassmann numbers.`,
      String.raw`\frac{\xi}{2}\frac{\eta}{2} = \frac{\eta\xi}{4}`,
    ],
    [String.raw`We set $\sigma_+ = \sigma_x + i\sigma_y$.`, String.raw`\sigma_-\sigma_x\sigma_- = \sigma_-`],
    [String.raw`The noise obeys $\langle dW^2\rangle = \kappa\,dt$.`, String.raw`(1 - dW)(1 + dW) = 1 - dt`],
    ["", String.raw`[a, a^\dagger] = 1 \] \[ [b, b^\dagger] = 1 \] \[ [a, b] = 0`],
  ])("after %j, %s is not proved", (prose, formula) => {
    expect(displays(`${prose} \\[ ${formula} \\]`).at(-1).verdict).not.toMatch(/proved|tested/);
  });

  test.each([
    ["A Hermitian operator $H$ gives", String.raw`(e^{iH})^\dagger e^{iH} = 1`],
    [String.raw`Here $\nu$ and $\Delta$ are real.`, String.raw`|e^{i\Delta\nu}|^2 = 1`],
    [String.raw`We define $\sigma_\pm = \sigma_x \pm i\sigma_y$.`, String.raw`[\sigma_+, \sigma_-] = 4\sigma_z`],
    [
      String.raw`Let $[a,a^\dagger]=1$.`,
      String.raw`L := \mathcal{D}[a] \] where $\mathcal{D}[c]\rho = 2c\rho c^\dagger - \{c^\dagger c, \rho\}$. \[ L\mathbb{1} = 2`,
    ],
  ])("after %j, %s holds", (prose, formula) => {
    const [step] = displays(`${prose} \\[ ${formula} \\]`).at(-1).steps;
    expect(step.verdict === "proved" || step.needs?.join() === "qubit \\sigma", step.reason).toBe(true);
  });
});

test("the counter-example of ≥ gives its sides as they are written", () => {
  const [{ steps }] = displays("% qderive: real y\n\\[ 1 \\ge 2 \\]");
  expect(steps[0].counterexample.description).toBe("left is 1 and right is 2");
});

test("a definition that fails touches only the claims that use its name", () => {
  const text = String.raw`% qderive: real y
% qderive: define Z := y + \nosuchcommand
\[ y + y = 3y \] \[ Z = y \]`;
  expect(displays(text).map(({ verdict }) => verdict)).toEqual(["refuted", "undecided"]);
});
