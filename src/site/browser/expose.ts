import { messageOf } from "../../errors.ts";
import { SNAPSHOT_FILE } from "../paths.ts";
import { parseSnapshot, type Snapshot } from "../snapshot.ts";
import type { Call, Reply } from "./remote.ts";

type Methods = Readonly<Record<string, (...args: readonly unknown[]) => unknown>>;

/** In a worker: answers the page's calls with an object made from the site's snapshot. */
export function expose(make: (snapshot: Snapshot) => object): void {
  const ready = loadSnapshot().then(make) as Promise<Methods>;
  const reply = (message: Reply): void => postMessage(message);
  addEventListener("message", async ({ data: { id, method, args } }: MessageEvent<Call>) => {
    try {
      reply({ id, value: (await ready)[method]?.(...args) });
    } catch (error) {
      reply({ id, error: messageOf(error) });
    }
  });
}

async function loadSnapshot(): Promise<Snapshot> {
  // A draft made on a cached copy could undo someone's merge.
  const response = await fetch(new URL(`../${SNAPSHOT_FILE}`, location.href), { cache: "no-cache" }).catch(() => {});
  if (!response?.ok) throw new Error("The PURL files could not be loaded. Check your connection and reload the page.");
  return parseSnapshot(await response.text());
}
