// The texts to start from.
import cat from "../../../examples/cat.yaml";
import fluorescence from "../../../examples/fluorescence.yaml";
import likelihood from "../../../examples/likelihood.yaml";
import stabilised from "../../../examples/stabilised-qubit.yaml";

const declared = (...directives: string[]): string => ["```qderive", ...directives, "```"].join("\n");

export const derivations = {
  "Homodyne detection": String.raw`${declared("operator c", "state \\rho", "wiener dw")}

**Kraus operator.**
$$ M := 1 - \tfrac12 c^\dagger c\,dt + c\,(\langle c + c^\dagger\rangle\,dt + dw) $$

**Stochastic master equation.**
$$ \frac{M\rho M^\dagger}{\mathrm{Tr}[M\rho M^\dagger]}
   = \rho + \mathcal{D}[c]\rho\,dt + \mathcal{H}[c]\rho\,dw $$
`,
  "A slip, and its repair": String.raw`${declared("boson a", "state \\rho", "positive \\kappa")}

$$ \dot\rho := \kappa\mathcal{D}[a]\rho $$

**The number decays.**
$$ \frac{d\langle a^\dagger a\rangle}{dt} = -\kappa\langle a^\dagger a\rangle $$

**The amplitude decays half as fast.**
$$ \frac{d\langle a\rangle}{dt} = -\kappa\langle a\rangle $$
`,
  "LaTeX with no directives": String.raw`\documentclass{article}
\usepackage{physics}
\newcommand{\ad}{\hat a^\dagger}
\begin{document}
Let $[\hat a, \ad] = 1$. Then
\begin{align}
  \comm{\hat a}{(\ad)^3} &= 3(\ad)^2, \\
  (\hat a + \ad)^2 &= \hat a^2 + (\ad)^2 + 2\ad\hat a + 1.
\end{align}
\end{document}
`,
};

export const models = {
  "A homodyned atom": likelihood,
  "Resonance fluorescence": fluorescence,
  "A qubit held by feedback": stabilised,
  "A protected cat": cat,
};
