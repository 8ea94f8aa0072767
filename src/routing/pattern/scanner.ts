/** A position in the bytes of a pattern. */
export class Scanner {
  readonly #source: string;
  #at = 0;

  constructor(source: string) {
    this.#source = source;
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
