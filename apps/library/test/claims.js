// One claim a line, after its verdict: + proved, ~ tested, - refuted, ? undecided, ! unread, : definition, = given.
// A line that starts with > is a directive, and one that starts with # is text. A blank line starts a new document.
export const claims = String.raw`
> operator A, B, C, c
> hermitian H, F, X
> unitary U
> projector P
> state \rho
> positive \kappa, \gamma, \eta
> assume \eta < 1
> real \theta, t
> complex \beta
+ [A,[B,C]] + [B,[C,A]] + [C,[A,B]] = 0
+ (AB)^\dagger = B^\dagger A^\dagger
- (AB)^\dagger = A^\dagger B^\dagger
+ (AB)^{-1} = B^{-1}A^{-1}
- (A+B)^{-1} = A^{-1} + B^{-1}
+ (A+B)^{-1}(A+B) = 1
+ A^{-1} - (A+B)^{-1} = A^{-1}B(A+B)^{-1}
+ U^{-1} = U^\dagger
+ (UPU^\dagger)^2 = UPU^\dagger
+ e^{i\theta P} = 1 + (e^{i\theta}-1)P
+ e^{UAU^\dagger} = Ue^AU^\dagger
+ e^{-iHt}He^{iHt} = H
+ e^{iH}(e^{iH})^\dagger = 1
- e^{iA}(e^{iA})^\dagger = 1
+ \mathcal{D}[c+\beta]\rho = \mathcal{D}[c]\rho + \frac12[\beta^* c - \beta c^\dagger, \rho]
- \mathcal{D}[A+B]\rho = \mathcal{D}[A]\rho + \mathcal{D}[B]\rho
+ \mathcal{D}[\sqrt{1-\eta}c]\rho = (1-\eta)\mathcal{D}[c]\rho
+ \mathcal{D}[\beta c]\rho = |\beta|^2\mathcal{D}[c]\rho
+ \mathcal{H}[iH]\rho = i[H,\rho]
+ \mathrm{Tr}[\mathcal{H}[c]\rho] = 0
+ \mathcal{H}[c+\beta]\rho = \mathcal{H}[c]\rho
+ \mathrm{Tr}[A\,\mathcal{D}[c]\rho] = \mathrm{Tr}[\rho\,\mathcal{D}^\dagger[c]A]
+ \langle A\rangle^* = \langle A^\dagger\rangle
- \langle AB\rangle = \langle A\rangle\langle B\rangle
+ \mathrm{Tr}[U\rho U^\dagger] = 1
- \mathrm{Tr}[\rho^2] = 1
+ \mathrm{Tr}[A^T] = \mathrm{Tr}[A]
+ (A^*)^T = A^\dagger
- H^* = H
+ A + A^\dagger = A + \mathrm{h.c.}
- A + 10^{-30}B = A
- A + 10^{-300}B = A
- [[A,B]^2,C] = 0
- ABCX - ABXC - ACBX + ACXB + AXBC - AXCB - BACX + BAXC + BCAX - BCXA - BXAC + BXCA + CABX - CAXB - CBAX + CBXA + CXAB - CXBA - XABC + XACB + XBAC - XBCA - XCAB + XCBA = 0
- \mathrm{Tr}[A^4] = \mathrm{Tr}[A]\mathrm{Tr}[A^3] - \frac12(\mathrm{Tr}[A]^2 - \mathrm{Tr}[A^2])\mathrm{Tr}[A^2] + \frac16(\mathrm{Tr}[A]^3 - 3\mathrm{Tr}[A]\mathrm{Tr}[A^2] + 2\mathrm{Tr}[A^3])\mathrm{Tr}[A]
+ (A\otimes B)(C\otimes X) = AC\otimes BX
- A\otimes B = B\otimes A
+ \mathrm{Tr}[A\otimes B] = \mathrm{Tr}[A]\mathrm{Tr}[B]
+ \mathrm{Tr}_2[A\otimes\rho] = A
+ [A\otimes 1, 1\otimes B] = 0
+ A^\dagger A \ge 0
+ (A+B)^\dagger(A+B) \ge 0
+ P \le 1
+ c\rho c^\dagger \ge 0
- H \ge 0
- A^\dagger A \le AA^\dagger
~ \langle X^2\rangle \ge \langle X\rangle^2
+ AB \neq BA
- [A,B] \neq -[B,A]
+ e^{tA} = 1 + tA + \frac{t^2}{2}A^2 + O(t^3)
- e^{tA}e^{tB} = e^{t(A+B)} + O(t^3)
+ e^{tA}e^{tB} = e^{t(A+B) + t^2[A,B]/2} + O(t^3)
+ e^{tA}Be^{-tA} = B + t[A,B] + o(t)
+ \frac{d}{dt}e^{tA} = Ae^{tA}
? \sqrt{A} = A
? \frac{A}{B} = AB^{-1}
? \frac{1}{\kappa-\kappa} = 1
? \frac{0}{0} = 1
? P^{-1}P(1-P) = (P-P^2)^{-1}
? A = Z
? e^{\theta} \approx 1 + \theta
? (A+B)^{200} = A
? \frac{d\langle X\rangle}{dt} = 0
! x ( x + 1
! A = B +
! A = \frac{B}
! A = \nosuchcommand B
: \mathcal{G}[A]\rho := A\rho A^\dagger
+ \mathcal{G}[B+C]\rho = (B+C)\rho(B+C)^\dagger
+ \mathcal{G}[U]\mathcal{G}[U^\dagger]X = X
: \mathcal{L}\rho := -i[H,\rho] + \kappa\mathcal{D}[c]\rho
+ \mathrm{Tr}[\mathcal{L}^2\rho] = 0
+ \mathrm{Tr}[e^{t\mathcal{L}}\rho] = 1
+ e^{\mathcal{L}dt}\rho = \rho + \mathcal{L}\rho\,dt
- e^{t\mathcal{L}}\rho = \rho + t\mathcal{L}\rho
: Y := A
: Y := Y^2
+ Y = AA
> assume [A,B] = 0
+ (A+B)^2 = A^2 + 2AB + B^2
+ e^Ae^B = e^{A+B}
+ [A^{-1},B] = 0
- [A,B^\dagger] = 0
> assume c^2 = 0
+ (c^\dagger c)c = 0
- c^\dagger c = 0
> assume X^2 = 1
+ e^{i\theta X} = \cos\theta + iX\sin\theta
- X = 1

> operator A, B
> assume [A,B] = 1
+ [A,B^2] = 2B
- [A,B^2] = B

> operator A, B
> projector P, Q
> ket \psi
> real E
> assume AB = 0
- BA = 0
+ (BA)^2 = 0
> assume PQ = 0
+ (P+Q)^2 = P + Q
> hermitian H
> assume H|\psi\rangle = E|\psi\rangle
+ \langle\psi|H^2|\psi\rangle = E^2
- H = E

> positive x
> assume x < 1
> assume x > 2
+ x = x + 0
? \sqrt{(x-1)^2} = 1 - x

> positive \kappa, \gamma, \eta, N
> real x, y, \theta, r
> complex \beta
+ \sqrt{\kappa^2 + 2\kappa\gamma + \gamma^2} = \kappa + \gamma
- \sqrt{(\kappa-\gamma)^2} = \kappa - \gamma
- \sqrt{(1-\eta)^2} = 1 - \eta
- \sqrt{(x-100)^2} = 100 - x
+ \sqrt{x^2} = |x|
- \sqrt{xy} = \sqrt{x}\sqrt{y}
+ \sqrt{3+2\sqrt2} = 1 + \sqrt2
+ \frac{1}{\sqrt{\kappa}+\sqrt{\gamma}} = \frac{\sqrt\kappa - \sqrt\gamma}{\kappa-\gamma}
+ \sqrt{N(N+1)} = \sqrt{N}\sqrt{N+1}
+ \sqrt[3]{8\kappa^3} = 2\kappa
+ \cosh^2 r - \sinh^2 r = 1
+ \sin(2\theta) = 2\sin\theta\cos\theta
+ \tan\frac\theta2 = \frac{1-\cos\theta}{\sin\theta}
+ e^{i\pi} = -1
+ \cos\frac{\pi}{3} = \frac12
+ |e^{i\theta}| = 1
+ |\beta|^2 = \mathrm{Re}(\beta)^2 + \mathrm{Im}(\beta)^2
- \beta^2 = |\beta|^2
+ \ln(\kappa\gamma) = \ln\kappa + \ln\gamma
+ e^{2\ln\kappa} = \kappa^2
+ \kappa^x\kappa^y = \kappa^{x+y}
+ 0.1 + 0.2 = 0.3
- \pi = 3.14159265358979323846
- 1 + e^{-200} = 1
+ \frac{2}{x+3} = \frac{4}{2x+6}
+ (3i)^2 y = -9y
+ \lim_{x\to0}\frac{\sin x}{x} = 1
+ \lim_{x\to0}\frac{\sin x - x + x^3/6}{x^5} = \frac{1}{120}
- \lim_{x\to0}\frac{1-\cos x}{x^2} = 1
+ \lim_{x\to\infty}(\sqrt{x^2+\kappa x} - x) = \frac\kappa2
+ \lim_{N\to\infty}\left(1+\frac{x}{N}\right)^N = e^x
+ \lim_{x\to\infty} x e^{-\kappa x} = 0
? \lim_{x\to0}\frac{|x|}{x} = 1
+ \int_{-\infty}^{\infty} e^{-\kappa x^2}dx = \sqrt{\frac\pi\kappa}
+ \int_{-\infty}^{\infty} x^2e^{-(x-y)^2}dx = \sqrt\pi\left(y^2+\frac12\right)
+ \int_{-\infty}^{\infty} e^{-x^2+iyx}dx = \sqrt\pi e^{-y^2/4}
- \int_{-\infty}^{\infty} x^2e^{-x^2}dx = \sqrt\pi
+ \int_0^\infty xe^{-\kappa x}dx = \frac{1}{\kappa^2}
+ \int_0^1\frac{dx}{1+x^2} = \frac\pi4
- \int_0^1 x^2\,dx = \frac12
? \int_{-1}^1\frac{dx}{x^2} = -2
? \int x\,dx = \frac{x^2}{2}
+ \frac{\partial}{\partial x}(x^3y) = 3x^2y
+ \frac{d^2}{dx^2}\sin x = -\sin x
+ \kappa + \gamma \ge 2\sqrt{\kappa\gamma}
+ x^2 + y^2 \ge 2xy
- x^2 > 0
- \kappa^2 \ge \kappa
- x^2 \le 1000
+ \sqrt{1+x} = 1 + \frac x2 - \frac{x^2}{8} + O(x^3)
- \sqrt{1+x} = 1 + \frac x2 + O(x^3)
+ \frac{N}{N+1} = 1 - \frac1N + O(1/N^2)
? 1/2x = x/2
> assume \gamma < \kappa/2
+ \sqrt{(\kappa-2\gamma)^2} = \kappa - 2\gamma
+ \frac{\kappa}{\kappa+2\gamma} > \frac12
+ \sqrt{\kappa^2-4\gamma^2} = \sqrt{\kappa-2\gamma}\sqrt{\kappa+2\gamma}
> assume x^2 + y^2 = 1
+ (x+y)^2 = 1 + 2xy
- x + y = 1
> small r
+ \sinh r \approx r + r^3/6
- \cosh r \approx 1 + r^2

> boson a, b
> state \rho
> real r, \theta
> positive \gamma
> complex \alpha, \beta
+ [a, a^{\dagger 5}] = 5a^{\dagger 4}
- a^{\dagger 6}a^6 = 0
- \langle a^{\dagger 5}a^5\rangle = 0
+ [a, b^\dagger] = 0
- [a, \rho] = 0
: D(\alpha) := e^{\alpha a^\dagger - \alpha^* a}
+ D(\alpha)^\dagger aD(\alpha) = a + \alpha
- D(\alpha)^\dagger aD(\alpha) = a - \alpha
+ D(\alpha)D(\beta) = e^{(\alpha\beta^* - \alpha^*\beta)/2}D(\alpha+\beta)
+ D(\alpha)|0\rangle = |\alpha\rangle
+ e^{i\theta a^\dagger a}D(\alpha)e^{-i\theta a^\dagger a} = D(\alpha e^{i\theta})
: S := e^{\frac r2(a^2 - a^{\dagger2})}
+ S^\dagger aS = a\cosh r - a^\dagger\sinh r
- S^\dagger aS = a\cosh r + a^\dagger\sinh r
+ e^{\theta(a^\dagger b - ab^\dagger)}ae^{-\theta(a^\dagger b - ab^\dagger)} = a\cos\theta - b\sin\theta
- e^{\theta(a^\dagger b - ab^\dagger)}ae^{-\theta(a^\dagger b - ab^\dagger)} = a\cos\theta + b\sin\theta
- e^{r(a^\dagger b^\dagger - ab)}ae^{-r(a^\dagger b^\dagger - ab)} = a\cosh r + b^\dagger\sinh r
~ e^{i\theta(a^\dagger a)^2}ae^{-i\theta(a^\dagger a)^2} = e^{-i\theta(2a^\dagger a+1)}a
+ a^\dagger|2\rangle = \sqrt3|3\rangle
+ \langle 0|(a+a^\dagger)^4|0\rangle = 3
+ a|\alpha\rangle = \alpha|\alpha\rangle
+ |\langle\alpha|\beta\rangle|^2 = e^{-|\alpha-\beta|^2}
+ a^\dagger b|1,1\rangle = \sqrt2|2,0\rangle
? \mathrm{Tr}[aa^\dagger] = \mathrm{Tr}[a^\dagger a]
? a^{-1}a = 1
? a|0\rangle = a
: \dot\rho := \gamma\mathcal{D}[a]\rho - ir[a^\dagger b + ab^\dagger,\rho]
+ \frac{d}{dt}\langle a^\dagger a + b^\dagger b\rangle = -\gamma\langle a^\dagger a\rangle
+ \frac{d^2\langle b\rangle}{dt^2} = -r^2\langle b\rangle + \frac{ir\gamma}{2}\langle a\rangle
- \frac{d\langle ab\rangle}{dt} = -\frac\gamma2\langle ab\rangle

> canonical x, p with \hbar
> real k, \theta
+ [x,p] = i\hbar
- [x,p] = i
+ e^{ikp/\hbar}xe^{-ikp/\hbar} = x + k
+ [p, e^{ikx}] = \hbar ke^{ikx}
+ (xp)^\dagger = px
+ e^{i\theta(x^2+p^2)/(2\hbar)}xe^{-i\theta(x^2+p^2)/(2\hbar)} = x\cos\theta + p\sin\theta

> fermion f, g
> boson a
> real \theta
+ \{f,f^\dagger\} = 1
+ (f^\dagger f)^2 = f^\dagger f
+ [f^\dagger f, g] = 0
- [f,g^\dagger] = 0
+ [f,a] = 0
+ e^{i\theta f^\dagger f}fe^{-i\theta f^\dagger f} = e^{-i\theta}f

> qubit \sigma
> real \theta, \Delta, \Omega
+ \sigma_+\sigma_- = \frac{1+\sigma_z}{2}
+ [\sigma^+,\sigma^-] = \sigma_z
+ \mathrm{Tr}[\sigma_x\sigma_x] = 2
+ e^{i\theta\sigma_z} = \cos\theta + i\sigma_z\sin\theta
+ (\Delta\sigma_z+\Omega\sigma_x)^2 = \Delta^2+\Omega^2
+ \sigma_-|e\rangle = |g\rangle
+ |e\rangle\langle e| + |g\rangle\langle g| = 1
+ (\sigma_x\otimes\sigma_x)(\sigma_y\otimes\sigma_y) = -\sigma_z\otimes\sigma_z
? \sigma_z|0\rangle = |0\rangle
> qubit \tau
+ [\sigma_x,\tau_y] = 0

> spin J
> real \theta
+ [J_x^2+J_y^2+J_z^2, J_+] = 0
+ J_+J_- = J^2 - J_z^2 + J_z
+ e^{-i\theta J_z}J_xe^{i\theta J_z} = J_x\cos\theta + J_y\sin\theta
+ e^{-i\theta J_y}J_ze^{i\theta J_y} = J_z\cos\theta + J_x\sin\theta
- J_z^3 = J_z
- J_+^7 = 0

> matrix A, B
> symmetric S
> vector r, u
> real \theta
+ r^TAu = u^TA^Tr
- r^TAu = u^TAr
+ (A^{-1})^T = (A^T)^{-1}
+ \mathrm{Tr}[Arr^T] = r^TAr
+ A^TA \ge 0
+ \exp\begin{pmatrix}0&\theta\\-\theta&0\end{pmatrix} = \begin{pmatrix}\cos\theta&\sin\theta\\-\sin\theta&\cos\theta\end{pmatrix}
+ \det\begin{pmatrix}1&\theta\\\theta&2\end{pmatrix} = 2-\theta^2
+ \begin{pmatrix}1&2\end{pmatrix}\begin{pmatrix}\theta\\1\end{pmatrix} = \theta+2
+ \begin{pmatrix}2&1\\1&2\end{pmatrix} \ge 1
- \begin{pmatrix}1&2\\2&1\end{pmatrix} \ge 0
? \begin{pmatrix}1&2\end{pmatrix}\begin{pmatrix}1&2\end{pmatrix} = 1
? A + r = r + A

> operator c, A
> hermitian H, X
> state \rho
> ket \psi
> positive \kappa
> wiener dw, dv
> poisson dN rate \kappa
> poisson dM rate 2
+ dw\,dv = 0
+ dw\,dt = 0
+ dw^3 = 0
- dw = 0
- dw^2 = 0
- dw^2 = dw
+ \frac{dw^2}{dt} = 1
+ e^{dw} = 1 + dw + \frac{dt}{2}
- e^{dw} = 1 + dw
+ \sqrt{1+dw} = 1 + \frac{dw}{2} - \frac{dt}{8}
+ \ln(1+dw) = dw - dt/2
+ \mathbb{E}[dw^4] = 3dt^2 + O(dt^3)
- \mathbb{E}[dw^4] = dt^2 + O(dt^3)
+ \frac{e^{dt}-1-dt}{dt^2} = \frac12
- \frac{e^{dt}-1-dt}{dt^2} = 0
- \frac{dt^2}{dt} = 0
+ e^{dt} \approx 1 + dt + dt^2/2
- e^{dt} \approx 1 + dt + dt^2
- dt + 10^{-30}dt = dt
+ dN^2 = dN
+ dN\,dw = 0
+ dN\,dM = 0
- dN = \kappa\,dt
- dN = 0
+ \frac{1}{1+dN} = 1 - \frac{dN}{2}
+ \mathbb{E}[(dN+dw)^2] = (\kappa+1)dt
+ (1+A\,dw)^{-1} = 1 - A\,dw + A^2dt
+ \langle\psi|\psi\rangle = 1
+ \mathrm{Tr}[A|\psi\rangle\langle\psi|] = \langle\psi|A|\psi\rangle
: d\rho := \mathcal{D}[c]\rho\,dt + \mathcal{H}[c]\rho\,dw
+ d\,\mathrm{Tr}[\rho] = 0
+ d(\rho^2) = \rho\,d\rho + d\rho\,\rho + d\rho\,d\rho
- d(\rho^2) = \rho\,d\rho + d\rho\,\rho
- \frac{d\rho}{dt} = \mathcal{D}[c]\rho
+ \frac{\mathbb{E}[d\rho]}{dt} = \mathcal{D}[c]\rho
: d|\psi\rangle := (-iH - \tfrac12X^2)|\psi\rangle dt - iX|\psi\rangle dw
+ d(\langle\psi|\psi\rangle) = 0
+ \mathbb{E}[d(|\psi\rangle\langle\psi|)] = -i[H,|\psi\rangle\langle\psi|]dt + \mathcal{D}[X]|\psi\rangle\langle\psi|\,dt
> random \rho
- \mathbb{M}[\langle X\rangle^2] = \mathbb{M}[\langle X\rangle]^2
+ \mathbb{M}[\langle X\rangle] = \mathrm{Tr}[X\mathbb{M}[\rho]]
- \mathbb{M}[\rho] = \rho

> operator c
> state \rho
> boson b in bath
> state \mu in bath
+ [c,b] = 0
+ \mathrm{Tr}_{\text{bath}}[c\rho\otimes b\mu] = \langle b\rangle c\rho
+ \langle c\otimes b\rangle = \langle c\rangle\langle b\rangle
: dB := b\sqrt{dt}
+ \langle 0|dB\,dB^\dagger|0\rangle = dt
- \langle 0|dB^\dagger dB|0\rangle = dt
`;
