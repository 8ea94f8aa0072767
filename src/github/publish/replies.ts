import { cell, codeSpan } from "../../report/escape.ts";
import { samePerson } from "../../review/ownership/roles.ts";
import type { Assessment } from "../assess.ts";
import type { Remote } from "../client.ts";
import type { IssuedCommand } from "../commands.ts";
import type { AnswerWithOrigin, PurlComparison } from "../evaluator.ts";
import { unlessRefused } from "../failures.ts";
import { REPLY_STAMP } from "../gather/conversation.ts";
import { commandVote } from "../gather/votes.ts";
import { mergeCommandRefusal } from "../merge-command.ts";
import { stamp } from "../stamp.ts";

const MAX_VALUE_LENGTH = 2000;

const HELP = `| Command | What it does |
|---|---|
| \`/purl approve\` | Approves the commit that the review shows. For owners and admins. A push ends it |
| \`/purl approve <commit>\` | Approves the commit with this full id, whether or not it has been reviewed yet |
| \`/purl withdraw\` | Takes back your approval |
| \`/purl hold\` | Stops the merge, even after a push. For owners, admins and the author. A reason may follow |
| \`/purl unhold\` | Ends your hold. From an admin other than the author, it ends everyone's |
| \`/purl merge\` | Merges an owner's change that is ready, where the settings allow it. For owners and admins |
| \`/purl recheck\` | Reviews the change again |
| \`/purl resolve <PURL>\` | Shows where a PURL goes before and after this change |
| \`/purl help\` | Shows this table |

Put a command on a line of its own, in a new comment. An edited comment is ignored, but editing or deleting does not undo a hold or a withdrawal.`;

export async function publishReplies({ octokit, repo }: Remote, assessment: Assessment): Promise<void> {
  const { pull, conversation } = assessment;
  for (const issued of conversation.unanswered) {
    const { id } = issued.comment;
    const reply = replyTo(issued, assessment);
    if (reply) {
      const body = `${stamp(REPLY_STAMP, { to: id })}\n${reply}`;
      await octokit.rest.issues.createComment({ ...repo, issue_number: pull.number, body });
    } else {
      // The updated review answers this command, so we only acknowledge that it was seen.
      const reaction = { ...repo, comment_id: id, content: "eyes", request: { repeatable: true } } as const;
      await unlessRefused(octokit.rest.reactions.createForIssueComment(reaction));
    }
  }
}

function replyTo(issued: IssuedCommand, assessment: Assessment): string | undefined {
  const { command, by, comment } = issued;
  const { head } = assessment.pull;
  const { receipt, instructions, votes = [] } = assessment.conversation;
  const { resolved, review } = assessment.evaluation;
  // A change that could not be reviewed has no known owners. Its instructions are judged by the next review.
  const isRefused = review.ownership && !review.ownership.acceptedInstructions?.includes(comment.id);
  const login = codeSpan(by.login);
  switch (command.kind) {
    case "recheck":
      return undefined;
    case "help":
      return HELP;
    case "unknown":
      return `That is not a command, so nothing was done.\n\n${HELP}`;
    case "resolve": {
      const answers = resolved.get(command.purl);
      return answers ? comparison(answers) : "No PURL can be resolved until this change can be reviewed.";
    }
    case "hold":
      if (!isRefused) return undefined;
      return `The hold by ${login} does not count. Only the author, an admin or an owner of a changed file can hold a change.`;
    case "unhold":
      if (!isRefused) return undefined;
      return `There is no hold that ${login} can end. A hold is ended by whoever placed it, or by an admin other than the author.`;
    case "withdraw":
      if (votes.some((vote) => vote.kind === "approve" && samePerson(vote.by, by))) return undefined;
      if (instructions.some((each) => each.kind === "merge" && samePerson(each.by, by))) return undefined;
      return `${login} has given no approval to withdraw. To stop the merge, comment \`/purl hold\`.`;
    case "merge": {
      const refusal = mergeCommandRefusal(assessment, comment.id);
      return refusal && `This was not merged for ${login}, because ${refusal}.`;
    }
    case "approve":
      if (commandVote(issued, head, receipt)?.commit === head) return undefined;
      return `The approval by ${login} does not count, since it may have been meant for another commit than the latest. Look at the change as it is now, and comment \`/purl approve ${head}\`.`;
  }
}

function comparison({ path, before, after }: PurlComparison): string {
  const value = (text?: string): string => (text ? cell(codeSpan(text.slice(0, MAX_VALUE_LENGTH))) : "");
  const row = (when: string, { status, location, place }: AnswerWithOrigin): string =>
    `| ${when} | ${status} ${value(location)} | ${value(place) || "no rule"} |`;
  const rows = ["| | Answer | Decided by |", "|---|---|---|", row("Before", before), row("After", after)];
  return `Where ${codeSpan(path.slice(0, MAX_VALUE_LENGTH))} goes:\n\n${rows.join("\n")}`;
}
