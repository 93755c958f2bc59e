// Resonance fluorescence: the atom saturates, and its spectrum is Mollow's triplet, with side peaks near ±Ω.
import { readFileSync } from "node:fs";
import { parseModel, toProblem } from "qderive/model";
import { expectation, qubit, spectrum, steadyState } from "qderive/numeric";

const { system } = toProblem(parseModel(readFileSync(`${import.meta.dirname}/fluorescence.yaml`, "utf8")));
const { lowering } = qubit();
console.log("excited population:", expectation(lowering.dagger().times(lowering), steadyState(system)).re);

const frequencies = Array.from({ length: 301 }, (_, k) => (k - 150) / 10);
const power = spectrum(system, lowering, frequencies);
console.log("peaks at:", ...frequencies.filter((_, k) => power[k] > power[k - 1] && power[k] > power[k + 1]));
