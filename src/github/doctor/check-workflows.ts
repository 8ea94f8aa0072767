import { quoteValue } from "../../text/quote.ts";
import {
  type Diagnosis,
  type Installation,
  orOk,
  orUnchecked,
  problem,
  quoteAll,
  unchecked,
  warning,
} from "./diagnosis.ts";
import { isReviewWorkflow, listOf, reviewUses, WORKFLOW_FOLDER, type Workflow } from "./read-workflows.ts";

/** What goes unheard without each of these events. */
const NEEDED_EVENTS = [
  ["issue_comment", "commands such as `/purl hold` are not heard at once"],
  ["pull_request_review", "approvals and requests for changes are not heard at once"],
  ["schedule", "no sweep finds the pull requests whose runs GitHub holds back"],
  ["push", "open pull requests are not reviewed again as soon as their base moves"],
] as const;
/** A review goes stale if a filter leaves out one of these. */
const NEEDED_TYPES: Readonly<Record<string, readonly string[]>> = {
  issue_comment: ["created", "edited", "deleted"],
  pull_request: ["opened", "reopened", "synchronize"],
  pull_request_target: ["opened", "reopened", "synchronize"],
  pull_request_review: ["submitted", "dismissed"],
};
const PRIVILEGED_EVENTS = ["pull_request_target", "workflow_run", "issue_comment"];

export async function checkWorkflows(installation: Installation): Promise<Diagnosis[]> {
  const { workflows } = installation;
  const reviews = workflows.filter(isReviewWorkflow);
  const triggers = workflows.filter(({ name }) => reviews.some((review) => followedBy(review).includes(name)));
  const ours = workflows.filter((workflow) => workflow.uses.length > 0 || triggers.includes(workflow));
  const invalid = workflows.flatMap(({ path, fault, mentionsUs }) =>
    fault && mentionsUs
      ? problem(`${quoteValue(path)} is not valid YAML: ${quoteValue(fault)}.`, "Correct it. GitHub does not run it.")
      : [],
  );
  const fix = "Give the token `actions: read`, or look at the repository's Actions tab.";
  return [
    ...invalid,
    ...(installation.usesApp ? besideApp(reviews) : checkReviews(installation, reviews, triggers)),
    ...workflows.flatMap(checkDeploy),
    ...(ours.length > 0
      ? await orUnchecked("Whether the workflows are switched on", checkStates(installation, ours), fix)
      : []),
  ];
}

/** The names of the workflows whose end starts this one. */
function followedBy({ events }: Workflow): string[] {
  return listOf(events.get("workflow_run")?.workflows);
}

function besideApp(reviews: readonly Workflow[]): readonly Diagnosis[] {
  const doubles = reviews.map(({ path }) =>
    problem(`${quoteValue(path)} reviews beside the app, and both would write the same status.`, "Use one of the two."),
  );
  return orOk(doubles, "No workflow reviews beside the app.");
}

function checkReviews(
  installation: Installation,
  reviews: readonly Workflow[],
  triggers: readonly Workflow[],
): readonly Diagnosis[] {
  if (reviews.length === 0) return [missingReview(installation)];
  const paths = quoteAll(reviews.map(({ path }) => path));
  const hears = (event: string): boolean =>
    [...reviews, ...(event.startsWith("pull_request") ? triggers : [])].some(({ events }) => events.has(event));
  const found = [
    ...reviews.flatMap((review) => checkReview(review, installation.workflows)),
    ...[...reviews, ...triggers].flatMap(checkFilters),
    ...checkDispatch(installation),
  ];
  const copy = "Copy `purl-review.yml` and `purl-review-trigger.yml` afresh.";
  if (!hears("pull_request") && !hears("pull_request_target")) {
    found.push(problem(`A new pull request does not start ${paths}.`, copy));
  } else if (!hears("pull_request_target") && !triggers.some(({ events }) => events.has("pull_request"))) {
    found.push(warning(`On \`pull_request\`, ${paths} cannot comment on a pull request from a fork.`, copy));
  }
  for (const [event, effect] of NEEDED_EVENTS.filter(([name]) => !hears(name))) {
    const template = event === "pull_request_review" ? "purl-review-trigger.yml" : "purl-review.yml";
    found.push(warning(`No review runs on \`${event}\`, so ${effect}.`, `Add that event, as \`${template}\` has it.`));
  }
  const branches = reviews.flatMap(({ events }) => listOf(events.get("push")?.branches));
  if (branches.length > 0 && !branches.some((each) => each === installation.branch || each.includes("*"))) {
    const branch = quoteValue(installation.branch);
    found.push(warning(`A push to ${branch} does not start ${paths}.`, `Add ${branch} to \`on.push.branches\`.`));
  }
  if (hears("pull_request_target")) {
    const fix = "If no review starts, allow the event in the Actions settings, or use `purl-review.yml`.";
    found.push(unchecked("Whether `pull_request_target` is allowed", "the doctor does not read that setting", fix));
  }
  return orOk(found, `Pull requests, reviews, commands and the sweep all start ${paths}.`);
}

function missingReview({ branch, workflows }: Installation): Diagnosis {
  const callers = workflows.filter(({ delegates, mentionsUs }) => delegates && mentionsUs).map(({ path }) => path);
  if (callers.length > 0) return unchecked("The review workflow", `it may be called from ${quoteAll(callers)}`);
  return problem(
    `No workflow on ${quoteValue(branch)} reviews with purl-steward.`,
    `Copy \`purl-review.yml\` and \`purl-review-trigger.yml\` to \`${WORKFLOW_FOLDER}\`. If the app reviews, say so with \`--app\`, or the input \`app\`.`,
  );
}

function checkReview(review: Workflow, workflows: readonly Workflow[]): Diagnosis[] {
  const path = quoteValue(review.path);
  const found: Diagnosis[] = [];
  const lost = followedBy(review).filter((name) => !workflows.some((workflow) => workflow.name === name));
  // The workflow for pull_request_target names the trigger too, and works without it.
  if (lost.length > 0 && !review.events.has("pull_request_target")) {
    const fix = "Copy `purl-review-trigger.yml` beside it, and keep its `name`.";
    found.push(problem(`${path} follows ${quoteAll(lost)}, and no workflow has that name.`, fix));
  }
  const uses = reviewUses([review]);
  if (uses.some((use) => use.checksOutChange) && PRIVILEGED_EVENTS.some((event) => review.events.has(event))) {
    const message = `${path} checks out a pull request's files in a job whose token can write.`;
    found.push(problem(message, "Remove the checkout. A review needs none."));
  }
  if (uses.some(({ hasOwnToken, inputs }) => hasOwnToken && !inputs["bot-login"])) {
    const message = `${path} gives \`github-token\` without \`bot-login\`, so every run adds another comment.`;
    found.push(problem(message, "Set `bot-login` to the account of that token."));
  }
  return found;
}

function checkFilters({ path, events }: Workflow): Diagnosis[] {
  const found: Diagnosis[] = [];
  for (const [event, needed] of Object.entries(NEEDED_TYPES)) {
    const filters = events.get(event) ?? {};
    const missing = filters.types ? needed.filter((type) => !listOf(filters.types).includes(type)) : [];
    const where = `${quoteValue(path)} runs on \`${event}\``;
    if (missing.length > 0) {
      found.push(warning(`${where} without ${quoteAll(missing)}, so a verdict can go stale.`, "Add them to `types`."));
    }
    if (filters.paths || filters["paths-ignore"]) {
      const message = `${where} for some paths only, so other changes wait for their status.`;
      found.push(warning(message, "Remove the filter on paths."));
    }
  }
  return found;
}

/** A merge by a workflow starts no workflow, so the Action must be able to start the deploy. */
function checkDispatch({ botMerges, service, workflows }: Installation): Diagnosis[] {
  const path = WORKFLOW_FOLDER + service.settings.policy.deployWorkflow;
  const deploy = workflows.find((workflow) => workflow.path === path);
  if (!botMerges || deploy?.events.has("workflow_dispatch")) return [];
  const cause = deploy ? "does not run on `workflow_dispatch`" : "does not exist";
  const fix = deploy ? "Add that event." : "Add it, or name yours in `policy.deploy_workflow`.";
  return [problem(`What the bot merges is not deployed, because ${quoteValue(path)} ${cause}.`, fix)];
}

function checkDeploy({ path, uses }: Workflow): Diagnosis[] {
  const isUnset = uses.some(
    ({ mode, inputs }) => mode === "deploy" && /^$|\.example\.org:/.test(String(inputs.to ?? "")),
  );
  return isUnset
    ? [problem(`${quoteValue(path)} names no real host to deploy to.`, "Put your hosts in its input `to`.")]
    : [];
}

async function checkStates(
  { remote: { octokit, repo } }: Installation,
  ours: readonly Workflow[],
): Promise<readonly Diagnosis[]> {
  const listed = await octokit.paginate(octokit.rest.actions.listRepoWorkflows, { ...repo, per_page: 100 });
  const found = ours.flatMap(({ path }) => {
    const state = listed.find((workflow) => workflow.path === path)?.state;
    if (state === undefined) return unchecked(`Whether ${quoteValue(path)} is switched on`, "GitHub does not list it");
    const fix = "Enable it in the repository's Actions tab.";
    return state === "active" ? [] : problem(`${quoteValue(path)} is switched off (${quoteValue(state)}).`, fix);
  });
  return orOk(found, "The workflows are switched on.");
}
