import { InputError } from "../errors.ts";
import { faultsIn, type Service } from "../formats/format.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { visible } from "../text/quote.ts";
import { LinkGraph } from "./links.ts";
import { type ProbeOptions, probe } from "./probe.ts";
import { FALL_AFTER, type MonitorOutcome, recordRun } from "./record-run.ts";
import type { MonitorState } from "./state.ts";
import { targetsOf } from "./targets.ts";

export interface StateStore {
  read(): Promise<MonitorState>;
  write(state: MonitorState): Promise<void>;
}

export interface WatchOptions extends Omit<ProbeOptions, "next"> {
  readonly fallAfter?: number;
  readonly warn: (message: string) => void;
}

/** One run of the monitor: asks every target and the PURLs that their ontologies name, and adds what it saw to the history. */
export async function watch(service: Service, store: StateStore, options: WatchOptions): Promise<MonitorOutcome> {
  const { fallAfter = FALL_AFTER, warn, ...asking } = options;
  assertWatchable(service);
  for (const { file, line, message } of faultsIn(service, new Set(service.tree.keys())))
    warn(`${visible(file)}:${line} ${message}`);
  // A history that cannot be read stops the run before anyone is asked.
  const links = new LinkGraph(service, (await store.read()).targets);
  const asked = await probe(service, targetsOf(service), { ...asking, next: (round) => links.next(round) });
  const results = asked.map((result) => links.complete(result));
  for (const id of links.overLimit) warn(`The ontologies of ${visible(id)} name more PURLs than one run follows.`);
  // It is read again, since another run may have ended in the meantime.
  const outcome = recordRun(await store.read(), results, { at: new Date().toISOString(), fallAfter });
  await store.write(outcome.state);
  return outcome;
}

/** In the wrong folder, or under the wrong settings, every target would seem to be gone. */
function assertWatchable({ namespaces, faults, settings }: Service): void {
  const fault = faults.find(({ file }) => file === SETTINGS_FILE) ?? (namespaces.length === 0 ? faults[0] : undefined);
  if (fault) throw new InputError(`${visible(fault.file)}:${fault.line} ${fault.message}`);
  if (namespaces.length === 0) throw new Error(`There is no project file in ${settings.configFolder}/ to monitor.`);
}
