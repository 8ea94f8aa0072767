// A branch can have a classic protection rule and any number of rulesets, and GitHub applies all of them.

import { quoteValue } from "../../text/quote.ts";
import { STATUS_NAME } from "../commit-status.ts";
import { type Diagnosis, type Installation, ok, problem, unchecked, warning } from "./diagnosis.ts";
import { isReviewWorkflow, reviewUses } from "./read-workflows.ts";

/** What one source asks of a merge. A field is absent if GitHub did not show it. */
interface BranchRules {
  readonly requiredChecks?: readonly string[];
  readonly upToDate?: boolean;
  readonly approvals?: number;
  /** Only a ruleset shows this. */
  readonly mergeQueue?: boolean;
}

export async function checkProtection(installation: Installation): Promise<Diagnosis[]> {
  const unknown = (): BranchRules => ({});
  const sources = await Promise.all([
    classicRules(installation).catch(unknown),
    rulesetRules(installation).catch(unknown),
  ]);
  const branch = quoteValue(installation.branch);
  return [checkStatus(branch, sources), checkFreshness(branch, sources), ...checkMerging(installation, sources)];
}

function checkStatus(branch: string, sources: readonly BranchRules[]): Diagnosis {
  const required = sources.flatMap(({ requiredChecks = [] }) => requiredChecks);
  if (required.includes(STATUS_NAME)) return ok(`${branch} requires the status \`${STATUS_NAME}\`.`);
  if (sources.some(({ requiredChecks }) => !requiredChecks)) {
    return notShown(`Whether ${branch} requires \`${STATUS_NAME}\``);
  }
  const fix = `Require the status \`${STATUS_NAME}\` in a ruleset, or in the branch's protection.`;
  if (required.includes("purl-steward")) {
    return warning(`${branch} requires the check run \`purl-steward\`, which can vanish after a second run.`, fix);
  }
  return problem(`${branch} does not require \`${STATUS_NAME}\`, so a change can be merged whatever its verdict.`, fix);
}

function checkFreshness(branch: string, sources: readonly BranchRules[]): Diagnosis {
  if (sources.some(({ mergeQueue }) => mergeQueue)) return ok(`${branch} has a merge queue.`);
  if (sources.some(({ upToDate }) => upToDate)) return ok(`${branch} requires branches to be up to date.`);
  if (sources.some(({ upToDate }) => upToDate === undefined)) {
    return notShown(`Whether ${branch} requires branches to be up to date`);
  }
  return warning(
    `${branch} does not require branches to be up to date, so a change can be merged before it is reviewed against a base that has just moved.`,
    "Require that, unless the branch has a merge queue.",
  );
}

function notShown(subject: string): Diagnosis {
  const fix = "Run the doctor with an admin's token, or look at the branch's rules in the repository's settings.";
  return unchecked(subject, "GitHub did not show all its rules", fix);
}

function checkMerging({ botMerges, workflows }: Installation, sources: readonly BranchRules[]): Diagnosis[] {
  const found: Diagnosis[] = [];
  const reviews = workflows.filter(isReviewWorkflow);
  if (reviews.length > 0 && sources.some(({ mergeQueue }) => mergeQueue)) {
    if (!reviews.some(({ events }) => events.has("merge_group"))) {
      const message = "No review runs on `merge_group`, so the merge queue gets no verdict.";
      found.push(problem(message, "Add that event to the review workflow."));
    }
    if (botMerges && !reviewUses(reviews).some(({ hasOwnToken }) => hasOwnToken)) {
      const message = "The bot cannot merge, because the queue runs no checks on what a workflow's own token adds.";
      found.push(problem(message, "Use the app, or give an app's token as `github-token`."));
    }
  }
  if (botMerges && sources.some(({ approvals }) => approvals)) {
    const message = "The branch requires approving reviews, so the bot cannot merge an owner's change without one.";
    found.push(warning(message, `Require none, and let \`${STATUS_NAME}\` say who must approve.`));
  }
  return found;
}

async function classicRules({ remote: { octokit, repo }, branch }: Installation): Promise<BranchRules> {
  const { data } = await octokit.rest.repos.getBranch({ ...repo, branch });
  if (data.protected === false || data.protection?.enabled === false) return { requiredChecks: [], upToDate: false };
  // Anyone who may read the branch sees its required checks. Only an admin sees the rest.
  const summary = data.protection?.required_status_checks;
  const whole = await octokit.rest.repos.getBranchProtection({ ...repo, branch }).catch(() => undefined);
  if (!whole) return { requiredChecks: summary?.enforcement_level === "off" ? [] : summary?.contexts };
  const { required_status_checks: checks, required_pull_request_reviews: reviews } = whole.data;
  return {
    requiredChecks: checks?.contexts ?? [],
    upToDate: checks?.strict ?? false,
    approvals: reviews?.required_approving_review_count,
  };
}

async function rulesetRules({ remote: { octokit, repo }, branch }: Installation): Promise<BranchRules> {
  const rules = await octokit.paginate(octokit.rest.repos.getBranchRules, { ...repo, branch, per_page: 100 });
  const checks = rules.flatMap((rule) => (rule.type === "required_status_checks" && rule.parameters) || []);
  const reviews = rules.flatMap((rule) => (rule.type === "pull_request" && rule.parameters) || []);
  return {
    requiredChecks: checks.flatMap((rule) => rule.required_status_checks.map(({ context }) => context)),
    upToDate: checks.some((rule) => rule.strict_required_status_checks_policy),
    approvals: Math.max(0, ...reviews.map((rule) => rule.required_approving_review_count)),
    mergeQueue: rules.some(({ type }) => type === "merge_queue"),
  };
}
