import { internUpTo } from "../cache.ts";
import { rememberInReview } from "../meter.ts";
import { compilePattern } from "./pattern.ts";

/** The match, and then each group. */
export type Groups = readonly (string | undefined)[];

/** Together these bound the results that a review holds. */
const MAX_SUBJECTS = 200;
const MAX_RESULTS = 1000;

/** A byte string that many patterns are tried on. Many clients ask for one path, so it keeps the results. */
export class Subject {
  readonly #results = new Map<string, Groups | null>();

  constructor(readonly text: string) {}

  /** Throws a `PatternError`. */
  search(pattern: string): Groups | undefined {
    let groups = this.#results.get(pattern);
    if (groups === undefined) {
      groups = compilePattern(pattern).exec(this.text) ?? null;
      if (this.#results.size < MAX_RESULTS) this.#results.set(pattern, groups);
    }
    return groups ?? undefined;
  }
}

/** Within a review, a text that was searched lately gets the same subject again. */
export function subjectOf(text: string): Subject {
  const recent = rememberInReview(Subject, "", () => new Map<string, Subject>());
  return internUpTo(MAX_SUBJECTS, recent, text, () => new Subject(text));
}
