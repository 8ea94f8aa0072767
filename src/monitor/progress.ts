export interface ProgressStream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

const TERMINAL_MS = 100;
const LOG_MS = 5000;

/** Rewrites one line on a terminal. Elsewhere it adds a line every few seconds. */
export function progressOn(stream: ProgressStream): (done: number, total: number) => void {
  let shownAt = Number.NEGATIVE_INFINITY;
  return (done, total) => {
    if (done < total && performance.now() - shownAt < (stream.isTTY ? TERMINAL_MS : LOG_MS)) return;
    shownAt = performance.now();
    const line = `Asked ${done} of ${total} targets`;
    stream.write(stream.isTTY ? `\r${line}${done === total ? "\n" : ""}` : `${line}\n`);
  };
}
