/** The subsets of docs/project-files.md and docs/htaccess.md. The proofs cover all of the basic one. */
export type Subset = "basic" | "full";

/** A position in the bytes of a pattern. */
export class Scanner {
  readonly #source: string;
  readonly #subset: Subset;
  #at = 0;
  #refusal: PatternError | undefined;

  constructor(source: string, subset: Subset = "full") {
    this.#source = source;
    this.#subset = subset;
  }

  /** Called on meeting a construct that only the full subset has. */
  refuseIfBasic(construct: string, advice?: string): void {
    if (this.#subset === "basic") throw unsupported(construct, advice);
  }

  /** Called on meeting a construct that is in no subset. */
  refuse(construct: string, advice?: string): void {
    this.refuseWith(unsupported(construct, advice));
  }

  /** In the full subset the reading goes on, since PCRE itself may reject what follows. */
  refuseWith(error: PatternError): void {
    if (this.#subset === "basic") throw error;
    this.#refusal ??= error;
  }

  /** For the first construct that was refused. */
  get refusal(): PatternError | undefined {
    return this.#refusal;
  }

  get done(): boolean {
    return this.#at >= this.#source.length;
  }

  /** The next byte, or "" at the end. */
  peek(): string {
    return this.#source.charAt(this.#at);
  }

  next(): string {
    return this.#source.charAt(this.#at++);
  }

  skip(text: string): boolean {
    const found = this.#source.startsWith(text, this.#at);
    if (found) this.#at += text.length;
    return found;
  }

  /** `token` must be sticky. */
  sees(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.#at;
    return token.exec(this.#source) ?? undefined;
  }

  take(token: RegExp): RegExpExecArray | undefined {
    const found = this.sees(token);
    if (found) this.#at += found[0].length;
    return found;
  }
}

/** A pattern that is malformed, too large, or outside its subset. The message names the construct. */
export class PatternError extends Error {
  override readonly name = "PatternError";
  /** True if PCRE2 itself rejects the pattern, so that Apache answers 500. If false, Apache may well accept it. */
  readonly invalid: boolean;

  constructor(message: string, invalid = false) {
    super(message);
    this.invalid = invalid;
  }
}

export function invalid(message: string): PatternError {
  return new PatternError(message, true);
}

export function unsupported(
  construct: string,
  advice = "Write the pattern without it.",
  invalid = false,
): PatternError {
  return new PatternError(`It uses ${construct}, which is not supported. ${advice}`, invalid);
}
