import { closest, distance } from "fastest-levenshtein";

/** "; did you mean …?" where a known word is near, and otherwise the list of known words. */
export function suggestion(word: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const nearest = known.find((other) => other.toLowerCase() === word.toLowerCase()) ?? closest(word, known);
  const near =
    distance(word.toLowerCase(), nearest.toLowerCase()) <= Math.max(1, Math.min(word.length - 1, word.length / 3 + 1));
  return near ? `; did you mean "${nearest}"?` : `; the choices are ${known.join(", ")}`;
}
