// What only a terminal gets: colour, and a line of progress. A pipe or a log gets neither.
import { type Paint, PLAIN, type Style } from "../report/terminal.ts";

/** A command that ends sooner than this after its start shows no progress. */
const DELAY_MS = 500;
const ERASE_LINE = "\r\x1b[K";
/** The ANSI codes that start and end each style. Node's `styleText` overrules its caller in some versions and not in others. */
const CODES: Readonly<Record<Style, readonly [number, number]>> = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
};

type Output = Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write">;

export function paintFor(stream: Output, env: NodeJS.ProcessEnv = process.env): Paint {
  if (!takesEscapes(stream, env) || env.NO_COLOR) return PLAIN;
  return (style, text) => (style ? `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m` : text);
}

/** Runs `work`, which may `show` how far it is. The line is erased when the work ends. */
export async function withProgress<Result>(
  work: (show: (line: string) => void) => Promise<Result>,
  stream: Output = process.stderr,
  env: NodeJS.ProcessEnv = process.env,
): Promise<Result> {
  if (!takesEscapes(stream, env)) return work(() => {});
  let shown = "";
  try {
    return await work((line) => {
      if (performance.now() < DELAY_MS || line === shown) return;
      shown = line;
      // A line that wraps could not be erased. The cursor goes back to its start, so that a message writes over it.
      stream.write(`${ERASE_LINE}${line.slice(0, (stream.columns || 80) - 1)}\r`);
    });
  } finally {
    if (shown) stream.write(ERASE_LINE);
  }
}

/** For work of `total` equal parts, which calls `step` after each. */
export function withCount<Result>(
  total: number,
  noun: string,
  work: (step: () => void) => Promise<Result>,
): Promise<Result> {
  let done = 0;
  return withProgress((show) => work(() => show(`${Math.floor((100 * ++done) / total)}% of ${total} ${noun}`)));
}

function takesEscapes(stream: Output, env: NodeJS.ProcessEnv): boolean {
  return Boolean(stream.isTTY) && env.TERM !== "dumb";
}
