// Identities from textbooks, with near misses of them. The marks are those of claims.js.
import { describe } from "vitest";
import { testClaims } from "./table.js";

describe("number states and thermal traces", () =>
  testClaims(String.raw`
> boson a
> integer n, m
> complex \alpha, \beta
> real \theta, r
+ a^\dagger a\ket{n} = n\ket{n}
+ a^2\ket{n} = \sqrt{n(n-1)}\ket{n-2}
- a^\dagger\ket{n} = \sqrt{n}\ket{n+1}
~ \bra{m}a\ket{n} = \sqrt{n}\,\delta_{m,n-1}
+ \bra{n}(a + a^\dagger)^4\ket{n} = 6n^2 + 6n + 3
- \bra{n}(a + a^\dagger)^4\ket{n} = 6n^2 + 3
~ \ket{n} = \frac{(a^\dagger)^n}{\sqrt{n!}}\ket{0}
~ [a, (a^\dagger)^n] = n(a^\dagger)^{n-1}
- [a^\dagger, a^n] = n a^{n-1}
+ [a^\dagger a, a^n] = -n a^n
~ \braket{n|\alpha} = e^{-|\alpha|^2/2}\frac{\alpha^n}{\sqrt{n!}}
~ \ket{\alpha} = e^{-|\alpha|^2/2}\sum_{n=0}^\infty\frac{\alpha^n}{\sqrt{n!}}\ket{n}
~ \sum_{n=0}^\infty\ket{n}\bra{n} = 1
~ a = \sum_{n=1}^\infty\sqrt{n}\ket{n-1}\bra{n}
~ \sum_{n=0}^\infty n|\braket{n|\alpha}|^2 = |\alpha|^2
+ e^{i\theta a^\dagger a}\ket{n} = e^{in\theta}\ket{n}
+ e^{i\theta a^\dagger a}\ket{\alpha} = \ket{\alpha e^{i\theta}}
+ e^{\alpha a^\dagger - \alpha^* a} = e^{-|\alpha|^2/2}e^{\alpha a^\dagger}e^{-\alpha^* a}
+ \int\frac{d^2\alpha}{\pi}e^{-|\alpha|^2 + \beta\alpha^*+\beta^*\alpha} = e^{|\beta|^2}
+ \int d^2\alpha\,|\alpha|^{4}e^{-|\alpha|^2} = 2\pi
~ \bra{0}e^{\frac{r}{2}(a^2 - a^{\dagger 2})}\ket{0} = \frac{1}{\sqrt{\cosh r}}
~ a^{\dagger n}a^n\ket{n} = n!\ket{n}
~ (-1)^{a^\dagger a}a(-1)^{a^\dagger a} = -a
~ a\sqrt{a^\dagger a} = \sqrt{a^\dagger a + 1}\,a
+ \mathrm{normalorder}((a + a^\dagger)^2) = (a + a^\dagger)^2 - 1

> boson a
> positive \beta, \omega, \hbar, N
> integer n
+ \mathrm{Tr}\,e^{-\beta\omega a^\dagger a} = \frac{1}{1 - e^{-\beta\omega}}
+ \mathrm{Tr}\,e^{-\beta\hbar\omega(a^\dagger a + 1/2)} = \frac{1}{2\sinh(\beta\hbar\omega/2)}
+ \frac{\mathrm{Tr}[a^\dagger a\,e^{-\beta\omega a^\dagger a}]}{\mathrm{Tr}[e^{-\beta\omega a^\dagger a}]} = \frac{1}{e^{\beta\omega} - 1}
- \frac{\mathrm{Tr}[a^\dagger a\,e^{-\beta\omega a^\dagger a}]}{\mathrm{Tr}[e^{-\beta\omega a^\dagger a}]} = \frac{1}{e^{\beta\omega} + 1}
+ \sum_{n=0}^\infty n^2\frac{N^n}{(N+1)^{n+1}} = 2N^2 + N
: \rho := \sum_{n=0}^\infty\frac{N^n}{(N+1)^{n+1}}\ket{n}\bra{n}
~ \mathrm{Tr}[\rho^2] = \frac{1}{2N+1}
~ \mathrm{Tr}[a^\dagger a\rho] = N
~ (N+1)\mathcal{D}[a]\rho + N\mathcal{D}[a^\dagger]\rho = 0
- N\mathcal{D}[a]\rho + (N+1)\mathcal{D}[a^\dagger]\rho = 0

> spin J
> real j, m, \phi
~ J_z\ket{j,m} = m\ket{j,m}
~ J_+\ket{j,m} = \sqrt{j(j+1) - m(m+1)}\ket{j,m+1}
- J_-\ket{j,m} = \sqrt{j(j+1) - m(m+1)}\ket{j,m-1}
~ \bra{j,m}J_x^2\ket{j,m} = \frac{j(j+1) - m^2}{2}
~ J_+\ket{j,j} = 0
~ \vec J^2\ket{j,m} = j(j+1)\ket{j,m}
~ e^{-i\phi J_z}\ket{j,m} = e^{-im\phi}\ket{j,m}

> boson a
> qubit \sigma
> integer n
> real g, t
: H := g(a\sigma_+ + a^\dagger\sigma_-)
~ H\ket{e,n} = g\sqrt{n+1}\ket{g,n+1}
~ H^2\ket{e}\ket{n} = g^2(n+1)\ket{e}\ket{n}
+ e^{-iHt}\ket{e,0} = \cos(gt)\ket{e,0} - i\sin(gt)\ket{g,1}

> boson a, b
> real \theta, r
> integer n
+ e^{\theta(a^\dagger b - ab^\dagger)}\ket{1,0} = \cos\theta\ket{1,0} - \sin\theta\ket{0,1}
~ a^\dagger b\ket{n,n} = \sqrt{n(n+1)}\ket{n+1,n-1}
~ (a - \tanh r\,b^\dagger)\sum_{n=0}^\infty\tanh^n r\ket{n,n} = 0
`));

describe("sums and products", () =>
  testClaims(String.raw`
> real x, y, p, \theta
> positive \lambda
> integer N, n, k, m
+ \sum_{k=1}^N k^2 = \frac{N(N+1)(2N+1)}{6}
+ \sum_{k=0}^{N-1}x^k = \frac{1 - x^N}{1 - x}
- \sum_{k=0}^{N}x^k = \frac{1 - x^N}{1 - x}
+ \sum_{k=0}^n\binom{n}{k}x^k y^{n-k} = (x+y)^n
~ \sum_{k=0}^n k\binom{n}{k}p^k(1-p)^{n-k} = np
+ \sum_{k=0}^n k^2\binom{n}{k} = n(n+1)2^{n-2}
+ \sum_{k=0}^\infty k(k-1)\frac{\lambda^k}{k!}e^{-\lambda} = \lambda^2
+ \sum_{k=0}^\infty\frac{(-1)^k x^{2k}}{(2k)!} = \cos x
+ \sum_{k=0}^\infty\frac{x^{2k+1}}{(2k+1)!} = \sinh x
~ \sum_{k=1}^\infty\frac{1}{k^2} = \frac{\pi^2}{6}
- \sum_{k=1}^\infty\frac{1}{k^2} = \frac{\pi^2}{8}
~ \sum_{k=1}^\infty\frac{1}{k(k+1)} = 1
+ \sum_{k=1}^N\frac{1}{k(k+1)} = \frac{N}{N+1}
+ \sum_{k=-N}^N e^{ik\theta} = \frac{\sin((N+1/2)\theta)}{\sin(\theta/2)}
+ \prod_{k=1}^N k = N!
+ \prod_{k=1}^N\frac{k+1}{k} = N + 1
+ \prod_{k=1}^N e^{k x} = e^{xN(N+1)/2}
+ \frac{(n+2)!}{n!} = (n+1)(n+2)
~ \binom{n}{k} + \binom{n}{k+1} = \binom{n+1}{k+1}
~ (2n)!! = 2^n n!
~ e^{2\pi i n} = 1
~ \cos(n\pi) = (-1)^n
+ \lim_{n\to\infty}(1 + x/n)^n = e^x
+ \sum_{s=\pm}e^{is\theta} = 2\cos\theta
+ \sum_{s=\pm 1}e^{s x} = 2\cosh x
`));

describe("integrals and unknown functions", () =>
  testClaims(String.raw`
> real t, \omega, \Delta, x, k, \tau
> positive \gamma, \kappa, s, \sigma, T
> integer n
+ \int_{-\infty}^\infty e^{i\omega t}e^{-\gamma|t|}dt = \frac{2\gamma}{\gamma^2 + \omega^2}
+ \int\frac{d\omega}{2\pi}\frac{\gamma e^{-i\omega t}}{\omega^2 + \gamma^2/4} = e^{-\gamma|t|/2}
- \int\frac{d\omega}{2\pi}\frac{\gamma e^{-i\omega t}}{\omega^2 + \gamma^2/4} = e^{-\gamma|t|}
+ \int_{-\infty}^\infty\frac{d\omega}{(\omega^2+\gamma^2)(\omega^2+\kappa^2)} = \frac{\pi}{\gamma\kappa(\gamma+\kappa)}
+ \int_0^\infty e^{-st}\sin(\omega t)\,dt = \frac{\omega}{s^2+\omega^2}
~ \int_0^\infty t^n e^{-st}dt = \frac{n!}{s^{n+1}}
+ \int_0^\infty\frac{\sin x}{x}dx = \frac{\pi}{2}
+ \int_{-\infty}^\infty\frac{\sin^2(\omega T/2)}{\omega^2}d\omega = \frac{\pi T}{2}
+ \int_0^\infty x^2e^{-x^2/\sigma^2}dx = \frac{\sqrt\pi}{4}\sigma^3
+ \int_0^\infty\delta(t - T)e^{-\gamma t}dt = e^{-\gamma T}
+ \int_{-\infty}^\infty\delta(2x - k)x^2\,dx = k^2/8
+ \int_0^\pi\sin^3 x\,dx = 4/3
+ \lim_{t\to\infty}(1 - e^{-\gamma t}\cos\omega t) = 1
+ \Gamma(1/2) = \sqrt\pi
+ \int_0^\infty\omega e^{-\omega/\kappa}\cos(\omega t)\,d\omega = \frac{\kappa^2(1-\kappa^2t^2)}{(1+\kappa^2t^2)^2}
~ \int_0^\infty\frac{1-\cos\omega t}{\omega}e^{-\omega/\kappa}d\omega = \frac12\ln(1+\kappa^2t^2)
+ \int_{-\infty}^\infty\frac{d\omega}{(\omega^2-\kappa^2)^2+\gamma^2\omega^2} = \frac{\pi}{\gamma\kappa^2}
- \int_{-\infty}^\infty\frac{\omega^2d\omega}{(\omega^2-\kappa^2)^2+\gamma^2\omega^2} = \frac{\pi}{2\gamma}

> real x, t, s
> positive \gamma
> function f, g
+ \frac{d}{dt}\int_0^t f(s)\,ds = f(t)
+ \frac{d}{dx}(f(x)g(x)) = f'(x)g(x) + f(x)g'(x)
+ \frac{d}{dx}f(x^2) = 2xf'(x^2)
- \frac{d}{dx}f(x^2) = f'(x^2)
+ \int_0^t f(s)g(t-s)\,ds = \int_0^t f(t-s)g(s)\,ds
+ \int_0^t f'(s)\,ds = f(t) - f(0)
+ \int\delta(x - t)f(x)\,dx = f(t)
`));

describe("functions of operators", () =>
  testClaims(String.raw`
> canonical x, p with \hbar
> boson a
> function f
> real d
> integer n
+ [p, f(x)] = -i\hbar f'(x)
~ [x, p^n] = i\hbar n p^{n-1}
+ e^{ipd/\hbar}f(x)e^{-ipd/\hbar} = f(x+d)
+ [a, f(a^\dagger)] = f'(a^\dagger)
+ a f(a^\dagger a) = f(a^\dagger a + 1)a
+ [p, \cos(dx)] = i\hbar d\sin(dx)

> operator A, B
> complex c
> real t
> assume [A,B] = c
+ e^{A+B} = e^Ae^Be^{-c/2}
- e^{A+B} = e^Ae^Be^{c/2}
+ e^{A}Be^{-A} = B + c
+ [A, B^3] = 3cB^2

> operator A, B
> assume [A,[A,B]] = 0
> assume [B,[A,B]] = 0
+ e^Ae^B = e^{A+B+[A,B]/2}
+ e^Ae^B = e^Be^Ae^{[A,B]}
- e^Ae^B = e^{A+B-[A,B]/2}

> qubit \sigma
> vector u, v, n
> real \theta
+ (\vec u\cdot\vec\sigma)(\vec v\cdot\vec\sigma) = \vec u\cdot\vec v + i(\vec u\times\vec v)\cdot\vec\sigma
- (\vec u\cdot\vec\sigma)(\vec v\cdot\vec\sigma) = \vec u\cdot\vec v - i(\vec u\times\vec v)\cdot\vec\sigma
+ \sigma_i\sigma_j = \delta_{ij} + i\epsilon_{ijk}\sigma_k
+ \mathrm{Tr}[\sigma_i\sigma_j] = 2\delta_{ij}
+ \vec\sigma\cdot\vec\sigma = 3
> assume \vec n\cdot\vec n = 1
~ e^{i\theta\vec n\cdot\vec\sigma} = \cos\theta + i\sin\theta\,\vec n\cdot\vec\sigma

> field b_\omega
> real \omega, \nu, t
: H := \int d\omega\,\omega\,b_\omega^\dagger b_\omega
+ [b_\nu, H] = \nu b_\nu
`));

describe("integrals over noise", () =>
  testClaims(String.raw`
> real x, t, s, x_0, \mu
> positive \gamma, \sigma
> wiener dW
: dx := -\gamma x\,dt + \sigma\,dW
+ x(t) = x(0)e^{-\gamma t} + \sigma\int_0^t e^{-\gamma(t-s)}dW(s)
- x(t) = x(0)e^{-\gamma t} + \sigma\int_0^t e^{\gamma(t-s)}dW(s)
+ \mathbb{E}\left[\left(\int_0^t e^{-\gamma s}dW(s)\right)^2\right] = \frac{1 - e^{-2\gamma t}}{2\gamma}
+ \int_0^t W(s)\,dW(s) = \frac{W(t)^2 - t}{2}
+ \mathbb{E}[e^{\sigma W(t)}] = e^{\sigma^2t/2}

> real x, t, s, \mu
> positive \sigma, \gamma
> wiener dW
: dx := \mu x\,dt + \sigma x\,dW
+ x(t) = x(0)e^{(\mu - \sigma^2/2)t + \sigma W(t)}
- x(t) = x(0)e^{\mu t + \sigma W(t)}
- \int_0^t W(s)\,dW(s) = \frac{W(t)^2}{2}
+ \int_0^t e^{-\gamma(t-s)}dW(s) = e^{-\gamma t}\int_0^t e^{\gamma s}dW(s)
- \int_0^t e^{-\gamma s}dW(s) = e^{-\gamma t}W(t)
+ \langle W(t)^4\rangle = 3t^2
+ \langle W(t)W(s)\rangle = \min(t,s)
+ \mathbb{E}[W(t)e^{\sigma W(t)}] = \sigma t e^{\sigma^2t/2}
- \mathbb{E}[e^{i\sigma W(t)}] = e^{-\sigma^2t}
+ \mathbb{E}\left[\left|\int_0^t e^{i\mu s}dW(s)\right|^2\right] = t
+ d(W(t)^2) = 2W(t)\,dW + dt
+ \sum_{s=\pm 1}e^{s \mu} = 2\cosh \mu
+ \Gamma(5/2) = 3\sqrt\pi/4
`));

describe("units", () =>
  testClaims(String.raw`
> positive \kappa, g, \gamma, T, \omega
> assume \kappa/2\pi = 2\,\mathrm{MHz}
> assume g/2\pi = 10\,\mathrm{MHz}
> assume \omega/2\pi = 5\,\mathrm{GHz}
> assume T = 50\,\mathrm{mK}
~ 1/\kappa \approx 80\,\mathrm{ns}
+ g/\kappa = 5
~ \frac{1}{e^{\hbar\omega/k_BT} - 1} \approx 0.008
+ \hbar\omega/k_B \approx 0.24\,\mathrm{K}

> real y
+ \frac{e^2}{2h\times 100\,\mathrm{fF}} \approx 194\,\mathrm{MHz}
+ \frac{h}{2e} \approx 2.07\times10^{-15}\,\mathrm{Wb}
- \frac{k_B\times 1\,\mathrm{K}}{h} \approx 2.08\,\mathrm{GHz}
? \frac{h}{2} \approx 1.5\,\mathrm{mm}
`));

describe("solutions of a Stratonovich equation", () =>
  testClaims(String.raw`
> wiener dW
> real y, \nu, t
: dy := \nu y\circ dW
+ y(t) = y(0)e^{\nu W(t)}
- y(t) = y(0)e^{\nu W(t) - \nu^2t/2}
`));
