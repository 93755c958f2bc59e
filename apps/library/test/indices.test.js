import { testClaims } from "./table.js";

testClaims(String.raw`
> operator A_i, B_i, C, L_k
> hermitian H_i
> positive N, \gamma_k
> real x_i, y
> state \rho
+ \sum_{i=1}^N (A_i + C) = \sum_{i=1}^N A_i + N C
- \sum_{i=1}^N (A_i + C) = \sum_{i=1}^N A_i + C
+ \sum_{i=1}^N 1 = N
+ \sum_{k=1}^N k = \frac{N(N+1)}{2}
- \sum_{k=1}^N k^2 = \frac{N(3N-1)}{2}
+ \left(\sum_i A_i\right)^2 = \sum_{i,j} A_i A_j
- \left(\sum_i A_i\right)^2 = \sum_i A_i^2
+ \left(\sum_i x_i\right)^2 = \sum_i x_i^2 + 2\sum_{i<j} x_i x_j
- \left(\sum_i A_i\right)^2 = \sum_i A_i^2 + 2\sum_{i<j} A_i A_j
+ \sum_{i \neq j} A_i B_j = \sum_{i,j} A_i B_j - \sum_i A_i B_i
+ \sum_{j=1}^N \delta_{ij} A_j = A_i
+ \sum_{i=1}^N (x_i - \frac1N\sum_{j=1}^N x_j) = 0
+ \sum_k \gamma_k\mathcal{D}[L_k]\rho = \sum_k \mathcal{D}[\sqrt{\gamma_k}L_k]\rho
- \sum_k \gamma_k\mathcal{D}[L_k]\rho = \sum_k \mathcal{D}[\gamma_k L_k]\rho
+ \sum_k \mathcal{D}[L_k]\rho = \sum_k L_k\rho L_k^\dagger - \frac12\{L_k^\dagger L_k, \rho\}
+ \mathrm{Tr}\left[C\sum_k \mathcal{D}[L_k]\rho\right] = \sum_k \mathrm{Tr}\left[\rho\,\mathcal{D}^\dagger[L_k]C\right]
+ \sum_i (-i[H_i, \rho]) = -i\left[\sum_i H_i, \rho\right]
+ \sum_{i=1,2} A_i = A_1 + A_2
: M_k := \sqrt{\gamma_k}L_k
+ \sum_j M_j^\dagger M_j = \sum_j \gamma_j L_j^\dagger L_j
~ \sum_{i=1}^N (x_{i+1} - x_i) = x_{N+1} - x_1
~ e^{\sum_i x_i}e^{-\sum_j x_j} = 1
? \frac{\partial}{\partial x_i}\sum_j x_j^2 = 0
+ \sum_{n=0}^\infty \frac{y^n}{n!} = e^y

> boson a_i
> fermion f_i
> qubit \sigma^{(j)}
> positive N, \omega_k
+ [a_i, a_j^\dagger] = \delta_{ij}
- [a_i, a_j^\dagger] = 0
- [a_i, a_j^\dagger] = 1
+ [a_1, a_2^\dagger] = 0
+ \{f_i, f_j^\dagger\} = \delta_{ij}
+ \left[a_j, \sum_k \omega_k a_k^\dagger a_k\right] = \omega_j a_j
+ \left[\sum_{i=1}^N a_i, \sum_{j=1}^N a_j^\dagger\right] = N
+ \left[\sum_j \sigma_+^{(j)}, \sum_k \sigma_-^{(k)}\right] = \sum_j \sigma_z^{(j)}
- \left(\sum_{j=1}^N \sigma_z^{(j)}\right)^2 = N

> boson a_j, a_k
+ [a_j, a_k^\dagger] = 0

> basis 0, 1, 2
> operator A, B
> state \rho
+ \langle 0|1\rangle = 0
+ \sum_{k=0}^2 |k\rangle\langle k| = 1
- |0\rangle\langle 0| + |1\rangle\langle 1| = 1
+ \rho_{00} + \rho_{11} + \rho_{22} = 1
- \rho_{00} + \rho_{11} = 1
+ \rho_{01}^* = \rho_{10}
+ (AB)_{01} = \sum_{k=0}^2 A_{0k}B_{k1}
- (AB)_{01} = \sum_{k=0}^2 A_{0k}B_{1k}
+ \langle 1|\mathcal{D}[|0\rangle\langle 1|]\rho|1\rangle = -\rho_{11}

> basis k
> operator A, B
+ \sum_k |k\rangle\langle k| = 1
+ \langle j|k\rangle = \delta_{jk}
+ \mathrm{Tr}[A] = \sum_k A_{kk}
- \mathrm{Tr}[AB] = \sum_k A_{kk}B_{kk}

> qubit \sigma
> state \rho
> positive \gamma
> real t
+ \langle\sigma_z\rangle = \rho_{ee} - \rho_{gg}
+ \sigma_x\sigma_z = \begin{pmatrix}0 & -1 \\ 1 & 0\end{pmatrix}
: \dot\rho := \gamma\mathcal{D}[\sigma_-]\rho
+ \rho_{ee}(t) = \rho_{ee}(0)e^{-\gamma t}
- \rho_{ee}(t) = \rho_{ee}(0)e^{-2\gamma t}
+ \rho_{gg}(t) = \rho_{gg}(0) + (1 - e^{-\gamma t})\rho_{ee}(0)
+ \langle\sigma_z\rangle(t) = (\langle\sigma_z\rangle(0) + 1)e^{-\gamma t} - 1
- \langle\sigma_z\rangle(t) = \langle\sigma_z\rangle(0)e^{-\gamma t}
? \rho_{ee}(t) = \rho_{ee}(0)e^{-\gamma t} + t^5
? \rho_{ee}(t) = e^{-\gamma t}

> real x, p, t, x_0
> positive \omega, \hbar
> hermitian H
> state \rho
: \dot x := p, \quad \dot p := -\omega^2 x
+ x(t) = x(0)\cos\omega t + \frac{p(0)}{\omega}\sin\omega t
- x(t) = x(0)\cos\omega t - \frac{p(0)}{\omega}\sin\omega t
: i\hbar\frac{d\rho}{dt} := [H, \rho]
+ \rho(t) = e^{-iHt/\hbar}\rho(0)e^{iHt/\hbar}
- \rho(t) = e^{iHt/\hbar}\rho(0)e^{-iHt/\hbar}
- \rho(t) = 2e^{-iHt/\hbar}\rho(0)e^{iHt/\hbar}

> operator A, B
> real \mu
> where \mu = 0
+ A + \mu B = A
- A + \mu B = A
> read X as A + B
+ 2X = 2A + 2B
+ (A \pm B)^2 = A^2 + B^2 \pm \{A, B\}
- \mu = \pm 1
? \sqrt{\mu^2} = \pm\mu
+ \mu A = A \quad \text{for } \mu = 1
> skip
= AB = BA
`);
