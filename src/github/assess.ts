import { isDeepStrictEqual } from "node:util";
import type { Finding } from "../checks/check.ts";
import { PURL_REMOVED } from "../checks/persistence/purl-removed.ts";
import { changedPaths } from "../model/tree.ts";
import { askHistories, withHistories } from "../review/ownership/folders.ts";
import type { Review } from "../review/review.ts";
import { quoteValue } from "../text/quote.ts";
import type { Evaluation } from "./evaluator.ts";
import { unlessRefused } from "./failures.ts";
import { type Conversation, readConversation } from "./gather/conversation.ts";
import { gatherPeople } from "./gather/people.ts";
import { pushersOf, withoutUpdates } from "./gather/pushes.ts";
import type { Merged } from "./gather/source.ts";
import { hasMonitorWorkflow } from "./monitor-branch.ts";
import { Obstacle } from "./obstacle.ts";
import type { Pull } from "./pulls.ts";
import type { ReviewContext } from "./review-context.ts";

/** A pull request as it was found, and what was decided about it. */
export interface Assessment {
  readonly pull: Pull;
  readonly conversation: Conversation;
  /** Absent if there is an obstacle. */
  readonly merged?: Merged;
  /** The files of the namespaces that it adds. */
  readonly newFiles?: readonly string[];
  readonly evaluation: Evaluation;
}

/** Reviews a pull request without writing to GitHub. `tip` is the base commit that `merge` merges the change into. */
export async function assess(
  context: ReviewContext,
  pull: Pull,
  tip: string,
  merge: () => Promise<Merged>,
): Promise<Assessment> {
  const conversation = await readConversation(context, pull);
  try {
    const merged = await merge();
    const trees = { base: merged.base, head: merged.head };
    const questions = await context.evaluator.questions(trees);
    const { pushLog, unanswered } = conversation;
    const people = await gatherPeople(context, pull, tip, conversation, questions);
    const purls = unanswered.flatMap(({ command }) => (command.kind === "resolve" ? command.purl : []));
    const isMonitored = hasMonitorWorkflow(trees.base);
    const onlyAddsFiles = changedPaths(trees.base, trees.head).every((path) => !trees.base.has(path));
    let monitor = isMonitored && !onlyAddsFiles ? await context.monitor?.() : undefined;
    const decide = (pushers = people.pushers): Promise<Evaluation> =>
      context.evaluator.decide({ ...trees, people: { ...people, pushers }, purls, known: monitor?.known });
    let evaluation = await decide();
    // Looking for the state costs a request. Where no workflow seems to write one, only a removal is worth that.
    // New files are worth it only if they change a PURL that already answers.
    if (!monitor && (removesPurls(evaluation.review) || (isMonitored && retargetsPurls(evaluation.review)))) {
      monitor = await context.monitor?.();
      if (monitor?.known) evaluation = await decide();
    }
    // Comparing other people's pushes costs API requests, so it is done only when they affect the verdict.
    if (evaluation.review.ownership?.pushedByOthers && pushLog?.complete) {
      const pushers = pushersOf(await withoutUpdates(context, pull, tip, merged, pushLog), pull.author);
      if (!isDeepStrictEqual(pushers, people.pushers)) evaluation = await decide(pushers);
    }
    const histories = await askHistories(questions, (paths) => unlessRefused(context.source.historyOf(tip, paths)));
    const judged = withHistories(conversation.votes ? evaluation.review : withoutVotes(evaluation.review), histories);
    const review = monitor?.fault === undefined ? judged : withoutMonitorState(judged, monitor.fault);
    return {
      pull,
      conversation,
      merged,
      newFiles: [...questions.newFiles.keys()],
      evaluation: { ...evaluation, review },
    };
  } catch (error) {
    if (error instanceof Obstacle) return { pull, conversation, evaluation: obstructed(error.message) };
    throw error;
  }
}

/** A request for changes could be among the reviews that we cannot see. */
function withoutVotes(review: Review): Review {
  const { verdict, ownership } = review;
  const reason = "The reviews could not be read, so this cannot be called ready. The bot needs to read pull requests.";
  return {
    ...review,
    verdict: verdict === "ready" ? "needs-approval" : verdict,
    ownership: ownership && { ...ownership, unreadable: [...ownership.unreadable, reason] },
  };
}

function removesPurls({ impact, findings }: Review): boolean {
  return (
    Boolean(impact?.changes.some(({ kind }) => kind === "removed")) ||
    findings.some(({ rule }) => rule === PURL_REMOVED.id)
  );
}

function retargetsPurls({ impact }: Review): boolean {
  return !impact || impact.unproven.length > 0 || impact.changes.some(({ kind }) => kind === "retargeted");
}

function withoutMonitorState(review: Review, fault: string): Review {
  const message = `The monitor's state could not be read, so this review cannot say who depends on a PURL: ${quoteValue(fault)}`;
  const notice: Finding = { rule: "monitor-state", severity: "notice", file: "", line: 1, message, introduced: true };
  return { ...review, findings: [...review.findings, notice] };
}

function obstructed(obstacle: string): Evaluation {
  const finding: Finding = {
    rule: "not-reviewed",
    severity: "error",
    file: "",
    line: 1,
    message: obstacle,
    introduced: true,
  };
  const review: Review = { verdict: "blocked", findings: [finding], diff: [], changedFiles: [], tests: 0 };
  return { review, resolved: new Map(), obstacle };
}
