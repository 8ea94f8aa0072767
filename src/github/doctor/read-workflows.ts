import { parseDocument } from "yaml";
import type { Tree } from "../../model/tree.ts";
import { isRecord } from "../../text/json.ts";
import type { Remote } from "../client.ts";
import { readBlob } from "../gather/contents.ts";

type Mapping = Readonly<Record<string, unknown>>;

export interface Workflow {
  readonly path: string;
  /** What `workflow_run` calls it. */
  readonly name: string;
  /** Why it is not valid YAML. It then has no events and no jobs. */
  readonly fault?: string;
  readonly mentionsUs: boolean;
  /** Each event that starts it, with its filters. */
  readonly events: ReadonlyMap<string, Mapping>;
  readonly uses: readonly ActionUse[];
  /** It calls a workflow or a local action, in which purl-steward may run unseen. */
  readonly delegates: boolean;
}

/** A step that runs purl-steward. */
export interface ActionUse {
  readonly mode: string;
  readonly inputs: Mapping;
  /** The job's, or else the workflow's. Absent if neither names any. */
  readonly permissions?: unknown;
  /** It is given another token than the workflow's. */
  readonly hasOwnToken: boolean;
  /** Its job checks out a pull request's files. */
  readonly checksOutChange: boolean;
}

export const WORKFLOW_FOLDER = ".github/workflows/";
const WORKFLOW_FILE = /^\.github\/workflows\/[^/]+\.ya?ml$/;
const OUR_ACTION = /^[\w.-]+\/purl-steward@/i;
const WORKFLOW_TOKEN = /^\$\{\{\s*(?:github\.token|secrets\.GITHUB_TOKEN)\s*\}\}$/i;
const CHANGE_REF = /pull_request\.head|workflow_run\.head|head_ref|refs\/pull\//;

export async function readWorkflows(remote: Remote, tree: Tree): Promise<Workflow[]> {
  const workflows: Workflow[] = [];
  for (const [path, { kind, id, bytes }] of tree) {
    if (kind !== "file" || !WORKFLOW_FILE.test(path)) continue;
    workflows.push(parseWorkflow(path, new TextDecoder().decode(bytes ?? (await readBlob(remote, id)))));
  }
  return workflows;
}

export function parseWorkflow(path: string, text: string): Workflow {
  const document = parseDocument(text);
  const fault = document.errors[0]?.message.split("\n")[0]?.replace(/:$/, "");
  const root = mappingOf(fault ? undefined : document.toJS());
  const jobs = Object.values(mappingOf(root.jobs)).map(mappingOf);
  const stepsOf = (job: Mapping): Mapping[] => (Array.isArray(job.steps) ? job.steps.map(mappingOf) : []);
  const uses = jobs.flatMap((job) =>
    stepsOf(job)
      .filter((step) => OUR_ACTION.test(String(step.uses)))
      .map((step): ActionUse => {
        const inputs = mappingOf(step.with);
        return {
          mode: String(inputs.mode || "review"),
          inputs,
          permissions: job.permissions ?? root.permissions,
          hasOwnToken: Boolean(inputs["github-token"]) && !WORKFLOW_TOKEN.test(String(inputs["github-token"])),
          checksOutChange: stepsOf(job).some((each) => CHANGE_REF.test(String(mappingOf(each.with).ref))),
        };
      }),
  );
  const delegates = jobs.some((job) => job.uses || stepsOf(job).some((step) => String(step.uses).startsWith("./")));
  const mentionsUs = /purl/i.test(path + text);
  return { path, name: String(root.name ?? path), fault, mentionsUs, events: eventsOf(root.on), uses, delegates };
}

/** The events may be written as a word, a list or a mapping. */
function eventsOf(on: unknown): Map<string, Mapping> {
  if (typeof on === "string" || Array.isArray(on)) return new Map(listOf(on).map((event) => [event, {}]));
  return new Map(Object.entries(mappingOf(on)).map(([event, filters]) => [event, mappingOf(filters)]));
}

export function mappingOf(value: unknown): Mapping {
  return isRecord(value) ? value : {};
}

/** A workflow may write a list of one as that word alone. */
export function listOf(value: unknown): string[] {
  return [value ?? []].flat().map(String);
}

/** The steps of these workflows that review. */
export function reviewUses(workflows: readonly Workflow[]): ActionUse[] {
  return workflows.flatMap(({ uses }) => uses.filter(({ mode }) => mode === "review"));
}

export function isReviewWorkflow(workflow: Workflow): boolean {
  return reviewUses([workflow]).length > 0;
}
