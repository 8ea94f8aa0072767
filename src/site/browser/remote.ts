// The core runs in a worker, so that neither loading nor reviewing ever holds up typing.

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly args: readonly unknown[];
}

export type Reply = { readonly id: number } & ({ readonly value: unknown } | { readonly error: string });

/** The methods of an object that lives in a worker. */
export type Remote<T> = {
  readonly [Name in keyof T]: T[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result>
    : never;
};

/** Starts a worker from the assets, which calls `expose` with a `T`. */
export function connect<T>(script: string): Remote<T> {
  const worker = new Worker(new URL(script, import.meta.url), { type: "module" });
  const waiting = new Map<number, (reply: Reply) => void>();
  let calls = 0;
  const failed = new Promise<never>((_, reject) => {
    worker.addEventListener("error", () => reject(new Error("Part of the site could not be loaded. Reload the page.")));
  });
  failed.catch(() => {});
  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
  });

  async function call(method: string, args: readonly unknown[]): Promise<unknown> {
    const id = ++calls;
    worker.postMessage({ id, method, args } satisfies Call);
    const reply = await Promise.race([new Promise<Reply>((resolve) => waiting.set(id, resolve)), failed]);
    if ("error" in reply) throw new Error(reply.error);
    return reply.value;
  }

  const get = (_: object, method: string): unknown => {
    return (...args: unknown[]) => call(method, args);
  };
  return new Proxy({}, { get }) as Remote<T>;
}
