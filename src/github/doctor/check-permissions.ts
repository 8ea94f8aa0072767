// Whether a token may write shows only when it writes, and the doctor changes nothing. So this reads what each job asks for.
import { quoteValue } from "../../text/quote.ts";
import { LABELS } from "../publish/verdict.ts";
import {
  type Diagnosis,
  type Installation,
  ok,
  orUnchecked,
  problem,
  quoteAll,
  unchecked,
  warning,
} from "./diagnosis.ts";
import { type ActionUse, mappingOf, reviewUses } from "./read-workflows.ts";

type Needs = Readonly<Record<string, "read" | "write">>;

const NEEDS = new Map<string, Needs>([
  ["review", { contents: "read", "pull-requests": "write", checks: "write", statuses: "write" }],
  ["deploy", { contents: "read", deployments: "write", "pull-requests": "write" }],
  ["monitor", { contents: "write", issues: "write" }],
]);
const TO_MERGE: Needs = { contents: "write", actions: "write" };

export async function checkPermissions(installation: Installation): Promise<Diagnosis[]> {
  const found: Diagnosis[] = [];
  if (installation.usesApp) {
    const merging = installation.botMerges ? " To merge, it also needs to write contents." : "";
    const fix = `Compare its page with \`app.yml\`, and look for \`not permitted to publish\` in its log.${merging}`;
    found.push(unchecked("The app's permissions", "the doctor does not sign in as the app", fix));
  }
  for (const { path, uses } of installation.workflows) {
    for (const use of uses.filter(({ mode }) => NEEDS.has(mode)))
      found.push(...(await checkUse(installation, path, use)));
  }
  return found.length > 0 ? found : [unchecked("The token's permissions", "no workflow was found that uses one")];
}

async function checkUse(installation: Installation, path: string, use: ActionUse): Promise<readonly Diagnosis[]> {
  const { octokit, repo } = installation.remote;
  const needs = needsOf(installation, use);
  const job = `the ${use.mode} job of ${quoteValue(path)}`;
  const spell = (names: readonly string[]): string => quoteAll(names.map((name) => `${name}: ${needs[name]}`));
  const all = spell(Object.keys(needs));
  const judge = (permissions: unknown): Diagnosis[] => {
    const missing = Object.keys(needs).filter((name) => !["write", needs[name]].includes(levelOf(permissions, name)));
    if (missing.length === 0) return [ok(`The token of ${job} is given the permissions that it needs.`)];
    return [
      problem(`The token of ${job} lacks ${spell(missing)}.`, `Give that job at least ${all} under \`permissions\`.`),
    ];
  };
  const subject = `The permissions of ${job}`;
  if (use.hasOwnToken) return [unchecked(subject, "it has a token of its own", `See that the token has ${all}.`)];
  if (use.permissions !== undefined) return judge(use.permissions);
  const byDefault = octokit.rest.actions
    .getGithubActionsDefaultWorkflowPermissionsRepository(repo)
    .then(({ data }) => judge(data.default_workflow_permissions === "write" ? "write-all" : { contents: "read" }));
  return orUnchecked(
    subject,
    byDefault,
    `The job relies on the repository's default. Give it ${all} under \`permissions\`.`,
  );
}

function needsOf({ botMerges }: Installation, { mode, inputs }: ActionUse): Needs {
  if (mode === "monitor" && String(inputs.issues) === "false") return { contents: "write" };
  return { ...NEEDS.get(mode), ...(mode === "review" && botMerges && TO_MERGE) };
}

function levelOf(permissions: unknown, name: string): string {
  return typeof permissions === "string" ? permissions.replace(/-all$/, "") : String(mappingOf(permissions)[name]);
}

export async function checkLabels({ remote: { octokit, repo }, workflows }: Installation): Promise<Diagnosis[]> {
  const labels = await octokit.paginate(octokit.rest.issues.listLabelsForRepo, { ...repo, per_page: 100 });
  const missing = Object.values(LABELS).filter((label) => !labels.some(({ name }) => name.toLowerCase() === label));
  if (missing.length === 0) return [ok("The three labels exist.")];
  const uses = reviewUses(workflows);
  const known = uses.filter(({ hasOwnToken, permissions }) => !hasOwnToken && permissions !== undefined);
  const absent = `These labels do not exist yet: ${quoteAll(missing)}.`;
  if (known.some(({ permissions }) => levelOf(permissions, "issues") === "write")) {
    return [ok(`${absent} The review creates each at its first use.`)];
  }
  const fix = "Create them, or give the review `issues: write`.";
  if (known.length > 0 && known.length === uses.length)
    return [problem(`${absent} The review may not create them.`, fix)];
  return [warning(`${absent} Whether the review may create them could not be checked.`, fix)];
}
