import { baseOf, fileOf } from "../config/layout.ts";
import { statusName } from "../config/status.ts";
import { meets } from "../routing/expectation.ts";

import { resolve } from "../routing/resolve.ts";
import type { Service } from "../routing/service.ts";
import type { Candidate, Observation } from "./draft.ts";
import { idOfName } from "./settle.ts";

/**
 * Gives each prefix, regex and negotiated entry a test for each of its answers. The tests are what the original
 * answered, so they go on guarding it after the move.
 */
export function withTests(
  candidate: Candidate,
  { routing, settings }: Service,
  agreed: readonly Observation[],
): Candidate {
  const { draft, name } = candidate;
  if (!draft) return candidate;
  const id = idOfName(settings, name);
  const base = baseOf(settings, id);
  const tests = draft.entries.map(() => new Map<string, Observation>());
  for (const observation of agreed.filter((each) => isWritable(each, base)).toSorted((a, b) => rank(a) - rank(b))) {
    const resolution = resolve(routing, observation.request);
    const { rule } = resolution;
    if (!rule?.entry || rule.file !== fileOf(settings, id) || !meets(resolution, observation.answer)) continue;
    const { kind, branches } = rule.entry;
    const own = tests[rule.project?.entries.indexOf(rule.entry) ?? -1];
    const key = `${rule.status} ${rule.target}`;
    // A target on the service's own host is tested by its status, so that the domain can still be changed.
    const answer = rule.target?.startsWith("/") ? { status: rule.status } : observation.answer;
    const { path } = observation.request;
    const request = branches.length === 0 && resolve(routing, { path }).rule === rule ? { path } : observation.request;
    if ((kind !== "exact" || branches.length > 0) && !own?.has(key)) own?.set(key, { request, answer });
  }
  const entries = draft.entries.map((entry, at) => ({ ...entry, tests: [...(tests[at]?.values() ?? [])] }));
  return { ...candidate, draft: { ...draft, entries } };
}

function isWritable({ request, answer }: Observation, base: string): boolean {
  const { path, unusual } = request;
  const plain = path.startsWith(`${base}/`) && !unusual;
  return plain && statusName(answer.status) !== undefined && /^[!-~]*$/.test(answer.location ?? "");
}

/** The most telling request first: one that fills the entry's groups, from a client that names a single type. */
function rank({ request: { path, accept = "" } }: Observation): number {
  return (path.endsWith("/") ? 1 : 0) + (accept.includes(",") ? 4 : 0) + (accept === "*/*" ? 0.5 : 0);
}
