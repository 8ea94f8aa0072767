/** What a question gives in place of an answer when it runs out of budget. */
export const UNPROVEN: unique symbol = Symbol("unproven");

/** Thrown to abandon a question that cannot be answered. `Budget.attempt` catches it. */
export class Unprovable extends Error {
  override readonly name = "Unprovable";
}

const ONE_QUESTION = 400_000;
const RESERVE = 3_000_000;
const ALLOWANCE = 500;

/**
 * Bounds the work on automata, which a hostile pattern can make exponential. It counts steps and not time, so a review
 * is the same on every machine. Each question adds a small allowance to a shared reserve: ordinary ones never drain it,
 * and hostile ones cost little once they have.
 */
export class Budget {
  #reserve = RESERVE;
  #left = 0;

  attempt<Answer>(question: () => Answer): Answer | typeof UNPROVEN {
    this.#reserve += ALLOWANCE;
    const granted = Math.min(ONE_QUESTION, this.#reserve);
    this.#left = granted;
    try {
      return question();
    } catch (error) {
      if (error instanceof Unprovable) return UNPROVEN;
      throw error;
    } finally {
      this.#reserve -= granted - this.#left;
    }
  }

  /** Only within `attempt`. */
  spend(steps: number): void {
    if (steps > this.#left) throw new Unprovable();
    this.#left -= steps;
  }
}
