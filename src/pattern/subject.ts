import { internUpTo } from "../cache.ts";
import { charge, rememberInReview } from "../meter.ts";
import { compilePattern, PatternError } from "./pattern.ts";

/** The match, and then each group. */
export type Groups = readonly (string | undefined)[];

/** Together these bound the results that a review holds. */
const MAX_SUBJECTS = 200;
const MAX_RESULTS = 1000;
const MAX_LISTS = 4;
const SEARCH_STEPS = 10;

/** A byte string that many patterns are tried on. Many clients ask for one path, so it keeps the results. */
export class Subject {
  readonly #results = new Map<string, Groups | null>();
  readonly #misses = new Map<readonly unknown[], number>();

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

  /** How many items come before the first whose pattern matches, is absent, or takes too many steps. */
  countMisses<Item>(items: readonly Item[], patternOf: (item: Item) => string | undefined): number {
    return internUpTo(MAX_LISTS, this.#misses, items, () => {
      let count = 0;
      try {
        for (let missed: string | undefined; count < items.length; count++) {
          const pattern = patternOf(items[count] as Item);
          if (pattern === undefined) break;
          if (pattern === missed) continue;
          charge(SEARCH_STEPS + (this.text.length >> 2));
          if (this.search(pattern)) break;
          missed = pattern;
        }
      } catch (error) {
        if (!(error instanceof PatternError)) throw error;
      }
      charge(count);
      return count;
    });
  }
}

/** Within a review, a text that was searched lately gets the same subject again. */
export function subjectOf(text: string): Subject {
  const recent = rememberInReview(Subject, "", () => new Map<string, Subject>());
  return internUpTo(MAX_SUBJECTS, recent, text, () => new Subject(text));
}
