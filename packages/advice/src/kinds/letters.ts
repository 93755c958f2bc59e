// What letters usually stand for in this field.
import { isUndecorated, type Name } from "@qderive/syntax/internal";

const greek = (names: string): string[] => names.split(" ").map((name) => `\\${name}`);

export const RATES = greek("gamma kappa eta Gamma omega nu tau");
export const PARAMETERS = greek(
  "alpha beta chi lambda theta vartheta phi varphi epsilon varepsilon Omega Delta delta mu xi zeta",
);
export const AMPLITUDES = greek("alpha beta");
export const DENSITY_MATRICES = greek("rho varrho");
/** Signs that are read as letters, but are no symbols of the algebra. */
export const NON_SYMBOLS = greek("dots nabla bullet uparrow downarrow pm mp");

/** A small Latin or Greek letter. */
export function isSmallLetter({ letter }: Name): boolean {
  return /^\\?[a-z]+$/.test(letter);
}

/** The same, with no font and no accent. */
export function isBareSmallLetter(name: Name): boolean {
  return isSmallLetter(name) && isUndecorated(name);
}

/** Letters that are often a pair of conjugate operators, although each is also used as a number. */
export const CONJUGATE_PAIRS = [
  [
    ["x", "q", "y", "z", "r", "X", "Q"],
    ["p", "P"],
  ],
  [["n", "Q"], greek("phi varphi Phi")],
] as const;
