// The one budget of a review. It counts steps and not time, so a review is the same on every machine.
import { intern } from "./cache.ts";

/** What a task gives in place of its result when it runs out of steps. */
export const UNFINISHED: unique symbol = Symbol("unfinished");

class OutOfSteps extends Error {
  override readonly name = "OutOfSteps";
}

/**
 * What the running task may still spend. A review is synchronous, so only one task runs at a time, and the matcher and
 * the readers can charge it without every caller passing a meter down. Outside a task there is no limit.
 */
const task: { left: number; paid?: Set<string>; results?: Results } = { left: Infinity };

interface Results {
  readonly byKey: Map<string | object, Map<string, unknown>>;
  count: number;
}

const MAX_RESULTS = 20_000;

/**
 * Pays for work, and abandons the running task if it cannot. A step is about what the pattern matcher does for one byte.
 * Charge the same whether or not a cache that outlives the review has the result.
 */
export function charge(steps: number): void {
  task.left -= steps;
  if (task.left < 0) throw new OutOfSteps();
}

/** Pays for something that is built once and then kept, the first time that a meter's tasks use it. */
export function chargeOnce(key: string, steps: number): void {
  if (!task.paid || task.paid.has(key)) return;
  charge(steps);
  task.paid.add(key);
}

/**
 * Does pure work only the first time that a meter's tasks ask for its key and input. The results go with the meter, so what a review
 * is charged does not depend on the reviews before it.
 */
export function rememberInReview<Result>(key: string | object, input: string, work: (input: string) => Result): Result {
  const { results } = task;
  if (!results) return work(input);
  const byInput = results.byKey.get(key);
  const known = byInput?.get(input);
  if (known !== undefined || byInput?.has(input)) return known as Result;
  const result = work(input);
  if (results.count++ >= MAX_RESULTS) {
    results.byKey.clear();
    results.count = 1;
  }
  intern(results.byKey, key, () => new Map<string, unknown>()).set(input, result);
  return result;
}

/** Shares a number of steps among tasks that run one after another. */
export class Meter {
  readonly #paid = new Set<string>();
  readonly #results: Results = { byKey: new Map(), count: 0 };
  #left: number;

  constructor(steps: number) {
    this.#left = steps;
  }

  /** `share` is the part of the remaining steps that the task may take, so that one costly task cannot starve the rest. */
  run<Result>(share: number, work: () => Result): Result | typeof UNFINISHED {
    const { left, paid, results } = task;
    const granted = Math.floor(this.#left * share);
    task.left = granted;
    task.paid = this.#paid;
    task.results = this.#results;
    try {
      return work();
    } catch (error) {
      if (error instanceof OutOfSteps) return UNFINISHED;
      throw error;
    } finally {
      if (Number.isFinite(granted)) this.#left -= granted - Math.max(0, task.left);
      task.left = left;
      task.paid = paid;
      task.results = results;
    }
  }
}
