/** Something to say about one line of the source. */
export interface Remark {
  readonly line: number;
  readonly message: string;
}

/** Why a namespace cannot be converted. It never stops the import of the others. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** Runs `work`, and gives the line to any refusal that lacks one. */
export function atLine<T>(line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal && error.line === undefined ? new Refusal(error.message, line) : error;
  }
}

/** Any other error is ours, and is thrown on. */
export function remarkOf(error: unknown): Remark {
  if (!(error instanceof Refusal)) throw error;
  return { line: error.line ?? 1, message: error.message };
}
