import { probe } from "../../src/monitor/probe.ts";
import { targetsOf } from "../../src/monitor/targets.ts";
import { loopback, projectFile, serviceOf } from "../support/targets.ts";

/** The results for a project whose exact entries these are, in their order. */
export function askAll(entries, options = {}) {
  const service = serviceOf({ "config/abc.yml": projectFile("abc", entries) });
  return probe(service, targetsOf(service), { allowPrivate: true, network: loopback(), perSecond: 1000, ...options });
}

/** The result for one URL, behind a PURL that promises an ontology. */
export async function ask(url, options) {
  return (await askAll({ "/file.owl": url }, options))[0];
}

export function numbered(count, urlOf) {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`/${index}.owl`, urlOf(index)]));
}
