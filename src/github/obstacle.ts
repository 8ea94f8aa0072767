import { firstFew, quoteValue } from "../text/quote.ts";

/** Thrown when a change cannot be reviewed, as with a merge conflict. Its author is shown the message instead. */
export class Obstacle extends Error {
  override readonly name = "Obstacle";
}

const MAX_FILES_NAMED = 5;

export function conflict(paths: readonly string[] = []): Obstacle {
  const where = paths.length > 0 ? ` in ${firstFew(paths.map(quoteValue), MAX_FILES_NAMED)}` : "";
  return new Obstacle(
    `This change conflicts with its base branch${where}, so there is no merged result to review. Resolve the conflict, and the review starts again.`,
  );
}

export function tooLarge(why: string): Obstacle {
  return new Obstacle(`This change is too large to review: ${why}. Split it into smaller pull requests.`);
}
