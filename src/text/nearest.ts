import { distance } from "fastest-levenshtein";

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, "");
  let best: string | undefined;
  let least = Math.min(3, Math.floor(word.length / 3) + 1) + (word.length > 4 ? 1 : 0);
  for (const candidate of candidates) {
    const edits = distance(plain(word.slice(0, 100)), plain(candidate));
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** Whether two words differ by one letter, or only in the order of their letters. */
export function isNearMiss(a: string, b: string): boolean {
  return distance(a, b) === 1 || sortedLetters(a) === sortedLetters(b);
}

export function sortedLetters(text: string): string {
  return [...text].sort().join("");
}

/** In lower case and without punctuation, since each site spells a name in its own way. */
export function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\d]/gu, "");
}
