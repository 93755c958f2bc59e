// How the notation of real papers is read. Each line is what is written, then ⟹, then how it is printed.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseFormula as parsePublished } from "../src/index.js";
import {
  isTree,
  latexToUnicode,
  parseChains,
  parseFormula,
  ReadError,
  toLatex,
  tokenize,
  toUnicode,
  treesIn,
  wholeOf,
} from "../src/internal.js";

const chainsOf = (latex) => parseChains(tokenize(wholeOf(latex)), wholeOf(latex));
const treesOf = (latex) => chainsOf(latex).flatMap(({ sides }) => sides.flatMap(treesIn));
const withoutSpans = (tree) => JSON.parse(JSON.stringify(tree, (key, value) => (key === "span" ? undefined : value)));
const lines = (text) => text.trim().split("\n");
const cases = (text) => lines(text).map((line) => line.split(" ⟹ "));

/** Statements are parted by ¦, a remark stands in « », and a side that cannot be read is ✗. */
function printed(latex) {
  const print = ({ sides, relations, qualifier }) =>
    sides.map((side, at) => (at > 0 ? ` ${relations[at - 1]} ` : "") + (isTree(side) ? toLatex(side) : "✗")).join("") +
    (qualifier ? ` «${qualifier.replace(/\\mathrm|[{}]/g, "").trim()}»` : "");
  return chainsOf(latex).map(print).join(" ¦ ");
}

describe("spellings of one tree", () => {
  test.each(
    cases(String.raw`
:a a^\dagger: ⟹ \mathrm{normalorder}(a a^\dagger)
2{:}x^2{:}^3 ⟹ 2\mathrm{normalorder}(x^2)^3
\langle\mathopen{:}xy\mathclose{:}\rangle\colon z\colon ⟹ \langle\mathrm{normalorder}(xy)\rangle\mathrm{normalorder}(z)
\binom nk^2\dbinom{a}{b}\tbinom12 ⟹ \mathrm{binom}(n,k)^2\mathrm{binom}(a,b)\mathrm{binom}(1,2)
{n+1 \choose k}\genfrac(){0pt}{}ab ⟹ \mathrm{binom}(n+1,k)\mathrm{binom}(a,b)
2\langle A, B\rangle_s^2 ⟹ 2\mathrm{cov}_s(A,B)^2
\left(a \over b\right) ⟹ (\frac ab)
\Vec u\Tilde v\Dot w\tensor T ⟹ \vec u\tilde v\dot w\overleftrightarrow T
y^\frac12 z^\sqrt3 ⟹ y^{\frac12} z^{\sqrt3}
c^{\dagger^3} ⟹ c^{\dagger 3}
\frac{\mathrm\partial f}{\bm{\partial}y} ⟹ \frac{\partial f}{\partial y}
\frac{\mathrm{d^2}f}{{\mathrm{d}y}^2} ⟹ \frac{d^2 f}{dy^2}
\imath\mathrm{\pi}\upomega\mathbb{i}{\it x} ⟹ i\pi\omega\mathrm{i}x
𝑥𝜔𝜙𝛂ⅈ ⟹ x\omega\phi\bm\alpha\mathrm{i}
\mathbf{k + q} ⟹ \mathbf k + \mathbf q
3\,\mathrm{m/s^2} ⟹ 3\,\mathrm m/\mathrm s^2
4\,\text{µs} ⟹ 4\mu\mathrm s
\text{$y^2$} ⟹ y^2
12\,000 ⟹ 12000
\underbrace{a + b}_\text{small} ⟹ a + b
\underset{n\to\infty}{\lim} y ⟹ \lim_{n\to\infty} y
\lim_{y\downarrow 0} y ⟹ \lim_{y\to 0^+} y
\sum_{0\le k\le n} k ⟹ \sum_{k=0}^{k=n} k
\sum_{\substack{j,k\\ j<k}} y ⟹ \sum_{j<k} y
\sum_{k=1\atop k\ne j}^n y ⟹ \sum_{k=1, k\neq j}^n y
\int_{y=0}^{y=2} dy ⟹ \int_0^2 dy
\left.F\right|^{y=b}_{y=a} ⟹ F\big|_{y=a}^b
[H, \cdot] ⟹ [H, \bullet]
<a|b> + <y> + |0><1| ⟹ \langle a|b\rangle + \langle y\rangle + |0\rangle\langle1|
\langle |y|^2\rangle\langle 2|y|\rangle ⟹ \langle{|y|^2}\rangle\langle{2|y|}\rangle
\left|\begin{array}{cc} a & b \\ c & f \end{array}\right| ⟹ \begin{vmatrix} a & b \\ c & f \end{vmatrix}
1\!\!1 + \Re e(z) + h.c ⟹ \mathbb{1} + \Re(z) + \text{h.c.}
\root 3 \of y + \pmatrix{a \cr b} ⟹ \sqrt[3]{y} + \begin{pmatrix} a \\ b \end{pmatrix}
30° + 5\,\% ⟹ 30^\circ + 5\%
a + ... + b ⟹ a + \cdots + b
\begin{pmatrix} 1, & 2 \end{pmatrix} ⟹ \begin{pmatrix} 1 & 2 \end{pmatrix}
`),
  )("%s is %s", (first, second) => {
    const tree = parseFormula(first);
    expect(withoutSpans(tree)).toEqual(withoutSpans(parseFormula(second)));
    expect(withoutSpans(parseFormula(toLatex(tree)))).toEqual(withoutSpans(tree));
  });

  test("they are printed in the usual notation", () => {
    const latex = String.raw`{:}a a^\dagger{:} + \binom{n}{k}^2 + \langle A, B\rangle_s + \lfloor y\rfloor`;
    expect(toLatex(parseFormula(latex))).toBe(latex);
    expect(latexToUnicode(latex)).toBe(":aa†: + (n choose k)² + ⟨A, B⟩ₛ + ⌊y⌋");
  });
});

describe("statements and their remarks", () => {
  test.each(
    cases(String.raw`
:a a^\dagger:= y ⟹ {:}a a^\dagger{:} = y
y =:a a^\dagger: ⟹ y = {:}a a^\dagger{:}
y =: z := w ⟹ y =: z := w
a:b:c = 1:2:3 ⟹ a : b : c = 1 : 2 : 3
|j=1, m=0\rangle = |n, -\rangle ⟹ |j = 1, m = 0\rangle = |n, -\rangle
|y| > 1, \quad a << b, \quad a \not\approx b ⟹ \left|y\right| > 1 ¦ a \ll b ¦ a \not\approx b
a = \sigma_+ \\ b = G^< \\ y_> = z ⟹ a = \sigma_+ ¦ b = G^{<} ¦ y_> = z
a = b \hspace{1cm} c = f ~~~~ g = h\hspace{1pt}k \quad\square ⟹ a = b ¦ c = f ¦ g = h k
a &= b & c &= f \\ &= g & &= h ⟹ a = b = g ¦ c = f = h
a = b \quad\wedge\quad c = f \quad\to\quad g = h ⟹ a = b ¦ c = f ¦ g = h
a = b \quad\to\quad c ⟹ a = b \to c
\displaylines{a = b \cr c == f} ⟹ a = b ¦ c = f
a &= b \intertext{and so} c &= f ⟹ a = b ¦ c = f
a = b \quad (y>0), \quad a = c \quad (y<0) ⟹ a = b «(y>0)» ¦ a = c «(y<0)»
a = b, \quad y = 1, \quad z = 2 ⟹ a = b ¦ y = 1 ¦ z = 2
a = b \Leftarrow c = f ⟹ a = b «\Leftarrow c = f»
a ={} & b \\ & {}+ c ⟹ a = b + c
a &= (b + \\ & c) = f ⟹ a = (b + c) = f
a &= (b \\ c &= f ⟹ a = ✗ ¦ c = f
a &= b + \\ c &= f ⟹ a = ✗ ¦ c = f
a &= b \\ &\vdots \\ c &= f ⟹ a = b ¦ c = f
\begin{cases} a = b \\ c = f \end{cases} ⟹ a = b ¦ c = f
\left.\begin{aligned} a &= b \\ c &= f \end{aligned}\right\} \Rightarrow g = h ⟹ a = b ¦ c = f ¦ g = h
\begin{array}{rcl} a &=& b \\ &=& c \end{array} ⟹ a = b = c
a = \left\{\begin{array}{ll} 1 & y>0 \\ 0 & y<0 \end{array}\right. ⟹ a = \begin{cases}1 & y>0 \\ 0 & y<0\end{cases}
(b)\quad y = z \qquad (2.1) ⟹ y = z
\text{Case one:}\quad y = z ⟹ y = z «Case one:»
\forall j: y_j = z ⟹ y_j = z «\forall j»
t=0:\quad y = z ⟹ y = z «t=0»
y = z^2 \text{ if $z>0$} ⟹ y = z^2 «ifz>0»
y = z \text{ for } z>0, \quad y = -z \text{ for } z<0 ⟹ y = z «for z>0» ¦ y = -z «for z<0»
y &= z \\ &\quad + w \quad\text{for } z>0 ⟹ y = z + w «for z>0»
y &= z \\ &\text{for } z>0 \\ a &= b ⟹ y = z «for z>0» ¦ a = b
y = z \quad\text{Lindblad} ⟹ y = z «Lindblad»
y = 2 \quad\text{MHz} ⟹ y = 2\mathrm{MHz}
y = 2\,\mathrm{force} ⟹ y = 2\mathrm{force}
y = z \quad\text{and thus}\quad a = b ⟹ y = z ¦ a = b
y = z, \text{ valid near } a = b ⟹ y = z «valid near» ¦ a = b «valid near»
y \overset{\text{RWA}}{=} z ⟹ y = z «RWA»
y \stackrel{\eqref{eq:a}}{=} z \xrightarrow{t\to 0} w ⟹ y = z \to w
`),
  )("%s", (latex, expected) => expect(printed(latex)).toBe(expected));
});

describe("sound notation without a meaning", () => {
  test.each(
    cases(String.raw`
y = z\,\% ⟹ symbol
y = 30^\circ 15' ⟹ number
y \in ]0, 1[ ⟹ brackets
y = |\rangle ⟹ label
y = \ce{H2O} ⟹ words
y = \underaccent{\bar}{z} ⟹ decoration
y = {n \brace k} ⟹ decoration
y = f * g ⟹ operation
y \equiv z \pmod n ⟹ operation
y = S(\rho\|\sigma) ⟹ operation
y = P(z > 0) ⟹ relation
y, z \ll 1 ⟹ list
y \in [0, 1) ⟹ brackets
|\rho\rangle\rangle = y ⟹ brackets
y = \langle j||T||k\rangle ⟹ brackets
y = z + \text{fast terms} ⟹ words
y = 1.25(3) ⟹ number
y = 1.5e-3 ⟹ number
y = 1{,}5 ⟹ number
y = |0\rangle^{\otimes n} ⟹ script
y = \langle z\rangle^{(2)} ⟹ script
y = (-)^n ⟹ brackets
y = (fg)' ⟹ script
y = {}^{40}\mathrm{Ca} ⟹ script
y = \cancel{z} ⟹ decoration
y = |z+\rangle ⟹ label
y = \sum_{1\le j<k\le n} z ⟹ range
y = \sum_{\langle j,k\rangle} z ⟹ range
y = \sum\nolimits'_k z ⟹ range
y = \int_{s=0}^{s=1} dz ⟹ range
y = z|_{t\to 0} ⟹ range
y = \frac{d^n z}{dt^n} ⟹ order
y = \begin{array}{cc} 1 & \\ & 1 \end{array} ⟹ array
y = (\nabla\times + k)E ⟹ bare-operator
= y + z ⟹ missing-side
`),
  )("%s is opaque: %s", (latex, notation) => {
    expect(treesOf(latex).find(({ kind }) => kind === "opaque")?.notation).toBe(notation);
  });

  test("the published parser still refuses it", () => {
    expect(() => parsePublished("f * g")).toThrow(ReadError);
    expect(() => parsePublished("5\\%")).toThrow(ReadError);
  });
});

test.each(
  lines(String.raw`
y = z +
y = z + + w
y = (z]
y = e^{(z}
y = |\nosuch\rangle
y = z^{\nosuch}
y = \sum_{\nosuch} z
y = \langle z
y = (|z + w)
y = \begin{pmatrix} 1 & 2 \\ 3 \end{pmatrix}
`),
)("the typo in %s is unread", (latex) => expect(printed(latex)).toBe("y = ✗"));

test("remarks that would be copied to very many equations are refused", () => {
  expect(() => chainsOf(String.raw`a = b \text{ or }`.repeat(1000))).toThrow(/remarks .* limit/);
});

test("any run of tokens is read and printed, or refused with a place", () => {
  const pieces = String.raw`a d e 1 2.5 + - = < > : := , . ; | \| ( ) [ ] \{ \} { } {} ^ _ ' & \\ \quad \, $ \langle \rangle
    \left. \left( \right| \right. \frac \sqrt \binom \choose \over \atop \text \text{for} \text{and} \text{a~b:} \mathbf \rm
    \hat \sum \int \lim \sin \substack \overset \underset \underbrace \xrightarrow \not \cdot \times \nabla \forall \to
    \Rightarrow \dagger \partial \lfloor \rfloor \pmod \begin{cases} \end{cases} \begin{array}{c} \end{array} \mathbb \% ^\circ \text{or} \; \! / \wedge`;
  const formula = fc.array(fc.constantFrom(...pieces.split(/\s+/)), { maxLength: 12, size: "max" });
  const property = fc.property(formula, (tokens) => {
    try {
      for (const side of chainsOf(tokens.join(" ")).flatMap(({ sides }) => sides)) {
        expect(side.span.start).toBeGreaterThanOrEqual(0);
        if (isTree(side)) expect(toLatex(side) + toUnicode(side)).not.toContain("undefined");
      }
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
    }
  });
  fc.assert(property, { seed: 13, numRuns: 10_000 });
});
