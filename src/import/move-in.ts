import { type AskOptions, askInBatches } from "../apache/ask.ts";
import { startSite } from "../apache/start-site.ts";
import type { Service } from "../formats/format.ts";
import { fileOf } from "../formats/yaml/layout.ts";
import { type Answer, sameAnswer } from "../model/request.ts";
import type { Naming } from "../model/settings.ts";
import { type Community, type Files, repositoryFiles } from "../scaffold/repository-files.ts";
import type { Candidate, Observation } from "./draft.ts";
import { withTests } from "./generate-tests.ts";
import { type Difference, type ImportReport, type NamespaceReport, reportOf } from "./report.ts";
import { idOfName, settle, settleTests } from "./settle.ts";

export type Progress = (message: string) => void;

export interface Import {
  readonly files: Files;
  readonly report: ImportReport;
}

interface Compared {
  readonly tested: Candidate;
  readonly report: NamespaceReport;
}

/** An import asks its private servers some hundred thousand requests, and is busy for long stretches in between. */
export const IN_BULK: AskOptions = { connections: 3, pipelining: 100, timeoutMs: 300_000 };

const MAX_DIFFERENCES = 10;

/** Makes a repository of the candidates that pass, and asks real Apache whether it answers as the original did. */
export async function moveIn(
  drafted: readonly Candidate[],
  community: Community,
  naming: Naming,
  progress: Progress,
): Promise<Import> {
  const underscored = drafted.some(({ name }) => /(?:^|\/)_/.test(name));
  const frame = repositoryFiles(
    community,
    underscored ? { ...naming, pattern: "[A-Za-z0-9_][A-Za-z0-9._-]*" } : naming,
  );
  progress("Checking the result.");
  const settled = settle(drafted, frame);
  const { candidates, service } = settled;
  progress("Asking the result.");
  const compared = await askResult(service, candidates);
  return {
    files: settleTests(
      settled,
      compared.map(({ tested }) => tested),
    ),
    report: reportOf(compared.map(({ report }) => report)),
  };
}

async function askResult(service: Service, candidates: readonly Candidate[]): Promise<Compared[]> {
  const batches = candidates.map((candidate) => ({
    requests: candidate.draft ? candidate.observations.map(({ request }) => request) : [],
    conclude: (answers: readonly Answer[]) => compare(candidate, service, answers),
  }));
  const httpd = await startSite(service, "htaccess", { readOnce: true });
  try {
    return await askInBatches(httpd.url, batches, { ...IN_BULK, host: service.settings.domain });
  } finally {
    await httpd.stop();
  }
}

function compare(candidate: Candidate, service: Service, answers: readonly Answer[]): Compared {
  const agreed: Observation[] = [];
  const differences: Difference[] = [];
  for (const [at, { status, location }] of answers.entries()) {
    const after = { status, location };
    const observation = candidate.observations[at] as Observation;
    if (sameAnswer(observation.answer, after)) agreed.push(observation);
    else differences.push({ request: observation.request, before: observation.answer, after });
  }
  return { tested: withTests(candidate, service, agreed), report: namespaceReport(candidate, service, differences) };
}

function namespaceReport(
  candidate: Candidate,
  { settings }: Service,
  differences: readonly Difference[],
): NamespaceReport {
  const { name, file: source, reason, observations } = candidate;
  const namespace = name || "/";
  if (reason) return { namespace, outcome: "not-convertible", source, line: reason.line, reason: reason.message };
  return {
    namespace,
    outcome: differences.length > 0 ? "differs" : "identical",
    source,
    file: fileOf(settings, idOfName(settings, name)),
    requests: observations.length,
    differing: differences.length,
    unusualOnly: differences.length > 0 && differences.every(({ request }) => request.unusual),
    differences: differences.slice(0, MAX_DIFFERENCES),
    notes: candidate.notes.toSorted((a, b) => a.line - b.line),
  };
}
