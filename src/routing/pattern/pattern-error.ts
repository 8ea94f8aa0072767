/** A pattern that is malformed, too large, or outside the subset of docs/patterns.md. The message names the construct. */
export class PatternError extends Error {
  override readonly name = "PatternError";
}

export function unsupported(construct: string, advice = "Write the pattern without it."): PatternError {
  return new PatternError(`It uses ${construct}, which is not supported. ${advice}`);
}
