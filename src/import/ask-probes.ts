import pLimit from "p-limit";
import { askerFor } from "../apache/ask.ts";
import type { Observation, Probe } from "./draft.ts";

/** Enough to keep every connection busy, and few enough that the queue stays small. */
const LISTS_AT_ONCE = 8;

/** Asks one of our private servers each list of probes, as if it were `host`. */
export async function askProbes(
  url: string,
  host: string,
  lists: readonly (readonly Probe[])[],
): Promise<Observation[][]> {
  const asker = askerFor(url, { host });
  const observe = async (request: Probe): Promise<Observation> => {
    const { status, location } = await asker.ask(request, { headers: request.headers });
    return { request, answer: { status, location } };
  };
  try {
    return await pLimit(LISTS_AT_ONCE).map(lists, (probes) => Promise.all(probes.map(observe)));
  } finally {
    asker.close();
  }
}
