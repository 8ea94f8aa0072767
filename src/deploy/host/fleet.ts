import { InputError, messageOf } from "../../errors.ts";
import type { Destination } from "./destination.ts";
import { Host, type HostOptions } from "./host.ts";

export type Log = (line: string) => void;

/** What every command that works on hosts is given. */
export interface FleetOptions extends HostOptions {
  readonly destinations: readonly Destination[];
  readonly log: Log;
}

/** A host or a destination. */
type Named = Pick<Destination, "name">;

/** Connects to every host or to none, and closes the connections however `work` ends. */
export async function withHosts<T>(options: FleetOptions, work: (hosts: readonly Host[]) => Promise<T>): Promise<T> {
  const hosts = new Map<Destination, Host>();
  try {
    await onEach(options.destinations, "Could not use", async (destination) => {
      hosts.set(destination, await Host.connect(destination, options));
    });
    return await work(options.destinations.flatMap((destination) => hosts.get(destination) ?? []));
  } finally {
    await Promise.all([...hosts.values()].map((host) => host.close()));
  }
}

/** Locks the hosts in the order of their names, so that two deploys cannot deadlock. */
export async function lockAll(hosts: readonly Host[], log: Log): Promise<void> {
  for (const host of hosts.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const notice = setTimeout(() => log(`${host.name}: waiting for another deploy to end`), 2000);
    const [repairs] = await onEach([host], "Could not lock", () => host.lock()).finally(() => clearTimeout(notice));
    if (repairs) log(about(host, repairs));
  }
}

/** For the steps before any switch. Runs on all hosts at once, and names each that failed. */
export async function onEach<Item extends Named | { readonly host: Named }, Result>(
  items: readonly Item[],
  failure: string,
  step: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const failures: { host: Named; error: unknown }[] = [];
  const results = await Promise.all(
    items.map((item) =>
      step(item).catch((error) => void failures.push({ host: "host" in item ? item.host : item, error })),
    ),
  );
  if (failures.length === 0) return results as Result[];
  const lines = failures.map(({ host, error }) => `${failure} ${about(host, messageOf(error))}`);
  const Failure = failures.every(({ error }) => error instanceof InputError) ? InputError : Error;
  throw new Failure([...lines.sort(), "Nothing was changed."].join("\n"), { cause: failures[0]?.error });
}

export function about({ name }: Named, text: string): string {
  return `${name}: ${text.replaceAll("\n", "\n  ")}`;
}

/** The command line and the Action share these defaults. */
export const DEPLOY_DEFAULTS = { keep: 5, timeout: 60 } as const;
